// The attempts of one binary in one round, by case, and what they leave to do.

import { dependenciesOf, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { addTo } from "../../system/collections.js";
import type { Binary } from "../binary.js";
import { type Attempt, type CaseResult, distinct, type Outcome, type RunError } from "./results.js";
import { awaitsRetry, hasFailedForGood, resultOf } from "./verdict.js";

export class History {
  errors: readonly RunError[] = [];
  readonly #outcomes = new Map<Node, Outcome[]>();
  /** The cases that have failed for good. */
  readonly #failed = new Set<Node>();

  constructor(readonly binary: Pick<Binary, "plan" | "optionsOf" | "isOfBuild">) {}

  /** The failures that no retry can undo, in test cases and outside them. */
  get failureCount(): number {
    return this.#failed.size + this.errors.length;
  }

  get caseCount(): number {
    return this.#outcomes.size;
  }

  #awaitsRetry(node: Node): boolean {
    return awaitsRetry(this.#outcomes.get(node) ?? [], this.binary.optionsOf(node).retries);
  }

  #isOpen(node: Node): boolean {
    return !this.#outcomes.has(node) || this.#awaitsRetry(node);
  }

  /** The rest of its group has to run without it. */
  #hasCrashedForGood(node: Node): boolean {
    return this.#failed.has(node) && this.#outcomes.get(node)!.at(-1)!.isCrash === true;
  }

  #record(node: Node, outcome: Outcome): void {
    addTo(this.#outcomes, node, outcome);
    if (outcome.status !== "failed") return;
    if (hasFailedForGood(this.#outcomes.get(node)!, this.binary.optionsOf(node).retries))
      this.#failed.add(node);
  }

  add({ cases, outcomes, errors, ending, unreported }: Attempt): void {
    const isNews = (node: Node): boolean =>
      outcomes.has(node) &&
      (this.#isOpen(node) ||
        (outcomes.get(node)!.isCrash === true && !this.#hasCrashedForGood(node)));
    const hasProgress = ending === "cancelled" || cases.some(isNews);
    this.errors = distinct([...this.errors, ...errors]);
    for (const [node, outcome] of outcomes)
      if (outcome.status !== "passed") this.#record(node, outcome);
    // If a retry can still make the run pass, the cases that passed before a crash must run again.
    if (ending !== "crashed" || this.failureCount > 0)
      for (const [node, outcome] of outcomes)
        if (outcome.status === "passed") this.#record(node, outcome);
    // Otherwise the same process would be started for ever.
    if (!hasProgress)
      for (const node of cases) if (this.#isOpen(node)) this.#record(node, unreported);
  }

  /** Skips the cases whose dependency has failed for good, and returns all that cannot run for it. */
  #skipBlocked(group: readonly Node[]): Set<Node> {
    const blocked = new Set<Node>();
    // A group is in running order, so each case comes after its dependencies.
    for (const node of group) {
      const blocker = dependenciesOf(this.binary.plan, node).find(
        (each) => this.#failed.has(each) || blocked.has(each),
      );
      if (!blocker) continue;
      blocked.add(node);
      const cause = `it depends on ${blocker.path}, which did not pass`;
      if (this.#isOpen(node)) this.#record(node, { status: "skipped", cause });
    }
    return blocked;
  }

  /**
   * What is left to run of a group. A retry repeats the whole group, so that it cannot pass for lack
   * of the state that the other cases leave behind.
   */
  remainderOf(group: readonly Node[]): { cases: Node[]; isRetry: boolean } | undefined {
    if (!group.some((node) => this.#isOpen(node))) return undefined;
    const blocked = this.#skipBlocked(group);
    const open = group.filter((node) => this.#isOpen(node));
    if (open.length === 0) return undefined;
    const isRetry = open.some((node) => this.#awaitsRetry(node));
    const canRun = (node: Node): boolean => !blocked.has(node) && !this.#hasCrashedForGood(node);
    return {
      cases: withDependencies(this.binary.plan, isRetry ? group.filter(canRun) : open),
      isRetry,
    };
  }

  results(failsFlaky: boolean): Map<Node, CaseResult> {
    const results = new Map<Node, CaseResult>();
    for (const [node, outcomes] of this.#outcomes)
      results.set(node, resultOf(outcomes, this.binary.optionsOf(node).retries, failsFlaky));
    // The plan knows why a dependency skips a case, also if no process was asked to run it.
    for (const { node, reason } of this.binary.plan.skipped)
      if ((results.get(node)?.status ?? "skipped") === "skipped")
        results.set(node, { status: "skipped", cause: reason });
    return results;
  }
}
