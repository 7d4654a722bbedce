// Turns the evidence of each process into the results of one binary. It starts no process and reads
// no file.

import type { Node } from "../../select/tree.js";
import { hasEndedNormally, type ProcessResult, type TestBinary } from "../framework.js";
import type { RunOptions } from "../options.js";
import {
  addError,
  addPlannedSkips,
  type BinaryResults,
  emptyResults,
  type Failures,
  type OutputExcerpt,
  type Verdict,
  type Verdicts,
} from "../results.js";
import { RetryTracker } from "./retries.js";
import { VisibilityTracker } from "./visibility.js";

export interface JudgedProcess {
  cases: readonly Node[];
  isOneGroup: boolean;
  result: ProcessResult;
  ms: number;
  /** The output of a failed case, or with no case, of the process. All `failures` share one limit. */
  excerpts(failures: number): (node?: Node) => OutputExcerpt;
}

export interface Ruling {
  /** How each case did in this process. A retry may still change its result. */
  verdicts: Verdicts;
  /** Cases that were wrongly blamed for an earlier process, and must run again. */
  cleared: Node[];
  /** The groups that have no result yet must each run alone. */
  mustSplit: boolean;
  /** The binary cannot start, so this is the verdict of the cases that are still waiting. */
  waitingVerdict: Verdict | undefined;
}

export class Judge {
  readonly results: BinaryResults;
  readonly retries: RetryTracker;
  readonly output: VisibilityTracker = new VisibilityTracker();

  constructor(
    { name, plan, optionsOf }: Pick<TestBinary, "name" | "plan" | "optionsOf">,
    readonly options: RunOptions,
    /** Stores failures, so that they can be read after the files of their process are removed. */
    readonly keep: (failures: Failures) => Failures,
  ) {
    this.results = emptyResults(name, plan);
    this.retries = new RetryTracker(this.results, optionsOf);
  }

  /** The final failures so far, in test cases and outside them. */
  get failureCount(): number {
    return this.retries.failureCount + this.results.errors.length;
  }

  /** If the plan expects a case to be skipped, an exit code of 0 does not prove that it passed. */
  #forAll(cases: readonly Node[], verdict: Verdict): Verdicts {
    const { skipped } = this.results.plan;
    const isSkipped = (node: Node): boolean =>
      verdict.status === "passed" && skipped.some((each) => each.node === node);
    return new Map(cases.map((node) => [node, isSkipped(node) ? { status: "skipped" } : verdict]));
  }

  #withKeptFailures<T extends { failures?: Failures | undefined }>(found: T): T {
    return found.failures ? { ...found, failures: this.keep(found.failures) } : found;
  }

  /** Returns true if anything new is known about a case. */
  #addVerdicts({ result, isOneGroup, excerpts }: JudgedProcess, verdicts: Verdicts): boolean {
    const { ending, errors } = result;
    const failed = [...verdicts.values()].filter(({ status }) => status === "failed");
    const printed = failed.length + errors.length > 0 ? excerpts(failed.length) : undefined;
    const endedNormally = hasEndedNormally(ending);
    const rechecksUncertain = this.options.maxFailures < Infinity && !isOneGroup;
    const mayHaveCrashed = !endedNormally && ending.type !== "failed-at-exit";
    let hasProgress = false;
    for (const [node, verdict] of verdicts) {
      const kept = this.#withKeptFailures(verdict);
      const complete = verdict.status === "failed" ? { ...kept, output: printed?.(node) } : kept;
      const isCrash = mayHaveCrashed && (verdict === failed.at(-1) || verdict.isOutside === true);
      if (this.retries.record(node, complete, { endedNormally, rechecksUncertain, isCrash }))
        hasProgress = true;
    }
    for (const each of errors)
      addError(this.results, { ...this.#withKeptFailures(each), output: printed?.() });
    return hasProgress;
  }

  #failUnreported({ cases, result, excerpts }: JudgedProcess): void {
    const verdict: Verdict = {
      status: "failed",
      cause: `${result.description}, and did not report this case${result.whyUnreported}`,
      isOutside: true,
      output: excerpts(cases.length)(),
    };
    for (const node of cases) if (!this.retries.isSettled(node)) this.retries.record(node, verdict);
  }

  record(process: JudgedProcess): Ruling {
    const { cases, isOneGroup, result, ms, excerpts } = process;
    const { ending, description } = result;
    const isCancelled = ending.type === "cancelled";
    const cleared = this.output.learn(result);
    for (const node of cleared) this.results.verdicts.delete(node);
    if (this.results.properties.size === 0) this.results.properties = result.properties;

    const isSilent = result.visibility === "nothing" && (!isCancelled || ending.isBlamed);
    const batchVerdict = isSilent
      ? this.output.judge({
          cases,
          isOneGroup,
          ending,
          description,
          ms,
          failures: result.failures,
          output: excerpts(1)(),
        })
      : undefined;
    const verdicts = batchVerdict ? this.#forAll(cases, batchVerdict) : result.verdicts;
    const hasProgress = this.#addVerdicts(process, verdicts);
    // Otherwise the cases would be queued again for ever.
    if (!hasProgress && !isCancelled && !isSilent) this.#failUnreported(process);
    return {
      verdicts,
      cleared,
      mustSplit:
        isSilent && (ending.type === "no-evidence" || this.output.visibility === "results"),
      waitingVerdict:
        this.output.isBroken && batchVerdict?.isOutside
          ? this.#withKeptFailures(batchVerdict)
          : undefined,
    };
  }

  /** Judges a process that repeated all cases, because only then its exit code is complete. */
  recordWholeRun({ result: { ending, description }, excerpts }: JudgedProcess): void {
    if (ending.type === "cancelled" || (ending.type === "no-evidence" && ending.hasPassed)) return;
    const message = `${description} when it ran all test cases, though each passes alone`;
    addError(this.results, { message, output: excerpts(1)() });
  }

  close(areSlow: (cases: readonly Node[]) => boolean): BinaryResults {
    this.retries.close();
    addPlannedSkips(this.results);
    for (const each of this.output.errors(this.results.verdicts, areSlow))
      addError(this.results, each);
    if (this.options.failsFlaky) this.retries.failFlakyCases();
    return this.results;
  }
}
