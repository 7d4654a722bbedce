// Hands out the groups of one binary in batches, slowest first. A batch
// is large enough to justify starting a process, and keeps a suite together if its fixtures cost
// more than its cases.

import type { Node } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import { areExclusive, type CaseOptions } from "../options.js";
import type { Task } from "./groups.js";
import type { Timings } from "./timings.js";

/** The remaining work of all binaries, divided by the number of jobs. */
export interface Load {
  waitingMs: number;
  runningMs: number;
}

/** Fixtures that are quicker than this do not keep a suite together. */
const SLOW_SET_UP_MS = 5;
/** The work in a batch, in multiples of the start-up time. The maximum applies to untimed cases. */
const MIN_STARTS = 12;
const MAX_STARTS = 50;
/** A batch also takes the remaining tasks if they add at most this fraction. */
const TAIL = 0.1;

const suiteOf = ({ cases }: Task): Node | undefined => cases.at(-1)?.parent;

export class Queue {
  #waiting: Task[];

  /** How many of its batches can run at once. */
  readonly jobs: number;

  constructor(
    readonly options: CaseOptions,
    tasks: Task[],
    readonly timings: Timings,
    jobs: number,
  ) {
    // Batches that hold a lock, or are serial, also exclude each other.
    this.jobs = areExclusive(options, options) ? 1 : jobs;
    const isTimed = timings.startMs !== undefined;
    this.#waiting = this.jobs > 1 && isTimed ? this.#slowestFirst(tasks) : tasks;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  #workOf({ cases }: Task): number {
    return this.timings.workOf(cases);
  }

