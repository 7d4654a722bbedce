// Runs the cases of some binaries in one pool of processes.

import { join } from "../../system/builtins.js";
import type { Outcomes } from "../outcomes.js";
import { removeQuietly } from "../scratch.js";
import { Attempt, type Batch } from "./attempt.js";
import type { BinaryRun } from "./binary-run.js";
import type { Display } from "./display.js";
import type { PoolOptions } from "./options.js";
import type { Processes } from "./processes.js";
import type { Load } from "./queue.js";

/** How often the logs are read: often enough to stop a case that follows a failure. */
const WATCHFUL_MS = 10;
const CALM_MS = 100;

export interface Pool {
  options: PoolOptions;
  processes: Processes;
  display: Display;
  /** A temporary folder. */
  folder: string;
}

let attemptCount = 0;

class Round {
  readonly #running = new Map<Attempt, { run: BinaryRun; done: Promise<void> }>();

  constructor(
    readonly runs: readonly BinaryRun[],
    readonly pool: Pool,
  ) {}

  /** A failure that may yet be retried stops nothing. */
  get #suspects(): Attempt[] {
    const attempts = this.pool.options.retries > 0 ? [] : [...this.#running.keys()];
    return attempts.filter(({ suspect }) => suspect?.isCertain);
  }

  get #isHalted(): boolean {
    const { options, processes } = this.pool;
    if (processes.interruption) return true;
    return (
      options.failsFast && (this.runs.some((run) => run.hasFailure) || this.#suspects.length > 0)
    );
  }

  #load(): Load {
    const { jobs } = this.pool.options;
    const waiting = this.runs.map(({ queue }) => queue.leftMs());
    const running = Array.from(this.#running, ([{ batch, elapsedMs }, { run }]) =>
      Math.max(0, (run.timings.startMs ?? 0) + run.timings.workOf(batch.cases) - elapsedMs),
    );
    const perJob = (times: number[]): number => times.reduce((sum, ms) => sum + ms, 0) / jobs;
    return { waitingMs: perJob(waiting), runningMs: perJob(running) };
  }

  /** The binary whose next batch is the slowest. One that has not been timed may be slower still. */
  #nextBatch(): [BinaryRun, Batch] | undefined {
    const busy = new Set(Array.from(this.#running.values(), ({ run }) => run));
    const urgency = (run: BinaryRun): number =>
      run.timings.startMs === undefined && !busy.has(run) ? Number.MAX_VALUE : run.queue.nextMs();
    const waiting = this.runs.filter(({ queue }) => !queue.isEmpty);
    const { jobs } = this.pool.options;
    const [run] = jobs === 1 ? waiting : waiting.sort((a, b) => urgency(b) - urgency(a));
    if (run) return [run, run.nextBatch(() => this.#load())];
    for (const idle of this.runs.filter((each) => !busy.has(each))) {
      const batch = idle.lastCheck();
      if (batch) return [idle, batch];
    }
    return undefined;
  }

  #start(run: BinaryRun, batch: Batch): void {
    const { options, processes, display, folder } = this.pool;
    const attempt = new Attempt(
      run.target,
      batch,
      options,
      processes,
      join(folder, String(attemptCount++)),
    );
    const work = async (): Promise<void> => {
      const remains = await attempt.run();
      display.showProcess(attempt, remains, run.settle(batch, remains));
      removeQuietly(attempt.folder);
    };
    this.#running.set(attempt, { run, done: work().finally(() => this.#running.delete(attempt)) });
  }

  #watch(): void {
    const { options, processes, display } = this.pool;
    const attempts = [...this.#running.keys()];
    for (const attempt of attempts) attempt.poll();
    for (const attempt of processes.interruption ? [] : attempts) {
      const { suspect, log } = attempt;
      // A process whose own case has failed may finish that case, and write its report.
      const hasGoneOn = suspect && log.running && log.running !== suspect && options.retries === 0;
      if (attempt.isOverdue())
        attempt.stop({
          cause: `the timeout of ${options.timeoutMs / 1000}s passed`,
          isTimeout: true,
        });
      else if (hasGoneOn || (this.#isHalted && !this.#suspects.includes(attempt))) attempt.stop();
    }
    display.showProgress(
      this.runs.map(({ outcomes }) => outcomes),
      attempts,
    );
  }

  async run(): Promise<void> {
    const { jobs, failsFast } = this.pool.options;
    const timer = setInterval(() => this.#watch(), failsFast ? WATCHFUL_MS : CALM_MS);
    this.#watch();
    try {
      for (;;) {
        while (this.#running.size < jobs && !this.#isHalted) {
          const next = this.#nextBatch();
          if (!next) break;
          this.#start(...next);
        }
        if (this.#running.size === 0) return;
        this.#watch();
        await Promise.race(Array.from(this.#running.values(), ({ done }) => done));
      }
    } finally {
      // No process outlives the failure of another to start.
      clearInterval(timer);
      for (const attempt of this.#running.keys()) attempt.stop();
      await Promise.allSettled(Array.from(this.#running.values(), ({ done }) => done));
      this.pool.display.clearProgress();
    }
  }
}

export async function runRound(runs: readonly BinaryRun[], pool: Pool): Promise<Outcomes[]> {
  await new Round(runs, pool).run();
  return runs.map((run) => run.close());
}
