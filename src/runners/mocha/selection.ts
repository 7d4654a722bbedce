// Selects, shards and orders the tests that Mocha has loaded.

import { isError } from "../../diagnostics/diagnostic.js";
import { printDiagnostics } from "../../resolve/terminal.js";
import { runningOrder } from "../../select/order.js";
import { enableShard } from "../../select/shards.js";
import { chooseTests } from "../choice.js";
import { printListing } from "../listing.js";
import { emptyShardWarning, REFUSED, type Settings } from "../settings.js";
import { type Hold, type RunnerUnit, titled } from "../units.js";
import { judge } from "../verdict.js";
import type { Mocha, Options, Suite, Test } from "./api.js";

type TestsByUnit = Map<RunnerUnit, Test>;

function unitsIn(suite: Suite, tests: TestsByUnit): RunnerUnit[] {
  const cases = suite.tests.map((test) => {
    const unit = { ...titled(test.title), file: test.file };
    tests.set(unit, test);
    return unit;
  });
  const suites = suite.suites.map((inner) => ({
    ...titled(inner.title),
    file: inner.file,
    children: unitsIn(inner, tests),
  }));
  return [...cases, ...suites];
}

function eachSuite(suite: Suite, visit: (suite: Suite) => void): void {
  visit(suite);
  for (const inner of suite.suites) eachSuite(inner, visit);
}

/** Lets Mocha apply `.only` now and not again, and gives the tests that it leaves. */
function applyOnly(root: Suite): Set<Test> {
  if (root.hasOnly()) root.filterOnly();
  eachSuite(root, (suite) => {
    suite._onlyTests = [];
    suite._onlySuites = [];
  });
  const left = new Set<Test>();
  root.eachTest((test) => left.add(test));
  return left;
}

function holdOf(test: Test, leftByOnly: Set<Test>, { grep, invert }: Options): Hold | undefined {
  if (test.isPending()) return "skip";
  if (!leftByOnly.has(test)) return "only";
  const isFound = grep && test.fullTitle().search(grep) >= 0;
  return grep && isFound === Boolean(invert) ? "filter" : undefined;
}

/** Keeps the given tests. Every suite stays: Mocha passes over an empty one, unless a hook fills it. */
function keepTests(root: Suite, tests: readonly Test[]): void {
  const kept = new Set(tests);
  eachSuite(root, (suite) => {
    suite.tests = suite.tests.filter((test) => kept.has(test));
  });
}

/** A suite takes the place of its first test. */
function sortTests(root: Suite, tests: readonly Test[]): void {
  const places = new Map<Test, number>();
  for (const [place, test] of tests.entries()) {
    for (let item: Test | undefined = test; item && !places.has(item); item = item.parent) {
      places.set(item, place);
    }
  }
  const placeOf = (item: Test): number => places.get(item) ?? tests.length;
  eachSuite(root, (suite) => {
    suite.tests.sort((a, b) => placeOf(a) - placeOf(b));
    suite.suites.sort((a, b) => placeOf(a) - placeOf(b));
  });
}

/** A hook may add tests while the run is on, and the filters hold for those too. */
function filterLateTests(root: Suite, filterTexts: readonly string[]): void {
  const isSelected = (test: Test, suite: Suite): boolean => {
    let unit = titled(test.title);
    for (let outer = suite; outer.parent; outer = outer.parent) {
      unit = { ...titled(outer.title), children: [unit] };
    }
    return chooseTests([unit], filterTexts).enabled[0] === 1;
  };
  eachSuite(root, (suite) => {
    const addTest = suite.addTest.bind(suite);
    suite.addTest = (test) => {
      addTest(test);
      if (!isSelected(test, suite)) suite.tests.pop();
      return suite;
    };
  });
}

export function bailEverywhere(root: Suite): void {
  eachSuite(root, (suite) => suite.bail(true));
}

export function applySelection({ suite: root, options }: Mocha, settings: Settings): void {
  const testsByUnit: TestsByUnit = new Map();
  const units = unitsIn(root, testsByUnit);
  const leftByOnly = applyOnly(root);
  for (const [unit, test] of testsByUnit) unit.heldBy = holdOf(test, leftByOnly, options);
  if (settings.isListing) {
    printListing(units, settings);
    process.exit(0);
  }

  const choice = chooseTests(units, settings.filterTexts);
  const verdict = judge(choice, settings);
  printDiagnostics(verdict);
  if (verdict.some(isError)) {
    // In watch mode the next edit may mend it.
    if (!options.watch) process.exit(REFUSED);
    keepTests(root, []);
    return;
  }

  const { tree, enabled } = choice;
  const { shard } = settings.config;
  let { cases } = runningOrder(tree, enabled, settings.seed);
  const runnable = cases.filter(({ unit }) => unit.heldBy !== "only" && unit.heldBy !== "filter");
  if (shard && runnable.length > 0) {
    cases = runningOrder(tree, enableShard(tree, enabled, runnable, shard), settings.seed).cases;
    // --fail-zero is about the whole run, which has tests.
    if (cases.length === 0) options.failZero = false;
  }
  if (shard && cases.length === 0) printDiagnostics([emptyShardWarning(shard)]);
  const tests = cases.flatMap(({ unit }) => testsByUnit.get(unit) ?? []);
  keepTests(root, tests);
  if (settings.seed !== 0) sortTests(root, tests);
  if (settings.filterTexts.length > 0) filterLateTests(root, settings.filterTexts);
}
