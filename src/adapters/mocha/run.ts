// Mocha has no hook between loading the tests and running them, so `Mocha.prototype.run` is wrapped.

import { type Diagnostic, isError } from "../../diagnostics/diagnostic.js";
import { printDiagnostics } from "../../diagnostics/format.js";
import { groupBy } from "../../system/collections.js";
import { failUnlessApplied, planMismatch } from "../check-selection.js";
import { ERROR_EXIT_CODE, type Settings } from "../settings.js";
import type { Done, Mocha, MochaClass, Reporter, Run, Test } from "./api.js";
import { withJunit } from "./junit.js";
import { configureWorkers } from "./parallel.js";
import { applySelection, bailEverywhere } from "./selection.js";

function needsAllTests({ isListing, filterTexts, seed, shard }: Settings): boolean {
  return isListing || filterTexts.length > 0 || seed !== 0 || shard !== undefined;
}

type RunCheck = (failures: number) => Diagnostic[];

/** Tests are compared by title, because Mocha retries a copy of the test. */
function checkAllRan(planned: readonly Test[], ended: readonly string[]): Diagnostic[] {
  const counts = groupBy(ended, (title) => title);
  const missing = planned
    .map((test) => test.fullTitle())
    .filter((title) => counts.get(title)?.pop() === undefined);
  return planMismatch(missing, "these tests were selected, but did not run");
}

/** Wraps a reporter to record the title of each test that passes or is skipped. */
function recordingReporter(own: Reporter, ended: string[]): Reporter {
  return new Proxy(own, {
    construct(target, [runner, options]) {
      for (const event of ["pass", "pending"])
        runner.on(event, (test: Test) => ended.push(test.fullTitle()));
      return new target(runner, options);
    },
  });
}

function prepareOutput(mocha: Mocha, { reporters }: MochaClass, settings: Settings): void {
  const { config, color, junitSink, usesConsole } = settings;
  const { options } = mocha;
  if (color !== undefined) options.color = color;
  if (config.fail_fast) options.bail = true;
  if (junitSink) {
    const own = usesConsole ? mocha._reporter : undefined;
    mocha._reporter = withJunit(own, reporters.XUnit, junitSink);
  }
}

/** Loads the files that parallel workers would have loaded, and starts the run. */
function startInOneProcess(mocha: Mocha, start: () => Run, done: Done): Run {
  let run: Run | undefined;
  mocha.loadFilesAsync().then(
    () => {
      run = start();
    },
    (thrown: unknown) => {
      console.error("\n Exception during run:", thrown);
      done(1);
    },
  );
  return { abort: () => run?.abort() };
}

export function wrapRun(mochaClass: MochaClass, settings: Settings, adapter: string): void {
  const { prototype } = mochaClass;
  const { run, parallelMode } = prototype;
  const { config, isListing } = settings;
  const madeSerial = new WeakSet<Mocha>();
  // A test may start a nested Mocha run, to which the settings do not apply.
  let isRunning = false;
  let isApplied = false;
  failUnlessApplied("Mocha", () => isApplied);

  // Only a listing needs all files in one process.
  prototype.parallelMode = function (enable = true) {
    if (!enable || isRunning || !isListing) return parallelMode.call(this, enable);
    madeSerial.add(this);
    return this;
  };

  const start = (mocha: Mocha, isParallel: boolean, done: Done): Run => {
    const { options, suite } = mocha;
    const ended: string[] = [];
    let check: RunCheck = () => [];
    const select = (): void => {
      isApplied = true;
      if (config.fail_fast) bailEverywhere(suite);
      if (!needsAllTests(settings)) return;
      const planned = isParallel ? [] : applySelection(mocha, settings);
      const ofSerial: RunCheck = (failures) =>
        failures > 0 || options.watch ? [] : checkAllRan(planned, ended);
      check = isParallel ? configureWorkers(mocha, settings, adapter) : ofSerial;
    };
    if (options.delay && !isParallel) suite.prependOnceListener("run", select);
    else select();
    prepareOutput(mocha, mochaClass, settings);
    isRunning = true;
    if (!isParallel) mocha._reporter = recordingReporter(mocha._reporter, ended);
    return run.call(mocha, (failures) => {
      isRunning = false;
      const diagnostics = check(failures);
      printDiagnostics(diagnostics);
      done(
        (config.result_code ? failures : 0) || (diagnostics.some(isError) ? ERROR_EXIT_CODE : 0),
      );
    });
  };

  prototype.run = function (done = () => {}) {
    if (isRunning) return run.call(this, done);
    if (madeSerial.has(this)) return startInOneProcess(this, () => start(this, false, done), done);
    const isParallel = Object(this._runnerClass).prototype.isParallelMode();
    if (this.files.length > 0 && !this._lazyLoadFiles) this.loadFiles();
    this.lazyLoadFiles(true);
    return start(this, isParallel, done);
  };
}
