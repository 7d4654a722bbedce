// Runs jobs in parallel, as far as their locks allow. It knows nothing about tests.

export interface Locks {
  /** Jobs that share a lock never run at the same time. */
  locks: readonly string[];
  /** No other job runs at the same time. */
  isSerial: boolean;
}

export interface Job extends Locks {
  /** The expected time. With `Infinity`, the job goes before those that are waiting. */
  ms: number;
}

interface Waiting {
  job: Job;
  start(slot: number): void;
}

export function areExclusive(a: Locks, b: Locks): boolean {
  return a.isSerial || b.isSerial || a.locks.some((lock) => b.locks.includes(lock));
}

export class Scheduler {
  #waiting: Waiting[] = [];
  #isSorted = true;
  /** By slot, which is a number below `limit` that no other running job has. */
  readonly #running = new Map<number, Job>();

  constructor(public limit: number) {}

  /** Resolves with the result of `work`, once the job has had its turn. */
  run<T>(job: Job, work: (slot: number) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const start = (slot: number): void => {
        this.#running.set(slot, job);
        work(slot)
          .then(resolve, reject)
          .finally(() => {
            this.#running.delete(slot);
            setImmediate(this.#fill);
          });
      };
      this.#waiting.push({ job, start });
      // Jobs that are added together are sorted before the first of them starts.
      if (this.#isSorted) setImmediate(this.#fill);
      this.#isSorted = false;
    });
  }

  /**
   * Serial jobs come first, while nothing else runs. Then come the longest, where a job counts with
   * all the work that waits for its lock. One at a time, the order makes no difference to the time.
   */
  #sort(): void {
    const work = new Map<string, number>();
    for (const { job } of this.#waiting)
      for (const lock of job.locks) work.set(lock, (work.get(lock) ?? 0) + job.ms);
    const priorityOf = ({ job: { ms, locks, isSerial } }: Waiting): number => {
      if (this.limit === 1) return ms === Infinity ? 1 : 0;
      const priority = isSerial ? Infinity : Math.max(ms, ...locks.map((lock) => work.get(lock)!));
      return Math.min(priority, Number.MAX_VALUE);
    };
    this.#waiting.sort((a, b) => priorityOf(b) - priorityOf(a));
    this.#isSorted = true;
  }

  /** A job takes all its locks at once, so none can deadlock. */
  readonly #fill = (): void => {
    if (!this.#isSorted) this.#sort();
    while (this.#running.size < this.limit) {
      const running = [...this.#running.values()];
      const at = this.#waiting.findIndex(
        ({ job }) => !running.some((other) => areExclusive(job, other)),
      );
      if (at < 0) return;
      let slot = 0;
      while (this.#running.has(slot)) slot++;
      this.#waiting.splice(at, 1)[0]!.start(slot);
    }
  };
}
