// Starts the processes of a parallel run, and ends them all when we are told to stop.

import type { ChildProcess } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import type { Exit, Surroundings } from "../exit.js";
import { startProgram } from "../program.js";

const ENDING: NodeJS.Signals[] =
  process.platform === "win32"
    ? ["SIGINT", "SIGBREAK"]
    : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** How long a process may take to end after a signal, before it is killed. */
const GRACE_MS = 2000;

/** Each process leads a group of its own, so that a signal also reaches what a wrapper started. */
function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (process.platform === "win32" || child.pid === undefined) child.kill(signal);
    else process.kill(-child.pid, signal);
  } catch {
    // The group has ended by itself.
  }
}

export class Processes {
  /** The signal that ended the run. */
  interruption: NodeJS.Signals | undefined;
  readonly #running = new Set<ChildProcess>();

  constructor() {
    for (const signal of ENDING) process.on(signal, this.interrupt);
  }

  readonly interrupt = (signal: NodeJS.Signals): void => {
    this.interruption ??= signal;
    for (const child of this.#running) {
      signalGroup(child, signal);
      setTimeout(() => signalGroup(child, "SIGKILL"), GRACE_MS).unref();
    }
  };

  /** Runs a command with its two streams going to files, where nothing can interleave. */
  async run(
    command: readonly string[],
    place: Surroundings,
    files: readonly [string, string],
  ): Promise<Exit> {
    const streams = files.map((file) => openSync(file, "w"));
    let running: ChildProcess | undefined;
    try {
      const options = {
        ...place,
        stdio: ["ignore" as const, ...streams],
        detached: process.platform !== "win32",
      };
      return await startProgram(command, options, (child) => {
        running = child;
        this.#running.add(child);
      });
    } finally {
      for (const stream of streams) closeSync(stream);
      if (running) this.#running.delete(running);
      if (running && this.interruption) signalGroup(running, "SIGKILL");
    }
  }

  release(): void {
    for (const signal of ENDING) process.off(signal, this.interrupt);
  }
}
