// Starts the processes of a run, and ends them all when the run is interrupted.

import type { ChildProcess } from "node:child_process";
import {
  CONSOLE_SIGNALS_CHILDREN,
  HAS_PROCESS_GROUPS,
  isGroupAlive,
  killTree,
  TERMINATION_SIGNALS,
} from "../../system/processes.js";
import { type Launch, startProgram } from "./program.js";

/** How long a process may take to end after a signal, before it is killed. */
export const GRACE_MS = 2000;
const ABORT_INTERVAL_MS = 250;

interface Running {
  /** The process groups that were sent a signal. */
  groups: Set<number>;
  /** When to kill a process that was aborted. */
  deadline?: number;
}

export class Processes {
  /** The signal that ended the run. */
  interruption: NodeJS.Signals | undefined;
  readonly interrupted: Promise<void>;
  #onInterrupt = (): void => {};
  readonly #running = new Map<ChildProcess, Running>();

  constructor() {
    this.interrupted = new Promise((resolve) => {
      this.#onInterrupt = resolve;
    });
    for (const signal of TERMINATION_SIGNALS) process.on(signal, this.#interrupt);
  }

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    this.interruption ??= signal;
    this.#onInterrupt();
    if (!CONSOLE_SIGNALS_CHILDREN)
      for (const child of this.#running.keys()) this.kill(child, signal);
    setTimeout(() => this.#killAll(), GRACE_MS).unref();
  };

  /** Each process leads its own group, so that a signal also reaches the processes that it started. */
  kill(child: ChildProcess, signal: NodeJS.Signals = "SIGKILL"): void {
    const running = this.#running.get(child);
    if (running) killTree(child, running.groups, signal);
  }

  /**
   * Ends a process that hangs. A test framework catches SIGABRT, logs where the case was, and goes
   * on to the next one. Buffered output appears only at exit, so each slow case is aborted in turn.
   */
  abort(child: ChildProcess): void {
    const running = this.#running.get(child);
    if (!running) return;
    running.deadline ??= performance.now() + GRACE_MS;
    const isLate = performance.now() > running.deadline;
    this.kill(child, isLate ? "SIGKILL" : "SIGABRT");
    if (!isLate) setTimeout(() => this.abort(child), ABORT_INTERVAL_MS).unref();
  }

  #killAll(): void {
    for (const child of this.#running.keys()) this.kill(child);
  }

  /** A wrapper such as a shell dies of a signal at once, while the test program is still writing. */
  async #endDescendants(child: ChildProcess, { groups, deadline = 0 }: Running): Promise<void> {
    const until = Math.min(deadline, performance.now() + ABORT_INTERVAL_MS);
    while (performance.now() < until && isGroupAlive(child.pid))
      await new Promise((resolve) => setTimeout(resolve, 10));
    if (groups.size > 0) this.kill(child);
    this.#running.delete(child);
  }

  readonly launch: Launch = async (command, options, watch) => {
    if (this.interruption) return this.interruption;
    const running: Running = { groups: new Set() };
    let started: ChildProcess | undefined;
    try {
      return await startProgram(command, { ...options, detached: HAS_PROCESS_GROUPS }, (child) => {
        started = child;
        this.#running.set(child, running);
        watch?.(child);
      });
    } finally {
      if (started) await this.#endDescendants(started, running);
    }
  };

  release(): void {
    this.#killAll();
    for (const signal of TERMINATION_SIGNALS) process.off(signal, this.#interrupt);
  }
}
