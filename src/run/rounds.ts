// With `repeat`, gives each round its order, and combines the results of all rounds.

import { runningOrder } from "../select/order.js";
import type { TestBinary } from "./framework.js";
import { addError, type BinaryResults } from "./results.js";

/** Each round has its own seed, which is never 0 or 1. `round` counts from 1. */
export function inRound(binary: TestBinary, round: number): TestBinary {
  const { plan } = binary;
  if (plan.seed === 0 || round === 1) return binary;
  const seed = 2 + ((plan.seed - 3 + round) % (2 ** 32 - 2));
  const { cases } = runningOrder(plan.tree, plan.enabledInShard, seed);
  return { ...binary, plan: { ...plan, seed, cases } };
}

/** A case keeps its first failure. `number` is undefined if there is only one round. */
export function addRound(
  all: BinaryResults,
  added: BinaryResults,
  number: number | undefined,
): void {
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
