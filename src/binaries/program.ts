// Runs a program, with no shell, and passes our signals on to it.

import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { Environment } from "../sources/setting.js";
import type { CompiledTable } from "../table/compile.js";
import { relaySignals } from "./signals.js";
import { refuseCrlfScript, refuseStart } from "./start-fault.js";

/** An exit code, or the signal that ended a program. */
export type Exit = number | NodeJS.Signals;

/** The code with which a shell, `env` or the system's loader says that something is missing. */
export const NOT_FOUND = 127;

/** Boost.Test's exit codes. */
export const SETUP_ERROR = 200;
export const TEST_FAILURE = 201;

export interface Surroundings {
  env: Environment;
  cwd: string;
}

export function exitText(exit: Exit): string {
  return typeof exit === "number" ? `the code ${exit}` : exit;
}

/** Our environment without the tables' variables, whose text has been read and may have lost. */
export function cleanEnvironment(env: Environment, tables: readonly CompiledTable[]): Environment {
  const isOurs = (name: string): boolean => tables.some(({ variables }) => variables.has(name));
  return Object.fromEntries(Object.entries(env).filter(([name]) => !isOurs(name)));
}

/** Starts a program and waits for its end. `watch` gets the process as soon as there is one. */
export async function startProgram(
  [program = "", ...args]: readonly string[],
  options: Surroundings & { stdio: StdioOptions; detached?: boolean },
  watch: (child: ChildProcess) => void,
): Promise<Exit> {
  try {
    return await new Promise<Exit>((resolve, reject) => {
      const child = spawn(program, args, options);
      child.on("error", reject).on("close", (code, signal) => resolve(signal ?? code ?? 1));
      watch(child);
    });
  } catch (thrown) {
    return refuseStart(program, options, thrown);
  }
}

export async function runProgram(
  command: readonly string[],
  options: Surroundings & { stdio: StdioOptions },
  watch?: (child: ChildProcess) => void,
): Promise<Exit> {
  let running: ChildProcess | undefined;
  const stopRelaying = relaySignals(() => running);
  try {
    const exit = await startProgram(command, options, (child) => {
      running = child;
      watch?.(child);
    });
    if (exit === NOT_FOUND) refuseCrlfScript(command[0] ?? "", options);
    return exit;
  } finally {
    stopRelaying();
  }
}

/** The most that one NAME=value may hold: MAX_ARG_STRLEN on Linux, less its NUL. */
const VARIABLE_BYTES = process.platform === "win32" ? 32_767 : 128 * 1024 - 1;

/** An error if a variable is too long for the system. */
export function sizeFault(name: string, text: string, hint: string): Diagnostic | undefined {
  const bytes = Buffer.byteLength(`${name}=${text}`);
  if (bytes <= VARIABLE_BYTES) return undefined;
  const message = `${name} would take ${bytes} bytes, past the system's limit of ${VARIABLE_BYTES} for one variable`;
  return error("limit", message, hint);
}
