// The steps of a selection, in order.

import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { printableJson, shown } from "../diagnostics/text.js";
import type { Filter } from "../values/filters.js";
import { linkDependencies, rankSiblings } from "./dependencies.js";
import { applyFilters, type Enabled } from "./enabling.js";
import { matchFilters } from "./matching.js";
import { type Run, runningOrder } from "./order.js";
import { seedOf } from "./random.js";
import { enableShard, SHARD_FORM, type Shard, shardOf } from "./shards.js";
import { findTwins, indexTree, type Tree } from "./tree.js";
import type { Unit } from "./unit.js";
import { explainUnmatched } from "./unmatched.js";

/** The part of a config that selection reads. */
export interface SelectConfig {
  run_test?: readonly Filter[] | undefined;
  /** 0 keeps the declared order, 1 takes a seed from the clock, and any other number is the seed. */
  random?: number | undefined;
}

export interface Plan extends Run {
  status: "ok";
  tree: Tree;
  /** Before and after the split into shards. */
  enabled: Enabled;
  enabledInShard: Enabled;
  seed: number;
  warnings: Diagnostic[];
}

export interface Refusal {
  status: "error";
  diagnostics: Diagnostic[];
}

function refusal(diagnostics: Diagnostic[]): Refusal {
  return { status: "error", diagnostics };
}

function checkedTree(root: Unit, allowTwins: boolean): Tree | Refusal {
  let tree: Tree;
  try {
    tree = indexTree(root);
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    return refusal([error("limit", thrown.message, "Flatten it.")]);
  }
  const faults = (allowTwins ? [] : findTwins(tree)).concat(linkDependencies(tree));
  const cycle = rankSiblings(tree);
  if (cycle) faults.push(cycle);
  return faults.length > 0 ? refusal(faults) : tree;
}

function nothingToRun(tree: Tree, filters: readonly Filter[]): Diagnostic {
  if (!tree[0].hasCases)
    return error("no-match", "there is no test case", "Check that the tests are loaded.");
  if (filters.length === 0)
    return error("no-match", "every test case is disabled", "The filter * runs them too.");
  return error(
    "no-match",
    "the filters leave no test case to run",
    'A filter with "!" wins, wherever it stands.',
  );
}

/** A runner that allows siblings of one name passes `allowTwins`; a filter then matches both. */
export function plan(
  root: Unit,
  config: SelectConfig,
  options: { shard?: Shard | string | undefined; allowTwins?: boolean },
): Plan | Refusal {
  const shard = options.shard === undefined ? undefined : shardOf(options.shard);
  if (options.shard !== undefined && !shard) {
    const message = `the shard ${shown(printableJson(options.shard))} is not valid: ${SHARD_FORM}`;
    return refusal([error("invalid-value", message)]);
  }
  const tree = checkedTree(root, options.allowTwins ?? false);
  if ("status" in tree) return tree;

  const filters = config.run_test ?? [];
  const matches = matchFilters(tree, filters);
  const enabled = applyFilters(tree, filters, matches);
  const unmatched = explainUnmatched(tree, filters, (index) =>
    matches[index]!.some((list) => list[0]),
  );
  const warnings = unmatched.map(({ diagnostic }) => diagnostic);
  if (!enabled[0]) {
    // A selector that matches nothing is the cause, and needs no second message.
    const isCause = unmatched.map(({ action }) => action === "select");
    const causes = warnings
      .filter((_, index) => isCause[index])
      .map(({ message, hint }) => error("no-match", message, hint));
    const others = warnings.filter((_, index) => !isCause[index]);
    return refusal((causes[0] ? causes : [nothingToRun(tree, filters)]).concat(others));
  }

  const seed = seedOf(config.random ?? 0);
  const whole = runningOrder(tree, enabled, seed);
  const result: Plan = {
    status: "ok",
    tree,
    enabled,
    enabledInShard: enabled,
    seed,
    warnings,
    ...whole,
  };
  if (!shard) return result;
  const enabledInShard = enableShard(tree, enabled, whole.cases, shard);
  const { cases } = runningOrder(tree, enabledInShard, seed);
  // The first shard reports the skipped cases, so that each is reported once.
  return { ...result, enabledInShard, cases, skipped: shard.index === 1 ? whole.skipped : [] };
}
