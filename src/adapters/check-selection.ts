// Checks the selection, so that a run of no tests never passes by accident.

import { type Diagnostic, error, isError, warning } from "../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../config/diagnostics/format.js";
import { listOf, quoted } from "../config/diagnostics/text.js";
import { type Filter, formatFilter } from "../config/values/filter-syntax.js";
import type { Node } from "../select/tree.js";
import { nothingToRun, unmatchedFilters } from "../select/unmatched.js";
import type { Match, Term } from "./match-tests.js";
import type { Runner } from "./runner.js";
import { ERROR_EXIT_CODE, type Settings } from "./settings.js";
import type { RunnerUnit } from "./units.js";

type RunnerNode = Node<RunnerUnit>;

const RUNNER_FILTERS = { Mocha: "--grep or --fgrep", Vitest: "-t, a tag filter or a line number" };

function selectedIn({ tree, enabled }: Match, nodes: readonly RunnerNode[]): RunnerUnit[] {
  return nodes
    .flatMap(({ id, end }) => tree.slice(id, end))
    .filter(({ id, children }) => enabled[id] && !children)
    .map(({ unit }) => unit);
}

function isEverything(filter: Filter): boolean {
  return formatFilter(filter) === "*";
}

/** Groups a filter's matches by path. A label or a wildcard gives a single group. */
function namedGroups({ filter, nodes, isPasted }: Term): [name: string, nodes: RunnerNode[]][] {
  const text = formatFilter(filter);
  if (isPasted || "label" in filter || text.includes("*")) return [[text, nodes]];
  const paths = new Set(nodes.map(({ path }) => path));
  return Array.from(paths, (path) => [path, nodes.filter((node) => node.path === path)]);
}

function excludedByOnly(match: Match): Diagnostic[] {
  const groups = match.terms
    .filter(({ filter }) => filter.action === "select")
    .flatMap(namedGroups);
  return groups.flatMap(([name, nodes]) => {
    const tests = selectedIn(match, nodes).filter(({ excludedBy }) => excludedBy !== "skip");
    const isExcluded = tests.length > 0 && tests.every(({ excludedBy }) => excludedBy === "only");
    if (!isExcluded || name === "*") return [];
    const message = `${quoted(name)} is selected, but will not run because another test has .only`;
    return error("no-match", message, "Remove the .only, or select the test that has it.");
  });
}

function noTestsError(diagnostic: Diagnostic, { allowsNoTests }: Settings): Diagnostic {
  return allowsNoTests ? { ...diagnostic, severity: "warning" } : diagnostic;
}

/** Reports when our filters and the runner's own each select tests, but none in common. */
function nothingInCommon(match: Match, settings: Settings): Diagnostic[] {
  const { runner } = settings;
  const selected = selectedIn(match, [match.tree[0]]);
  const exclusions = new Set(selected.map(({ excludedBy }) => excludedBy));
  const wouldRun = match.tree.some(({ unit, children }) => !children && !unit.excludedBy);
  if (selected.length === 0 || exclusions.has(undefined) || !wouldRun) return [];
  if (exclusions.has("only")) {
    const message = "none of the selected tests will run, because another test has .only";
    return [error("no-match", message, "Remove the .only, or select the test that has it.")];
  }
  if (!exclusions.has("filter"))
    return [warning("skipped", "every selected test is marked as skipped")];
  const message = `${runner}'s own filter (${RUNNER_FILTERS[runner]}) excludes every selected test`;
  return [noTestsError(error("no-match", message, "Remove one of the two filters."), settings)];
}

/** Whether a run_test value is a test's own name, in which case its punctuation is not a typo. */
function isName(text: string | undefined, allTerms: readonly Term[]): boolean {
  const terms = allTerms.filter((term) => term.text === text);
  const isPath = ({ filter, nodes }: Term): boolean =>
    nodes.some(({ path }) => path === formatFilter({ ...filter, action: "select" }));
  return terms.some(({ isPasted }) => isPasted) || (terms.length > 0 && terms.every(isPath));
}

export function checkSelection(match: Match, settings: Settings): Diagnostic[] {
  const { tree, terms, enabled } = match;
  if (terms.length === 0 && settings.filterProblems.length === 0) return [];
  const problems = settings.filterProblems.filter(({ origin }) => !isName(origin?.text, terms));
  if (problems.some(isError)) return problems;

  // The runner decides whether a project without tests is an error.
  const namesNoTest = terms.every(
    ({ filter }) => filter.action !== "select" || isEverything(filter),
  );
  if (!tree[0].hasCases && namesNoTest) return problems;

  // A comma in a pasted title separates no alternatives.
  const filters = terms.flatMap(({ filter, isPasted, nodes }) =>
    isPasted && nodes[0] ? [] : filter,
  );
  const unmatched = unmatchedFilters([tree], filters);
  if (!enabled[0] && !unmatched.some(isError))
    unmatched.push(
      nothingToRun(
        tree,
        terms.map(({ filter }) => filter),
      ),
    );
  const hiddenByOnly = excludedByOnly(match);
  const excluded = hiddenByOnly.length > 0 ? hiddenByOnly : nothingInCommon(match, settings);
  return [...problems, ...unmatched.map((each) => noTestsError(each, settings)), ...excluded];
}

export function planMismatch(names: readonly string[], what: string, hint?: string): Diagnostic[] {
  return names.length > 0 ? [error("off-plan", `${what}: ${listOf(names, "and")}`, hint)] : [];
}

/** Compares what the workers selected, file by file, with the selection for the whole tree. */
export function checkWorkers({ tree, enabled }: Match): Diagnostic[] {
  const tests = tree.filter(
    ({ children, unit }) => !children && !unit.excludedBy && unit.isLeftOut !== undefined,
  );
  const namesOf = (isLeftOut: boolean): string[] =>
    tests
      .filter(({ id, unit }) => unit.isLeftOut === isLeftOut && Boolean(enabled[id]) === isLeftOut)
      .map(({ path }) => path);
  const hint =
    'A filter matches a test title in one file, but is read as several filters in another. In the filter, replace each of : * @ + ! / , in the title with "_".';
  return [
    ...planMismatch(namesOf(true), "these tests were selected, but did not run", hint),
    ...planMismatch(namesOf(false), "these tests ran, but were not selected", hint),
  ];
}

/** Fails a process that would exit with 0 although our settings were never applied. */
export function failUnlessApplied(runner: Runner, isApplied: () => boolean): void {
  process.once("exit", (code) => {
    if (code !== 0 || process.exitCode || isApplied()) return;
    const message = `${runner} exited before runparams could apply its settings`;
    const hint = `Use a supported version of ${runner}, and start it as the runparams manual describes.`;
    printDiagnostics([error("off-plan", message, hint)]);
    process.exitCode = ERROR_EXIT_CODE;
  });
}
