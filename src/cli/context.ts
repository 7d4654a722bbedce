// What a command needs of the process, and how it gives up.

import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { Environment } from "../sources/setting.js";

export interface Context {
  readonly argv: readonly string[];
  readonly env: Environment;
  readonly cwd: string;
  print(text: string): void;
  report(diagnostics: readonly Diagnostic[]): void;
  columns(): number;
}

/** An exit code, or the signal that ended a program which the command ran. */
export type Exit = number | NodeJS.Signals;

export const MISUSE = 2;

/** Thrown to end a command. It is plain data, since the command is built as two files. */
export interface Stop {
  exitCode: number;
  diagnostics: readonly Diagnostic[];
}

export function stop(exitCode: number, diagnostics: readonly Diagnostic[]): never {
  throw { exitCode, diagnostics } satisfies Stop;
}

export function misuse(message: string, hint?: string): never {
  stop(MISUSE, [error("misuse", message, hint)]);
}
