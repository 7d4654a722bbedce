// Mocha takes only one reporter, so this one forwards to the console and JUnit reporters.

import type { Done, Reporter } from "./api.js";

export function withJunit(
  ConsoleReporter: Reporter | undefined,
  XUnit: Reporter,
  sink: string,
): Reporter {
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
