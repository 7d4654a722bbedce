import type { Enabled } from "./enabling.js";
import { runningOrder } from "./order.js";
import type { Plan } from "./plan.js";
import { enabledSet, enablePart } from "./shards.js";
import type { Node } from "./tree.js";

export function ancestry(node: Node): Node[] {
  return node.parent ? [...ancestry(node.parent), node] : [node];
}

/** A test case, including what it inherits from its suites. */
export interface CaseInfo {
  path: string;
  labels: string[];
  file?: string;
  line?: number;
  /** In seconds. */
  timeout?: number;
  dependsOn?: string[];
}

export function caseInfo(node: Node): CaseInfo {
  const ancestors = ancestry(node);
  const { file, line } = node.unit;
  const timeouts = ancestors.flatMap(({ unit }) => unit.timeout || []);
  const dependencies = new Set(
    ancestors.flatMap(({ dependencies = [] }) => dependencies.map(({ path }) => path)),
  );
  return {
    path: node.path,
    labels: [...new Set(ancestors.flatMap(({ unit }) => unit.labels ?? []))],
    ...(file && { file }),
    ...(line !== undefined && { line }),
    ...(timeouts.length > 0 && { timeout: Math.min(...timeouts) }),
    ...(dependencies.size > 0 && { dependsOn: [...dependencies] }),
  };
}

export function dependenciesOf({ tree, enabled }: Plan, node: Node): Node[] {
  const dependencies = ancestry(node).flatMap(({ dependencies = [] }) => dependencies);
  return dependencies.flatMap(({ id, end }) =>
    tree.slice(id, end).filter((each) => !each.children && enabled[each.id]),
  );
}

/** Adds the transitive dependencies that are in the plan. Cases that it skips come last. */
export function withDependencies(plan: Plan, cases: readonly Node[]): Node[] {
  if (cases.length === 0) return [];
  const all = new Set(cases);
  for (const node of all) for (const dependency of dependenciesOf(plan, node)) all.add(dependency);
  if (all.size === 1) return [...all];
  return plannedCases(plan).filter((node) => all.has(node));
}

/** The cases that run in any shard. */
function allRunning({ tree, enabled }: Plan): Enabled {
  if (!tree.some(({ dependencies }) => dependencies)) return enabled;
  return enabledSet(tree, runningOrder(tree, enabled, 0).cases);
}

/** Skipped cases in suites where nothing runs. A binary still runs the fixtures of those suites. */
export function casesOfSkippedSuites(plan: Plan): Node[] {
  const running = plan.skipped.length > 0 ? allRunning(plan) : [];
  return plan.skipped.map(({ node }) => node).filter(({ parent }) => parent && !running[parent.id]);
}

/**
 * The skipped cases that a binary must still be asked to run. Besides `casesOfSkippedSuites`, these
 * are the cases that depend on a skipped one, with their dependencies: if a precondition skips the
 * suite around that one, Boost.Test never marks it as skipped, and runs its dependents.
 */
export function skippedCasesToCheck(plan: Plan): Node[] {
  const skipped = plan.skipped.map(({ node }) => node);
  const mayRun = new Set<Node>();
  const isInSuite = new Set(skipped.filter(({ depth }) => depth > 1));
  for (const node of skipped) {
    const needsDisabled = ancestry(node).some(({ dependencies }) =>
      dependencies?.some(({ id }) => !plan.enabled[id]),
    );
    if (
      !needsDisabled &&
      dependenciesOf(plan, node).some((each) => isInSuite.has(each) || mayRun.has(each))
    )
      mayRun.add(node);
  }
  const needed = new Set([...casesOfSkippedSuites(plan), ...withDependencies(plan, [...mayRun])]);
  return skipped.filter((node) => needed.has(node));
}

export function narrowPlan(plan: Plan, cases: readonly Node[]): Plan {
  const { tree, enabled, seed } = plan;
  const enabledInShard = enablePart(tree, enabled, allRunning(plan), cases);
  return { ...plan, enabledInShard, cases: runningOrder(tree, enabledInShard, seed).cases };
}

/** The cases that run, followed by those that a dependency is expected to skip. */
export function plannedCases({ cases, skipped }: Plan): Node[] {
  return cases.concat(skipped.map(({ node }) => node));
}
