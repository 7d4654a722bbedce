// Runs the command in this process.

import { printDiagnostics, STDOUT, terminalColumns, write } from "../resolve/terminal.js";
import { main } from "./main.js";

/** Dying of one of these would dump Node's own core, over that of the program. */
const DUMPS_CORE = /^SIG(ABRT|BUS|FPE|ILL|IOT|QUIT|SEGV|SYS|TRAP|XCPU|XFSZ)$/;

function dieBy(signal: NodeJS.Signals): void {
  const code = 128 + process.getBuiltinModule("node:os").constants.signals[signal];
  if (DUMPS_CORE.test(signal)) process.exit(code);
  // Node ignores SIGPIPE until a listener has come and gone, and takes SIGUSR1 for its debugger.
  const ignore = (): void => {};
  if (signal !== "SIGKILL") process.on(signal, ignore).off(signal, ignore);
  process.kill(process.pid, signal);
  // The first process of a container does not die of its own signals.
  process.exit(code);
}

main({
  argv: process.argv.slice(2),
  env: process.env,
  cwd: ".",
  print: (text) => write(STDOUT, text),
  report: printDiagnostics,
  columns: terminalColumns,
}).then((exit) => (typeof exit === "number" ? process.exit(exit) : dieBy(exit)));
