// The one record of a run. The summary, the JUnit file and the exit code all read it.

import type { Plan } from "../select/plan.js";
import type { Node } from "../select/tree.js";
import { TEST_FAILURE } from "./exit.js";
import type { Entry } from "./junit/entries.js";

export interface Verdict {
  status: "passed" | "failed" | "skipped";
  /** Why it was skipped, or why it failed where no check of its own did. */
  cause?: string | undefined;
  /** The errors that it logged. */
  log?: string | undefined;
  ms?: number | undefined;
  isTimeout?: boolean;
  /** It did not fail itself, so running it again proves nothing. */
  isOutside?: boolean;
  /** It rests on lines of the log that a message may have held. */
  isDoubtful?: boolean;
  /** The failures before it was run again. */
  earlier?: readonly Verdict[];
  /** In which of several rounds it failed. */
  round?: { number: number; seed: number };
  /** Boost.Test's own JUnit entry for it. */
  entry?: Entry | undefined;
}

/** Something that went wrong outside any case. */
export interface Fault {
  message: string;
  log?: string | undefined;
}

/** What became of the plan of one binary. A case without a verdict was not run. */
export interface Outcomes {
  /** Tells the binary from the others of a run that may have several. */
  name: string | undefined;
  plan: Plan;
  verdicts: Map<Node, Verdict>;
  faults: Fault[];
  /** The build information, as Boost.Test writes it in JUnit. */
  properties?: string | undefined;
}

export interface RunRecord {
  binaries: Outcomes[];
  /** The signal that cut the run short. */
  interruption?: NodeJS.Signals | undefined;
}

/** Starts with the cases that a dependency holds back. */
export function startOutcomes(name: string | undefined, plan: Plan): Outcomes {
  const skips = plan.skipped.map(
    ({ node, reason }) => [node, { status: "skipped", cause: reason }] as [Node, Verdict],
  );
  return { name, plan, verdicts: new Map(skips), faults: [] };
}

export function addFault({ faults }: Outcomes, fault: Fault): void {
  if (!faults.some(({ message }) => message === fault.message)) faults.push(fault);
}

export function isFlaky({ status, earlier }: Verdict): boolean {
  return status !== "failed" && earlier !== undefined;
}

export function tallyOf(binaries: readonly Outcomes[]) {
  const tally = { passed: 0, failed: 0, skipped: 0, notRun: 0, flaky: 0 };
  for (const { plan, verdicts } of binaries) {
    tally.notRun += plan.cases.length + plan.skipped.length - verdicts.size;
    for (const verdict of verdicts.values()) {
      tally[verdict.status]++;
      if (isFlaky(verdict)) tally.flaky++;
    }
  }
  return tally;
}

/** Something failed that Boost.Test did not report as the failure of a case. */
export function hasBrokenDown({ binaries, interruption }: RunRecord): boolean {
  const isBroken = ({ faults, verdicts }: Outcomes): boolean =>
    faults.length > 0 ||
    [...verdicts.values()].some(({ status, cause }) => status === "failed" && cause);
  return interruption !== undefined || binaries.some(isBroken);
}

/** Boost.Test's own failures obey `result_code`. A process that died does not. */
export function exitCodeFor(record: RunRecord, showsFailures: boolean): number {
  const { failed, notRun } = tallyOf(record.binaries);
  const isUnexplained = notRun > 0 && failed === 0;
  return hasBrokenDown(record) || isUnexplained || (showsFailures && failed > 0) ? TEST_FAILURE : 0;
}
