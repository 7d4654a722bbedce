// Runs some binaries in a pool, once or several times, and writes what became of their cases.

import { withDependencies } from "../select/cases.js";
import { runningOrder } from "../select/order.js";
import type { Environment } from "../system/platform.js";
import { filterFor, refuseGarbled, type Target } from "./binary.js";
import type { Exit } from "./exit.js";
import { junitText } from "./junit/write.js";
import {
  addFault,
  exitCodeFor,
  hasBrokenDown,
  type Outcomes,
  type RunRecord,
  startOutcomes,
} from "./outcomes.js";
import { claimJunitName, openOutlet, writeSink } from "./outlet.js";
import type { Outputs } from "./outputs.js";
import { BinaryRun } from "./pool/binary-run.js";
import { Display } from "./pool/display.js";
import type { PoolOptions } from "./pool/options.js";
import { type Pool, runRound } from "./pool/pool.js";
import type { Processes } from "./pool/processes.js";
import { loadTimings, saveTimings } from "./pool/timings-cache.js";
import { withScratchFolder } from "./scratch.js";
import { MOST_NAMED, summaryText } from "./summary.js";

/** The failed cases of a run, as a command would select them. */
export interface Failures {
  targets: Target[];
  filter: string;
  seed: number;
}

export interface JobsRequest extends Omit<PoolOptions, "logLevel" | "junitLevel"> {
  rounds: number;
  outputs: Outputs;
  env: Environment;
  cwd: string;
  rerunCommand(failures: Failures): string[];
}

/** Each round has a seed of its own, which is never 0 or 1. */
function inRound(target: Target, round: number): Target {
  const { plan } = target;
  if (plan.seed === 0 || round === 0) return target;
  const seed = 2 + ((plan.seed - 2 + round) % (2 ** 32 - 2));
  const { cases } = runningOrder(plan.tree, plan.enabledInShard, seed);
  return { ...target, plan: { ...plan, seed, cases } };
}

/** A case keeps its first failure, or else its first retry, over all rounds. */
function addRound(
  all: Outcomes,
  { plan, verdicts, faults, properties }: Outcomes,
  number: number | undefined,
): void {
  for (const [node, verdict] of verdicts) {
    const before = all.verdicts.get(node);
    const hasFailed = verdict.status === "failed";
    const isNews =
      !before ||
      hasFailed ||
      verdict.earlier ||
      (before.status === "skipped" && verdict.status === "passed");
    const round = number !== undefined && hasFailed ? { number, seed: plan.seed } : undefined;
    if (isNews && before?.status !== "failed")
      all.verdicts.set(node, round ? { ...verdict, round } : verdict);
  }
  for (const fault of faults) addFault(all, fault);
  all.properties ??= properties;
}

export async function runRounds(
  targets: readonly Target[],
  rounds: number,
  pool: Pool,
): Promise<RunRecord> {
  const { options, processes, display } = pool;
  const binaries = targets.map(({ name, plan }) => startOutcomes(name, plan));
  const timings = targets.map(loadTimings);
  for (let round = 0; round < rounds && !processes.interruption; round++) {
    const runs = targets.map(
      (target, at) => new BinaryRun(inRound(target, round), timings[at]!, options),
    );
    const seed = runs[0]?.target.plan.seed;
    if (rounds > 1)
      display.showLine(`Round ${round + 1} of ${rounds}${seed ? `, with --random=${seed}` : ""}`);
    for (const [at, outcomes] of (await runRound(runs, pool)).entries())
      addRound(binaries[at]!, outcomes, rounds > 1 ? round + 1 : undefined);
    if (options.failsFast && runs.some((run) => run.hasFailure)) break;
  }
  for (const [at, target] of targets.entries()) saveTimings(target, timings[at]!);
  const { interruption } = processes;
  if (interruption && binaries[0])
    addFault(binaries[0], { message: `the run was stopped by ${interruption}` });
  return { binaries, interruption };
}

function failuresOf(targets: readonly Target[], { binaries }: RunRecord): Failures | undefined {
  const failing = targets.flatMap((target, at) => {
    const { verdicts } = binaries[at]!;
    const cases = target.plan.cases.filter((node) => verdicts.get(node)?.status === "failed");
    return cases[0]
      ? { target, cases, seed: verdicts.get(cases[0])?.round?.seed ?? target.plan.seed }
      : [];
  });
  const [first, second] = failing;
  if (!first) return undefined;
  const paths = new Set(failing.flatMap(({ cases }) => cases.map(({ path }) => path)));
  // The filters that suit one binary could turn off the cases of another.
  const filter =
    paths.size <= MOST_NAMED || second
      ? [...paths].join(":")
      : filterFor(first.target, withDependencies(first.target.plan, first.cases)) || "*";
  return { targets: failing.map(({ target }) => target), filter, seed: first.seed };
}

export async function runJobs(
  targets: readonly Target[],
  request: JobsRequest,
  processes: Processes,
): Promise<Exit> {
  const { outputs, cwd, env, rounds } = request;
  for (const target of targets) refuseGarbled(target);
  const text = outputs.loggers.find(({ format }) => format === "HRF");
  const junit = outputs.loggers.find(({ format }) => format === "JUNIT");
  // It is emptied now, so that the file of an earlier run cannot pass for this one's.
  const junitOutlet =
    junit && openOutlet(junit.sink || claimJunitName(targets[0]?.binary.root.name ?? "", cwd), cwd);
  const display = new Display(text && openOutlet(text.sink, cwd), env);
  const options = { ...request, logLevel: text?.level ?? "nothing", junitLevel: junit?.level };
  const record = await withScratchFolder((folder) =>
    runRounds(targets, rounds, { options, processes, display, folder }),
  );
  display.log?.close();
  junitOutlet?.write(junitText(record));
  junitOutlet?.close();
  const failures = failuresOf(targets, record);
  const summary = summaryText(record, failures && request.rerunCommand(failures));
  writeSink(outputs.reportSink, cwd, outputs.hasReport || hasBrokenDown(record) ? summary : "");
  return record.interruption ?? exitCodeFor(record, outputs.showsFailures);
}
