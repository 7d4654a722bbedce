import { type Diagnostic, error, MAX_SHOWN, warning } from "../config/diagnostics/diagnostic.js";
import { quoteForUser } from "../config/diagnostics/shell.js";
import { suggest } from "../config/diagnostics/suggest.js";
import { clip, listOf, quoted } from "../config/diagnostics/text.js";
import { type Filter, formatFilter } from "../config/values/filter-syntax.js";
import type { Enabled } from "./enabling.js";
import { labelsOf } from "./listing.js";
import { hasMatch, matchFilters } from "./matching.js";
import { PathFinder } from "./path-finder.js";
import { indexTree, type Node, type Tree } from "./tree.js";

/** The most filters that are tried as pieces of one C++ name that contains colons. */
const MAX_PIECES = 12;

const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|c|cc|cpp|cxx)$/;

function use(filter: Filter): string {
  return quoteForUser(clip(formatFilter(filter), 300));
}

function pathFilter({ action }: Filter, path: string): Filter {
  return { action, path: path.split("/").map((name) => [name]) };
}

function labelHint(
  filter: Filter & { label: string },
  labels: readonly string[],
  finder: PathFinder,
): string {
  const [label] = suggest(filter.label, labels);
  if (label !== undefined) return `Use ${use({ ...filter, label })}`;
  const unit = finder.findByName([[filter.label]]);
  if (unit) return `That is a name, not a label: use ${use(pathFilter(filter, unit.path))}`;
  return labels[0] ? `The labels are ${listOf(labels, "and")}.` : "No test has a label.";
}

function namesOf(nodes: readonly Node[]): string[] {
  return [...new Set(nodes.map((node) => node.name))];
}

/** Other runners take files on the command line, so people try them as filters. */
function fileHint({ action }: Filter, typed: string, tree: Tree): string | undefined {
  if (!SOURCE_FILE.test(typed)) return undefined;
  const ending = `/${typed.replace(/^\.\//, "")}`;
  const inFile = tree[0].children?.filter(({ unit }) => `/${unit.file}`.endsWith(ending)) ?? [];
  const cause = "That is a file, but filters match the names of suites and tests";
  if (inFile.length === 0) return `${cause}.`;
  return `${cause}: use ${use({ action, path: [namesOf(inFile)] })}`;
}

function pathHint(
  filter: Filter & { path: string[][] },
  labels: readonly string[],
  finder: PathFinder,
): string {
  const typed = filter.path.map((level) => level.join(",")).join("/");
  const aboutFile = fileHint(filter, typed, finder.tree);
  if (aboutFile && !finder.findByName(filter.path)) return aboutFile;
  if (labels.includes(typed) && !finder.findByName(filter.path)) {
    return `That is a label: use ${use({ action: filter.action, label: typed })}`;
  }
  const path = finder.nearest(filter.path);
  if (path === undefined) {
    const names = namesOf(finder.tree[0].children ?? []);
    return names[0] ? `A path must start with ${listOf(names)}.` : "The tree is empty.";
  }
  const fix = use(pathFilter(filter, path));
  if (!path.endsWith(`/${typed}`)) return `Use ${fix}`;
  return `${quoted(typed)} is inside ${quoted(path.slice(0, -typed.length - 1))}: use ${fix}`;
}

/** Finds a name that its colons split into several filters. Returns their count and its path. */
function rejoin(
  pieces: readonly Filter[],
  finder: PathFinder,
): [count: number, path: string] | undefined {
  for (let count = pieces.length; count > 1; count--) {
    const text = pieces.slice(0, count).map(formatFilter).join(":").slice(0, 2000);
    const unit = finder.findByName(text.split("/").map((name) => [name]));
    if (unit) return [count, unit.path];
  }
  return undefined;
}

