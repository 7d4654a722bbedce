// Connects the stdout and stderr of a test process.

import type { ChildProcess, StdioOptions } from "node:child_process";
import { appendFileSync, closeSync, openSync } from "node:fs";
import type { NamedPipes, Pipe } from "./pipes.js";
import { writeError } from "./system-errors.js";

export interface Stdio {
  options: StdioOptions;
  /** Call this with the process, as soon as there is one. */
  attach(child: ChildProcess): void;
  /** Call this after the attempt to start the process. */
  closeChildEnds(): void;
  /** Call this when the process has ended. */
  finish(): void;
}

type Listener = (data: Buffer) => void;

export const INHERITED_STDIO: Stdio = {
  options: "inherit",
  attach() {},
  closeChildEnds() {},
  finish() {},
};

/** Each stream goes to its own listener. */
export function separateStdio(pipes: NamedPipes, onStdout: Listener, onStderr: Listener): Stdio {
  const opened: (Pipe | undefined)[] = [];
  const closeChildEnds = (): void => {
    for (const pipe of opened) if (pipe) closeSync(pipe.writeEnd);
  };
  try {
    for (const listener of [onStdout, onStderr]) opened.push(pipes.open(listener));
  } catch (thrown) {
    closeChildEnds();
    throw thrown;
  }
  return {
    options: ["ignore", ...opened.map((pipe) => pipe?.writeEnd ?? "pipe")],
    attach({ stdout, stderr }) {
      stdout?.on("data", onStdout);
      stderr?.on("data", onStderr);
    },
    closeChildEnds,
    finish() {
      for (const pipe of opened) pipe?.finish();
    },
  };
}

/** Both streams go to one file, through one descriptor, which keeps their order. */
export function mergedStdio(
  pipes: NamedPipes,
  file: string,
  onError: (thrown: unknown) => void,
): Stdio {
  const pipe = pipes.open((data) => {
    try {
      appendFileSync(file, data);
    } catch (thrown) {
      onError(writeError(file, thrown));
    }
  });
  const descriptor = pipe?.writeEnd ?? openSync(file, "a");
  return {
    options: ["ignore", descriptor, descriptor],
    attach() {},
    closeChildEnds: () => closeSync(descriptor),
    finish: () => pipe?.finish(),
  };
}
