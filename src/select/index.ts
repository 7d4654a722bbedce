import type { Diagnostic } from "../config/diagnostics/diagnostic.js";
import { plan, type SelectConfig } from "./plan.js";
import type { Shard } from "./shard-spec.js";
import type { CaseOf, Unit } from "./unit.js";

export { listContent, listLabels } from "./listing.js";
export type { Unit } from "./unit.js";

/** The test cases to run, or the errors that prevent a run. */
export type Selection<Case = Unit> =
  | {
      status: "ok";
      /** In running order. Each path is spelled as in a filter. */
      cases: { path: string; unit: Case }[];
      /** The enabled cases that cannot run because a dependency does not. */
      skipped: { path: string; unit: Case; reason: string }[];
      /** Pass this as `random` to get the same order again. */
      seed: number;
      warnings: Diagnostic[];
    }
  | { status: "error"; diagnostics: Diagnostic[] };

/** Selects and orders the cases of a tree as Boost.Test would. A shard is `{ index, count }` or "2/4". */
export function select<Root extends Unit>(
  root: Root,
  config: SelectConfig,
  options: { shard?: Shard | string | undefined } = {},
): Selection<CaseOf<Root>> {
  const result = plan(root, config, { shard: options.shard });
  if (result.status === "error") return result;
  type Case = CaseOf<Root>;
  return {
    status: "ok",
    cases: result.cases.map(({ path, unit }) => ({ path, unit: unit as Case })),
    skipped: result.skipped.map(({ node, reason }) => ({
      path: node.path,
      unit: node.unit as Case,
      reason,
    })),
    seed: result.seed,
    warnings: result.warnings,
  };
}
