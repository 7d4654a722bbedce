// Records the verdicts of one binary, and decides which cases must run again.

import { dependenciesOf, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { CaseOptions } from "../options.js";
import type { BinaryResults, Verdict } from "../results.js";
import type { Task } from "../schedule/groups.js";

export class RetryTracker {
  failureCount = 0;
  /** The failed tries of each case. */
  readonly #failures = new Map<Node, Verdict[]>();
  /** Failures that could have been messages, until the case has run in its own process. */
  readonly #uncertain = new Map<Node, Verdict>();
  /** Cases that passed in a process that did not end normally, and so skipped its checks at exit. */
  readonly #unconfirmed = new Set<Node>();
  /** Cases that were skipped because a dependency failed. */
  readonly #blocked = new Set<Node>();
  /** Cases whose final failure ended their process. The rest of their group runs without them. */
  readonly #crashed = new Set<Node>();

  constructor(
    readonly results: BinaryResults,
    readonly optionsOf: (node: Node) => CaseOptions,
  ) {}

  isSettled(node: Node): boolean {
    return this.results.verdicts.has(node);
  }

  #hasFailed(node: Node): boolean {
    return this.results.verdicts.get(node)?.status === "failed";
  }

  #awaitsRetry(node: Node): boolean {
    return !this.isSettled(node) && (this.#failures.has(node) || this.#uncertain.has(node));
  }

  #settle(node: Node, verdict: Verdict): void {
    const earlier = this.#failures.get(node);
    this.results.verdicts.set(node, earlier?.length ? { ...verdict, earlier } : verdict);
    if (verdict.status === "failed") this.failureCount++;
  }

  /** Returns true if this changed what is known about the case. */
  record(
    node: Node,
    found: Verdict,
    { endedNormally = true, rechecksUncertain = false, isCrash = false } = {},
  ): boolean {
    if (this.#hasFailed(node)) {
      // It ran again with its group. Its failure stands, whatever it did this time.
      const isNewCrash = isCrash && !this.#crashed.has(node);
      if (isNewCrash) this.#crashed.add(node);
      return isNewCrash;
    }
    const uncertain = this.#uncertain.get(node);
    this.#uncertain.delete(node);
    // If a case passes and logs the same lines again, they were a message. Otherwise it did fail.
    const verdict = uncertain && found.status !== "failed" && !found.failures ? uncertain : found;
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
      if (isCrash) this.#crashed.add(node);
    }
    return true;
  }

  takeUnconfirmed(): Node[] {
    const cases = [...this.#unconfirmed];
    this.#unconfirmed.clear();
    return cases;
  }

  #settleBlocked(group: readonly Node[]): void {
    // A group is in running order, so each case comes after its dependencies.
    for (const node of group) {
      const blocker = dependenciesOf(this.results.plan, node).find(
        (each) => this.#hasFailed(each) || this.#blocked.has(each),
      );
      if (!blocker) continue;
      this.#blocked.add(node);
      if (this.isSettled(node)) continue;
      const cause = `it depends on ${blocker.path}, which did not pass`;
      this.#settle(node, this.#takeLastFailure(node) ?? { status: "skipped", cause });
    }
  }

  #takeLastFailure(node: Node): Verdict | undefined {
    const uncertain = this.#uncertain.get(node);
    this.#uncertain.delete(node);
    return uncertain ?? this.#failures.get(node)?.pop();
  }

  /**
   * What is left to do for a task. A retry repeats the whole group in a process of its own, so that
   * it cannot pass for lack of the state that the other cases leave behind.
   */
  remainderOf({ group, options }: Task): Task | undefined {
    if (group.every((node) => this.isSettled(node))) return undefined;
    this.#settleBlocked(group);
    const left = group.filter((node) => !this.isSettled(node));
    if (left.length === 0) return undefined;
    const isRetry = left.some((node) => this.#awaitsRetry(node));
    const canRun = (node: Node): boolean =>
      !this.isSettled(node) || !(this.#crashed.has(node) || this.#blocked.has(node));
    const cases = withDependencies(this.results.plan, isRetry ? group.filter(canRun) : left);
    return { group, cases, options, isAlone: isRetry };
  }

  /** Each gets its last failure as its verdict. */
  failFlakyCases(): void {
    for (const [node, failures] of this.#failures) {
      const last = this.#hasFailed(node) ? undefined : failures.pop();
      if (last) this.#settle(node, { ...last, hasPassedLater: true });
    }
  }

  /** If a run stops early, a failure that was to be retried is final. */
  close(): void {
    for (const node of [...this.#uncertain.keys(), ...this.#failures.keys()]) {
      const last = this.isSettled(node) ? undefined : this.#takeLastFailure(node);
      if (last) this.#settle(node, last);
    }
  }
}
