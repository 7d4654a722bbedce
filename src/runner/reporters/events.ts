// What a run tells its reporters.

import type { Diagnostic } from "../../config/diagnostics/diagnostic.js";
import type { TestProcess } from "../process/test-process.js";
import type { Attempt, BinaryResults, Outcome, RunResults } from "../results/results.js";

export interface ProcessFinished {
  type: "process-finished";
  child: TestProcess;
  attempt: Attempt;
}

export interface Progress {
  type: "progress";
  /** `step` stays the same object for as long as a process is in the same case or fixture. */
  running: readonly { label: string; step: object; ms: number }[];
  done: number;
  total: number;
  failed: number;
}

export type RunEvent =
  | { type: "round-started"; round: number; rounds: number; seed: number }
  | { type: "run-started"; text: string }
  | Progress
  | { type: "warning"; diagnostic: Diagnostic }
  | { type: "process-running"; child: TestProcess }
  | ProcessFinished
  | { type: "binary-finished"; results: BinaryResults; ms: number }
  /** For the tests of a build that are one case each. Their output is known only once all have ended. */
  | { type: "test-finished"; name: string; outcome: Outcome }
  | { type: "tests-finished"; results: BinaryResults }
  | { type: "run-finished"; results: RunResults };

/**
 * A reporter must not block. The files of a process are kept until its promise settles. An error
 * that it throws stops the run, and fails it.
 */
export type Reporter = (event: RunEvent) => Promise<void> | undefined;
