// Runs one round: keeps a pool of processes busy with the batches of all binaries.

import type { RunEvent } from "../events.js";
import { areExclusive } from "../options.js";
import { freeSlot } from "../process/program.js";
import { type LoggedFailure, type ProcessContext, TestProcess } from "../process/test-process.js";
import { caseLabel, countCases } from "../results.js";
import { removeQuietly } from "../temporary-directory.js";
import type { BinaryRun } from "./binary-run.js";
import type { Load, Queue } from "./queue.js";

/** How often the logs are read. A limit on failures must stop the next case, and live output must keep up. */
const POLL_MS = 100;
const FAST_POLL_MS = 10;

export interface SchedulerContext extends ProcessContext {
  /** Settles when all reporters have handled the event. */
  emit(event: RunEvent): Promise<void>;
  /** Whether the run was interrupted or aborted. */
  isStopped(): boolean;
  /** Returns a new path in the temporary directory. */
  nextDirectory(): string;
}

interface Waiting {
  run: BinaryRun;
  queue: Queue;
}

export class Scheduler {
  readonly #running = new Map<TestProcess, { run: BinaryRun; done: Promise<void> }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    readonly runs: readonly BinaryRun[],
    /** The round stops after so many failures. */
    readonly maxFailures: number,
    readonly context: SchedulerContext,
  ) {}

  /** The failures in the log of a process that will not be retried. */
  #finalFailures({ failures, batch }: TestProcess): LoggedFailure[] {
    return [...failures.values()].filter(({ node }) => batch.binary.optionsOf(node).retries === 0);
  }

  /** How many more failures stop the round, without those that `except` has logged. */
  #failuresLeft(except?: TestProcess): number {
    const logged = [...this.#running.keys()].flatMap((child) =>
      child === except ? [] : this.#finalFailures(child).filter(({ isCertain }) => isCertain),
    );
    const recorded = this.runs.reduce((sum, { judge }) => sum + judge.failureCount, 0);
    return this.maxFailures - recorded - logged.length;
  }

  #isHalted(): boolean {
    return this.context.isStopped() || (this.maxFailures < Infinity && this.#failuresLeft() <= 0);
  }

  readonly #load = (): Load => {
    const { jobs } = this.context.options;
    const waiting = this.runs
      .flatMap(({ queues }) => queues.waiting)
      .map((queue) => queue.leftMs());
    const running = Array.from(this.#running, ([{ batch, elapsedMs }, { run }]) =>
      Math.max(0, run.timings.expectedStartMs + run.timings.workOf(batch.cases) - elapsedMs),
    );
    const perJob = (times: number[]): number => times.reduce((sum, ms) => sum + ms, 0) / jobs;
    return { waitingMs: perJob(waiting), runningMs: perJob(running) };
  };

  /** The queues whose next batch can start. A batch takes all its locks at once, so none can deadlock. */
  #readyQueues(): Waiting[] {
    const running = Array.from(this.#running.keys(), ({ batch }) => batch.options);
    return this.runs
      .flatMap((run) => run.queues.waiting.map((queue) => ({ run, queue })))
      .filter(({ queue }) => !running.some((other) => areExclusive(queue.options, other)));
  }

  /** The waiting work of each lock, which no number of jobs can shorten. */
  #workByLock(): Map<string, number> {
    const work = new Map<string, number>();
    for (const queue of this.runs.flatMap(({ queues }) => queues.waiting))
      for (const lock of queue.options.locks)
        work.set(lock, (work.get(lock) ?? 0) + queue.leftMs());
    return work;
  }

  /**
   * Serial cases come first, while nothing else runs, and then the busiest lock. Otherwise the
   * slowest batch comes first, and a binary that has not been timed may be slower still.
   */
  #mostUrgent(ready: readonly Waiting[], busy: ReadonlySet<BinaryRun>): Waiting | undefined {
    if (this.context.options.jobs === 1) return ready[0];
    const work = this.#workByLock();
    const lockMs = ({ queue }: Waiting): number =>
      queue.options.isSerial
        ? Number.MAX_VALUE
        : Math.max(-1, ...queue.options.locks.map((lock) => work.get(lock)!));
    const batchMs = ({ run, queue }: Waiting): number =>
      run.timings.startMs === undefined && !busy.has(run) ? Number.MAX_VALUE : queue.nextMs();
    return ready.toSorted((a, b) => lockMs(b) - lockMs(a) || batchMs(b) - batchMs(a))[0];
  }

  #nextQueue(): Waiting | undefined {
    const busy = new Set(Array.from(this.#running.values(), ({ run }) => run));
    const next = this.#mostUrgent(this.#readyQueues(), busy);
    if (next) return next;
    for (const run of this.runs)
      if (!busy.has(run) && run.queues.waiting.length === 0) run.queueChecks();
    return this.#mostUrgent(this.#readyQueues(), busy);
  }

  async #execute(run: BinaryRun, child: TestProcess): Promise<void> {
    const { batch } = child;
    const finished = await child.run();
    const verdicts = run.record(batch, finished);
    void this.context
      .emit({ type: "process-finished", binary: run.binary.name, verdicts, ...finished })
      .then(() => removeQuietly(batch.directory));
  }

  #fill(): void {
    while (this.#running.size < this.context.options.jobs && !this.#isHalted()) {
      const { run, queue } = this.#nextQueue() ?? {};
      if (!run || !queue) return;
      const batch = run.nextBatch(queue, this.#load, this.context.nextDirectory());
      const slot = freeSlot(Array.from(this.#running.keys(), (each) => each.slot));
      const child = new TestProcess(batch, slot, this.context);
      const done = this.#execute(run, child)
        .catch(this.context.abort)
        .finally(() => this.#running.delete(child));
      this.#running.set(child, { run, done });
    }
  }

  /** A process may finish the case whose failure reaches the limit. */
  #mustCancel(child: TestProcess, isHalted: boolean): boolean {
    if (this.maxFailures === Infinity || this.context.isStopped()) return isHalted;
    const last = this.#finalFailures(child)[Math.max(0, this.#failuresLeft(child) - 1)];
    return (last !== undefined && child.isPast(last)) || (isHalted && !last?.isCertain);
  }

  #reportProgress(): void {
    const children = [...this.#running.keys()];
    const running = Array.from(this.#running, ([{ step, stepMs, currentUnit: unit }, { run }]) => {
      const text =
        unit && !unit.children ? unit.path : `a fixture of ${unit?.path || "the module"}`;
      return { step, label: caseLabel(run.binary.name, text), ms: stepMs };
    });
    const count = (): { done: number; total: number; failed: number } => {
      const { passed, failed, skipped, notRun } = countCases(
        this.runs.map(({ judge }) => judge.results),
      );
      const total = passed + failed + skipped + notRun;
      const unrecorded = children.reduce((sum, { finishedCases }) => sum + finishedCases, 0);
      return { done: Math.min(total, total - notRun + unrecorded), total, failed };
    };
    void this.context.emit({ type: "progress", running, count });
  }

  /** Reads the logs, ends the processes that must end, and schedules the next check. */
  #check(): void {
    const { options, processes, abort, emit } = this.context;
    let isBehind = false;
    for (const child of this.#running.keys()) {
      try {
        if (child.readLog()) isBehind = true;
        if (options.showOutput === "live")
          void emit({ type: "log", texts: child.batch.parser.takeLog() });
        if (!processes.interruption && child.isOverdue()) child.timeOut();
      } catch (thrown) {
        abort(thrown);
      }
    }
    // After a signal, the processes get some time to end by themselves.
    const isHalted = this.#isHalted();
    for (const child of processes.interruption ? [] : this.#running.keys())
      if (this.#mustCancel(child, isHalted)) child.cancel();
    this.#reportProgress();
    clearTimeout(this.#timer);
    const delay =
      this.maxFailures < Infinity || options.showOutput === "live" ? FAST_POLL_MS : POLL_MS;
    this.#timer = setTimeout(() => this.#check(), isBehind ? 0 : delay);
  }

  /** Never throws, and returns only when all processes have ended. */
  async run(): Promise<void> {
    for (;;) {
      try {
        this.#fill();
      } catch (thrown) {
        this.context.abort(thrown);
      }
      if (this.#running.size === 0) break;
      this.#check();
      await Promise.race(Array.from(this.#running.values(), ({ done }) => done));
    }
    clearTimeout(this.#timer);
  }
}
