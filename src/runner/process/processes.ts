// Starts the processes of a run, and ends them all when the run is interrupted.

import type { ChildProcess } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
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
const POLL_MS = 10;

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

  /** The ended processes whose children may stay until the end of the run. */
  readonly #parents: ChildProcess[] = [];
  #suspendedMs = 0;

  constructor() {
    this.interrupted = new Promise((resolve) => {
      this.#onInterrupt = resolve;
    });
    for (const signal of TERMINATION_SIGNALS) process.on(signal, this.#interrupt);
    // Node ignores SIGXFSZ, so that a write past `ulimit -f` is an error. write-file-atomic undoes that.
    if (HAS_PROCESS_GROUPS) process.on("SIGTSTP", this.#suspend).on("SIGXFSZ", () => {});
  }

  /** The time in milliseconds, on a clock that stands still while the run is suspended. */
  now(): number {
    return performance.now() - this.#suspendedMs;
  }

  /** Ctrl-Z does not reach the children, because each has its own process group. */
  readonly #suspend = (): void => {
    const signalAll = (signal: NodeJS.Signals): void => {
      for (const child of this.#running.keys()) killTree(child, new Set(), signal);
    };
    const start = performance.now();
    signalAll("SIGSTOP");
    // Without our listener the signal stops us, and the call returns when we are continued.
    process.off("SIGTSTP", this.#suspend).kill(process.pid, "SIGTSTP");
    process.on("SIGTSTP", this.#suspend);
    signalAll("SIGCONT");
    this.#suspendedMs += performance.now() - start;
  };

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
    running.deadline ??= this.now() + GRACE_MS;
    const isLate = this.now() > running.deadline;
    this.kill(child, isLate ? "SIGKILL" : "SIGABRT");
    if (!isLate) setTimeout(() => this.abort(child), ABORT_INTERVAL_MS).unref();
  }

  #killAll(): void {
    for (const child of this.#running.keys()) this.kill(child);
  }

  async #waitForGroup({ pid }: ChildProcess, deadline: number = Infinity): Promise<void> {
    const until = Math.min(deadline, this.now() + ABORT_INTERVAL_MS);
    while (this.now() < until && isGroupAlive(pid)) await sleep(POLL_MS);
  }

  /**
   * Kills what an ended process has left running, which may hold a port that the next one needs. A
   * wrapper such as a shell dies of a signal at once, while the test program is still writing.
   */
  async #endDescendants(
    child: ChildProcess,
    { groups, deadline = 0 }: Running,
    keepsChildren = false,
  ): Promise<void> {
    await this.#waitForGroup(child, deadline);
    const hasChildren = isGroupAlive(child.pid);
    if (hasChildren && keepsChildren && groups.size === 0) this.#parents.push(child);
    else if (hasChildren || groups.size > 0) {
      this.kill(child);
      await this.#waitForGroup(child);
    }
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
      if (started) await this.#endDescendants(started, running, options.keepsChildren);
    }
  };

  release(): void {
    this.#killAll();
    for (const child of this.#parents) killTree(child, new Set(), "SIGKILL");
    for (const signal of TERMINATION_SIGNALS) process.off(signal, this.#interrupt);
    process.off("SIGTSTP", this.#suspend);
  }
}
