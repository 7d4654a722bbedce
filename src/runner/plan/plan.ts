// Selects among the cases of several binaries, as if they were one.

import { isError } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { errorSummary, listOf, quoted } from "../../config/diagnostics/text.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { narrowPlan, withDependencies } from "../../select/cases.js";
import { planFor } from "../../select/plan.js";
import type { Node } from "../../select/tree.js";
import { nothingToRun, unmatchedFilters } from "../../select/unmatched.js";
import { type Binary, caseLabel } from "../binary.js";
import { SETUP_ERROR, setupError } from "../process/exit.js";
import type { Settings } from "../settings.js";
import { selectedBy } from "./overrides/cases.js";

export function withOnlyFilters(binary: Binary, filters: readonly Filter[]): Binary {
  const { tree, seed } = binary.plan;
  return { ...binary, filters, plan: planFor(tree, filters, seed) };
}

/** The user's filters can only narrow those that a test of a build has itself. */
export function withFilters(binary: Binary, filters: readonly Filter[]): Binary {
  if (filters.length === 0) return binary;
  if (binary.filters.length === 0) return withOnlyFilters(binary, filters);
  const selected = selectedBy(
    binary.plan.tree,
    filters.filter(({ action }) => action !== "enable"),
  );
  return narrowed(binary, ({ id }) => selected[id] === 1);
}

export function hasCases({ plan }: Binary): boolean {
  return plan.cases.length + plan.skipped.length > 0;
}

/** As a filter would, it keeps the wanted cases and their dependencies. */
export function narrowed(binary: Binary, isWanted: (node: Node) => boolean): Binary {
  const { plan } = binary;
  const cases = withDependencies(plan, plan.cases.filter(isWanted));
  if (cases[0] && cases.length === plan.cases.length) return binary;
  return { ...binary, plan: { ...narrowPlan(plan, cases), skipped: [] } };
}

/** A filter that adds cases must match in some binary. */
export function checkFilters(
  binaries: readonly Binary[],
  filters: readonly Filter[],
  { report }: Settings,
): void {
  const diagnostics = unmatchedFilters(
    binaries.map(({ plan }) => plan.tree),
    filters,
  );
  if (diagnostics.some(isError)) exitWith(SETUP_ERROR, diagnostics);
  report(diagnostics);
}

/** Keeps the cases that the regular expression of `match` selects. */
export function matching(binaries: readonly Binary[], text: string | undefined): readonly Binary[] {
  if (text === undefined) return binaries;
  let pattern: RegExp;
  try {
    pattern = new RegExp(text);
  } catch (thrown) {
    setupError(
      "invalid-value",
      `match: ${errorSummary(thrown)}`,
      "To match a character such as ( or * itself, put a backslash before it.",
    );
  }
  const found = binaries.map((binary) =>
    narrowed(binary, ({ path }) => pattern.test(caseLabel(binary.name, path))),
  );
  if (found.some(hasCases)) return found.filter(hasCases);
  setupError(
    "no-match",
    `match: ${quoted(text)} matches none of the selected test cases`,
    "Use --list without match to see their names.",
  );
}

/** Leaves out the binaries of which the filters select nothing. */
export function nonEmpty(planned: readonly Binary[], filters: readonly Filter[]): Binary[] {
  const found = planned.filter(hasCases);
  return found[0] ? found : exitWith(SETUP_ERROR, [nothingToRun(planned[0]!.plan.tree, filters)]);
}

/** Applies the filters and `match`. */
export function planAll(listed: readonly Binary[], settings: Settings): readonly Binary[] {
  const { run_test: filters, match } = settings.config;
  // Boost.Test itself fails a binary that has nothing to run.
  const errors = (filters[0] ? [] : listed.filter((binary) => !hasCases(binary))).map(
    ({ name, plan }) => {
      const diagnostic = nothingToRun(plan.tree, []);
      return { ...diagnostic, message: caseLabel(name, diagnostic.message) };
    },
  );
  if (errors[0]) exitWith(SETUP_ERROR, errors);
  checkFilters(listed, filters, settings);
  return matching(
    nonEmpty(
      listed.map((binary) => withFilters(binary, filters)),
      filters,
    ),
    match,
  );
}

/** Node can hand a program only valid UTF-8, so no filter of ours could name these cases. */
export function rejectGarbled({ isGarbled, plan }: Binary): void {
  const garbled = isGarbled
    ? plan.cases.flatMap(({ path }) => (path.includes("\ufffd") ? path : []))
    : [];
  if (garbled.length === 0) return;
  const message = `the name of ${listOf(garbled, "and")} is not UTF-8, so its result cannot be read`;
  setupError("inexpressible", message, "Register it under a name in UTF-8, or use exec.");
}
