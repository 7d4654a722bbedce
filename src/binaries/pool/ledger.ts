// Enters the verdicts of one binary in its record, and works out what is left to run.

import { dependenciesOf, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { Outcomes, Verdict } from "../outcomes.js";
import type { Task } from "./queue.js";

export class Ledger {
  /** The failures of the cases that may run again. */
  readonly #failures = new Map<Node, Verdict[]>();
  /** The failures that only a log shows, until a process of their own confirms them. */
  readonly #suspicions = new Map<Node, Verdict>();
  hasFailure = false;

  constructor(
    readonly outcomes: Outcomes,
    readonly retries: number,
  ) {}

  isSettled(node: Node): boolean {
    return this.outcomes.verdicts.has(node);
  }

  #isRetried(node: Node): boolean {
    return !this.isSettled(node) && (this.#failures.has(node) || this.#suspicions.has(node));
  }

  #settle(node: Node, verdict: Verdict): void {
    const earlier = this.#failures.get(node);
    this.outcomes.verdicts.set(node, earlier ? { ...verdict, earlier } : verdict);
    if (verdict.status === "failed") this.hasFailure = true;
  }

  /** `mayDoubt` lets a doubtful failure run again. Tells whether the verdict was news. */
  enter(node: Node, found: Verdict, mayDoubt: boolean): boolean {
    const suspicion = this.#suspicions.get(node);
    this.#suspicions.delete(node);
    // If a case passes and logs such lines again, they were a message. If not, it did fail.
    const verdict = suspicion && found.status !== "failed" && !found.log ? suspicion : found;
    const failures = this.#failures.get(node) ?? [];
    if (verdict.status !== "failed") {
      // A dependency that runs a second time counts only if it now fails.
      if (this.isSettled(node)) return false;
      const { plan } = this.outcomes;
      const waits =
        verdict.status === "skipped" &&
        withDependencies(plan, [node]).some((need) => need !== node && this.#isRetried(need));
      if (waits) return false;
      // A failure that is followed by a skip was never made good.
      this.#settle(node, verdict.status === "skipped" ? (failures.pop() ?? verdict) : verdict);
    } else if (mayDoubt && verdict.isDoubtful && !suspicion && !this.isSettled(node)) {
      this.#suspicions.set(node, verdict);
    } else if (!verdict.isOutside && failures.length < this.retries) {
      this.outcomes.verdicts.delete(node);
      this.#failures.set(node, [...failures, verdict]);
    } else {
      this.#settle(node, verdict);
    }
    return true;
  }

  /** What is left of a group. What those cases depend on must run again. */
  remainderOf({ group, isAlone }: Task): Task | undefined {
    const { plan, verdicts } = this.outcomes;
    // A group is in running order, so a case is judged after all that it depends on.
    for (const node of group.filter((each) => !this.isSettled(each) && !this.#isRetried(each))) {
      const obstacle = dependenciesOf(plan, node).find(
        (need) => (verdicts.get(need)?.status ?? "passed") !== "passed",
      );
      const cause = obstacle && `it depends on ${obstacle.path}, which did not pass`;
      if (cause) verdicts.set(node, { status: "skipped", cause });
    }
    const left = group.filter((node) => !this.isSettled(node));
    if (left.length === 0) return undefined;
    const retried = left.find((node) => this.#isRetried(node));
    const cases = withDependencies(plan, retried ? [retried] : left);
    return { group, cases, isAlone: isAlone || retried !== undefined };
  }

  /** When a run stops, a failure that was to be tried again stands. */
  close(): void {
    for (const [node, verdict] of this.#suspicions) this.#settle(node, verdict);
    for (const [node, failures] of this.#failures) {
      const last = this.isSettled(node) ? undefined : failures.pop();
      if (last) this.#settle(node, last);
    }
  }
}
