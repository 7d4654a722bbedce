// The parts of Mocha that the adapter uses, and ways to walk its suites. Mocha ships no types.

export interface Test {
  title: string;
  file?: string;
  parent?: Suite;
  fullTitle(): string;
  isPending(): boolean;
}

/** Mocha retries a copy of a test. */
export interface Attempt extends Test {
  retriedTest?(): Test | undefined;
}

export interface Suite extends Test {
  tests: Test[];
  suites: Suite[];
  _onlyTests: Test[];
  _onlySuites: Suite[];
  addTest(test: Test): Suite;
  addSuite(suite: Suite): Suite;
  cleanReferences(): void;
  eachTest(visit: (test: Test) => void): void;
  hasOnly(): boolean;
  filterOnly(): void;
  bail(bail: boolean): void;
  prependOnceListener(event: "run", listener: () => void): void;
}

export type Done = (failures: number) => void;

export type Reporter = new (
  runner: unknown,
  options: object,
) => { done?(failures: number, done: Done): void };

export interface Options {
  spec?: string[];
  grep?: RegExp;
  invert?: boolean;
  watch?: boolean;
  delay?: boolean;
  color?: boolean;
  bail?: boolean;
  failZero?: boolean;
  require?: string[];
  reporterOption?: { output?: string };
  /** Mocha passes its options to each worker, so they carry our `WorkerOptions`. */
  runparams?: unknown;
}

export interface Run {
  abort(): void;
  failures?: number;
}

export interface Mocha {
  suite: Suite;
  files: string[];
  options: Options;
  _reporter: Reporter;
  _runnerClass: unknown;
  _lazyLoadFiles?: boolean;
  loadFiles(): void;
  loadFilesAsync(): Promise<void>;
  lazyLoadFiles(lazy: boolean): void;
  parallelMode(enable?: boolean): Mocha;
  ui(name: unknown): Mocha;
  run(done?: Done): Run;
}

export interface MochaClass {
  prototype: Mocha;
  reporters: { XUnit: Reporter };
}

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
