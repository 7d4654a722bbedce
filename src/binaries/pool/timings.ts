// How long the parts of a binary take. They only shape the batches, so a wrong one costs only time.

import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { ProcessLog, UnitLog } from "../evidence/log.js";

/** Until cases have been timed, one is taken to be this slow, so that no batch grows too fast. */
const FIRST_GUESS_MS = 10;
const MANY_CASES = 1000;

/** Times by path, and their mean for the paths that have none. */
class Times {
  readonly known = new Map<string, number>();
  #sum = 0;

  constructor(readonly guess: number) {}

  set(path: string, ms: number): void {
    this.#sum += ms - (this.known.get(path) ?? 0);
    this.known.set(path, ms);
  }

  of({ path }: Node): number {
    const count = this.known.size + (this.guess > 0 ? 1 : 0);
    return this.known.get(path) ?? (this.#sum + this.guess) / Math.max(1, count);
  }
}

export class Timings {
  /** What a process takes for no case at all, with the global fixtures. Nothing until one has run. */
  startMs: number | undefined;
  readonly cases = new Times(FIRST_GUESS_MS);
  readonly fixtures = new Times(0);

  workOf(cases: readonly Node[]): number {
    return cases.reduce((sum, node) => sum + this.cases.of(node), 0);
  }

  /** What the fixtures of a suite take, with those of the suites around it. */
  setUpOf(suite: Node): number {
    return ancestry(suite).reduce(
      (sum, each) => sum + (each.parent ? this.fixtures.of(each) : 0),
      0,
    );
  }

  /** Learns from a process that ran `cases` and took `totalMs`. */
  learn(cases: readonly Node[], log: ProcessLog, totalMs: number): void {
    const ended = [...log.units.values()].filter(({ hasEnded }) => hasEnded);
    const restMs = log.isComplete ? totalMs - this.#learnFixtures(ended, log) : 0;
    // Among many cases, what Boost.Test does between them adds up, and is no part of the start.
    const isMany = cases.length >= MANY_CASES && this.startMs !== undefined;
    if (log.isComplete || this.startMs === undefined)
      this.startMs = Math.max(0, isMany ? Math.min(this.startMs ?? 0, restMs) : restMs);
    const betweenMs = Math.max(0, restMs - this.startMs) / (cases.length || 1);
    for (const { node, ms } of ended) if (!node.children) this.cases.set(node.path, ms + betweenMs);
    const [only, other] = cases;
    if (only && !other && !log.isComplete) this.cases.set(only.path, totalMs);
  }

  /** Gives the time of all cases and suites. That of a suite holds the fixtures of those in it. */
  #learnFixtures(ended: readonly UnitLog[], log: ProcessLog): number {
    let workMs = 0;
    for (const { node, ms } of ended.filter(({ node }) => node.children)) {
      const inner = node.children?.flatMap((child) => log.units.get(child) ?? []) ?? [];
      const suites = inner.filter((unit) => unit.node.children);
      const innerMs = inner.reduce((sum, unit) => sum + unit.ms, 0);
      for (const suite of suites)
        this.fixtures.set(suite.node.path, Math.max(0, ms - innerMs) / suites.length);
      if (!node.parent) workMs = suites.length > 0 ? ms : innerMs;
    }
    return workMs;
  }
}
