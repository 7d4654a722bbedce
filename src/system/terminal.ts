// Writes directly to the file descriptors, because Node's streams are slow to set up and may still
// have buffered output when the process exits.

import { isatty, writeSync } from "./builtins.js";
import type { Environment } from "./platform.js";

export const STDOUT = 1;
export const STDERR = 2;

/** Whether a write failed because the reader has gone, as with `| head`. */
export function isClosedPipe(code: string | undefined): boolean {
  return code === "EPIPE" || code === "ECONNRESET" || code === "EOF";
}

/** Writes all of `data`. A closed pipe is not an error. */
export function write(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      if (isClosedPipe(code)) return;
      if (code !== "EAGAIN") throw thrown;
      // The pipe is full, so wait a millisecond for its reader.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function terminalColumns(): number {
  return process.stdout.columns || Number(process.env.COLUMNS) || 80;
}

/** Follows NO_COLOR, then FORCE_COLOR, and otherwise whether the output is a terminal. */
export function usesColor(descriptor: number, env: Environment = {}): boolean {
  if (env.NO_COLOR || process.env.NO_COLOR) return false;
  const force = env.FORCE_COLOR || process.env.FORCE_COLOR;
  if (force) return force !== "0" && force !== "false";
  return process.env.TERM !== "dumb" && isatty(descriptor);
}
