// What the engine needs from a test framework: its binaries, a command for a batch of test cases,
// and a parser for the output of that command.

import type { Diagnostic } from "../config/diagnostics/diagnostic.js";
import type { Plan } from "../select/plan.js";
import type { Node } from "../select/tree.js";
import type { SpawnContext } from "../system/programs.js";
import type { CaseOptions } from "./options.js";
import type { Exit } from "./process/exit.js";
import type { Failures, RunError, Verdicts } from "./results.js";

/** A test program whose cases are known. */
export interface TestBinary {
  /** Its name in messages. A run that can only have one binary gives it none. */
  name: string | undefined;
  /** The command that runs it, which also identifies it in the timings cache. */
  invocation: Invocation;
  plan: Plan;
  /** Cases with equal options should get the same object. */
  optionsOf(node: Node): CaseOptions;
  /** When only some of its cases run, the exit code may hide a failure that a whole run would show. */
  needsWholeRun: boolean;
  /** A limit for each whole process, besides those of its cases. */
  processTimeoutMs?: number | undefined;
  /** It starts a process for each case itself. */
  runsCasesApart?: boolean;
  /** Returns a diagnostic if one command line cannot select so many cases. */
  prepare(batch: BatchRequest): PreparedBatch | Diagnostic;
}

export interface Invocation extends SpawnContext {
  command: readonly string[];
}

export interface BatchRequest {
  /** In running order. With "all", the binary runs with the user's own filters. */
  cases: readonly Node[] | "all";
  seed: number;
  /** A temporary directory for this process alone. It is created before the process starts. */
  directory: string;
  /** The log must go to stdout. The engine then writes stdout and stderr to the log file. */
  logsToStdout: boolean;
}

export interface PreparedBatch extends Invocation {
  /** The file to which the process writes its progress. */
  logFile: string;
  parser: OutputParser;
}

/** Reads the log of one process while it is written. */
export interface OutputParser {
  write(chunk: Buffer): LogEvent[];
  /** The log to show that has arrived since the last call. `ProcessResult.log` leaves it out. */
  takeLog(): Iterable<string>;
  /** The process is being aborted, so nothing that it logs from now on is a result. */
  freeze(): void;
  finish(exit: Exit, stop: Stop | undefined): ProcessResult;
}

export type LogEvent =
  | { type: "entered" | "left"; node: Node }
  /** A failure is uncertain if a message of the test could have looked the same. */
  | { type: "failed"; node: Node; isCertain: boolean };

/** Why the engine ended a process. Without a cause, the case that was running is not at fault. */
export interface Stop {
  cause?: string;
  isTimeout?: boolean;
  /** How long the case or fixture had been running. */
  ms?: number;
}

/** How a process ended. Only after `normal` are its passes final. */
export type Ending =
  /** By itself, with the exit code that its results imply. */
  | { type: "normal" }
  /** After its last case, as a leak checker or a destructor makes it. */
  | { type: "failed-at-exit" }
  | { type: "died-in-case" }
  | { type: "died-outside-case" }
  | { type: "timed-out" }
  | { type: "cancelled"; isBlamed: boolean }
  /** It finished without naming a case, so only its exit code says whether they passed. */
  | { type: "no-evidence"; hasPassed: boolean };

export function hasEndedNormally({ type }: Ending): boolean {
  return type === "normal" || type === "no-evidence";
}

/** What the output of a process reveals: each case as it runs, only the results, or nothing. */
export type Visibility = "progress" | "results" | "nothing";

/** The output of one test case, or with no case, of the process outside its cases. */
export interface OutputSection {
  node: Node | undefined;
  text: string;
}

export interface ProcessResult {
  ending: Ending;
  /** The ending in words, such as "the process ended with SIGSEGV". */
  description: string;
  visibility: Visibility;
  /** Only for the cases that there is evidence of. */
  verdicts: Verdicts;
  errors: RunError[];
  /** Completes the description for a case that the process should have reported. */
  whyUnreported: string;
  /** The failures that the log shows, whichever unit they belong to. */
  failures: Failures;
  /** The time of each unit that ended. With the root unit, the process ran to its end. */
  times: Map<Node, number>;
  /** Facts about the build, by name. */
  properties: Map<string, string>;
  /** The log to show, in pieces. Like `messagesOf`, it needs the temporary directory. */
  log(verdicts: Verdicts): Iterable<string>;
  /** With `logsToStdout`, the output that explains the failures, in the order in which it was written. */
  failureSections(verdicts: Verdicts): Iterable<OutputSection>;
  /** With `logsToStdout`, everything that a case printed, or with no case, the rest. */
  outputOf(node: Node | undefined, maxBytes: number): string;
  /** What a case logged, apart from its failures. */
  messagesOf(node: Node, hasFailed: boolean): string;
}
