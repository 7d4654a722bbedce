import type { Exit } from "../run/process/exit.js";

export const SETUP_ERROR = 200;
export const TEST_FAILURE = 201;

/** Whether Boost.Test itself ends a finished run with this code. */
export function isBoostExit(exit: Exit): boolean {
  return exit === 0 || exit === SETUP_ERROR || exit === TEST_FAILURE;
}
