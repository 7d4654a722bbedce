// Mocha has no hook between loading the tests and running them, so `Mocha.prototype.run` is wrapped.

import { type Diagnostic, isError } from "../../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { failUnlessApplied } from "../check-selection.js";
import { ERROR_EXIT_CODE, type Settings } from "../settings.js";
import { type Done, type Mocha, type MochaClass, type Reporter, type Run, testsIn } from "./api.js";
import { RunTracker } from "./check-run.js";
import { configureWorkers } from "./parallel.js";
import { applySelection, bailEverywhere } from "./selection.js";

function needsAllTests({ isListing, filterTexts, seed, shard }: Settings): boolean {
  return isListing || filterTexts.length > 0 || seed !== 0 || shard !== undefined;
}

type RunCheck = (failures: number) => Diagnostic[];

function prepareOutput(mocha: Mocha, { reporters }: MochaClass, settings: Settings): void {
  const { config, color, junitSink, usesConsole } = settings;
  const { options } = mocha;
  if (color !== undefined) options.color = color;
  if (config.fail_fast) options.bail = true;
  if (junitSink) {
    const consoleReporter =
      usesConsole || options.reporterOption?.output ? mocha._reporter : undefined;
    mocha._reporter = withJunit(consoleReporter, reporters.XUnit, junitSink);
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
    const tracker = new RunTracker(mocha);
    let check: RunCheck = () => [];
    const select = (): void => {
      isApplied = true;
      if (config.fail_fast) bailEverywhere(suite);
      if (isParallel) {
        if (needsAllTests(settings)) check = configureWorkers(mocha, settings, adapter);
      } else if (needsAllTests(settings)) {
        tracker.planned = applySelection(mocha, settings);
        check = (failures) => (failures > 0 || options.watch ? [] : tracker.missingTests());
      } else {
        tracker.planned = testsIn(suite);
      }
    };
    if (options.delay && !isParallel) suite.prependOnceListener("run", select);
    else select();
    prepareOutput(mocha, mochaClass, settings);
    isRunning = true;
    if (!isParallel) mocha._reporter = tracker.recording(mocha._reporter);
    const removeGuard = options.watch ? undefined : tracker.guardExit(config.result_code);
    tracker.run = run.call(mocha, (failures) => {
      isRunning = false;
      removeGuard?.();
      const diagnostics = check(failures);
      printDiagnostics(diagnostics);
      done(
        (config.result_code ? failures : 0) || (diagnostics.some(isError) ? ERROR_EXIT_CODE : 0),
      );
    });
    return tracker.run;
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

/** Mocha takes only one reporter, so this one forwards to the console and JUnit reporters. */
function withJunit(ConsoleReporter: Reporter | undefined, XUnit: Reporter, sink: string): Reporter {
  return class {
    readonly #reporters: InstanceType<Reporter>[];

    constructor(runner: unknown, options: object) {
      const reporterOptions = sink === "stdout" ? {} : { output: sink };
      const junit = new XUnit(runner, {
        ...options,
        reporterOptions,
        reporterOption: reporterOptions,
      });
      this.#reporters = ConsoleReporter ? [junit, new ConsoleReporter(runner, options)] : [junit];
    }

    done(failures: number, done: Done): void {
      const next = this.#reporters.pop();
      if (next?.done) next.done(failures, () => this.done(failures, done));
      else if (next) this.done(failures, done);
      else done(failures);
    }
  };
}
