// Mocha has no hook between loading the tests and running them, so `Mocha.prototype.run` is wrapped.

import { warning } from "../../diagnostics/diagnostic.js";
import { printDiagnostics } from "../../resolve/terminal.js";
import type { Settings } from "../settings.js";
import type { Done, Mocha, MochaClass, Run } from "./api.js";
import { withJunit } from "./junit.js";
import { applySelection, bailEverywhere } from "./selection.js";

function needsAllTests({ isListing, filterTexts, seed, config }: Settings): boolean {
  return isListing || filterTexts.length > 0 || seed !== 0 || config.shard !== undefined;
}

function prepare(mocha: Mocha, { reporters }: MochaClass, settings: Settings): void {
  const { config, color, junitSink, usesConsole } = settings;
  const { options, suite } = mocha;
  const onceLoaded = (): void => {
    if (needsAllTests(settings)) applySelection(mocha, settings);
    if (config.fail_fast) bailEverywhere(suite);
  };
  if (options.delay) suite.prependOnceListener("run", onceLoaded);
  else onceLoaded();
  if (color !== undefined) options.color = color;
  if (config.fail_fast) options.bail = true;
  if (junitSink) {
    const own = usesConsole ? mocha._reporter : undefined;
    mocha._reporter = withJunit(own, reporters.XUnit, junitSink);
  }
}

/** Loads the files that the workers of a parallel run would have, and then starts the run. */
function startInOneProcess(mocha: Mocha, start: () => Run, done: Done): Run {
  // Mocha's workers forbid `.only`, so a run that has one must fail here too.
  mocha.options.forbidOnly = true;
  if (mocha.options.watch) mocha.unloadFiles();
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

export function wrapRun(mochaClass: MochaClass, settings: Settings): void {
  const { prototype } = mochaClass;
  const { run, parallelMode } = prototype;
  const madeSerial = new WeakSet<Mocha>();
  // A test may run a Mocha of its own, which the settings are not meant for.
  let isRunning = false;

  prototype.parallelMode = function (enable = true) {
    if (!enable || isRunning || !needsAllTests(settings)) return parallelMode.call(this, enable);
    madeSerial.add(this);
    return this;
  };

  prototype.run = function (done = () => {}) {
    if (isRunning) return run.call(this, done);
    const start = (): Run => {
      prepare(this, mochaClass, settings);
      isRunning = true;
      return run.call(this, (failures) => {
        isRunning = false;
        done(settings.config.result_code ? failures : 0);
      });
    };
    if (madeSerial.has(this)) {
      const message =
        "the tests run in one process, since Mocha's parallel mode cannot select or order them";
      printDiagnostics([warning("unsupported", message)]);
      return startInOneProcess(this, start, done);
    }
    if (this.files.length > 0 && !this._lazyLoadFiles) this.loadFiles();
    this.lazyLoadFiles(true);
    return start();
  };
}
