import { groupBy } from "../system/collections.js";
import type { CaseOptions } from "./options.js";
import { Queue } from "./queue.js";
import type { Task } from "./tasks.js";
import type { Timings } from "./timings.js";

/** The waiting tasks of one binary, with one queue for each combination of options. */
export class Queues {
  readonly #byKey = new Map<string, Queue>();

  constructor(
    tasks: readonly Task[],
    readonly timings: Timings,
    readonly jobs: number,
  ) {
    this.add(tasks);
  }

  /** With one job, locks have no effect, and must not split a batch. */
  #keyOf(options: CaseOptions): string {
    return JSON.stringify(this.jobs > 1 ? options : { ...options, locks: [], isSerial: false });
  }

  get waiting(): Queue[] {
    return [...this.#byKey.values()].filter(({ isEmpty }) => !isEmpty);
  }

  /** Adds tasks to the front of their queues. */
  add(tasks: readonly Task[]): void {
    const distinct = new Set(tasks.map(({ options }) => options));
    const keys = new Map(Array.from(distinct, (options) => [options, this.#keyOf(options)]));
    for (const [key, own] of groupBy(tasks, ({ options }) => keys.get(options)!)) {
      const known = this.#byKey.get(key);
      if (known) known.putBack(own);
      else this.#byKey.set(key, new Queue(own[0]!.options, own, this.timings, this.jobs));
    }
  }
}
