// One round of one binary: its batches, and then what their attempts leave to do.

import { warning } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import { quoted } from "../config/diagnostics/text.js";
import { formatFilter } from "../config/values/filter-syntax.js";
import type { Node } from "../select/tree.js";
import { MAX_VARIABLE_BYTES } from "../system/programs.js";
import { type Binary, filterFor, isWhole } from "./binary.js";
import type { RunContext } from "./context.js";
import { versionOf } from "./list/binaries.js";
import { batchesOf } from "./plan/batches.js";
import { type Group, optionsOfGroup, runningOrderOf } from "./plan/groups.js";
import { Timings } from "./plan/timings.js";
import { SETUP_ERROR } from "./process/exit.js";
import { sizeError } from "./process/program.js";
import { removeQuietly } from "./process/temporary-directory.js";
import { TestProcess } from "./process/test-process.js";
import { attemptOf, showsNoCases } from "./results/attempt.js";
import { History } from "./results/history.js";
import type { BinaryResults } from "./results/results.js";

/** How often a log is read. A limit on failures must stop the next case, and live output must keep up. */
const POLL_MS = 100;
const FAST_POLL_MS = 10;

/** A group, and the cases of it that are to run. */
interface Task {
  group: Group;
  cases: Group;
}

export class BinaryRun {
  readonly #history: History;
  readonly #timings: Timings;
  readonly #inOrder: (a: Node, b: Node) => number;
  #properties: ReadonlyMap<string, string> = new Map();
  #ms = 0;
  #startedAt: number | undefined;
  #hasWarned = false;
  #isStopped = false;

