// What the parts of one run share: its processes, its reporters, and the reasons to stop it.

import { join } from "node:path";
import { ExitError } from "../config/diagnostics/exit-error.js";
import { SETUP_ERROR } from "./process/exit.js";
import type { Processes } from "./process/processes.js";
import { Scheduler } from "./process/scheduler.js";
import { NamedPipes } from "./process/stdio.js";
import { systemErrorText } from "./process/system-errors.js";
import type { ProcessContext, TestProcess } from "./process/test-process.js";
import type { Reporter, RunEvent } from "./reporters/events.js";
import { loggerOf } from "./reporters/outputs.js";
import type { History } from "./results/history.js";
import { isAtLeast } from "./results/log-text.js";
import type { RunError } from "./results/results.js";
import { Store } from "./results/store.js";
import type { Settings } from "./settings.js";

export class RunContext implements ProcessContext {
  readonly scheduler: Scheduler;
  readonly pipes: NamedPipes;
  readonly level: string;
  readonly store: Store | undefined;
  /** What went wrong with the run itself. */
  readonly errors: RunError[] = [];
  readonly running = new Set<TestProcess>();
  /** Of each binary that has started, in any round. */
  readonly histories: History[] = [];
  /** The tests of a build that are one case each: those that have ended, and when the others started. */
  readonly singles = { fine: 0, failed: 0, running: new Map<string, { at: number }>() };
  reporters: readonly Reporter[] = [];
  #paths = 0;

  constructor(
    readonly settings: Settings,
    readonly processes: Processes,
    readonly directory: string,
  ) {
    const { config, outputs } = settings;
    this.scheduler = new Scheduler(outputs.show === "live" ? 1 : config.jobs);
    this.pipes = new NamedPipes(directory);
    this.level = outputs.loggers.reduce(
      (lowest, { level }) => (isAtLeast(level, lowest) ? lowest : level),
      "nothing",
    );
    this.store = loggerOf(outputs, "JUNIT") && new Store(join(directory, "texts"));
  }

  /** Returns a new path in the temporary directory. */
  nextPath(): string {
    return join(this.directory, String(this.#paths++));
  }

  readonly abort = (thrown: unknown): void => {
    // Later errors usually have the same cause.
    if (this.errors.length === 0) this.addError(thrown);
  };

  addError(thrown: unknown): void {
    this.errors.push({
      message: systemErrorText(thrown),
      isSetup: thrown instanceof ExitError && thrown.exitCode === SETUP_ERROR,
    });
  }

  /** Settles when all reporters have handled the event. */
  async emit(event: RunEvent): Promise<void> {
    await Promise.all(
      this.reporters.map(async (reporter) => reporter(event)).map((sent) => sent.catch(this.abort)),
    );
  }

  /** The failures that no retry can undo, with those that only the log of a running process shows. */
  get failureCount(): number {
    let count = this.histories.reduce(
      (sum, { failureCount }) => sum + failureCount,
      this.singles.failed,
    );
    for (const { log, request } of this.running)
      for (const node of log.failed) if (request.binary.optionsOf(node).retries === 0) count++;
    return count;
  }

  /** Whether the run was interrupted or aborted, or has had as many failures as it may. */
  get isHalted(): boolean {
    const { maxFailures } = this.settings;
    if (this.errors.length > 0 || this.processes.interruption) return true;
    return maxFailures < Infinity && this.failureCount >= maxFailures;
  }
}
