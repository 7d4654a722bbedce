// Keeps the texts that the JUnit file needs until the end of a run, without filling the memory.

import { appendFileSync } from "node:fs";
import { readRange, sizeOf } from "../process/excerpt.js";

/** Whatever comes after so many bytes goes to the file. */
const MAX_BYTES_IN_MEMORY = 4 * 1024 * 1024;

export class Store {
  #bytes = 0;

  constructor(readonly file: string) {}

  /** Returns a function that gives the value back. It must survive JSON. */
  keep<T>(value: T): () => T {
    const json = Buffer.from(JSON.stringify(value));
    this.#bytes += json.length;
    if (this.#bytes <= MAX_BYTES_IN_MEMORY) return inMemory(value);
    try {
      const start = sizeOf(this.file);
      appendFileSync(this.file, json);
      const range = { start, end: start + json.length };
      return () => JSON.parse(readRange(this.file, range).toString());
    } catch {
      // If the disk is full, the value stays in memory.
      return inMemory(value);
    }
  }
}

/** Kept apart from `keep`, because closures of one function share their variables and would retain the value. */
function inMemory<T>(value: T): () => T {
  return () => value;
}
