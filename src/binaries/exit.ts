// How a program ends, and where it runs.

import { formatExitCode } from "../system/programs.js";

/** An exit code, or the signal that ended a program. */
export type Exit = number | NodeJS.Signals;

/** The code with which a shell, `env` or the system's loader says that something is missing. */
export const NOT_FOUND = 127;

/** Boost.Test's exit codes. */
export const SETUP_ERROR = 200;
export const TEST_FAILURE = 201;

export function exitText(exit: Exit): string {
  return typeof exit === "number" ? `the code ${formatExitCode(exit)}` : exit;
}

export function endingText(exit: Exit): string {
  return `the process ended with ${exitText(exit)}`;
}

/** One of the ways in which Boost.Test ends a run that it has finished. */
export function isBoostExit(exit: Exit): boolean {
  return exit === 0 || exit === SETUP_ERROR || exit === TEST_FAILURE;
}