  #setUpOf(task: Task): number {
    const suite = suiteOf(task);
    return suite ? this.timings.setUpOf(suite) : 0;
  }

  /** The outermost suite around a task whose fixtures are slow. */
  #slowSuiteOf(task: Task): Node | undefined {
    const isSlow = (node: Node): boolean => this.timings.fixtures.of(node) >= SLOW_SET_UP_MS;
    const suite = suiteOf(task);
    let slow: Node | undefined;
    for (let node = suite; node?.parent; node = node.parent) if (isSlow(node)) slow = node;
    return slow;
  }

  /** The quick tasks of a suite stay neighbours, which also keeps their filter short. */
  #slowestFirst(tasks: Task[]): Task[] {
    const isSlow = (task: Task): boolean =>
      this.#workOf(task) > (this.timings.startMs ?? 0) + this.#setUpOf(task);
    const runs = groupBy(tasks, (task) => (isSlow(task) ? task : this.#slowSuiteOf(task)));
    const weighed = Array.from(runs, ([key, run]) => ({ run, ms: key ? this.#costOf(run) : 0 }));
    return weighed.sort((a, b) => b.ms - a.ms).flatMap(({ run }) => run);
  }

  /** Cuts tasks into the stretches that share a slow suite, or have none. */
  #stretches(tasks: readonly Task[]): Task[][] {
    const stretches: Task[][] = [];
    let last: Node | undefined;
    for (const task of tasks) {
      const suite = this.#slowSuiteOf(task);
      if (suite && suite === last && !task.isAlone) stretches.at(-1)?.push(task);
      else stretches.push([task]);
      last = task.isAlone ? undefined : suite;
    }
    return stretches;
  }

  /** The time of one stretch, without the start of its process. */
  #costOf(stretch: readonly Task[]): number {
    const work = stretch.reduce((sum, task) => sum + this.#workOf(task), 0);
    return work + (stretch[0] && this.#slowSuiteOf(stretch[0]) ? this.#setUpOf(stretch[0]) : 0);
  }

  /** The time that the waiting tasks would take in one process. */
  leftMs(): number {
    let [ms, last] = [0, undefined as Node | undefined];
    for (const task of this.#waiting) {
      const suite = this.#slowSuiteOf(task);
      ms += this.#workOf(task) + (suite && suite !== last ? this.#setUpOf(task) : 0);
      last = suite;
    }
    return ms;
  }

  /** The time of the shortest batch that could come next. */
  nextMs(): number {
    const [first] = this.#waiting;
    return first ? (this.timings.startMs ?? 0) + this.#setUpOf(first) + this.#workOf(first) : 0;
  }

  #targetMs(first: Task, { waitingMs, runningMs }: Load): number {
    const { timings } = this;
    const [startMs, setUpMs] = [timings.expectedStartMs, this.#setUpOf(first)];
    // Half of a job's share keeps the last batches short. More than all of it leaves a job idle.
    const halfMs = waitingMs / 2;
    const leastMs = Math.min(MIN_STARTS * startMs + 2 * setUpMs, waitingMs + runningMs);
    const isTimed = first.cases.every(({ path }) => timings.cases.known.has(path));
    return Math.max(
      timings.minBatchMs,
      leastMs,
      isTimed ? halfMs : Math.min(halfMs, MAX_STARTS * (startMs + setUpMs)),
    );
  }

  #countFor(first: Task, load: Load): number {
    const targetMs = this.#targetMs(first, load);
    const lone = this.#waiting.findIndex(({ isAlone }) => isAlone);
    const shared = lone < 0 ? this.#waiting : this.#waiting.slice(0, lone);
    if (this.jobs === 1 || this.leftMs() <= targetMs * (1 + TAIL)) return shared.length;
    let [count, spentMs] = [0, 0];
    for (const stretch of this.#stretches(shared)) {
      let leftMs = this.#costOf(stretch);
      if (spentMs + leftMs <= targetMs) {
        count += stretch.length;
        spentMs += leftMs;
        continue;
      }
      if (count > 0) break;
      // A suite is split only if the rest of it is slow enough to justify running its fixtures again.
      const setUpMs = this.#setUpOf(first);
      for (const task of stretch) {
        const workMs = this.#workOf(task);
        if (count > 0 && spentMs + workMs > targetMs && leftMs > 2 * setUpMs) break;
        [count, spentMs, leftMs] = [count + 1, spentMs + workMs, leftMs - workMs];
      }
      break;
    }
    return count;
  }

  /** Only groups with the isolation "batch" share a process. */
  take(mustRunAlone: boolean, load: () => Load): Task[] {
    const [first] = this.#waiting;
    const isShared = first && !first.isAlone && !mustRunAlone && this.options.isolation === "batch";
    return this.#waiting.splice(0, isShared ? this.#countFor(first, load()) : 1);
  }

  takeAll(): Node[] {
    return this.#waiting.splice(0).flatMap(({ cases }) => cases);
  }

  putBack(tasks: readonly Task[]): void {
    this.#waiting = tasks.concat(this.#waiting);
  }
}

/** The waiting tasks of one binary, with one queue for those that can share a process. */
export class Queues {
  readonly #byKey = new Map<string, Queue>();

  constructor(
    tasks: readonly Task[],
    readonly timings: Timings,
    readonly jobs: number,
  ) {
    this.add(tasks);
  }

  /** Timeouts and retries apply to each case, and with one job, locks have no effect. */
  #keyOf({ isolation, locks, isSerial }: CaseOptions): string {
    return JSON.stringify(this.jobs > 1 ? [isolation, locks, isSerial] : [isolation]);
  }

  get waiting(): Queue[] {
    return [...this.#byKey.values()].filter(({ isEmpty }) => !isEmpty);
  }

  /** Adds tasks to the front of their queues. */
  add(tasks: readonly Task[]): void {
    const distinct = new Set(tasks.map(({ options }) => options));
    const keys = new Map(Array.from(distinct, (options) => [options, this.#keyOf(options)]));
    for (const [key, added] of groupBy(tasks, ({ options }) => keys.get(options)!)) {
      const known = this.#byKey.get(key);
      if (known) known.putBack(added);
      else this.#byKey.set(key, new Queue(added[0]!.options, added, this.timings, this.jobs));
    }
  }
}