function explainUnmatched(
  tree: Tree,
  filters: readonly Filter[],
  isMatched: (index: number) => boolean,
): { action: Filter["action"]; diagnostic: Diagnostic }[] {
  const found: { action: Filter["action"]; diagnostic: Diagnostic }[] = [];
  const finder = new PathFinder(tree);
  let labels: string[] | undefined;
  for (let index = 0; index < filters.length; index++) {
    if (isMatched(index)) continue;
    const filter = filters[index]!;
    let text = formatFilter(filter);
    let hint: string | undefined;
    if (found.length < MAX_SHOWN) {
      labels ??= labelsOf(tree);
      let end = index + 1;
      while (end < Math.min(filters.length, index + MAX_PIECES) && !isMatched(end)) end++;
      const [count, path] = rejoin(filters.slice(index, end), finder) ?? [1];
      text = filters
        .slice(index, index + count)
        .map(formatFilter)
        .join(":");
      index += count - 1;
      if (path)
        hint = `In a filter, each of : * @ + ! / , in a name must be written as "_": use ${use(pathFilter(filter, path))}`;
      else
        hint =
          "label" in filter ? labelHint(filter, labels, finder) : pathHint(filter, labels, finder);
    }
    const diagnostic = warning(
      "unmatched-filter",
      `the filter ${quoted(text)} matches nothing`,
      hint,
    );
    found.push({ action: filter.action, diagnostic });
  }
  return found;
}

export function nothingToRun(tree: Tree, filters: readonly Filter[]): Diagnostic {
  if (!tree[0].hasCases)
    return error("no-match", "there are no test cases", "Check that the tests are loaded.");
  if (filters.length === 0)
    return error(
      "no-match",
      "every test case is disabled",
      "Use the filter * to run disabled tests too.",
    );
  return error(
    "no-match",
    "the filters exclude every test case",
    'A filter that starts with "!" takes priority, whatever its position.',
  );
}

/** Returns a warning for each unmatched filter, preceded by an error if no case is enabled. */
export function explainFilters(
  tree: Tree,
  filters: readonly Filter[],
  isMatched: (index: number) => boolean,
  enabled: Enabled,
): Diagnostic[] {
  const unmatched = explainUnmatched(tree, filters, isMatched);
  if (enabled[0]) return unmatched.map(({ diagnostic }) => diagnostic);
  // An unmatched selecting filter is the cause, so it becomes the error.
  const causes = unmatched
    .filter(({ action }) => action === "select")
    .map(({ diagnostic: { message, hint } }) => error("no-match", message, hint));
  const others = unmatched.filter(({ action }) => action !== "select");
  const errors = causes.length > 0 ? causes : [nothingToRun(tree, filters)];
  return errors.concat(others.map(({ diagnostic }) => diagnostic));
}

/** `s/a,b` gives `s/a` and `s/b`. */
function alternativesOf(filter: Filter): Filter[] {
  if (!("path" in filter) || filter.action === "disable") return [];
  const { action, path } = filter;
  return path.flatMap((level, depth) =>
    level[1] ? level.map((name) => ({ action, path: path.with(depth, [name]) })) : [],
  );
}

/**
 * An error for each filter, or alternative of one, that would add cases and matches in none of the
 * trees. An exclusion that matches nothing gets a warning.
 */
export function unmatchedFilters(trees: readonly Tree[], filters: readonly Filter[]): Diagnostic[] {
  const unmatchedOf = (tried: readonly Filter[]): Filter[] => {
    const matches = tried[0] ? trees.map((tree) => matchFilters(tree, tried)) : [];
    return tried.filter((_, at) => !matches.some((each) => hasMatch(each[at]!)));
  };
  const whole = new Set(unmatchedOf(filters));
  const unmatched = [
    ...whole,
    ...unmatchedOf(filters.filter((each) => !whole.has(each)).flatMap(alternativesOf)),
  ];
  if (unmatched.length === 0) return [];
  const joined = trees[1]
    ? indexTree({ name: "", children: trees.flatMap(([root]) => root.unit.children ?? []) })
    : trees[0]!;
  return explainUnmatched(joined, unmatched, () => false).map(
    ({ action, diagnostic: { message, hint }, diagnostic }) =>
      action === "disable" ? diagnostic : error("no-match", message, hint),
  );
}
