// `runparams run`: finds and lists the binaries, plans their cases, runs them, and reports.

import { setTimeout as sleep } from "node:timers/promises";
import { usageError } from "../config/diagnostics/exit-error.js";
import { counted, printable } from "../config/diagnostics/text.js";
import { plannedCases } from "../select/cases.js";
import { STDERR, STDOUT, write } from "../system/terminal.js";
import { caseLabel, withSeed } from "./binary.js";
import { removeOldFiles } from "./cache.js";
import { labelsOfBuild } from "./cmake/build.js";
import { withBuildResults } from "./cmake/build-record.js";
import { BuildRun, unsplitNote } from "./cmake/run-build.js";
import { RunContext } from "./context.js";
import { RerunRecord, withResults } from "./plan/record.js";
import type { Exit } from "./process/exit.js";
import { GRACE_MS, Processes } from "./process/processes.js";
import { withTemporaryDirectory } from "./process/temporary-directory.js";
import type { TestProcess } from "./process/test-process.js";
import type { Progress } from "./reporters/events.js";
import { junitReporter } from "./reporters/junit.js";
import { summaryReporter } from "./reporters/summary.js";
import { terminalReporter } from "./reporters/terminal.js";
import { type BinaryResults, distinct, emptyResults, type RunResults } from "./results/results.js";
import { exitOf, withRound } from "./results/verdict.js";
import { BinaryRun } from "./run-binary.js";
import { type Selection, selectTests } from "./selection.js";
import type { Settings } from "./settings.js";

const PROGRESS_MS = 100;

/** Each round has its own seed, which is never 0 or 1. `round` counts from 1. */
function seedOfRound(seed: number, round: number): number {
  return seed && 2 + ((seed - 3 + round) % (2 ** 32 - 2));
}

function runningOf({ log, request, step, stepMs }: TestProcess): Progress["running"][number] {
  const unit = log.showsProgress || request.cases[1] ? log.open.at(-1)?.node : request.cases[0];
  const text = unit && !unit.children ? unit.path : `a fixture of ${unit?.path || "the module"}`;
  return { label: caseLabel(request.binary.name, text), step, ms: stepMs };
}

/** Returns a function that ends the reporting. The cases of a build's test count once it has started. */
function reportProgress({ builds }: Selection, context: RunContext): () => void {
  const { histories, singles, running, processes } = context;
  const [first, before] = [histories.length, singles.fine + singles.failed];
  const tests = builds.flatMap(({ selected }) => [...selected.keys()]).length;
  const timer = setInterval(() => {
    let [done, total] = [singles.fine + singles.failed - before, tests];
    for (const { binary, caseCount } of histories.slice(first)) {
      total += binary.plan.cases.length - (binary.isOfBuild ? 1 : 0);
      done += caseCount;
    }
    for (const { log } of running) done += log.finishedCases;
    const others = Array.from(singles.running, ([label, step]) => ({
      label,
      step,
      ms: processes.now() - step.at,
    }));
    const all = [...Array.from(running, runningOf), ...others];
    void context.emit({
      type: "progress",
      running: all,
      done: Math.min(done, total),
      total,
      failed: context.failureCount,
    });
  }, PROGRESS_MS);
  return () => clearInterval(timer);
}

/** With a build, ctest chooses the number of jobs unless the user has set one. */
function startLine(
  { binaries, builds }: Selection,
  { config, origins, outputs, ctestEnv }: Settings,
): string {
  const cases = binaries.reduce((sum, { plan }) => sum + plannedCases(plan).length, 0);
  const parts = builds.map(
    ({ source, selected }) => `${counted(selected.size, "test")} of ${source.name}`,
  );
  if (binaries[0])
    parts.unshift(
      `${counted(cases, "test case")} of ${counted(binaries.length, "binary", "binaries")}`,
    );
  const args = builds[0]?.source.args?.join(" ");
  const isSet = origins.jobs.source !== "default" && config.jobs;
  const ofCTest =
    /(?:^| )(?:-j|--parallel)[ =]?(\d+)/.exec(args ?? "")?.[1] ??
    (isSet || ctestEnv.CTEST_PARALLEL_LEVEL);
  const jobs =
    outputs.show === "live" ? 1 : args === undefined ? config.jobs : Number(ofCTest) || 1;
  return `Running ${parts.join(" and ")} on ${!ofCTest && args?.includes("--preset") ? "the jobs of the preset" : counted(jobs, "job")}`;
}

function inRound(results: BinaryResults, round: { number: number; seed: number }): BinaryResults {
  const cases = Array.from(
    results.cases,
    ([node, result]) => [node, result.status === "failed" ? { ...result, round } : result] as const,
  );
  return { ...results, cases: new Map(cases) };
}

