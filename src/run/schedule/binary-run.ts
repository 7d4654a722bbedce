// One round of one binary: hands out its batches, and queues what their processes left to do.

import { type Diagnostic, warning } from "../../config/diagnostics/diagnostic.js";
import { quoted } from "../../config/diagnostics/text.js";
import { runningOrder } from "../../select/order.js";
import type { Node } from "../../select/tree.js";
import type { TestBinary } from "../framework.js";
import { Judge, type JudgedProcess } from "../judge/judge.js";
import { combineOptions, longestTimeout, type RunOptions } from "../options.js";
import { excerptLimit, outputExcerpt } from "../process/capture.js";
import type { Batch, FinishedProcess } from "../process/test-process.js";
import type { BinaryResults, OutputExcerpt, Verdicts } from "../results.js";
import type { Store } from "../store.js";
import { SetupError } from "../system-errors.js";
import { type Task, taskOf, tasksOf } from "./groups.js";
import type { Load, Queue } from "./queue.js";
import { Queues } from "./queue.js";
import type { Timings } from "./timings.js";

export class BinaryRun {
  readonly judge: Judge;
  readonly queues: Queues;
  readonly #tasks: Task[];
  /** A timeout or a limit on failures needs to know which case is running. */
  readonly #isWatched: boolean;
  /** The task that runs the binary with the user's own filters, if it needs that. */
  #wholeRun: Task | undefined;
  /** The processes that ran, without those for retries and for the rest after a crash. */
  #firstTries = 0;

  constructor(
    readonly binary: TestBinary,
    readonly timings: Timings,
    readonly options: RunOptions,
    readonly warn: (diagnostic: Diagnostic) => void,
    store: Store,
  ) {
    this.judge = new Judge(binary, options, (failures) => store.keep(failures()));
    this.#tasks = tasksOf(binary, options.jobs);
    this.#isWatched =
      options.maxFailures < Infinity || longestTimeout(binary.plan.cases, binary.optionsOf) > 0;
    this.queues = new Queues(this.#tasks, timings, options.jobs);
  }

  #needsOwnProcesses({ options: { isolation }, jobs }: Queue): boolean {
    if (this.binary.runsCasesApart) return false;
    const { output } = this.judge;
    const isWatched = this.#isWatched;
    if (output.needsOwnProcesses(isWatched)) return true;
    // Run a single case first, to learn what the log shows and how long a process takes to start.
    const { startMs, startGuessMs } = this.timings;
    const isUnknown = output.visibility === undefined && (isWatched || startMs === undefined);
    return isUnknown && isolation === "batch" && jobs > 1 && startGuessMs === 0;
  }

