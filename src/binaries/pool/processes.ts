// Starts the processes of a run, and ends them all when we are told to stop.

import type { ChildProcess } from "node:child_process";
import {
  CONSOLE_SIGNALS_CHILDREN,
  HAS_PROCESS_GROUPS,
  killTree,
  TERMINATION_SIGNALS,
} from "../../system/processes.js";
import { type Launch, startProgram } from "../program.js";

/** How long a process may take to end after a signal, before it is killed. */
const GRACE_MS = 2000;

export class Processes {
  /** The signal that ended the run. */
  interruption: NodeJS.Signals | undefined;
  /** For each process, the groups that have been told to end. */
  readonly #running = new Map<ChildProcess, Set<number>>();

  constructor() {
    for (const signal of TERMINATION_SIGNALS) process.on(signal, this.#interrupt);
  }

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    this.interruption ??= signal;
    if (!CONSOLE_SIGNALS_CHILDREN)
      for (const child of this.#running.keys()) this.end(child, signal);
    setTimeout(() => this.endAll(), GRACE_MS).unref();
  };

  /** Each process leads a group of its own, so that a signal also reaches what it has started. */
  end(child: ChildProcess, signal: NodeJS.Signals = "SIGKILL"): void {
    const groups = this.#running.get(child);
    if (groups) killTree(child, groups, signal);
  }

  endAll(): void {
    for (const child of this.#running.keys()) this.end(child);
  }

  readonly launch: Launch = async (command, options, watch) => {
    if (this.interruption) return this.interruption;
    let running: ChildProcess | undefined;
    try {
      return await startProgram(command, { ...options, detached: HAS_PROCESS_GROUPS }, (child) => {
        running = child;
        this.#running.set(child, new Set());
        watch?.(child);
      });
    } finally {
      // What it started may have outlived the signal.
      if (running && this.#running.get(running)?.size) this.end(running);
      if (running) this.#running.delete(running);
    }
  };

  release(): void {
    this.endAll();
    for (const signal of TERMINATION_SIGNALS) process.off(signal, this.#interrupt);
  }
}

export async function withProcesses<T>(work: (processes: Processes) => Promise<T>): Promise<T> {
  const processes = new Processes();
  try {
    return await work(processes);
  } finally {
    processes.release();
  }
}
