import { printDiagnostics } from "../config/diagnostics/format.js";
import { exitWithSignal } from "../system/processes.js";
import { STDOUT, terminalColumns, usesColor, write } from "../system/terminal.js";
import { main } from "./main.js";

main({
  argv: process.argv.slice(2),
  env: process.env,
  cwd: ".",
  print: (text) => write(STDOUT, text),
  report: printDiagnostics,
  columns: terminalColumns,
  usesColor: () => usesColor(STDOUT),
}).then((exit) => (typeof exit === "number" ? process.exit(exit) : exitWithSignal(exit)));
