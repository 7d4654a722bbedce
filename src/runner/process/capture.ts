// Collects the stdout or stderr of a test process, so that the output of two cannot interleave.

import { appendFileSync } from "node:fs";
import { excerpt, type ReadRange, readRange } from "./excerpt.js";
import { writeError } from "./system-errors.js";

/** More output than this goes to a file. */
const MAX_BYTES_IN_MEMORY = 64 * 1024;
const CHUNK_BYTES = 1024 * 1024;

export class CapturedStream {
  #size = 0;
  #taken = 0;
  #chunks: Buffer[] = [];

  constructor(readonly file: string) {}

  /** Throws if the file cannot be written. */
  append(chunk: Buffer): void {
    this.#chunks.push(chunk);
    if (this.#size + chunk.length > MAX_BYTES_IN_MEMORY) {
      try {
        appendFileSync(this.file, Buffer.concat(this.#chunks));
      } catch (thrown) {
        this.#chunks.pop();
        throw writeError(this.file, thrown);
      }
      this.#chunks = [];
    }
    this.#size += chunk.length;
  }

  readonly #read: ReadRange = (range) =>
    this.#size > MAX_BYTES_IN_MEMORY
      ? readRange(this.file, range)
      : Buffer.concat(this.#chunks).subarray(range.start, range.end);

  /** The output that has arrived since the last call. At the end, it gets a line break. */
  takeNew(isEnd: boolean): Iterable<Buffer | string> {
    const from = this.#taken;
    this.#taken = this.#size;
    return this.#pieces(from, this.#size, isEnd);
  }

  *#pieces(from: number, end: number, isEnd: boolean): Iterable<Buffer | string> {
    for (let start = from; start < end; start += CHUNK_BYTES)
      yield this.#read({ start, end: Math.min(end, start + CHUNK_BYTES) });
    if (isEnd && end > 0 && this.#read({ start: end - 1, end })[0] !== 0x0a) yield "\n";
  }

  excerpt(limit: number): string {
    return excerpt(this.#read, [{ start: 0, end: this.#size }], limit);
  }
}

const MAX_EXCERPT_BYTES = 128 * 1024;
const MIN_EXCERPT_BYTES = 2 * 1024;

/** Each failure of a process keeps an excerpt, so the more there are, the shorter it is. */
export function excerptLimit(failures: number): number {
  return Math.max(MIN_EXCERPT_BYTES, MAX_EXCERPT_BYTES / Math.max(1, failures));
}
