// Writes to the process's own streams. Node's stream objects are slow to set up, and may still
// hold text when the process exits, so this goes straight to the file descriptors.

import { writeSync } from "./builtins.js";

export const STDOUT = 1;
export const STDERR = 2;

/** Writes a text whole. A reader that has left, as `head` does, is no fault. */
export function write(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") return;
      if (code !== "EAGAIN") throw thrown;
      // The pipe is full, so its reader gets a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function terminalColumns(): number {
  return process.stdout.columns || Number(process.env.COLUMNS) || 80;
}