  /** The batch is halved until one command line can select it. */
  nextBatch(queue: Queue, load: () => Load, directory: string): Batch {
    const { binary } = this;
    const { seed } = binary.plan;
    const logsToStdout = this.options.showOutput === "failures";
    const tasks = queue.take(this.#needsOwnProcesses(queue), load);
    for (;;) {
      const cases = tasks.flatMap((task) => task.cases);
      const selected = tasks[0] === this.#wholeRun ? "all" : cases;
      const prepared = binary.prepare({ cases: selected, seed, directory, logsToStdout });
      const options = combineOptions(tasks.map((task) => task.options));
      if ("parser" in prepared) return { ...prepared, binary, options, tasks, cases, directory };
      if (tasks.length === 1) throw new SetupError(prepared);
      queue.putBack(tasks.splice(Math.ceil(tasks.length / 2)));
    }
  }

  /**
   * Queues what must still run before this binary can pass, such as the cases that passed in a
   * process that later crashed. Call it when none of its cases is waiting or running.
   */
  queueChecks(): void {
    const { binary, queues, judge } = this;
    if (judge.failureCount > 0 || this.#wholeRun) return;
    const unconfirmed = this.#tasksWith(judge.retries.takeUnconfirmed());
    for (const { group } of unconfirmed)
      for (const node of group) judge.results.verdicts.delete(node);
    this.#requeue(unconfirmed);
    if (queues.waiting.length > 0 || judge.output.visibility !== "nothing" || !binary.needsWholeRun)
      return;
    const { cases } = runningOrder(binary.plan.tree, binary.plan.enabled, 0);
    this.#wholeRun = taskOf(binary, cases);
    queues.add([this.#wholeRun]);
  }

  #tasksWith(cases: readonly Node[]): Task[] {
    const wanted = new Set(cases);
    return cases[0]
      ? this.#tasks.filter(({ group }) => group.some((node) => wanted.has(node)))
      : [];
  }

  #requeue(tasks: readonly Task[], isAlone = false): void {
    const left = tasks.flatMap((task) => this.judge.retries.remainderOf(task) ?? []);
    this.queues.add(isAlone ? left.map((task) => ({ ...task, isAlone })) : left);
  }

  #warnOfSilence(): void {
    if (this.#tasks.every(({ options }) => ["binary", "suite"].includes(options.isolation))) return;
    const name = quoted(this.binary.name ?? this.binary.invocation.command.join(" "));
    const message = `${name} sets its own log and report, so each case runs in its own process and is judged by its exit code`;
    const hint = "To share processes, leave the level and the stream of either one to the flags.";
    this.warn(warning("no-evidence", message, hint));
  }

  /** The output that belongs to a failed case, or with no case, to an error of the process. */
  #excerpts({ result, output }: FinishedProcess, failures: number): (node?: Node) => OutputExcerpt {
    const limit = excerptLimit(failures);
    if (this.options.showOutput === "failures") {
      const outside = result.outputOf(undefined, limit);
      return (node) => ({ stdout: (node && result.outputOf(node, limit)) || outside, stderr: "" });
    }
    const shared = outputExcerpt(output, limit);
    return () => shared;
  }

  /** Returns how each case did in this process. */
  record({ tasks, cases }: Batch, finished: FinishedProcess): Verdicts {
    const { judge } = this;
    const { result, ms } = finished;
    const excerpts: JudgedProcess["excerpts"] = (failures) => this.#excerpts(finished, failures);
    const process = { cases, isOneGroup: tasks.length === 1, result, ms, excerpts };
    if (tasks[0] === this.#wholeRun) {
      judge.recordWholeRun(process);
      return result.verdicts;
    }
    if (tasks.some((task) => task.cases === task.group)) this.#firstTries++;
    this.timings.learn(cases, result.times, ms);
    const wasSilent = judge.output.visibility === "nothing";
    const { verdicts, cleared, mustSplit, waitingVerdict } = judge.record(process);
    if (!wasSilent && judge.output.visibility === "nothing") this.#warnOfSilence();
    if (waitingVerdict)
      for (const node of this.queues.waiting.flatMap((queue) => queue.takeAll()))
        judge.retries.record(node, waitingVerdict);
    this.#requeue(this.#tasksWith(cleared));
    this.#requeue(tasks, mustSplit);
    return verdicts;
  }

  /** Whether a case failed while batches or shards had spread the binary over several processes. */
  get hasFailedApart(): boolean {
    if (this.binary.runsCasesApart) return false;
    const { plan, verdicts } = this.judge.results;
    const isInOtherShard = ({ id }: Node): boolean => plan.enabled[id] !== plan.enabledInShard[id];
    const hasFailedInBatch = ({ group, options }: Task): boolean =>
      options.isolation === "batch" &&
      group.some((node) => verdicts.get(node)?.status === "failed");
    return (
      this.#tasks.some(hasFailedInBatch) && (this.#firstTries > 1 || plan.tree.some(isInOtherShard))
    );
  }

  close(): BinaryResults {
    return this.judge.close(
      (cases) => this.timings.workOf(cases) >= longestTimeout(cases, this.binary.optionsOf) / 2,
    );
  }
}
