// Repeats a run for `repeat`, and combines the results of its rounds.

import { type Diagnostic, warning } from "../../config/diagnostics/diagnostic.js";
import { listOf } from "../../config/diagnostics/text.js";
import { runningOrder } from "../../select/order.js";
import type { TestBinary } from "../framework.js";
import { addError, type BinaryResults } from "../results.js";
import type { Store } from "../store.js";
import { BinaryRun } from "./binary-run.js";
import { Scheduler, type SchedulerContext } from "./scheduler.js";
import { loadTimings, saveTimings } from "./timings.js";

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

/** `exec --jobs`, whose binary has no name, has no `isolate` either. */
function isolationWarning(runs: readonly BinaryRun[]): Diagnostic | undefined {
  const names = runs.flatMap(({ binary, hasFailedApart }) => (hasFailedApart && binary.name) || []);
  const message = `a test case failed, and ${listOf(names, "and")} ran in several processes`;
  const hint = "If its test cases share state or files, set isolate to binary.";
  return names[0] ? warning("no-evidence", message, hint) : undefined;
}

export async function runRounds(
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
