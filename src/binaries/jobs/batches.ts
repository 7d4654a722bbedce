// Hands out groups of cases in batches: small while cases are slow or few are left, so that no job
// waits for another, and large while they are quick, so that starting processes costs little.

/** A batch should work this long, and at least ten times as long as its process takes to start. */
const SHORTEST_WORK_MS = 100;
const WORK_PER_START = 10;

/** Below this, the start of a process is too cheap to matter. */
const SLOW_START_MS = 30;

/** A few quick cases say little of the next ones, so a batch is at most this many times the last. */
const GROWTH = 4;

/** Neighbours stay together in this many runs, which keeps the filter of a batch short. */
const RUNS = 512;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Slow cases tend to be neighbours. Multiples of the golden ratio spread them most evenly. */
function scattered<Group>(groups: readonly Group[]): Group[] {
  const length = Math.ceil(groups.length / RUNS);
  const turnOf = (index: number): number => (Math.floor(index / length) * GOLDEN_RATIO) % 1;
  return groups
    .map((group, index) => ({ group, turn: turnOf(index) }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ group }) => group);
}

export class Batches<Group> {
  #waiting: Group[];
  #size = 1;
  /** Fewer groups than this would take less time than a slow start of their process. */
  #worthwhile = 1;

  constructor(
    groups: readonly Group[],
    readonly jobs: number,
  ) {
    this.#waiting = jobs > 1 ? scattered(groups) : [...groups];
  }

  /** The next batch, which is empty when all are handed out. One job takes all at once. */
  next(): Group[] {
    const left = this.#waiting.length;
    const fairShare = Math.max(this.#worthwhile, Math.ceil(left / (2 * this.jobs)));
    return this.#waiting.splice(0, this.jobs > 1 ? Math.min(this.#size, fairShare) : left);
  }

  putBack(groups: readonly Group[]): void {
    this.#waiting = groups.concat(this.#waiting);
  }

  /** Sizes the next batches by one that took `totalMs`, of which `workMs` were spent in its cases. */
  learn(groups: number, totalMs: number, workMs: number): void {
    const startMs = totalMs - workMs;
    const wanted = Math.max(SHORTEST_WORK_MS, WORK_PER_START * startMs);
    const perStart = Math.min(GROWTH, startMs / workMs);
    this.#worthwhile = startMs < SLOW_START_MS ? 1 : Math.ceil(groups * perStart);
    this.#size = Math.max(1, Math.floor(groups * Math.min(GROWTH, wanted / workMs)));
  }
}
