// Selects among the cases of several binaries, as if they were one.

import { type Diagnostic, isError, warning } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import type { Filter } from "../config/values/filter-syntax.js";
import { DEFAULT_CASE_OPTIONS } from "../run/options.js";
import { groupsOf, taskOf } from "../run/schedule/groups.js";
import { balance } from "../select/balance.js";
import { narrowPlan } from "../select/cases.js";
import { seedOf } from "../select/order.js";
import { type Plan, type PlanError, plan, planTree, type SelectConfig } from "../select/plan.js";
import { type Shard, toShard } from "../select/shard-spec.js";
import type { Node } from "../select/tree.js";
import { compareStrings } from "../system/collections.js";
import type { Target } from "./binary.js";
import { type Durations, weightsOf } from "./durations.js";
import { SETUP_ERROR } from "./exit-codes.js";
import { matchInBinaries, matching, narrowTarget, withMatchHint } from "./match.js";
import { caseOptions, selectedBy } from "./overrides/cases.js";
import type { ListedProgram } from "./programs.js";
import type { RunConfig } from "./run-table.js";

/** A filter that adds cases must match in some binary. One that takes them away gets a warning. */
function checkFilters(
  listed: readonly ListedProgram[],
  filters: readonly Filter[],
  hasCases: boolean,
): Diagnostic[] {
  if (filters.length === 0) return [];
  const roots = [...new Set(listed.map(({ binary }) => binary.root))];
  const { tree, isMatched, diagnostics } = matchInBinaries(roots, filters, hasCases);
  const isLost = filters.some(({ action }, index) => action !== "disable" && !isMatched(index));
  const unmatched = filters.filter(({ action }, index) => action === "select" && !isMatched(index));
  const hinted = withMatchHint(
    diagnostics,
    unmatched,
    tree,
    listed.map(({ location }) => location.name),
  );
  return isLost && hasCases
    ? hinted.map((each) => ({ ...each, severity: "error", code: "no-match" }))
    : hinted;
}

/** The split depends on the names alone, and not on the order in which the binaries are given. */
function inShard(
  targets: readonly Target[],
  { index, count }: Shard,
  weightOf: (node: Node) => number = () => 1,
): Target[] {
  const groups = targets
    .toSorted((a, b) => compareStrings(a.name ?? "", b.name ?? ""))
    .flatMap((target) => groupsOf(target).map((group) => ({ target, group })));
  const shards = balance(
    groups.map(({ group }) => group.reduce((sum, node) => sum + weightOf(node), 0)),
    count,
  );
  const assigned = groups.filter((_, at) => shards[at] === index - 1);
  return targets.map((target) => {
    const cases = assigned.flatMap((each) => (each.target === target ? each.group : []));
    // One shard has the skipped cases: the one that runs the binary whole, or else the first.
    const whole = groups.findIndex(
      (each) => each.target === target && taskOf(target, each.group).options.isolation === "binary",
    );
    const skipped = (shards[whole] ?? 0) === index - 1 ? target.plan.skipped : [];
    return { ...target, plan: { ...narrowPlan(target.plan, cases), skipped } };
  });
}

export function targetOf(
  { location, binary, overrides, defaults: programDefaults, test, delegate }: ListedProgram,
  planned: Plan,
  filters: readonly Filter[],
  { isolate: isolation, timeout: timeoutMs = 0, retries }: RunConfig,
): Target {
  const defaults = { ...DEFAULT_CASE_OPTIONS, isolation, timeoutMs, retries, ...programDefaults };
  const optionsOf = caseOptions(planned.tree, defaults, overrides);
  const [program, processTimeoutMs] = [test?.program ?? location.file, test?.timeoutMs];
  return {
    name: location.name,
    location,
    program,
    binary,
    plan: planned,
    filters,
    optionsOf,
    processTimeoutMs,
    delegate,
  };
}

export function planProgram(
  { tree, binary }: ListedProgram,
  config: SelectConfig,
): Plan | PlanError {
  return tree ? planTree(tree, config) : plan(binary.root, config, {});
}

const selects = ({ action }: Filter): boolean => action === "select";

/** Returns undefined if the filters select nothing in this binary. `random` must already be a seed. */
export function planOne(program: ListedProgram, settings: RunConfig): Target | undefined {
  const { test, delegate } = program;
  if (delegate) {
    const result = settings.run_test.some(selects) ? undefined : planProgram(program, {});
    return result?.status === "ok" ? targetOf(program, result, [], settings) : undefined;
  }
  const filters = test?.filters[0] ? test.filters : settings.run_test;
  const result = planProgram(program, {
    run_test: filters,
    random: settings.random || test?.random,
  });
  if (result.status === "ok") {
    const target = targetOf(program, result, filters, settings);
    if (filters === settings.run_test) return target;
    // Our filters can only narrow those of the test.
    const selected = selectedBy(
      result.tree,
      settings.run_test.filter(({ action }) => action !== "enable"),
    );
    return narrowTarget(target, ({ id }) => selected[id] === 1);
  }
  const isUnselected = result.diagnostics.every(
    (each) => each.code === "no-match" || !isError(each),
  );
  if (isUnselected && filters.length > 0) return undefined;
  const { name } = program.location;
  return exitWith(
    SETUP_ERROR,
    result.diagnostics.map((each) => ({ ...each, message: `${name}: ${each.message}` })),
  );
}

export function planAll(
  listed: readonly ListedProgram[],
  settings: RunConfig,
  durations: Durations,
): { targets: Target[]; warnings: Diagnostic[] } {
  const { run_test: filters, shard } = settings;
  const seeded = { ...settings, random: seedOf(settings.random) };
  const filtered = listed.flatMap((program) => planOne(program, seeded) ?? []);
  const warnings = checkFilters(listed, filters, filtered.length > 0);
  if (warnings.some(isError)) exitWith(SETUP_ERROR, warnings);
  const leftOut = listed.flatMap(
    ({ delegate, tree }) => (delegate && tree?.slice(1).filter(({ enabled }) => enabled)) || [],
  );
  if (leftOut[0] && filters.some(selects)) {
    const tests = leftOut[1] ? `${leftOut.length} tests` : "1 test";
    warnings.push(
      warning(
        "no-match",
        `the filter leaves out ${tests} that ctest would run`,
        "To select those too, use match or ctest_args.",
      ),
    );
  }
  const targets = matching(filtered, settings.match);
  if (shard === undefined) return { targets, warnings };
  const weightOf = weightsOf(durations, targets);
  if (durations.size > 0 && !weightOf)
    warnings.push(
      warning(
        "no-match",
        "durations: the files have none of these test cases, so the shards are balanced by count",
      ),
    );
  return { targets: inShard(targets, toShard(shard)!, weightOf), warnings };
}
