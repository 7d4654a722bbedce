// Runs the cases of one binary in several processes at once.

import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { stop } from "../../diagnostics/stop.js";
import { dependenciesOf, groupsInOrder, narrowPlan, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { Environment } from "../../sources/setting.js";
import { SETUP_ERROR } from "../exit.js";
import type { JunitReport, Verdict } from "../junit/report.js";
import { openOutlet } from "../outlet.js";
import { sizeFault } from "../program.js";
import { textLeftIn, withScratchFolder } from "../scratch.js";
import {
  filterTextFor,
  junitLoggerOf,
  loggerSet,
  type SplitRun,
  startJunit,
} from "../split-run.js";
import { Batches } from "./batches.js";
import { Display } from "./display.js";
import { readLog } from "./log.js";
import { Processes } from "./processes.js";
import { readResults } from "./results.js";
import type { JobsOutcome } from "./summary.js";
import { type Evidence, judgeBatch, verdictOf } from "./verdicts.js";

/** The settings that each process gets from us, so that its command must not have them. */
export const RESERVED_ROWS = [
  "logger",
  "log_format",
  "log_level",
  "log_sink",
  "report_format",
  "report_level",
  "report_sink",
  "output_format",
  "result_code",
  "list_content",
  "list_labels",
];

class ParallelRun {
  readonly verdicts = new Map<Node, Verdict>();
  readonly faults: string[] = [];
  readonly processes = new Processes();
  readonly #batches: Batches<Node[]>;
  readonly #level: string;

  constructor(
    readonly run: SplitRun,
    jobs: number,
    readonly display: Display,
    readonly junit: { report: JunitReport; level: string } | undefined,
  ) {
    this.#batches = new Batches(groupsInOrder(run.plan), jobs);
    this.#level = run.loggers.find(({ format }) => format === "HRF")?.level ?? "nothing";
    for (const { node, reason } of run.plan.skipped)
      this.verdicts.set(node, { status: "skipped", cause: reason });
  }

  /** The next groups and their filter. A batch is halved until its filter fits in a variable. */
  #nextBatch(): { groups: Node[][]; filter: string } | undefined {
    const groups = this.#batches.next();
    while (groups.length > 0) {
      const filter = filterTextFor(this.run, narrowPlan(this.run.plan, groups.flat()));
      const fault = sizeFault(
        this.run.filterVariable,
        filter,
        "Use fewer filters, or fewer dependencies.",
      );
      if (!fault) return { groups, filter };
      if (groups.length === 1) stop(SETUP_ERROR, [fault]);
      this.#batches.putBack(groups.splice(Math.ceil(groups.length / 2)));
    }
    return undefined;
  }

  #environment(filter: string, file: (name: string) => string): Environment {
    const { env, filterVariable, plan } = this.run;
    const loggers = [
      { format: "HRF", level: this.#level === "all" ? "all" : "test_suite", sink: file("log") },
    ];
    if (this.junit) loggers.push({ format: "JUNIT", level: this.junit.level, sink: file("junit") });
    return {
      ...env,
      [filterVariable]: filter || undefined,
      BOOST_TEST_RANDOM: String(plan.seed),
      BOOST_TEST_LOGGER: loggerSet(loggers),
      BOOST_TEST_OUTPUT_FORMAT: undefined,
      BOOST_TEST_REPORT_FORMAT: "XML",
      BOOST_TEST_REPORT_LEVEL: "detailed",
      BOOST_TEST_REPORT_SINK: file("report"),
      BOOST_TEST_RESULT_CODE: "yes",
      BOOST_TEST_SHOW_PROGRESS: "no",
      BOOST_TEST_COLOR_OUTPUT: "no",
    };
  }

  /** What is left of a group whose process ended early. What those cases depend on must run again. */
  #remainderOf(group: readonly Node[]): Node[] {
    const { plan } = this.run;
    const left = group.filter((node) => !this.verdicts.has(node));
    // A group is in running order, so a case is judged after all that it depends on.
    for (const node of left) {
      const obstacle = dependenciesOf(plan, node).find(
        (need) => (this.verdicts.get(need)?.status ?? "passed") !== "passed",
      );
      if (obstacle)
        this.verdicts.set(node, {
          status: "skipped",
          cause: `it depends on ${obstacle.path}, which did not pass`,
        });
    }
    return withDependencies(
      plan,
      left.filter((node) => !this.verdicts.has(node)),
    );
  }

  #record(groups: readonly Node[][], evidence: Evidence, junitText: string): void {
    const cases = groups.flat();
    // A dependency that runs a second time counts only if it now fails.
    const failedAgain = (node: Node): boolean => verdictOf(node, evidence)?.status === "failed";
    const { verdicts, fault } = judgeBatch(
      cases.filter((node) => !this.verdicts.has(node) || failedAgain(node)),
      evidence,
    );
    for (const [node, verdict] of verdicts) this.verdicts.set(node, verdict);
    if (fault) this.faults.push(fault);
    this.junit?.report.take(junitText, new Set(verdicts.keys()));
    this.#batches.putBack(
      groups.map((group) => this.#remainderOf(group)).filter((group) => group.length > 0),
    );
  }

  /** One job: it takes batches until there are none, and keeps its files in `folder`. */
  async work(folder: string): Promise<void> {
    const { command, cwd, plan } = this.run;
    const file = (name: string): string => join(folder, name);
    const streams = [file("stdout"), file("stderr")] as const;
    while (!this.processes.interruption) {
      const batch = this.#nextBatch();
      if (!batch) return;
      this.display.showProgress(this.verdicts, plan.cases.length + plan.skipped.length);
      mkdirSync(folder);
      const start = performance.now();
      const exit = await this.processes.run(
        command,
        { env: this.#environment(batch.filter, file), cwd },
        streams,
      );
      const totalMs = performance.now() - start;
      const log = readLog(textLeftIn(file("log")), this.#level);
      this.display.showProcess(streams, log);
      this.#batches.learn(batch.groups.length, totalMs, log.units.size > 0 ? log.workMs : totalMs);
      this.#record(
        batch.groups,
        { exit, log, results: readResults(textLeftIn(file("report"))) },
        textLeftIn(file("junit")),
      );
      rmSync(folder, { recursive: true });
    }
  }
}

