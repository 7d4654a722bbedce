// Checks that each selected test ran, also if the process exits in the middle of the run.

import { type Diagnostic, error } from "../../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../../config/diagnostics/format.js";
import { planMismatch } from "../check-selection.js";
import { ERROR_EXIT_CODE } from "../settings.js";
import {
  type Attempt,
  isExcludedByGrep,
  type Mocha,
  type Reporter,
  type Run,
  type Suite,
  type Test,
  testsIn,
} from "./api.js";

function originalOf(test: Attempt): Test {
  return test.retriedTest?.() ?? test;
}

export class RunTracker {
  planned: readonly Test[] = [];
  run: Run | undefined;
  readonly #ended = new Set<Test>();
  /** A hook may choose the tests of its suite. */
  readonly #withHooks = new Set<Suite | undefined>();

  constructor(readonly mocha: Mocha) {}

  #hasHook({ parent }: Test): boolean {
    return parent !== undefined && (this.#withHooks.has(parent) || this.#hasHook(parent));
  }

  /** Wraps a reporter, to record each test that passes or is skipped. */
  recording(reporter: Reporter): Reporter {
    return new Proxy(reporter, {
      construct: (target, [runner, options]) => {
        for (const event of ["pass", "pending"])
          runner.on(event, (test: Test) => this.#ended.add(originalOf(test)));
        runner.on("hook end", ({ parent }: Test) => this.#withHooks.add(parent));
        return new target(runner, options);
      },
    });
  }

  /** A hook may have removed a test, or changed its title so that `--grep` excludes it. */
  missingTests(hint?: string): Diagnostic[] {
    const { suite, options } = this.mocha;
    const open = this.planned.filter((test) => !this.#ended.has(test));
    const present = new Set(open[0] ? testsIn(suite).map(originalOf) : []);
    const missing = open.filter(
      (test) =>
        (present.has(test) || !this.#hasHook(test)) &&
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
      const failures = this.run?.failures ?? 0;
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
