// What the engine tells its reporters.

import type { Diagnostic } from "../config/diagnostics/diagnostic.js";
import type { ProcessResult } from "./framework.js";
import type { ProcessOutput } from "./process/capture.js";
import type { RunResults, Verdicts } from "./results.js";

export interface RunningProcess {
  /** It stays the same object for as long as the process is in the same case or fixture. */
  step: object;
  /** The case or the fixture, with the name of its binary. */
  label: string;
  ms: number;
}

export interface ProcessFinished {
  type: "process-finished";
  binary: string | undefined;
  result: ProcessResult;
  /** How each case did in this process. */
  verdicts: Verdicts;
  output: ProcessOutput;
}

export type RunEvent =
  | { type: "round-started"; round: number; rounds: number; seed: number }
  | {
      type: "progress";
      running: RunningProcess[];
      count(): { done: number; total: number; failed: number };
    }
  | { type: "warning"; diagnostic: Diagnostic }
  /** With live output, what a running process has logged. */
  | { type: "log"; texts: Iterable<string> }
  | ProcessFinished
  | { type: "run-finished"; results: RunResults };

/**
 * A reporter must not block. The files of a process are kept until its promise settles. An error
 * that it throws stops the run, and fails it.
 */
export type Reporter = (event: RunEvent) => Promise<void> | undefined;
