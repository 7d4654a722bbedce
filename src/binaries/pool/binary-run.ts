// One round of one binary: gives out its batches, and takes in what their processes left.

import { warning } from "../../diagnostics/diagnostic.js";
import { exitWith } from "../../diagnostics/exit-error.js";
import { clip, listOf, oneLine, quoted } from "../../diagnostics/text.js";
import { casesOfSkippedSuites, groupsInOrder } from "../../select/cases.js";
import { runningOrder } from "../../select/order.js";
import type { Node } from "../../select/tree.js";
import { compareStrings } from "../../system/collections.js";
import { formatFilter } from "../../values/filter-syntax.js";
import { filterFor, type Target } from "../binary.js";
import { deathVerdict, type Judgement, judge } from "../evidence/judge.js";
import { mayHideFailures } from "../evidence/units.js";
import { endingText, isBoostExit, SETUP_ERROR } from "../exit.js";
import { readEntries } from "../junit/entries.js";
import { addFault, type Outcomes, startOutcomes, type Verdict } from "../outcomes.js";
import { sizeFault } from "../program.js";
import type { Batch, Remains } from "./attempt.js";
import { Ledger } from "./ledger.js";
import type { PoolOptions } from "./options.js";
import { type Load, Queue, type Task } from "./queue.js";
import type { Timings } from "./timings.js";

/** After so many processes that died before any case, it is the global fixture that dies. */
const MOST_STILLBORN = 3;

const MANY_TASKS = 1000;

export class BinaryRun {
  readonly outcomes: Outcomes;
  readonly ledger: Ledger;
  readonly queue: Queue;
  /** A process has ended. Until then nothing is known of what the program does to its log. */
  #hasResult = false;
  /** The program has taken its log and its report away from us, so only an exit code tells. */
  #isBlind = false;
  /** Its log does not follow the cases, so nothing can be timed or stopped inside a process. */
  #isSilent = false;
  /** Counts the processes that died before any case, until one does not. */
  #stillborn = 0;
  /** Batches that failed without a word on which case it was. */
  readonly #unexplained: { cases: readonly Node[]; ending: string }[] = [];
  #lastCheck: Batch | undefined;

  constructor(
    readonly target: Target,
    readonly timings: Timings,
    readonly options: PoolOptions,
  ) {
    const { plan, name } = target;
    this.outcomes = startOutcomes(name, plan);
    this.ledger = new Ledger(this.outcomes, options.retries);
    const tasks: Task[] = groupsInOrder(plan, options.isolation === "batch").map((group) => ({
      group,
      cases: group,
    }));
    // Boost.Test tries each pattern on each case, and neighbours by name take the fewest patterns.
    if (options.jobs > 1 && tasks.length > MANY_TASKS)
      tasks.sort((a, b) => compareStrings(a.cases[0]?.path ?? "", b.cases[0]?.path ?? ""));
    const stranded = casesOfSkippedSuites(plan);
    if (stranded.length > 0) tasks.push({ group: [], cases: stranded, isAlone: true });
    this.queue = new Queue(tasks, timings, options.jobs);
  }

  get hasFailure(): boolean {
    return this.ledger.hasFailure || this.outcomes.faults.length > 0;
  }

  /** The next batch. It is halved until its filter is short enough for the system. */
  nextBatch(load: () => Load): Batch {
    const { isolation, jobs, timeoutMs, failsFast } = this.options;
    const isWatched = timeoutMs > 0 || failsFast;
    const isTrial =
      isolation === "batch" &&
      (isWatched ? !this.#hasResult : jobs > 1 && this.timings.startMs === undefined);
    const isAlone = isTrial || this.#isBlind || (isWatched && this.#isSilent);
    const tasks = this.queue.take(isAlone ? "case" : isolation, load);
    for (;;) {
      const cases = tasks.flatMap((task) => task.cases);
      const filter = filterFor(this.target, cases);
      const fault = sizeFault("--run_test", filter, "Use fewer filters, or fewer dependencies.");
      if (!fault) return { tasks, cases, filter };
      if (tasks.length === 1) exitWith(SETUP_ERROR, [fault]);
      this.queue.putBack(tasks.splice(Math.ceil(tasks.length / 2)));
    }
  }

  /** Where an exit code is all there is, and may hide a fixture, only the whole run can tell. */
  lastCheck(): Batch | undefined {
    const { plan, filters } = this.target;
    const isNeeded = this.#isBlind && !this.hasFailure && mayHideFailures(plan.tree);
    if (!isNeeded || this.#lastCheck) return undefined;
    const { cases } = runningOrder(plan.tree, plan.enabled, plan.seed);
    this.#lastCheck = { tasks: [], cases, filter: filters.map(formatFilter).join(":") };
    return this.#lastCheck;
  }

  #goBlind(): void {
    if (this.#isBlind) return;
    this.#isBlind = true;
    const name = quoted(this.target.name ?? this.target.binary.command.join(" "));
    const message = `${name} sets its own log and report, so each case runs in a process of its own and is judged by its exit code`;
    const hint = "To share processes, leave the level and the stream of either one to the flags.";
    this.options.report([warning("no-evidence", message, hint)]);
  }

  /** The verdict on a batch whose process named none of its cases. Nothing if they must run alone. */
  #judgeUnseen({ tasks, cases }: Batch, remains: Remains): Verdict | undefined {
    const { exit, log } = remains;
    const isFinished = isBoostExit(exit) && !remains.stop;
    if (isFinished) this.#goBlind();
    if (tasks.length > 1) {
      if (exit !== 0 && !remains.stop) this.#unexplained.push({ cases, ending: endingText(exit) });
      return undefined;
    }
    const text = [...log.units.values()].map(({ errorText }) => errorText).join("");
    if (isFinished)
      return { status: exit === 0 ? "passed" : "failed", log: text, ms: remains.totalMs };
    const hasLived = this.#stillborn === Infinity;
    const isFixture = !hasLived && ++this.#stillborn >= MOST_STILLBORN;
    const verdict = deathVerdict(
      remains,
      isFixture ? "before any case" : "while this case or a global fixture ran",
    );
    for (const node of isFixture ? this.queue.takeAll() : [])
      this.ledger.enter(node, { ...verdict, isOutside: true }, false);
    return { ...verdict, log: text };
  }

  #unreported({ exit, hasLog, report, reportText }: Remains): Verdict {
    const said = report ? "" : clip(oneLine(reportText), 200);
    const why = hasLog ? said && `: ${said}` : ": it did not open the log in the temporary folder";
    const cause = `${endingText(exit)}, and did not report this case${why}`;
    return { status: "failed", cause, isOutside: true };
  }

