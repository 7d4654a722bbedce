// How work gives up with messages and an exit code.

import { type Diagnostic, error } from "./diagnostic.js";

/** The exit code for a wrong use of the command, as opposed to bad input to a table. */
export const MISUSE = 2;

/** What `stop` throws. */
export class Stop {
  constructor(
    readonly exitCode: number,
    readonly diagnostics: readonly Diagnostic[],
  ) {}
}

export function stop(exitCode: number, diagnostics: readonly Diagnostic[]): never {
  throw new Stop(exitCode, diagnostics);
}

export function misuse(message: string, hint?: string): never {
  stop(MISUSE, [error("misuse", message, hint)]);
}
