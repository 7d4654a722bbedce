// The engine's entry point: lists the binaries, runs their cases, and tells the reporters.

import { join } from "node:path";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { usageError } from "../diagnostics/exit-error.js";
import { listOf } from "../diagnostics/text.js";
import { runningOrder } from "../select/order.js";
import type { Reporter, RunEvent } from "./events.js";
import type { TestBinary } from "./framework.js";
import { limitHeapGrowth } from "./heap.js";
import type { RunOptions } from "./options.js";
import { GRACE_MS, Processes } from "./process/processes.js";
import { NamedPipes } from "./process/stdio.js";
import { addError, type BinaryResults, emptyResults, type RunResults } from "./results.js";
import { BinaryRun } from "./schedule/binary-run.js";
import { Scheduler, type SchedulerContext } from "./schedule/scheduler.js";
import { loadTimings, saveTimings } from "./schedule/timings.js";
import { Store } from "./store.js";
import { SetupError, systemErrorText } from "./system-errors.js";
import { withTemporaryDirectory } from "./temporary-directory.js";

export interface RunRequest {
  options: RunOptions;
  /** An error that this throws is passed on, and nothing is reported. */
  list(processes: Processes): Promise<TestBinary[]>;
  /** They get `run-finished` one after another, so the summary can report a failed JUnit write. */
  reporters(store: Store): Reporter[];
}

/** `exec --jobs`, whose binary has no name, has no `isolate` either. */
function isolationWarning(runs: readonly BinaryRun[]): Diagnostic | undefined {
  const names = runs.flatMap(({ binary, hasFailedApart }) => (hasFailedApart && binary.name) || []);
  const message = `a test case failed, and ${listOf(names, "and")} ran in several processes`;
  const hint = "If its test cases share state or files, set isolate to binary.";
  return names[0] ? warning("no-evidence", message, hint) : undefined;
}

async function runRounds(
  binaries: readonly TestBinary[],
  all: readonly BinaryResults[],
  store: Store,
  context: SchedulerContext,
): Promise<void> {
  const { options, emit, isStopped } = context;
  const { rounds } = options;
  const timings = binaries.map(loadTimings);
  const warn = (diagnostic: Diagnostic): void => void emit({ type: "warning", diagnostic });
  let hasNamedIsolate = false;
  let failuresLeft = options.maxFailures;
  for (let round = 1; round <= rounds && failuresLeft > 0 && !isStopped(); round++) {
    const runs = binaries.map(
      (binary, at) => new BinaryRun(inRound(binary, round), timings[at]!, options, warn, store),
    );
    void emit({ type: "round-started", round, rounds, seed: runs[0]?.binary.plan.seed ?? 0 });
    await new Scheduler(runs, failuresLeft, context).run();
    for (const [at, run] of runs.entries())
      addRound(all[at]!, run.close(), rounds > 1 ? round : undefined);
    const apart: Diagnostic | undefined = hasNamedIsolate ? undefined : isolationWarning(runs);
    if (apart) warn(apart);
    hasNamedIsolate ||= apart !== undefined;
    for (const { judge } of runs) failuresLeft -= judge.failureCount;
  }
  for (const [at, binary] of binaries.entries()) saveTimings(binary, timings[at]!);
}

async function runListed(
  request: RunRequest,
  binaries: readonly TestBinary[],
  processes: Processes,
  directory: string,
): Promise<RunResults> {
  const store = new Store(join(directory, "texts"));
  const reporters = request.reporters(store);
  const results: RunResults = {
    binaries: binaries.map(({ name, plan }) => emptyResults(name, plan)),
    errors: [],
  };
  let isAborted = false;
  const addThrown = (thrown: unknown): void =>
    addError(results, { message: systemErrorText(thrown), isSetup: thrown instanceof SetupError });
  const abort = (thrown: unknown): void => {
    // Later errors usually have the same cause.
    if (!isAborted) addThrown(thrown);
    isAborted = true;
  };
  const send = async (reporter: Reporter, event: RunEvent): Promise<void> => reporter(event);
  let directories = 0;
  await runRounds(binaries, results.binaries, store, {
    options: request.options,
    processes,
    pipes: new NamedPipes(directory),
    abort,
    async emit(event) {
      await Promise.all(reporters.map((reporter) => send(reporter, event).catch(abort)));
    },
    isStopped: () => isAborted || processes.interruption !== undefined,
    nextDirectory: () => join(directory, String(directories++)),
  }).catch(abort);

  // A reader that has stalled must not keep an interrupted run alive.
  const wait = (work: Promise<void>): Promise<unknown> =>
    Promise.race([
      work,
      processes.interrupted.then(() => new Promise((resolve) => setTimeout(resolve, GRACE_MS / 2))),
    ]);
  for (const reporter of reporters) {
    if (processes.interruption)
      addError(results, { message: `the run was stopped by ${processes.interruption}` });
    await wait(send(reporter, { type: "run-finished", results }).catch(addThrown));
  }
  return { ...results, interruption: processes.interruption };
}

/** Once the binaries are listed, an error ends all processes and becomes part of the results. */
export async function runTests(request: RunRequest): Promise<RunResults> {
  // Their pipes and signals differ from Node's in ways that give false timeouts and failures.
  const runtime = ["Bun", "Deno"].find((name) => process.versions[name.toLowerCase()]);
  if (runtime)
    usageError(
      `running tests needs Node, but this is ${runtime}`,
      "Start runparams with node or npx.",
    );
  limitHeapGrowth();
  const processes = new Processes();
  try {
    const binaries = await request.list(processes).catch((thrown) => {
      if (processes.interruption) return [];
      throw thrown;
    });
    return await withTemporaryDirectory((directory) =>
      runListed(request, binaries, processes, directory),
    );
  } finally {
    processes.release();
  }
}

/** Each round has its own seed, which is never 0 or 1. `round` counts from 1. */
function inRound(binary: TestBinary, round: number): TestBinary {
  const { plan } = binary;
  if (plan.seed === 0 || round === 1) return binary;
  const seed = 2 + ((plan.seed - 3 + round) % (2 ** 32 - 2));
  const { cases } = runningOrder(plan.tree, plan.enabledInShard, seed);
  return { ...binary, plan: { ...plan, seed, cases } };
}

/** A case keeps its first failure. `number` is undefined if there is only one round. */
function addRound(all: BinaryResults, added: BinaryResults, number: number | undefined): void {
  for (const [node, verdict] of added.verdicts) {
    const before = all.verdicts.get(node);
    if (before?.status === "failed") continue;
    if (verdict.status === "failed" && number !== undefined)
      all.verdicts.set(node, { ...verdict, round: { number, seed: added.plan.seed } });
    else if (
      !before ||
      verdict.earlier ||
      (before.status === "skipped" && verdict.status === "passed")
    )
      all.verdicts.set(node, verdict);
  }
  for (const each of added.errors) addError(all, each);
  if (all.properties.size === 0) all.properties = added.properties;
}
