// Applies the filters, the shard and the order to Mocha's loaded tests.

import { relative, resolve } from "node:path";
import { isError } from "../../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { ancestry } from "../../select/cases.js";
import { runningOrder } from "../../select/order.js";
import type { Shard } from "../../select/shard-spec.js";
import { compareStrings } from "../../system/collections.js";
import { checkSelection } from "../check-selection.js";
import { printListing } from "../listing.js";
import { type Match, matchTests } from "../match-tests.js";
import { ERROR_EXIT_CODE, emptyShardWarning, type Settings } from "../settings.js";
import { type Exclusion, type RunnerUnit, unitFromTitle } from "../units.js";
import { watchAdditions } from "./additions.js";
import type { Mocha, Options, Suite, Test } from "./api.js";
import { eachSuite, isExcludedByGrep, testsIn } from "./api.js";

type TestsByUnit = Map<RunnerUnit, Test>;

function unitsIn(suite: Suite, tests: TestsByUnit): RunnerUnit[] {
  const cases = suite.tests.map((test) => {
    const unit = { ...unitFromTitle(test.title), file: test.file };
    tests.set(unit, test);
    return unit;
  });
  const suites = suite.suites.map((inner) => ({
    ...unitFromTitle(inner.title),
    file: inner.file,
    children: unitsIn(inner, tests),
  }));
  return [...cases, ...suites];
}

/** Applies `.only` now instead of at the start of the run, and returns the remaining tests. */
function applyOnly(root: Suite): Set<Test> {
  if (root.hasOnly()) root.filterOnly();
  eachSuite(root, (suite) => {
    suite._onlyTests = [];
    suite._onlySuites = [];
  });
  return new Set(testsIn(root));
}

function exclusionOf(test: Test, leftByOnly: Set<Test>, options: Options): Exclusion | undefined {
  if (test.isPending()) return "skip";
  if (!leftByOnly.has(test)) return "only";
  return isExcludedByGrep(test, options) ? "filter" : undefined;
}

/** Empty suites are kept, because a hook may add tests to them. Otherwise Mocha ignores them. */
function keepTests(root: Suite, tests: readonly Test[]): void {
  const kept = new Set(tests);
  eachSuite(root, (suite) => {
    suite.tests = suite.tests.filter((test) => kept.has(test));
  });
}

/** Each suite is sorted by the position of its first test. */
function sortTests(root: Suite, tests: readonly Test[]): void {
  const positions = new Map<Test, number>();
  for (const [position, test] of tests.entries()) {
    for (let item: Test | undefined = test; item && !positions.has(item); item = item.parent) {
      positions.set(item, position);
    }
  }
  const positionOf = (item: Test): number => positions.get(item) ?? tests.length;
  eachSuite(root, (suite) => {
    suite.tests.sort((a, b) => positionOf(a) - positionOf(b));
    suite.suites.sort((a, b) => positionOf(a) - positionOf(b));
  });
}

export function bailEverywhere(root: Suite): void {
  eachSuite(root, (suite) => suite.bail(true));
}

/** Converts the loaded tests to units, noting which of them Mocha itself excludes. */
export function outlineOf({ suite: root, options }: Mocha): Outline {
  const tests: TestsByUnit = new Map();
  const units = unitsIn(root, tests);
  const leftByOnly = applyOnly(root);
  for (const [unit, test] of tests) unit.excludedBy = exclusionOf(test, leftByOnly, options);
  return { units, tests };
}

export interface Outline {
  units: RunnerUnit[];
  tests: TestsByUnit;
}

/** Keeps and orders the selected tests of this shard's files, and returns those that will run. */
export function applyMatch(
  mocha: Mocha,
  outline: Outline,
  match: Match,
  { filterTexts, seed }: Pick<Settings, "filterTexts" | "seed">,
  isInShard: (file: string | undefined) => boolean,
): Test[] {
  const { suite: root, options } = mocha;
  const all = runningOrder(match.tree, match.enabled, seed).cases;
  // A suite belongs to the file that declares it, even if another file adds tests to it.
  const cases = all.filter((node) => isInShard((ancestry(node)[1] ?? node).unit.file));
  const testsOf = (nodes: typeof cases): Test[] =>
    nodes.flatMap(({ unit }) => outline.tests.get(unit) ?? []);
  // --fail-zero applies to the whole run, not to one shard or worker.
  if (match.tree[0].hasCases && cases.length === 0) options.failZero = false;
  keepTests(root, testsOf(cases));
  if (filterTexts.length > 0 || seed !== 0) watchAdditions(mocha, { filterTexts, seed }, match);
  if (seed !== 0) sortTests(root, testsOf(cases));
  return testsOf(cases.filter(({ unit }) => !unit.excludedBy));
}

export function applySelection(mocha: Mocha, settings: Settings): Test[] {
  const outline = outlineOf(mocha);
  if (settings.isListing) {
    printListing(outline.units, settings);
    process.exit(0);
  }
  const match = matchTests(outline.units, settings.filterTexts);
  const diagnostics = checkSelection(match, settings);
  printDiagnostics(diagnostics);
  if (diagnostics.some(isError)) {
    // In watch mode the next edit may fix the error.
    if (!mocha.options.watch) process.exit(ERROR_EXIT_CODE);
    keepTests(mocha.suite, []);
    return [];
  }
  const { shard } = settings;
  const planned = applyMatch(mocha, outline, match, settings, shardFilter(mocha.files, shard));
  if (shard && planned.length === 0) printDiagnostics([emptyShardWarning(shard)]);
  return planned;
}

export function nameOf(file: string): string {
  return relative(".", resolve(file)).replaceAll("\\", "/");
}

/**
 * Shards by file, because titles may differ between runs and a file's tests may depend on each
 * other. Tests from a file that is not in `files` go to the first shard.
 */
export function shardFilter(
  files: readonly string[],
  shard: Shard | undefined,
): (file: string | undefined) => boolean {
  if (!shard) return () => true;
  const positions = new Map(
    [...new Set(files.map(nameOf))].sort(compareStrings).map((name, at) => [name, at]),
  );
  return (file) => (positions.get(nameOf(file ?? "")) ?? 0) % shard.count === shard.index - 1;
}
