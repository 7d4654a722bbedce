// Checks that each selected test ran, also if the process exits in the middle of the run.

import { type Diagnostic, error } from "../../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { planMismatch } from "../check-selection.js";
import { ERROR_EXIT_CODE } from "../settings.js";
import type { Attempt, Mocha, Reporter, Suite, Test } from "./api.js";
import { currentRuns, eachSuite, isExcludedByGrep, testsIn } from "./api.js";

function originalOf(test: Attempt): Test {
  return test.retriedTest?.() ?? test;
}

/** Calls `onChange` whenever the tests or the suites of a suite are changed or replaced. */
function watchChanges(root: Suite, onChange: () => void): void {
  const handler: ProxyHandler<unknown[]> = {
    set(list, key, value) {
      onChange();
      return Reflect.set(list, key, value);
    },
  };
  eachSuite(root, (suite) => {
    for (const key of ["tests", "suites"] as const) {
      let list = new Proxy(suite[key], handler);
      Object.defineProperty(suite, key, {
        get: () => list,
        set(this: Suite, value: unknown[]) {
          onChange();
          // A copy of the suite inherits this setter.
          if (this === suite) list = new Proxy(value, handler);
          else
            Object.defineProperty(this, key, {
              value,
              writable: true,
              configurable: true,
              enumerable: true,
            });
        },
      });
    }
  });
}

export class RunTracker {
  planned: readonly Test[] = [];
  readonly #ended = new Set<Test>();
  /** Hooks may choose the tests, but a test that removes others has probably made a mistake. */
  #hasTestRemovedOthers = false;

  constructor(readonly mocha: Mocha) {}

  #watchRemovals(runner: NodeJS.EventEmitter): void {
    const { suite } = this.mocha;
    let before = 0;
    // Counting all tests around each one would take quadratic time.
    let count: number | undefined;
    const total = (): number => (count ??= suite.total());
    watchChanges(suite, () => {
      count = undefined;
    });
    for (const event of ["test", "hook end"])
      runner.on(event, () => {
        before = total();
      });
    runner.on("pass", () => {
      this.#hasTestRemovedOthers ||= total() < before;
    });
  }

  /** Wraps a reporter, to record each test that passes or is skipped. */
  recording(reporter: Reporter): Reporter {
    return new Proxy(reporter, {
      construct: (target, [runner, options]) => {
        for (const event of ["pass", "pending"])
          runner.on(event, (test: Test) => this.#ended.add(originalOf(test)));
        this.#watchRemovals(runner);
        return new target(runner, options);
      },
    });
  }

  /** A hook may have removed a test, or changed its title so that `--grep` excludes it. */
  missingTests(hint?: string): Diagnostic[] {
    const { suite, options } = this.mocha;
    const present = new Set(testsIn(suite).map(originalOf));
    const missing = this.planned.filter(
      (test) =>
        (present.has(test) || this.#hasTestRemovedOthers) &&
        !this.#ended.has(test) &&
        !test.isPending() &&
        !isExcludedByGrep(test, options),
    );
    const titles = missing.map((test) => test.fullTitle());
    return planMismatch(titles, "these tests were selected, but did not run", hint);
  }

  /** Returns the function to call when the run has ended normally. */
  guardExit(countsFailures: boolean): () => void {
    const onExit = (code: number): void => {
      if (code !== 0) return;
      const hint = "Look for a call of process.exit, or for a promise that never settles.";
      const failures = currentRuns.get(this.mocha)?.failures ?? 0;
      const lostFailures = countsFailures
        ? [error("off-plan", "the process exited with 0 after a test had failed", hint)]
        : [];
      const diagnostics = failures > 0 ? lostFailures : this.missingTests(hint);
      printDiagnostics(diagnostics);
      if (diagnostics.length > 0) process.exitCode = ERROR_EXIT_CODE;
    };
    process.on("exit", onExit);
    return () => void process.off("exit", onExit);
  }
}
