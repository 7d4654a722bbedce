import { type Diagnostic, error } from "../config/diagnostics/diagnostic.js";
import { clip, printableJson } from "../config/diagnostics/text.js";
import type { Filter } from "../config/values/filter-syntax.js";
import { linkDependencies, rankSiblings } from "./dependencies.js";
import { applyFilters, type Enabled } from "./enabling.js";
import { hasMatch, matchFilters } from "./matching.js";
import { type RunOrder, runningOrder, seedOf } from "./order.js";
import { SHARD_SYNTAX, type Shard, toShard } from "./shard-spec.js";
import { enableShard } from "./shards.js";
import { findDuplicates, indexTree, type Node, type Tree } from "./tree.js";
import type { Unit } from "./unit.js";
import { explainFilters } from "./unmatched.js";

/** The fields of a config that `select` reads. */
export interface SelectConfig {
  run_test?: readonly Filter[] | undefined;
  /** 0 keeps the declared order, 1 takes a seed from the clock, and any other number is the seed. */
  random?: number | undefined;
}

export interface Plan extends RunOrder {
  status: "ok";
  tree: Tree;
  /** The enabled units of the whole run, and of this shard. */
  enabled: Enabled;
  enabledInShard: Enabled;
  seed: number;
  warnings: Diagnostic[];
}

export interface PlanError {
  status: "error";
  diagnostics: Diagnostic[];
}

const planError = (diagnostics: Diagnostic[]): PlanError => ({ status: "error", diagnostics });

export function checkedTree(root: Unit): Tree | PlanError {
  let tree: Tree;
  try {
    tree = indexTree(root);
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    return planError([error("limit", thrown.message, "Reduce the nesting.")]);
  }
  const problems = findDuplicates(tree).concat(linkDependencies(tree));
  const cycle = rankSiblings(tree);
  if (cycle) problems.push(cycle);
  return problems.length > 0 ? planError(problems) : tree;
}

export function plan(
  root: Unit,
  config: SelectConfig,
  options: { shard?: Shard | string | undefined },
): Plan | PlanError {
  const shard = options.shard === undefined ? undefined : toShard(options.shard);
  if (options.shard !== undefined && !shard) {
    const message = `the shard ${clip(printableJson(options.shard))} is invalid: expected ${SHARD_SYNTAX}`;
    return planError([error("invalid-value", message)]);
  }
  const tree = checkedTree(root);
  return "status" in tree ? tree : planTree(tree, config, shard);
}

/** What a binary would run with these filters. It may be nothing. */
export function planFor(
  tree: Tree,
  filters: readonly Filter[],
  seed: number,
  matches: Node[][][] = matchFilters(tree, filters),
): Plan {
  const enabled = applyFilters(tree, filters, matches);
  return {
    status: "ok",
    tree,
    enabled,
    enabledInShard: enabled,
    seed,
    warnings: [],
    ...runningOrder(tree, enabled, seed),
  };
}

function planTree(tree: Tree, config: SelectConfig, shard: Shard | undefined): Plan | PlanError {
  const filters = config.run_test ?? [];
  const matches = matchFilters(tree, filters);
  const whole = planFor(tree, filters, seedOf(config.random ?? 0), matches);
  const { enabled, seed } = whole;
  const warnings = explainFilters(tree, filters, (index) => hasMatch(matches[index]!), enabled);
  if (!enabled[0]) return planError(warnings);
  const result = { ...whole, warnings };
  if (!shard) return result;
  const enabledInShard = enableShard(tree, enabled, whole.cases, shard);
  const { cases } = runningOrder(tree, enabledInShard, seed);
  // The first shard reports the skipped cases, so that each is reported once.
  return { ...result, enabledInShard, cases, skipped: shard.index === 1 ? whole.skipped : [] };
}
