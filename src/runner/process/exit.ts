import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { formatExitCode } from "../../system/programs.js";

/** An exit code, or the signal that ended a program. */
export type Exit = number | NodeJS.Signals;

/** The code with which a shell, `env` or the system's loader says that something is missing. */
export const NOT_FOUND = 127;

/** The code with which a shell says that a file cannot be run. */
export const NOT_RUNNABLE = 126;

export function exitText(exit: Exit): string {
  return typeof exit === "number" ? `the code ${formatExitCode(exit)}` : exit;
}

export function endingText(exit: Exit): string {
  return `the process ended with ${exitText(exit)}`;
}

export const SETUP_ERROR = 200;
export const TEST_FAILURE = 201;

/** Whether Boost.Test itself ends a finished run with this code. */
export function isBoostExit(exit: Exit): boolean {
  return exit === 0 || exit === SETUP_ERROR || exit === TEST_FAILURE;
}

export function setupError(code: string, message: string, hint?: string): never {
  exitWith(SETUP_ERROR, [error(code, message, hint)]);
}
