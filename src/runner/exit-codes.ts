import { error } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import type { Exit } from "./process/exit.js";

export const SETUP_ERROR = 200;
export const TEST_FAILURE = 201;

/** Whether Boost.Test itself ends a finished run with this code. */
export function isBoostExit(exit: Exit): boolean {
  return exit === 0 || exit === SETUP_ERROR || exit === TEST_FAILURE;
}

export function setupError(code: string, message: string, hint?: string): never {
  exitWith(SETUP_ERROR, [error(code, message, hint)]);
}
