// What a run finds out: an attempt for each process, and from those a result for each case.

import type { Node } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import type { Binary } from "../binary.js";

/** One failed assertion, or as an `error`, an exception or a signal. */
export interface Failure {
  kind: "failure" | "error";
  type: string;
  message: string;
  text: string;
  /** Where the check or the `throw` is, if the log says so. */
  location?: { file: string; line: number } | undefined;
}

/** Their texts can be large, so they are read only when needed. */
export type Failures = () => readonly Failure[];

/** The start and the end of what a process printed. */
export interface OutputExcerpt {
  stdout: string;
  stderr: string;
}

/** How one case did in one process. */
export interface Outcome {
  readonly status: "passed" | "failed" | "skipped";
  /** Why it was skipped, or why it failed if none of its assertions did. */
  readonly cause?: string | undefined;
  /** The failures that it logged. For a case that passed, they were expected. */
  readonly failures?: Failures | undefined;
  readonly ms?: number | undefined;
  readonly assertions?: number | undefined;
  readonly isTimeout?: boolean | undefined;
  /** The failure may not be the case's own, so a retry that passes would prove nothing. */
  readonly isOutside?: boolean;
  /** The failure ended the process, or left it in a state that cannot be trusted. */
  readonly isCrash?: boolean;
  readonly output?: OutputExcerpt | undefined;
}

/** A failure outside any test case. */
export interface RunError {
  readonly message: string;
  /** The run could not be set up, as opposed to a test that failed. */
  readonly isSetup?: boolean;
  readonly failures?: Failures | undefined;
  readonly output?: OutputExcerpt | undefined;
}

/** The record of one process. */
export interface Attempt {
  /** What it was asked to run, in order. */
  readonly cases: readonly Node[];
  /** Only of the cases that there is evidence of. */
  readonly outcomes: ReadonlyMap<Node, Outcome>;
  readonly errors: readonly RunError[];
  /** A process that crashed never reached its leak checker or its destructors. */
  readonly ending: "normal" | "crashed" | "cancelled";
  /** The outcome of a case that it should have reported, and did not. */
  readonly unreported: Outcome;
}

export interface CaseResult extends Outcome {
  /** The failed tries before this one. */
  readonly earlier?: readonly Outcome[] | undefined;
  /** A retry passed, but a flaky case fails this run. */
  readonly hasPassedLater?: boolean;
  /** The round in which it failed, if there were several. */
  readonly round?: { number: number; seed: number };
}

export interface BinaryResults {
  readonly binary: Binary;
  /** A planned case without a result was not run. */
  readonly cases: ReadonlyMap<Node, CaseResult>;
  readonly errors: readonly RunError[];
  /** The lines of `--build_info`, by name. */
  readonly properties: ReadonlyMap<string, string>;
  /** The time of all its processes. */
  readonly ms: number;
}

export interface RunResults {
  readonly binaries: readonly BinaryResults[];
  /** What went wrong with the run itself, such as a full disk or a signal. */
  readonly errors: readonly RunError[];
  /** Lines for the summary that change no result. */
  readonly notes?: readonly string[];
  readonly interruption?: NodeJS.Signals | undefined;
}

export function emptyResults(binary: Binary): BinaryResults {
  return { binary, cases: new Map(), errors: [], properties: new Map(), ms: 0 };
}

/** Keeps the first error of each message. */
export function distinct(errors: readonly RunError[]): RunError[] {
  return Array.from(groupBy(errors, ({ message }) => message).values(), ([first]) => first!);
}

export function isFlaky({ status, earlier, hasPassedLater = false }: CaseResult): boolean {
  return status === "failed" ? hasPassedLater : earlier !== undefined;
}

export type CaseCounts = Record<Outcome["status"] | "notRun" | "flaky", number>;

export function countCases(binaries: readonly BinaryResults[]): CaseCounts {
  const counts = { passed: 0, failed: 0, skipped: 0, notRun: 0, flaky: 0 };
  for (const { binary, cases } of binaries) {
    counts.notRun += binary.plan.cases.length + binary.plan.skipped.length - cases.size;
    for (const result of cases.values()) {
      counts[result.status]++;
      if (isFlaky(result)) counts.flaky++;
    }
  }
  return counts;
}

/** Scripts read this text, so new parts go at its end. */
export function countsText({ passed, failed, skipped, notRun, flaky }: CaseCounts): string {
  const others = [notRun > 0 && `${notRun} not run`, flaky > 0 && `${flaky} flaky`];
  return [`${passed} passed, ${failed} failed, ${skipped} skipped`, ...others.filter(Boolean)].join(
    ", ",
  );
}
