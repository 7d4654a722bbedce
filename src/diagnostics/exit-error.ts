// How work gives up with messages and an exit code.

import { type Diagnostic, error } from "./diagnostic.js";

/** The exit code for a wrong use of the command, as opposed to bad input to a table. */
export const USAGE_EXIT_CODE = 2;

/** What `stop` throws. */
export class ExitError {
  constructor(
    readonly exitCode: number,
    readonly diagnostics: readonly Diagnostic[],
  ) {}
}

export function exitWith(exitCode: number, diagnostics: readonly Diagnostic[]): never {
  throw new ExitError(exitCode, diagnostics);
}

export function usageError(message: string, hint?: string): never {
  exitWith(USAGE_EXIT_CODE, [error("misuse", message, hint)]);
}
