// Warns about disabled cases that a filter enables without naming them.

import { type Diagnostic, warning } from "../config/diagnostics/diagnostic.js";
import { quoteForUser } from "../config/diagnostics/shell.js";
import { clip, listOf } from "../config/diagnostics/text.js";
import { type Filter, formatFilter } from "../config/values/filter-syntax.js";
import { ancestry } from "./cases.js";
import { matchFilters } from "./matching.js";
import type { Plan } from "./plan.js";
import type { Node } from "./tree.js";

function hasWildcard(filter: Filter): boolean {
  return (
    "path" in filter && filter.path.some((level) => level.some((pattern) => pattern.includes("*")))
  );
}

/** The disabled cases that run because a filter matches their suite, or has a wildcard. */
function implicitlyEnabled({ tree, enabled }: Plan, filters: readonly Filter[]): Node[] {
  const disabled = tree.filter((node) => !node.children && !node.enabled && enabled[node.id]);
  if (disabled.length === 0) return [];
  const matched = new Set<Node>();
  const named = new Set<Node>();
  for (const [index, lists] of matchFilters(tree, filters).entries()) {
    const filter = filters[index]!;
    if (filter.action === "disable") continue;
    // Naming a disabled unit, or using "+", enables it on purpose.
    const isExplicit = (node: Node): boolean =>
      filter.action === "enable" || (!node.enabled && !hasWildcard(filter));
    for (const node of lists.flat()) (isExplicit(node) ? named : matched).add(node);
  }
  return disabled.filter((node) => {
    const ancestors = ancestry(node);
    return (
      ancestors.some((each) => matched.has(each)) && !ancestors.some((each) => named.has(each))
    );
  });
}

export function disabledCaseWarning(
  plan: Plan,
  filters: readonly Filter[],
): Diagnostic | undefined {
  const cases = implicitlyEnabled(plan, filters);
  if (cases.length === 0) return undefined;
  const isImplicit = new Set(cases);
  const hasOnlyThose = ({ id, end }: Node): boolean =>
    plan.tree
      .slice(id, end)
      .every((node) => node.children || isImplicit.has(node) || !plan.enabled[node.id]);
  const suites = new Set(cases.flatMap((node) => ancestry(node).slice(1, -1)));
  const whole = new Set([...suites].filter((suite) => !suite.enabled && hasOnlyThose(suite)));
  const outermost = new Set(
    cases.map((node) => ancestry(node).find((each) => whole.has(each)) ?? node),
  );
  const fix = [
    ...filters.map(formatFilter),
    ...Array.from(outermost, ({ path }) => `!${path}`),
  ].join(":");
  const paths = listOf(
    cases.map(({ path }) => path),
    "and",
  );
  const [subject, object] = cases.length > 1 ? ["cases", "them"] : ["case", "it"];
  const message = `the filters also enable the disabled ${subject} ${paths}`;
  return warning(
    "disabled-case",
    message,
    `To keep ${object} disabled, use ${quoteForUser(clip(fix, 2000))}`,
  );
}
