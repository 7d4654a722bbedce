// How long the parts of a binary take. They only shape the batches, so a wrong one costs only time.

import { resolve } from "node:path";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { cacheFile, readCache, writeCache } from "../cache.js";
import type { TestBinary } from "../framework.js";

/** Until cases have been timed, each is assumed to be this slow, so that no batch grows too fast. */
const FIRST_GUESS_MS = 10;
const MANY_CASES = 1000;
/** A binary with so many units is assumed to have quick cases, and to need time to register them. */
const HUGE_BINARY_UNITS = 10_000;
const HUGE_BINARY_MS = 20_000;
const REGISTRATION_MS = 0.012;
const QUICK_CASE_MS = 2;
const MAX_QUICK_BATCHES = 6;

/** Times by path, and their mean for the paths that have none. */
class Times {
  readonly known = new Map<string, number>();
  #sum = 0;

  constructor(readonly guess: number) {}

  set(path: string, ms: number): void {
    this.#sum += ms - (this.known.get(path) ?? 0);
    this.known.set(path, ms);
  }

  get mean(): number {
    const count = this.known.size + (this.guess > 0 ? 1 : 0);
    return (this.#sum + this.guess) / Math.max(1, count);
  }

  of({ path }: Node): number {
    return this.known.get(path) ?? this.mean;
  }
}

export class Timings {
  /** The time to start a process and run its global fixtures. Undefined until one has run. */
  startMs: number | undefined;
  readonly cases: Times;
  readonly fixtures = new Times(0);
  /** For a huge binary, an estimate of `startMs`. Measuring it in each job would cost too much. */
  readonly startGuessMs: number;

  constructor(readonly units: number) {
    const isHuge = units >= HUGE_BINARY_UNITS;
    this.cases = new Times(isHuge ? HUGE_BINARY_MS / units : FIRST_GUESS_MS);
    this.startGuessMs = isHuge ? units * REGISTRATION_MS : 0;
  }

  get expectedStartMs(): number {
    return this.startMs ?? this.startGuessMs;
  }

  /** Each process of a huge binary spends CPU time on all its cases, so quick ones get few processes. */
  get minBatchMs(): number {
    if (this.startGuessMs === 0) return 0;
    return (this.units / MAX_QUICK_BATCHES) * Math.min(this.cases.mean, QUICK_CASE_MS);
  }

  workOf(cases: readonly Node[]): number {
    return cases.reduce((sum, node) => sum + this.cases.of(node), 0);
  }

  /** The time of a suite's fixtures, with those of the suites around it. */
  setUpOf(suite: Node): number {
    return ancestry(suite).reduce(
      (sum, each) => sum + (each.parent ? this.fixtures.of(each) : 0),
      0,
    );
  }

  /** Learns from a process that ran `cases` and took `totalMs`. */
  learn(cases: readonly Node[], times: ReadonlyMap<Node, number>, totalMs: number): void {
    const workMs = this.#learnFixtures(times);
    const isComplete = workMs !== undefined;
    const restMs = isComplete ? totalMs - workMs : 0;
    // With many cases, the time between them adds up, and is not part of starting the process.
    const isMany = cases.length >= MANY_CASES && this.startMs !== undefined;
    if (isComplete || this.startMs === undefined)
      this.startMs = Math.max(0, isMany ? Math.min(this.startMs ?? 0, restMs) : restMs);
    const betweenMs = Math.max(0, restMs - this.startMs) / (cases.length || 1);
    for (const [node, ms] of times) if (!node.children) this.cases.set(node.path, ms + betweenMs);
    const [only, other] = cases;
    if (only && !other && !isComplete) this.cases.set(only.path, totalMs);
  }

  /**
   * A suite's time includes the fixtures of the suites inside it. Returns the time of all cases and
   * suites, if the process ran to its end.
   */
  #learnFixtures(times: ReadonlyMap<Node, number>): number | undefined {
    let workMs: number | undefined;
    for (const [node, ms] of times) {
      if (!node.children) continue;
      const inner = node.children.filter((child) => times.has(child));
      const suites = inner.filter(({ children }) => children);
      const innerMs = inner.reduce((sum, child) => sum + times.get(child)!, 0);
      for (const { path } of suites)
        this.fixtures.set(path, Math.max(0, ms - innerMs) / suites.length);
      if (!node.parent) workMs = suites.length > 0 ? ms : innerMs;
    }
    return workMs;
  }
}

const MAX_TIME_MS = 30 * 24 * 60 * 60 * 1000;

function fileOf({ name = "", invocation: { command, cwd, env } }: TestBinary): string | undefined {
  return cacheFile(env, [resolve(cwd), name, ...command]);
}

function isTime(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < MAX_TIME_MS;
}

/** Timings are kept from one run to the next. An error here never affects a run. */
export function loadTimings(binary: TestBinary): Timings {
  const timings = new Timings(binary.plan.tree.length);
  const stored = Object(readCache(fileOf(binary)));
  for (const { path, children } of binary.plan.tree) {
    const kind = children ? "fixtures" : "cases";
    if (isTime(stored[kind]?.[path])) timings[kind].set(path, stored[kind][path]);
  }
  if (isTime(stored.startMs) && timings.cases.known.size > 0) timings.startMs = stored.startMs;
  return timings;
}

export function saveTimings(binary: TestBinary, { startMs, cases, fixtures }: Timings): void {
  writeCache(fileOf(binary), {
    startMs,
    cases: Object.fromEntries(cases.known),
    fixtures: Object.fromEntries(fixtures.known),
  });
}
