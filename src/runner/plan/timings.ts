// How long the cases of a binary took before. That only shapes and orders the batches.

import { join, resolve } from "node:path";
import type { Plan } from "../../select/plan.js";
import type { Node } from "../../select/tree.js";
import type { Binary } from "../binary.js";
import { hashOf, readCache, writeCache } from "../cache.js";
import type { BinaryResults } from "../results/results.js";
import type { TextLog } from "../results/text-log.js";
import type { Settings } from "../settings.js";

/** What a case is assumed to take until its binary has run. */
const UNTIMED_MS = 20;
/** Quicker cases are not stored, and each counts as `QUICK_MS`. */
const MIN_STORED_MS = 1;
const QUICK_MS = 0.05;

export class Timings {
  /** Whether its log has shown its cases, in this run or the last. */
  showsProgress: boolean;
  readonly #file: string | undefined;
  readonly #byPath = new Map<string, number>();
  /** Each case's share of the time of the fixtures, in this run. */
  readonly #fixtureMs = new Map<Node, number>();
  #otherMs: number;

  constructor({ name, version }: Binary, { cache, cwd }: Settings) {
    this.#file = cache && join(cache, `timings-${hashOf(resolve(cwd), name)}.json`);
    const stored = Object(this.#file && readCache(this.#file));
    for (const [path, ms] of Object.entries(Object(stored.cases)))
      if (typeof ms === "number" && ms > 0 && ms < Number.MAX_SAFE_INTEGER)
        this.#byPath.set(path, ms);
    this.#otherMs = stored.isComplete === true ? QUICK_MS : UNTIMED_MS;
    // Another build of the binary may have turned its log off.
    this.showsProgress = version !== undefined && stored.showedProgress === version;
  }

  readonly msOf = (cases: readonly Node[]): number =>
    cases.reduce((sum, { path }) => sum + (this.#byPath.get(path) ?? this.#otherMs), 0);

  /** Boost.Test leaves a suite's fixtures out of its time, so they show as extra time in its parent. */
  addFixtures({ units }: TextLog, { tree }: Plan): void {
    for (const { node, ms } of units.values()) {
      const own = node.children?.reduce((left, each) => left - (units.get(each)?.ms ?? 0), ms ?? 0);
      if (!own || own < MIN_STORED_MS) continue;
      const cases = tree
        .slice(node.id, node.end)
        .filter((each) => !each.children && units.has(each));
      for (const each of cases)
        this.#fixtureMs.set(each, (this.#fixtureMs.get(each) ?? 0) + own / cases.length);
    }
  }

  save({ binary, cases }: BinaryResults): void {
    let timed = 0;
    for (const [node, result] of cases) {
      if (result.ms === undefined) continue;
      const { path } = node;
      const ms = result.ms + (this.#fixtureMs.get(node) ?? 0);
      timed++;
      if (ms >= MIN_STORED_MS) this.#byPath.set(path, Math.round(ms));
      else this.#byPath.delete(path);
    }
    if (timed > binary.plan.tree.filter(({ children }) => !children).length / 2)
      this.#otherMs = QUICK_MS;
    // A build may have thousands of tests of one case each, and ctest orders those.
    if (this.#file && !(binary.isOfBuild && cases.size < 2))
      writeCache(this.#file, {
        isComplete: this.#otherMs === QUICK_MS,
        showedProgress: this.showsProgress && binary.version,
        cases: Object.fromEntries(this.#byPath),
      });
  }
}
