// Mocha loads this through its `require` option. It has no hook between loading the tests and
// running them, so `Mocha.prototype.run` is wrapped.

import { warning } from "../diagnostics/diagnostic.js";
import { printDiagnostics } from "../resolve/terminal.js";
import { compile, exitCodeOf } from "../table/compile.js";
import { chooseTests, type RunnerUnit, titled } from "./choose.js";
import { ownFlags } from "./mocha-flags.js";
import { runnersRequire } from "./running.js";
import { readSettings, runnerTable, type Settings } from "./settings.js";

// Mocha ships no types. These are the parts that are used.
interface Test {
  title: string;
  file?: string;
  isPending(): boolean;
}
interface Suite extends Test {
  tests: Test[];
  suites: Suite[];
  _onlyTests: Test[];
  _onlySuites: Suite[];
  hasOnly(): boolean;
  filterOnly(): void;
  bail(bail: boolean): void;
  prependOnceListener(event: "run", listener: () => void): void;
}
type Done = (failures: number) => void;
type Reporter = new (
  runner: unknown,
  options: object,
) => { done?(failures: number, done: Done): void };
interface Mocha {
  suite: Suite;
  files: string[];
  options: { delay?: boolean; color?: boolean };
  _reporter: Reporter;
  _lazyLoadFiles?: boolean;
  loadFiles(): void;
  lazyLoadFiles(lazy: boolean): void;
  parallelMode(enable?: boolean): Mocha;
  run(done?: Done): unknown;
}
interface MochaClass {
  prototype: Mocha;
  reporters: { XUnit: Reporter };
}

function runningMocha(): MochaClass {
  const exports = runnersRequire()("mocha");
  return exports.default ?? exports;
}

function unitOf(suite: Suite): RunnerUnit<Test> {
  const cases = suite.tests.map((test) => ({
    ...titled(test.title),
    test,
    file: test.file,
    isPending: test.isPending(),
  }));
  return {
    ...titled(suite.title),
    file: suite.file,
    children: [...cases, ...suite.suites.map(unitOf)],
  };
}

/** Keeps what has a place, in that order. The suite gets the place of its first test. */
function arrange(suite: Suite, places: Map<Test, number>): void {
  for (const inner of suite.suites) arrange(inner, places);
  const kept = <Item extends Test>(items: Item[]): Item[] =>
    items.filter((item) => places.has(item)).sort((a, b) => places.get(a)! - places.get(b)!);
  suite.tests = kept(suite.tests);
  suite.suites = kept(suite.suites);
  suite._onlyTests = kept(suite._onlyTests);
  suite._onlySuites = kept(suite._onlySuites);
  const firsts = [suite.tests[0], suite.suites[0]].flatMap((item) =>
    item ? places.get(item)! : [],
  );
  if (firsts.length > 0) places.set(suite, Math.min(...firsts));
}

function applySelection(root: Suite, settings: Settings): void {
  if (root.hasOnly()) root.filterOnly();
  const tests = chooseTests({ ...unitOf(root), name: "mocha" }, settings);
  if (tests === "refused") process.exit(exitCodeOf(runnerTable));
  if (tests === "listed" || tests.length === 0) process.exit(0);
  arrange(root, new Map(tests.map((test, place) => [test, place])));
}

function bailEverywhere(suite: Suite): void {
  suite.bail(true);
  suite.suites.forEach(bailEverywhere);
}

/** Mocha takes one reporter, so this one stands for the console's and the JUnit file's. */
function withJunit(own: Reporter | undefined, XUnit: Reporter, sink: string): Reporter {
  return class {
    readonly #reporters: InstanceType<Reporter>[];

    constructor(runner: unknown, options: object) {
      const reporterOptions = sink === "stdout" ? {} : { output: sink };
      const junit = new XUnit(runner, {
        ...options,
        reporterOptions,
        reporterOption: reporterOptions,
      });
      this.#reporters = own ? [junit, new own(runner, options)] : [junit];
    }

    done(failures: number, done: Done): void {
      const next = this.#reporters.pop();
      if (next?.done) next.done(failures, () => this.done(failures, done));
      else if (next) this.done(failures, done);
      else done(failures);
    }
  };
}

function wrap({ prototype, reporters }: MochaClass, settings: Settings): void {
  const { config, color, junitSink, usesConsole, needsTree } = settings;
  const { run, parallelMode } = prototype;
  let isParallel = false;
  prototype.parallelMode = function (enable = true) {
    isParallel = enable && !needsTree;
    if (enable && needsTree) {
      const message =
        "the tests run in one process, since Mocha's parallel mode cannot select or order them";
      printDiagnostics([warning("unsupported", message)]);
    }
    return parallelMode.call(this, isParallel);
  };
  prototype.run = function (done) {
    if (this.files.length > 0 && !this._lazyLoadFiles) this.loadFiles();
    this.lazyLoadFiles(true);
    const prepare = (): void => {
      if (!isParallel) applySelection(this.suite, settings);
      if (config.fail_fast) bailEverywhere(this.suite);
    };
    if (this.options.delay) this.suite.prependOnceListener("run", prepare);
    else prepare();
    if (color !== undefined) this.options.color = color;
    if (config.fail_fast) Object.assign(this.options, { bail: true });
    if (junitSink)
      this._reporter = withJunit(
        usesConsole ? this._reporter : undefined,
        reporters.XUnit,
        junitSink,
      );
    return run.call(this, (failures) => done?.(config.result_code ? failures : 0));
  };
}

let hasStarted = false;

/** Mocha calls this itself when its config has `require: "runparams/mocha"`. */
export async function mochaHooks(): Promise<Record<string, never>> {
  // A parallel run's workers load this too, and watch mode calls it again.
  if (hasStarted || process.env.MOCHA_WORKER_ID !== undefined) return {};
  hasStarted = true;
  const argv = ownFlags(compile(runnerTable), process.argv.slice(2));
  wrap(runningMocha(), await readSettings("Mocha", argv));
  return {};
}
