import { type Diagnostic, error } from "./diagnostic.js";

/** For wrong usage of `runparams` itself. Invalid input to a table has the table's exit code. */
export const USAGE_EXIT_CODE = 2;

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
