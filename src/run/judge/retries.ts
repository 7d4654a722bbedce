// Records the verdicts of one binary, and decides which cases must run again.

import { dependenciesOf, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { CaseOptions } from "../options.js";
import type { BinaryResults, Verdict } from "../results.js";
import type { Task } from "../schedule/tasks.js";

export class RetryTracker {
  hasFailure = false;
  /** The failed tries of each case. */
  readonly #failures = new Map<Node, Verdict[]>();
  /** Failures that could have been messages, until the case has run in its own process. */
  readonly #uncertain = new Map<Node, Verdict>();
  /** Cases that passed in a process that did not end normally, and so skipped its checks at exit. */
  readonly #unconfirmed = new Set<Node>();
  /** Cases that were skipped because a dependency failed. */
  readonly #blocked = new Set<Node>();

  constructor(
    readonly results: BinaryResults,
    readonly optionsOf: (node: Node) => CaseOptions,
  ) {}

  isSettled(node: Node): boolean {
    return this.results.verdicts.has(node);
  }

  #awaitsRetry(node: Node): boolean {
    return !this.isSettled(node) && (this.#failures.has(node) || this.#uncertain.has(node));
  }

  #settle(node: Node, verdict: Verdict): void {
    const earlier = this.#failures.get(node);
    this.results.verdicts.set(node, earlier?.length ? { ...verdict, earlier } : verdict);
    if (verdict.status === "failed") this.hasFailure = true;
  }

  /** Returns true if this changed what is known about the case. */
  record(
    node: Node,
    found: Verdict,
    { endedNormally = true, rechecksUncertain = false } = {},
  ): boolean {
    const uncertain = this.#uncertain.get(node);
    this.#uncertain.delete(node);
    // If a case passes and logs the same lines again, they were a message. Otherwise it did fail.
    const verdict =
      uncertain && found.status !== "failed" && !found.failures?.length ? uncertain : found;
    const failures = this.#failures.get(node) ?? [];
    if (verdict.status === "passed") {
      const isConfirmed = endedNormally && this.#unconfirmed.delete(node);
      // A dependency that runs a second time counts only if it now fails.
      if (this.isSettled(node)) return isConfirmed;
      if (!endedNormally) this.#unconfirmed.add(node);
      this.#settle(node, verdict);
    } else if (verdict.status === "skipped") {
      const waits = withDependencies(this.results.plan, [node]).some(
        (each) => each !== node && this.#awaitsRetry(each),
      );
      if (waits || this.isSettled(node)) return false;
      // A skip does not make up for an earlier failure.
      this.#settle(node, failures.pop() ?? verdict);
    } else if (rechecksUncertain && verdict.isUncertain && !uncertain && !this.isSettled(node)) {
      this.#uncertain.set(node, verdict);
    } else if (!verdict.isOutside && failures.length < this.optionsOf(node).retries) {
      this.results.verdicts.delete(node);
      this.#failures.set(node, [...failures, verdict]);
    } else {
      this.#settle(node, verdict);
    }
    return true;
  }

  /** Withdraws the passes that no normal ending has confirmed, and returns their cases. */
  takeUnconfirmed(): Node[] {
    const cases = [...this.#unconfirmed];
    this.#unconfirmed.clear();
    for (const node of cases) this.results.verdicts.delete(node);
    return cases;
  }

  #skipBlocked(group: readonly Node[]): void {
    const { plan, verdicts } = this.results;
    // A group is in running order, so each case comes after its dependencies.
    for (const node of group.filter((each) => !this.isSettled(each) && !this.#awaitsRetry(each))) {
      const blocker = dependenciesOf(plan, node).find(
        (each) => verdicts.get(each)?.status === "failed" || this.#blocked.has(each),
      );
      if (!blocker) continue;
      verdicts.set(node, {
        status: "skipped",
        cause: `it depends on ${blocker.path}, which did not pass`,
      });
      this.#blocked.add(node);
    }
  }

  /** The cases of a task that still have to run, with their dependencies. A retry runs alone. */
  remainderOf({ group, options }: Task): Task | undefined {
    this.#skipBlocked(group);
    const left = group.filter((node) => !this.isSettled(node));
    if (left.length === 0) return undefined;
    const retried = left.find((node) => this.#awaitsRetry(node));
    const cases = withDependencies(this.results.plan, retried ? [retried] : left);
    return { group, cases, options, isAlone: retried !== undefined };
  }

  /** If a run stops early, a failure that was to be retried is final. */
  close(): void {
    for (const [node, verdict] of this.#uncertain) this.#settle(node, verdict);
    for (const [node, failures] of this.#failures) {
      const last = this.isSettled(node) ? undefined : failures.pop();
      if (last) this.#settle(node, last);
    }
  }
}
