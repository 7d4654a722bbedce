// Reads parts of a file that may be too large for memory.

import { closeSync, openSync, readSync, statSync } from "node:fs";

/** The most characters that are dropped so that an excerpt has only whole lines. */
const MAX_DROPPED = 500;

export interface ByteRange {
  start: number;
  end: number;
}

export type ReadRange = (range: ByteRange) => Buffer;

export function readRange(file: string, { start, end }: ByteRange): Buffer {
  const descriptor = openSync(file, "r");
  try {
    const bytes = Buffer.allocUnsafe(end - start);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
  } finally {
    closeSync(descriptor);
  }
}

/** Reads the bytes from `from` to `to`, counted as if the ranges were joined. */
function readJoined(
  read: ReadRange,
  ranges: readonly ByteRange[],
  from: number,
  to: number,
): string {
  const parts: Buffer[] = [];
  let offset = 0;
  for (const { start, end } of ranges) {
    const part = {
      start: start + Math.max(0, from - offset),
      end: Math.min(end, start + to - offset),
    };
    if (part.end > part.start) parts.push(read(part));
    offset += end - start;
  }
  return Buffer.concat(parts).toString();
}

/** The text of the ranges. Past `limit` bytes, it has their start and end, and says what is left out. */
export function excerpt(read: ReadRange, ranges: readonly ByteRange[], limit: number): string {
  const size = ranges.reduce((sum, { start, end }) => sum + end - start, 0);
  if (size <= limit) return size === 0 ? "" : readJoined(read, ranges, 0, size);
  const half = Math.floor(limit / 2);
  const [first, last] = [
    readJoined(read, ranges, 0, half),
    readJoined(read, ranges, size - half, size),
  ];
  // A short line that is cut is dropped, and a long one keeps its start or its end.
  const [headEnd, tailStart] = [first.lastIndexOf("\n") + 1, last.indexOf("\n") + 1];
  const head = (first.length - headEnd <= MAX_DROPPED && first.slice(0, headEnd)) || `${first}\n`;
  const tail = (tailStart <= MAX_DROPPED && last.slice(tailStart)) || last;
  const omitted = size - Buffer.byteLength(head) - Buffer.byteLength(tail);
  return `${head}[… ${omitted} bytes left out …]\n${tail}`;
}

/** A missing file has the size 0. */
export function sizeOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}