  /** Gives the judgement, for the display to choose what it shows. */
  settle(batch: Batch, remains: Remains): Judgement {
    const { exit, log, report, reportText, stop: stopped } = remains;
    const { ledger, outcomes, options } = this;
    const { cases } = batch;
    const judgement = judge(cases, remains);
    if (batch === this.#lastCheck) {
      const message = `run whole, ${endingText(exit)}, though each case passes alone`;
      if (exit !== 0 && !stopped) addFault(outcomes, { message });
      return judgement;
    }
    const { verdicts, faults } = judgement;
    const isCancelled = stopped !== undefined && !stopped.isTimeout;
    const isSeen = report !== undefined || log.isSpeaking || verdicts.size + faults.length > 0;
    const isRefused = !remains.hasLog || reportText.startsWith("Test setup error");
    if (isSeen || isBoostExit(exit)) this.#stillborn = Infinity;
    if (!stopped) this.#isSilent ||= !log.isComplete && (report !== undefined || !isSeen);
    this.#hasResult = true;
    this.timings.learn(cases, log, remains.totalMs);

    const isUnseen = !isSeen && (stopped ? stopped.cause !== undefined : !isRefused);
    const ofAll = isUnseen ? this.#judgeUnseen(batch, remains) : undefined;
    if (ofAll) for (const node of cases) verdicts.set(node, ofAll);
    const junit = readEntries(remains.junit, this.target.plan.tree, new Set(verdicts.keys()));
    outcomes.properties ??= junit.properties;
    const mayBeRetried = !report && log.running && options.retries > 0 && batch.tasks.length > 1;
    let hasNews = false;
    for (const [node, verdict] of verdicts) {
      // A formatter of the program's own may have hidden an error, which a retry must not make good.
      const isUnsure = mayBeRetried && verdict.status === "passed" && log.units.get(node)?.hasText;
      const entry = verdict.isOutside ? undefined : junit.entries.get(node);
      if (
        !isUnsure &&
        ledger.enter(node, { ...verdict, entry }, options.failsFast && batch.tasks.length > 1)
      )
        hasNews = true;
    }
    for (const fault of faults) addFault(outcomes, fault);
    const mustPart = isUnseen && !ofAll;
    if (!hasNews && !isCancelled && !mustPart) {
      for (const node of cases.filter((each) => !ledger.isSettled(each))) {
        verdicts.set(node, this.#unreported(remains));
        ledger.enter(node, this.#unreported(remains), false);
      }
    }
    const left = batch.tasks.flatMap((task) => ledger.remainderOf(task) ?? []);
    this.queue.putBack(mustPart ? left.map((task) => ({ ...task, isAlone: true })) : left);
    return judgement;
  }

  close(): Outcomes {
    const { outcomes } = this;
    this.ledger.close();
    for (const { cases, ending } of this.#unexplained) {
      const verdicts = cases.map((node) => outcomes.verdicts.get(node));
      if (verdicts.some((each) => !each || each.status === "failed" || each.earlier)) continue;
      const paths = listOf(
        cases.map(({ path }) => path),
        "and",
      );
      addFault(outcomes, { message: `${ending} when it ran ${paths}, though each passes alone` });
    }
    return outcomes;
  }
}
