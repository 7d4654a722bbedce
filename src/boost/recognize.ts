// Recognizes a Boost.Test binary by its content, without running it.

import { closeSync, openSync, readSync } from "node:fs";
import { findExecutable, type SpawnContext } from "../system/programs.js";

/** A binary contains the framework, or names its library. */
const MARKS = ["BOOST_TEST_DETECT_MEMORY_LEAK", "boost_unit_test_framework"];
const CHUNK_BYTES = 1024 * 1024;
const OVERLAP = 64;

function holdsMark(descriptor: number): boolean {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let position = 0; ; position += CHUNK_BYTES - OVERLAP) {
    const bytes = chunk.subarray(0, readSync(descriptor, chunk, 0, CHUNK_BYTES, position));
    if (position === 0 && bytes.toString("latin1", 0, 2) === "#!") return false;
    if (MARKS.some((mark) => bytes.includes(mark))) return true;
    if (bytes.length < CHUNK_BYTES) return false;
  }
}

export function isBoostBinary(arg: string, spawnContext: SpawnContext): boolean {
  const file = findExecutable(arg, spawnContext);
  let descriptor: number | undefined;
  try {
    descriptor = file === undefined ? undefined : openSync(file, "r");
    return descriptor !== undefined && holdsMark(descriptor);
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