/** Waits for every job, so that none outlives a failure of another. */
async function workAll(parallel: ParallelRun, jobs: number): Promise<void> {
  await withScratchFolder(async (folder) => {
    const work = (job: number): Promise<void> =>
      parallel.work(join(folder, String(job))).catch((thrown) => {
        parallel.processes.interrupt("SIGTERM");
        throw thrown;
      });
    const endings = await Promise.allSettled(Array.from({ length: jobs }, (_, job) => work(job)));
    for (const ending of endings) if (ending.status === "rejected") throw ending.reason;
  });
}

export async function runJobs(
  run: SplitRun,
  jobs: number,
): Promise<JobsOutcome & { interruption: NodeJS.Signals | undefined }> {
  const { plan, cwd } = run;
  const textSink = run.loggers.find(({ format }) => format === "HRF")?.sink;
  const display = new Display(
    textSink === undefined ? undefined : openOutlet(textSink, cwd),
    run.env,
  );
  const logger = junitLoggerOf(run);
  const junit = logger && {
    report: startJunit(plan),
    level: logger.level,
    outlet: openOutlet(logger.sink, cwd),
  };
  const parallel = new ParallelRun(run, jobs, display, junit);
  const { verdicts, faults, processes } = parallel;
  try {
    await workAll(parallel, Math.min(jobs, plan.cases.length));
  } finally {
    processes.release();
    display.clearProgress();
    display.log?.close();
  }
  const { interruption } = processes;
  if (interruption) faults.push(`the run was stopped by ${interruption}`);
  if (junit) {
    for (const node of plan.cases)
      junit.report.confirm(
        node,
        verdicts.get(node) ?? { status: "skipped", cause: "the run was stopped" },
      );
    for (const fault of faults) junit.report.addFault(fault);
    junit.outlet.write(junit.report.text());
    junit.outlet.close();
  }
  return { verdicts, faults, interruption };
}
