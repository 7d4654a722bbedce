// Mocha takes one reporter, so the one made here stands for the console's and the JUnit file's.

import type { Done, Reporter } from "./api.js";

export function withJunit(own: Reporter | undefined, XUnit: Reporter, sink: string): Reporter {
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
