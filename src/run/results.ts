// The results of a run, which the summary, the JUnit file and the exit code all read.

import type { Plan } from "../select/plan.js";
import type { Node } from "../select/tree.js";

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

export interface Verdict {
  status: "passed" | "failed" | "skipped";
  /** Why it was skipped, or why it failed if none of its assertions did. */
  cause?: string | undefined;
  /** The failures that it logged. For a case that passed, they were expected. */
  failures?: Failures | undefined;
  ms?: number | undefined;
  assertions?: number | undefined;
  isTimeout?: boolean | undefined;
  /** The failure may not be the case's own, so a retry that passes would prove nothing. */
  isOutside?: boolean;
  /** It is based on lines of the log that could have been part of a message. */
  isUncertain?: boolean;
  /** The failed tries before this one. */
  earlier?: readonly Verdict[];
  /** A retry passed, but a flaky case fails this run. */
  hasPassedLater?: boolean;
  /** The round in which it failed, if there were several. */
  round?: { number: number; seed: number };
  output?: OutputExcerpt | undefined;
}

export type Verdicts = ReadonlyMap<Node, Verdict>;

/** A failure outside any test case. */
export interface RunError {
  message: string;
  /** The run could not be set up, as opposed to a test that failed. */
  isSetup?: boolean;
  failures?: Failures | undefined;
  output?: OutputExcerpt | undefined;
}

/** A planned case without a verdict was not run. */
export interface BinaryResults {
  name: string | undefined;
  plan: Plan;
  verdicts: Map<Node, Verdict>;
  errors: RunError[];
  properties: Map<string, string>;
}

export interface RunResults {
  binaries: BinaryResults[];
  /** What went wrong with the run itself, such as a full disk or a signal. */
  errors: RunError[];
  interruption?: NodeJS.Signals | undefined;
}

export function emptyResults(name: string | undefined, plan: Plan): BinaryResults {
  return { name, plan, verdicts: new Map(), errors: [], properties: new Map() };
}

/** Gives the cases that a dependency skips their verdict, unless a process reported another. */
export function addPlannedSkips({ plan, verdicts }: BinaryResults): void {
  for (const { node, reason } of plan.skipped)
    if ((verdicts.get(node)?.status ?? "skipped") === "skipped")
      verdicts.set(node, { status: "skipped", cause: reason });
}

export function addError({ errors }: { errors: RunError[] }, added: RunError): void {
  if (!errors.some(({ message }) => message === added.message)) errors.push(added);
}

export function isFlaky({ status, earlier, hasPassedLater = false }: Verdict): boolean {
  return status === "failed" ? hasPassedLater : earlier !== undefined;
}

export function caseLabel(binary: string | undefined, text: string): string {
  return binary === undefined ? text : `${binary}: ${text}`;
}

export type CaseCounts = Record<Verdict["status"] | "notRun" | "flaky", number>;

export function countCases(binaries: readonly BinaryResults[]): CaseCounts {
  const counts = { passed: 0, failed: 0, skipped: 0, notRun: 0, flaky: 0 };
  for (const { plan, verdicts } of binaries) {
    counts.notRun += plan.cases.length + plan.skipped.length - verdicts.size;
    for (const verdict of verdicts.values()) {
      counts[verdict.status]++;
      if (isFlaky(verdict)) counts.flaky++;
    }
  }
  return counts;
}

/** Whether something failed other than the assertions of a case, such as a process or a fixture. */
export function hasErrors({ binaries, errors }: RunResults): boolean {
  const hasError = ({ errors, verdicts }: BinaryResults): boolean =>
    errors.length > 0 ||
    [...verdicts.values()].some(({ status, cause }) => status === "failed" && cause);
  return errors.length > 0 || binaries.some(hasError);
}

/** Errors always fail a run. Failed assertions do so unless `countsFailures` is false. */
export function hasRunFailed(results: RunResults, countsFailures: boolean): boolean {
  const { failed, notRun } = countCases(results.binaries);
  const isUnexplained = notRun > 0 && failed === 0;
  return hasErrors(results) || isUnexplained || (countsFailures && failed > 0);
}