/** Returns the results of the binaries, and then those of each build. */
async function runRounds(selection: Selection, context: RunContext): Promise<BinaryResults[][]> {
  const { binaries, builds } = selection;
  const { repeat: rounds, random } = context.settings.config;
  let all: BinaryResults[][] = [binaries.map(emptyResults)];
  for (let round = 1; round <= rounds && !context.isHalted; round++) {
    const seed = seedOfRound(random, round);
    void context.emit({ type: "round-started", round, rounds, seed });
    const stopReporting = reportProgress(selection, context);
    let added = [
      await Promise.all(
        binaries.map((binary) => new BinaryRun(withSeed(binary, seed), context).run()),
      ),
    ];
    for (const build of builds)
      added.push((await new BuildRun(build, seed, context).run().catch(context.abort)) ?? []);
    stopReporting();
    if (rounds > 1)
      added = added.map((results) => results.map((each) => inRound(each, { number: round, seed })));
    all = round > 1 ? added.map((results, at) => withRound(all[at]!, results)) : added;
  }
  return all;
}

/** The reporters finish one after another, so that the summary can name a JUnit file that was not written. */
async function finish(
  binaries: readonly BinaryResults[],
  notes: readonly string[],
  context: RunContext,
): Promise<RunResults> {
  const { processes } = context;
  const resultsNow = (): RunResults => {
    const { interruption } = processes;
    const stopped = interruption ? [{ message: `the run was stopped by ${interruption}` }] : [];
    return { binaries, notes, errors: distinct([...context.errors, ...stopped]), interruption };
  };
  // A reader that has stalled must not keep an interrupted run alive.
  const patience = (): Promise<void> => processes.interrupted.then(() => sleep(GRACE_MS / 2));
  for (const reporter of context.reporters) {
    const finished = async (): Promise<void> =>
      reporter({ type: "run-finished", results: resultsNow() });
    await Promise.race([finished().catch((thrown) => context.addError(thrown)), patience()]);
  }
  return resultsNow();
}

async function runSelected(
  selection: Selection,
  record: RerunRecord,
  context: RunContext,
): Promise<Exit> {
  const { settings } = context;
  const { binaries, sources, builds } = selection;
  const junits = settings.outputs.loggers.filter(({ format }) => format === "JUNIT");
  context.reporters = [
    await terminalReporter(settings),
    ...junits.map((logger) => junitReporter(logger, settings.cwd, context.store!)),
    summaryReporter(settings, () => record.isCurrent),
  ];
  const save = (
    ofBinaries: readonly BinaryResults[],
    ofBuilds: readonly BinaryResults[][],
  ): void => {
    for (const each of ofBinaries)
      record.update(sources.get(each.binary.name)!, (tests) => withResults(tests, each));
    for (const [at, build] of builds.entries())
      record.update(build.source, (tests) =>
        context.errors[0] ? "all" : withBuildResults(tests, build, ofBuilds[at]),
      );
  };
  // If this run is killed, the results of an earlier one must not count for it.
  save(binaries.map(emptyResults), []);
  if (binaries[0] || builds[0])
    void context.emit({ type: "run-started", text: startLine(selection, settings) });
  const [ofBinaries = [], ...ofBuilds] = await runRounds(selection, context);
  save(ofBinaries, ofBuilds);
  const notes = builds.flatMap((build, at) => unsplitNote(build, ofBuilds[at] ?? []));
  return exitOf(
    await finish([...ofBinaries, ...ofBuilds.flat()], notes, context),
    settings.config.result_code,
  );
}

async function runIn(context: RunContext): Promise<Exit> {
  const { settings, processes } = context;
  const { cache, cwd, config } = settings;
  const record = new RerunRecord(cache, cwd);
  const selection = await selectTests(record, context).catch((thrown): Selection => {
    if (processes.interruption) return { binaries: [], sources: new Map(), builds: [] };
    throw thrown;
  });
  const { binaries, builds } = selection;
  if (!binaries[0] && !builds[0] && !processes.interruption)
    write(STDERR, "The earlier runs left no failures, so there is nothing to rerun.\n");
  if (!config.list) {
    if (cache) removeOldFiles(cache);
    record.forgetMissing();
    return runSelected(selection, record, context);
  }
  const labels = binaries.flatMap(({ name, plan }) =>
    plan.cases.map(({ path }) => caseLabel(name, path)),
  );
  write(
    STDOUT,
    labels
      .concat(builds.flatMap(labelsOfBuild))
      .map((label) => `${printable(label)}\n`)
      .join(""),
  );
  return processes.interruption ?? 0;
}

/** Once the cases are planned, an error ends all processes and becomes part of the results. */
export async function run(settings: Settings): Promise<Exit> {
  // Their pipes and signals differ from Node's in ways that give false timeouts and failures.
  const runtime = ["Bun", "Deno"].find((name) => process.versions[name.toLowerCase()]);
  if (runtime)
    usageError(
      `running tests needs Node, but this is ${runtime}`,
      "Start runparams with node or npx.",
    );
  const processes = new Processes();
  try {
    return await withTemporaryDirectory((directory) =>
      runIn(new RunContext(settings, processes, directory)),
    );
  } finally {
    processes.release();
  }
}
