// One round of one binary: hands out its batches, and records what their processes report.

import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { listOf, quoted } from "../../diagnostics/text.js";
import { runningOrder } from "../../select/order.js";
import type { Node } from "../../select/tree.js";
import type { Ending, ProcessResult, TestBinary, Visibility } from "../framework.js";
import type { RunOptions } from "../options.js";
import { excerptLimit, outputExcerpt } from "../process/capture.js";
import type { Batch, FinishedProcess } from "../process/test-process.js";
import {
  addError,
  addPlannedSkips,
  type BinaryResults,
  emptyResults,
  type OutputExcerpt,
  type Verdict,
} from "../results.js";
import { SetupError } from "../system-errors.js";
import type { Load, Queue } from "./queue.js";
import { Queues } from "./queue.js";
import { RetryTracker } from "./retries.js";
import { type Task, taskOf, tasksOf } from "./tasks.js";
import type { Timings } from "./timings.js";

/** After this many processes in a row die before any case, we assume that a global fixture is broken. */
const MAX_STARTUP_DEATHS = 3;

/** A process with several tasks that failed without saying where. */
interface UnexplainedFailure {
  cases: readonly Node[];
  description: string;
  ending: Ending["type"];
  output: OutputExcerpt;
}

export class BinaryRun {
  readonly results: BinaryResults;
  readonly queues: Queues;
  readonly #tasks: Task[];
  readonly #tracker: RetryTracker;
  /** The most that a process has revealed, or undefined until one has run to its end. */
  #visibility: Visibility | undefined;
  #startupDeaths = 0;
  readonly #unexplained: UnexplainedFailure[] = [];
  /**
   * Cases whose process died before logging anything. If a later log shows each case as it starts,
   * they never started, so they run again.
   */
  readonly #suspects: UnexplainedFailure[] = [];
  /** The task that runs the binary with the user's own filters, if it needs that. */
  #wholeRun: Task | undefined;

