// Matches filters, and the regular expression of `match`, against the tests of several binaries.

import { type Diagnostic, error } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import { safeJoinForUser } from "../config/diagnostics/shell.js";
import { errorSummary, quoted } from "../config/diagnostics/text.js";
import { type Filter, formatFilter } from "../config/values/filter-syntax.js";
import { caseLabel } from "../run/results.js";
import { narrowPlan, withDependencies } from "../select/cases.js";
import { matchFilters } from "../select/matching.js";
import { planTree } from "../select/plan.js";
import { shardFilters } from "../select/shard-filter.js";
import type { Node, Tree } from "../select/tree.js";
import { indexTree } from "../select/tree.js";
import type { Unit } from "../select/unit.js";
import { explainFilters } from "../select/unmatched.js";
import type { Target } from "./binary.js";
import { SETUP_ERROR } from "./exit-codes.js";

/** As a filter would, it keeps the wanted cases and their dependencies. Undefined if there are none. */
export function narrowTarget(
  target: Target,
  isWanted: (node: Node) => boolean,
): Target | undefined {
  const { plan } = target;
  const cases = withDependencies(plan, plan.cases.filter(isWanted));
  if (cases.length === 0) return undefined;
  if (cases.length === plan.cases.length) return target;
  const part = narrowPlan(plan, cases);
  const filters = shardFilters(part, target.filters);
  const result = filters && planTree(plan.tree, { run_test: filters, random: plan.seed });
  return filters && result?.status === "ok"
    ? { ...target, plan: result, filters }
    : { ...target, plan: part };
}

function patternOf(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (thrown) {
    const hint = "To match a character such as ( or * itself, put a backslash before it.";
    return exitWith(SETUP_ERROR, [error("invalid-value", `match: ${errorSummary(thrown)}`, hint)]);
  }
}

export function matching(targets: Target[], text: string | undefined): Target[] {
  if (text === undefined) return targets;
  const pattern = patternOf(text);
  const found = targets.flatMap(
    (target) =>
      narrowTarget(target, ({ path }) => pattern.test(caseLabel(target.name, path))) ?? [],
  );
  if (found.length > 0) return found;
  const message = `match: ${quoted(text)} matches none of the selected test cases`;
  return exitWith(SETUP_ERROR, [
    error("no-match", message, "Use --list without match to see their names."),
  ]);
}

/** Adds a hint to the first diagnostic, if one of the filters is a part of a name. */
export function withMatchHint(
  [first, ...others]: readonly Diagnostic[],
  unmatched: readonly Filter[],
  tree: Tree,
  names: readonly string[],
): Diagnostic[] {
  const isPart = (text: string): boolean =>
    names.some((name) => name.includes(text)) || tree.some(({ path }) => path.includes(text));
  const part = unmatched.map(formatFilter).find(isPart);
  if (!first || part === undefined) return first ? [first, ...others] : [];
  const flag = safeJoinForUser([`--match=${part.replace(/[\\^$.|?*+()[\]{}]/g, "\\$&")}`]);
  const hint = `${first.hint ? `${first.hint} ` : ""}To select by a part of the name, use ${flag}`;
  return [{ ...first, hint }, ...others];
}

export interface FilterMatches {
  tree: Tree;
  isMatched(index: number): boolean;
  /** A warning for each filter that matches nothing. Without `hasCases`, an error comes first. */
  diagnostics: Diagnostic[];
}

/** Checks filters against the tests of several binaries, as if they were one. */
export function matchInBinaries(
  roots: readonly Unit[],
  filters: readonly Filter[],
  hasCases: boolean,
): FilterMatches {
  const tree = indexTree({ name: "", children: roots.flatMap(({ children = [] }) => children) });
  const matches = matchFilters(tree, filters);
  const isMatched = (index: number): boolean => matches[index]!.some((list) => list[0]);
  const diagnostics = explainFilters(tree, filters, isMatched, Uint8Array.of(hasCases ? 1 : 0));
  return { tree, isMatched, diagnostics };
}