  constructor(
    readonly binary: Binary,
    readonly context: RunContext,
  ) {
    this.#history = new History(binary);
    this.#timings = new Timings(binary, context.settings);
    this.#inOrder = runningOrderOf(binary);
    context.histories.push(this.#history);
  }

  /** Never throws, and returns only when all its processes have ended. */
  async run(): Promise<BinaryResults> {
    const { binary, context } = this;
    const { jobs, flaky_result } = context.settings.config;
    const batches = batchesOf(binary, jobs, this.#timings.msOf);
    await Promise.all(
      batches.map((groups) =>
        this.#runBatch(
          groups.map((group) => ({ group, cases: group })),
          false,
        ),
      ),
    );
    const cases = this.#history.results(flaky_result === "fail");
    const results = {
      binary,
      cases,
      errors: this.#history.errors,
      properties: this.#properties,
      ms: this.#ms,
    };
    if (this.#ms === 0) return results;
    this.#timings.save(results);
    void context.emit({
      type: "binary-finished",
      results,
      ms: context.processes.now() - this.#startedAt!,
    });
    return results;
  }

  /** Kills its processes, and starts no more. The cases that they are running have timed out. */
  stop(cause: string): void {
    this.#isStopped = true;
    // After a signal, the processes get some time to end by themselves.
    for (const child of this.context.processes.interruption ? [] : this.context.running)
      if (child.request.binary === this.binary)
        child.cancel({ cause, isTimeout: true, ms: child.stepMs });
  }

  async #runBatch(tasks: readonly Task[], isUrgent: boolean): Promise<void> {
    const { binary, context } = this;
    const cases = tasks.flatMap((task) => task.cases).sort(this.#inOrder);
    const job = {
      ...optionsOfGroup(binary, cases),
      ms: isUrgent ? Infinity : this.#timings.msOf(cases),
    };
    const left = await context.scheduler.run(job, (slot) =>
      this.#attempt(tasks, cases, slot).catch(context.abort),
    );
    await Promise.all((left ?? []).map((batch) => this.#runBatch(batch, true)));
  }

  /** A whole binary gets the user's own filters, and so runs as it would alone. */
  #filterFor(cases: Group): string {
    const own = isWhole(this.binary, cases)
      ? this.binary.filters.map(formatFilter).join(":")
      : undefined;
    return own !== undefined && own.length < MAX_VARIABLE_BYTES / 4
      ? own
      : filterFor(this.binary, cases);
  }

  /** Runs one process, and returns the batches that are left to run. */
  async #attempt(tasks: readonly Task[], cases: Group, slot: number): Promise<(readonly Task[])[]> {
    const { binary, context } = this;
    if (context.isHalted || this.#isStopped) return [];
    if (versionOf(binary.file) !== binary.version)
      throw new Error(
        `${quoted(binary.name)} was changed or removed during the run. Finish the build first`,
      );
    const filter = this.#filterFor(cases);
    const tooLong = sizeError("--run_test", filter, "Use fewer filters, or fewer dependencies.");
    if (tooLong && tasks.length === 1) exitWith(SETUP_ERROR, [tooLong]);
    if (tooLong) return [tasks.slice(0, tasks.length / 2), tasks.slice(tasks.length / 2)];

    const { showsProgress } = this.#timings;
    await this.#execute(
      new TestProcess(
        { binary, cases, filter, directory: context.nextPath(), slot, showsProgress },
        context,
      ),
    );
    const left = context.isHalted
      ? []
      : tasks.flatMap(({ group }) => {
          const remainder = this.#history.remainderOf(group);
          return remainder ? { group, ...remainder } : [];
        });
    // A retry gets a process of its own.
    const [retries, rest] = [
      left.filter(({ isRetry }) => isRetry),
      left.filter(({ isRetry }) => !isRetry),
    ];
    return [...retries.map((task) => [task]), ...(rest[0] ? [rest] : [])];
  }

  async #execute(child: TestProcess): Promise<void> {
    const { binary, context } = this;
    const start = context.processes.now();
    this.#startedAt ??= start;
    context.running.add(child);
    const stopWatching = this.#watch(child);
    const evidence = await child.run().finally(() => {
      stopWatching();
      context.running.delete(child);
    });
    const attempt = attemptOf(evidence);
    this.#history.add(attempt);
    this.#ms += context.processes.now() - start;
    this.#timings.addFixtures(child.log, binary.plan);
    this.#timings.showsProgress ||= child.log.showsProgress;
    if (this.#properties.size === 0) this.#properties = child.log.buildInfo;
    if (showsNoCases(evidence) && attempt.ending === "normal" && !this.#hasWarned) {
      this.#hasWarned = true;
      const message = `${quoted(binary.name)} sets its own log and report, so each of its processes is judged by its exit code alone`;
      const hint = "Leave the level and the stream of either one to the flags.";
      void context.emit({ type: "warning", diagnostic: warning("no-evidence", message, hint) });
    }
    void context
      .emit({ type: "process-finished", child, attempt })
      .then(() => removeQuietly(child.request.directory));
  }

  /** After a signal, a process gets some time to end by itself. It may also finish the case that has failed. */
  #mustCancel({ log }: TestProcess): boolean {
    const { context } = this;
    if (context.processes.interruption || !context.isHalted) return false;
    return (
      context.errors.length > 0 ||
      log.failed.size === 0 ||
      (log.running !== undefined && !log.failed.has(log.running.node))
    );
  }

  /** Returns a function that ends the watching. */
  #watch(child: TestProcess): () => void {
    const { context } = this;
    const { maxFailures, outputs } = context.settings;
    const delay = maxFailures < Infinity || outputs.show === "live" ? FAST_POLL_MS : POLL_MS;
    const check = (): void => {
      let isBehind = false;
      try {
        isBehind = child.check();
      } catch (thrown) {
        context.abort(thrown);
      }
      if (this.#mustCancel(child)) child.cancel();
      void context.emit({ type: "process-running", child });
      timer = setTimeout(check, isBehind ? 0 : delay);
    };
    let timer = setTimeout(check, delay);
    return () => clearTimeout(timer);
  }
}