  constructor(
    readonly binary: TestBinary,
    readonly timings: Timings,
    readonly options: RunOptions,
    readonly warn: (diagnostic: Diagnostic) => void,
  ) {
    this.results = emptyResults(binary.name, binary.plan);
    this.#tracker = new RetryTracker(this.results, binary.optionsOf);
    this.#tasks = tasksOf(binary, options.jobs);
    this.queues = new Queues(this.#tasks, timings, options.jobs);
  }

  get hasFailure(): boolean {
    return this.#tracker.hasFailure || this.results.errors.length > 0;
  }

  #needsOwnProcesses({ options: { isolation, timeoutMs }, jobs }: Queue): boolean {
    const isWatched = timeoutMs > 0 || this.options.failFast;
    if (this.#visibility === "progress") return false;
    if (this.#visibility === "nothing") return true;
    if (this.#visibility === "results") return isWatched;
    // A process died before logging anything, so run single cases until one shows why.
    if (this.#unexplained.length > 0) return true;
    // Run a single case first, to learn what the log shows and how long a process takes to start.
    const { startMs, startGuessMs } = this.timings;
    return (
      isolation === "batch" &&
      jobs > 1 &&
      startGuessMs === 0 &&
      (isWatched || startMs === undefined)
    );
  }

  /** The batch is halved until one command line can select it. */
  nextBatch(queue: Queue, load: () => Load, directory: string): Batch {
    const { binary } = this;
    const { options } = queue;
    const { seed } = binary.plan;
    const logsToStdout = this.options.showOutput === "failures";
    const tasks = queue.take(this.#needsOwnProcesses(queue) ? "case" : options.isolation, load);
    for (;;) {
      const cases = tasks.flatMap((task) => task.cases);
      const selected = tasks[0] === this.#wholeRun ? "all" : cases;
      const prepared = binary.prepare({ cases: selected, seed, directory, logsToStdout });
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
    const { binary, queues } = this;
    if (this.hasFailure || this.#wholeRun) return;
    this.#runAgain(this.#tracker.takeUnconfirmed());
    if (queues.waiting.length > 0 || this.#visibility !== "nothing" || !binary.needsWholeRun)
      return;
    const { cases } = runningOrder(binary.plan.tree, binary.plan.enabled, 0);
    this.#wholeRun = taskOf(binary, cases);
    queues.add([this.#wholeRun]);
  }

  #requeue(tasks: readonly Task[], isAlone = false): void {
    const left = tasks.flatMap((task) => this.#tracker.remainderOf(task) ?? []);
    this.queues.add(isAlone ? left.map((task) => ({ ...task, isAlone })) : left);
  }

  #runAgain(cases: Iterable<Node>): void {
    const again = new Set(cases);
    for (const node of again) this.results.verdicts.delete(node);
    if (again.size > 0)
      this.#requeue(this.#tasks.filter(({ group }) => group.some((node) => again.has(node))));
  }

  #learnVisibility({ visibility, ending }: ProcessResult): void {
    if (this.#visibility === "progress") return;
    if (visibility !== "nothing" && this.#visibility !== "nothing") this.#visibility = visibility;
    if (this.#visibility === "progress") {
      this.#runAgain(this.#suspects.flatMap(({ cases }) => cases));
      this.#unexplained.push(...this.#suspects);
    }
    if (ending.type !== "no-evidence" || this.#visibility === "nothing") return;
    this.#visibility = "nothing";
    if (this.#tasks.every(({ options }) => options.isolation === "binary")) return;
    const name = quoted(this.binary.name ?? this.binary.invocation.command.join(" "));
    const message = `${name} sets its own log and report, so each case runs in its own process and is judged by its exit code`;
    const hint = "To share processes, leave the level and the stream of either one to the flags.";
    this.warn(warning("no-evidence", message, hint));
  }

  /** Handles a process that named none of its cases. Returns their verdict, unless they run again. */
  #judgeUnseen({ tasks, cases }: Batch, finished: FinishedProcess): Verdict | undefined {
    const { result, ms } = finished;
    const { ending, description } = result;
    const isTimeout = ending.type === "timed-out";
    const hasFinished = ending.type === "no-evidence";
    const hasPassed = hasFinished && ending.hasPassed;
    const showsProgress = this.#visibility === "progress";
    const unexplained = {
      cases,
      description,
      ending: ending.type,
      output: this.#excerpts(finished, 1)(),
    };
    const failure: Verdict = { status: "failed", failures: result.failures(), ms };
    const death = (when: string): Verdict => ({
      ...failure,
      cause: `${description} ${when}`,
      isTimeout,
      isOutside: true,
    });
    const mayBeFixture = showsProgress || (this.#visibility === undefined && tasks.length === 1);
    if (!hasFinished && mayBeFixture && ++this.#startupDeaths >= MAX_STARTUP_DEATHS) {
      const verdict = { ...death("before any case"), ms: 0 };
      for (const node of this.queues.waiting.flatMap((queue) => queue.takeAll()))
        this.#tracker.record(node, verdict);
      return verdict;
    }
    if (tasks.length === 1 && hasFinished) return hasPassed ? { status: "passed", ms } : failure;
    if (tasks.length === 1 && !showsProgress) {
      this.#suspects.push(unexplained);
      return death("while this case or a global fixture ran");
    }
    if (!hasPassed && ending.type !== "cancelled") this.#unexplained.push(unexplained);
    return undefined;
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

  /** Also completes `finished.result` with the verdicts that only the engine can give. */
  record(batch: Batch, finished: FinishedProcess): void {
    const { result, ms } = finished;
    const { ending, description, verdicts, errors } = result;
    const isCancelled = ending.type === "cancelled";
    const endedNormally = ending.type === "normal" || ending.type === "no-evidence";
    if (batch.tasks[0] === this.#wholeRun) {
      const message = `${description} when it ran all test cases, though each passes alone`;
      if (!isCancelled && !(ending.type === "no-evidence" && ending.hasPassed))
        addError(this.results, { message, output: this.#excerpts(finished, 1)() });
      return;
    }
    this.#learnVisibility(result);
    this.timings.learn(batch.cases, result.times, ms);
    if (this.results.properties.size === 0) this.results.properties = result.properties;

    const isUnseen = result.visibility === "nothing" && (!isCancelled || ending.isBlamed);
    const ofAll = isUnseen ? this.#judgeUnseen(batch, finished) : undefined;
    if (!isUnseen) this.#startupDeaths = 0;
    if (ofAll) for (const node of batch.cases) verdicts.set(node, this.#unlessSkipped(node, ofAll));

    const failed = [...verdicts.values()].filter(({ status }) => status === "failed");
    const printed =
      failed.length + errors.length > 0 ? this.#excerpts(finished, failed.length) : undefined;
    const rechecksUncertain = this.options.failFast && batch.tasks.length > 1;
    let hasProgress = false;
    for (const [node, verdict] of verdicts) {
      const complete =
        verdict.status === "failed" ? { ...verdict, output: printed?.(node) } : verdict;
      if (this.#tracker.record(node, complete, { endedNormally, rechecksUncertain }))
        hasProgress = true;
    }
    for (const each of errors) addError(this.results, { ...each, output: printed?.() });
    // If a process reported nothing new, fail its cases. Otherwise they would be requeued forever.
    if (!hasProgress && !isCancelled && !isUnseen) {
      const cause = `${description}, and did not report this case${result.whyUnreported}`;
      const verdict: Verdict = {
        status: "failed",
        cause,
        isOutside: true,
        output: this.#excerpts(finished, batch.cases.length)(),
      };
      for (const node of batch.cases.filter((each) => !this.#tracker.isSettled(each)))
        this.#tracker.record(node, verdict);
    }
    const mustSplit = isUnseen && (ending.type === "no-evidence" || this.#visibility === "results");
    this.#requeue(batch.tasks, mustSplit);
  }

  /** An exit code of 0 does not show that a case ran which the plan expects to be skipped. */
  #unlessSkipped(node: Node, verdict: Verdict): Verdict {
    const isSkipped =
      verdict.status === "passed" && this.binary.plan.skipped.some((each) => each.node === node);
    return isSkipped ? { status: "skipped" } : verdict;
  }

  /** Returns the error for a failure that no case has turned out to be responsible for. */
  #explain({ cases, description, ending }: UnexplainedFailure): string | undefined {
    // The log of this program names each case that starts.
    if (this.#visibility === "progress") return `${description} before any case`;
    const verdicts = cases.map((node) => this.results.verdicts.get(node));
    if (verdicts.some((each) => !each || each.status === "failed")) return undefined;
    // A flaky case accounts for a failing exit code, but not for a crash or a timeout.
    if (ending === "no-evidence" && verdicts.some((each) => each?.earlier)) return undefined;
    // The cases were timed together, and may have needed the time.
    const { timeoutMs } = taskOf(this.binary, cases).options;
    if (ending === "timed-out" && this.timings.workOf(cases) >= timeoutMs / 2) return undefined;
    const paths = listOf(
      cases.map(({ path }) => path),
      "and",
    );
    return `${description} when it ran ${paths}, though each passes alone`;
  }

  close(): BinaryResults {
    this.#tracker.close();
    addPlannedSkips(this.results);
    for (const failure of this.#unexplained) {
      const message = this.#explain(failure);
      if (message) addError(this.results, { message, output: failure.output });
    }
    return this.results;
  }
}
