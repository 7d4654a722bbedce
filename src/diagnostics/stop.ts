// How work gives up with messages and an exit code.

import { type Diagnostic, error } from "./diagnostic.js";

/** The exit code for a wrong use of the command, as opposed to bad input to a table. */
export const MISUSE = 2;

/** What `stop` throws. It is no class, since each built file would have a copy of its own. */
export interface Stop {
  exitCode: number;
  diagnostics: readonly Diagnostic[];
}

export function stop(exitCode: number, diagnostics: readonly Diagnostic[]): never {
  throw { exitCode, diagnostics } satisfies Stop;
}

export function isStop(thrown: unknown): thrown is Stop {
  return typeof thrown === "object" && thrown !== null && "diagnostics" in thrown;
}

export function misuse(message: string, hint?: string): never {
  stop(MISUSE, [error("misuse", message, hint)]);
}
