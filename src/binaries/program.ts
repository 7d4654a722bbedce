// Runs a program, with no shell, and passes our signals on to it.

import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { error } from "../diagnostics/diagnostic.js";
import { stop } from "../diagnostics/stop.js";
import { causeOf, quoted } from "../diagnostics/text.js";
import type { Environment } from "../sources/setting.js";
import type { CompiledTable } from "../table/compile.js";

/** An exit code, or the signal that ended a program. */
export type Exit = number | NodeJS.Signals;

const FORWARDED: NodeJS.Signals[] =
  process.platform === "win32"
    ? ["SIGINT", "SIGBREAK"]
    : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM"];

// As shells report them.
const NOT_FOUND = 127;
const NOT_RUNNABLE = 126;

function refuseStart(program: string, thrown: unknown): never {
  const { code } = thrown as NodeJS.ErrnoException;
  const refuse = (exitCode: number, cause: string, hint?: string): never =>
    stop(exitCode, [error("cannot-run", `cannot run ${quoted(program)}: ${cause}`, hint)]);
  if (code === "ENOENT" || code === "ENOTDIR" || program === "") {
    const hint = /[/\\]/.test(program)
      ? "Check the path."
      : "A program in this folder needs ./ before its name.";
    refuse(NOT_FOUND, "no such program", hint);
  }
  if (code === "E2BIG")
    refuse(
      NOT_RUNNABLE,
      "its arguments and variables pass the system's size limit",
      "Use fewer or shorter filters.",
    );
  if (code === "EACCES")
    refuse(NOT_RUNNABLE, "it is not an executable file", "Check the path, or chmod +x it.");
  return refuse(NOT_RUNNABLE, causeOf(thrown));
}

/** Our environment without the tables' variables, whose text has been read and may have lost. */
export function cleanEnvironment(env: Environment, tables: readonly CompiledTable[]): Environment {
  const isOurs = (name: string): boolean => tables.some(({ variables }) => variables.has(name));
  return Object.fromEntries(Object.entries(env).filter(([name]) => !isOurs(name)));
}

export async function runProgram(
  [program = "", ...args]: readonly string[],
  options: { env: Environment; cwd: string; stdio: StdioOptions },
  watch: (child: ChildProcess) => void = () => {},
): Promise<Exit> {
  let child: ChildProcess | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    child?.kill(signal);
  };
  for (const signal of FORWARDED) process.on(signal, forward);
  try {
    return await new Promise<Exit>((resolve, reject) => {
      child = spawn(program, args, options);
      child.on("error", reject).on("close", (code, signal) => resolve(signal ?? code ?? 1));
      watch(child);
    });
  } catch (thrown) {
    return refuseStart(program, thrown);
  } finally {
    for (const signal of FORWARDED) process.off(signal, forward);
  }
}
