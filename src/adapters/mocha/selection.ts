// Applies the filters, the shard and the order to Mocha's loaded tests.

import { relative, resolve } from "node:path";
import { isError } from "../../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { ancestry } from "../../select/cases.js";
import { runningOrder } from "../../select/order.js";
import type { Shard } from "../../select/shard-spec.js";
import type { Node } from "../../select/tree.js";
import { compareStrings } from "../../system/collections.js";
import { checkSelection } from "../check-selection.js";
import { printListing } from "../listing.js";
import { type Match, matchTests } from "../match-tests.js";
import { ERROR_EXIT_CODE, emptyShardWarning, type Settings } from "../settings.js";
import { type Exclusion, type RunnerUnit, unitFromTitle } from "../units.js";
import { watchAdditions } from "./additions.js";
import {
  eachSuite,
  isExcludedByGrep,
  type Mocha,
  type Options,
  type Suite,
  type Test,
  testsIn,
} from "./api.js";

/** Applies `.only` now instead of at the start of the run, and returns the remaining tests. */
function applyOnly(root: Suite): Set<Test> {
  root.filterOnly();
  eachSuite(root, (suite) => {
    suite._onlyTests = [];
    suite._onlySuites = [];
  });
  return new Set(testsIn(root));
}

function exclusionOf(
  test: Test,
  leftByOnly: Set<Test> | undefined,
  options: Options,
): Exclusion | undefined {
  if (test.isPending()) return "skip";
  if (leftByOnly?.has(test) === false) return "only";
  return isExcludedByGrep(test, options) ? "filter" : undefined;
}

/**
 * Leaves just these cases, in this order. Empty suites are kept, because a hook may add tests to them.
 * With `sortsSuites`, each suite goes where its first test is.
 */
function setTests(
  { items, leftByOnly }: Outline,
  cases: readonly Node[],
  sortsSuites: boolean,
): void {
  const root = items[0] as Suite;
  eachSuite(root, (suite) => {
    suite.tests = [];
  });
  const positions = new Map<Test, number>();
  for (const { id, parent } of cases) {
    if (leftByOnly?.has(items[id]!) !== false) (items[parent!.id] as Suite).tests.push(items[id]!);
    for (let node = parent; node && !positions.has(items[node.id]!); node = node.parent)
      positions.set(items[node.id]!, positions.size);
  }
  const positionOf = (suite: Suite): number => positions.get(suite) ?? positions.size;
  if (sortsSuites)
    eachSuite(root, ({ suites }) => suites.sort((a, b) => positionOf(a) - positionOf(b)));
}

export function bailEverywhere(root: Suite): void {
  eachSuite(root, (suite) => suite.bail(true));
}

/** Converts the loaded tests to units, noting which of them Mocha itself excludes. */
export function outlineOf({ suite: root, options }: Mocha): Outline {
  const items: Test[] = [root];
  const all: RunnerUnit[] = [];
  const unitOf = (item: Test | Suite): RunnerUnit => {
    const unit = unitFromTitle(item.title);
    all[items.push(item) - 1] = unit;
    unit.file = item.file;
    if ("suites" in item) unit.children = unitsIn(item);
    return unit;
  };
  const unitsIn = ({ tests, suites }: Suite): RunnerUnit[] => [...tests, ...suites].map(unitOf);
  const units = unitsIn(root);
  const leftByOnly = root.hasOnly() ? applyOnly(root) : undefined;
  all.forEach((unit, id) => {
    if (!unit.children) unit.excludedBy = exclusionOf(items[id]!, leftByOnly, options);
  });
  return { units, items, leftByOnly };
}

export interface Outline {
  units: RunnerUnit[];
  /** The tests and suites, by their id in the tree of the units. */
  items: readonly Test[];
  leftByOnly: Set<Test> | undefined;
}

/** Keeps and orders the selected tests of this shard's files, and returns those that will run. */
export function applyMatch(
  mocha: Mocha,
  outline: Outline,
  match: Match,
  { filterTexts, seed }: Pick<Settings, "filterTexts" | "seed">,
  isInShard: ((file: string | undefined) => boolean) | undefined,
): Test[] {
  const { options } = mocha;
  const all = runningOrder(match.tree, match.enabled, seed).cases;
  // A suite belongs to the file that declares it, even if another file adds tests to it.
  const cases = isInShard ? all.filter((node) => isInShard(ancestry(node)[1]!.unit.file)) : all;
  // --fail-zero applies to the whole run, not to one shard or worker.
  if (match.tree[0].hasCases && cases.length === 0) options.failZero = false;
  setTests(outline, cases, seed !== 0);
  if (filterTexts.length > 0 || seed !== 0) watchAdditions(mocha, { filterTexts, seed }, match);
  return cases.filter(({ unit }) => !unit.excludedBy).map(({ id }) => outline.items[id]!);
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
    setTests(outline, [], false);
    return [];
  }
  const { shard } = settings;
  const planned = applyMatch(
    mocha,
    outline,
    match,
    settings,
    shard && shardFilter(mocha.files, shard),
  );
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
  shard: Shard,
): (file: string | undefined) => boolean {
  const positions = new Map(
    [...new Set(files.map(nameOf))].sort(compareStrings).map((name, at) => [name, at]),
  );
  const known = new Map<string, number>();
  return (file = "") => {
    if (!known.has(file)) known.set(file, positions.get(nameOf(file)) ?? 0);
    return known.get(file)! % shard.count === shard.index - 1;
  };
}
