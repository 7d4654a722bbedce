import type { Mocha, Options, Run, Suite, Test } from "./api.js";

export function eachSuite(suite: Suite, visit: (suite: Suite) => void): void {
  visit(suite);
  for (const inner of suite.suites) eachSuite(inner, visit);
}

export function testsIn(suite: Suite): Test[] {
  const tests: Test[] = [];
  suite.eachTest((test) => tests.push(test));
  return tests;
}

export function isExcludedByGrep(test: Test, { grep, invert }: Options): boolean {
  return grep instanceof RegExp && test.fullTitle().search(grep) >= 0 === Boolean(invert);
}

/** The current run of each instance. Mocha itself keeps only the one that has ended. */
export const currentRuns = new WeakMap<Mocha, Run>();

export function trackRun(mocha: Mocha, run: Run): Run {
  currentRuns.set(mocha, run);
  return run;
}
