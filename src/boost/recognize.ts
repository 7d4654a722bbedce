// Recognizes a Boost.Test binary by its content, and the versions that are too old for us.

import { closeSync, openSync, readSync } from "node:fs";
import type { Unit } from "../select/unit.js";
import { findExecutable, type SpawnContext } from "../system/programs.js";

/** A binary contains the framework, or names its library. */
const MARKS = ["BOOST_TEST_DETECT_MEMORY_LEAK", "boost_unit_test_framework"];
const CHUNK_BYTES = 1024 * 1024;
const OVERLAP = 64;

function containsMarker(descriptor: number): boolean {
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
    return descriptor !== undefined && containsMarker(descriptor);
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

const OLDEST_MINOR = 72;

export const UPGRADE_HINT = `Build it with Boost 1.${OLDEST_MINOR} or later, or run it with plain exec.`;

/** Returns the version that the output of `--version` names, if it is not supported. */
export function oldVersionIn(output: string): string | undefined {
  const [, version, minor] = /Boost version:? (1\.(\d+)(?:\.\d+)?)/.exec(output) ?? [];
  return Number(minor) < OLDEST_MINOR ? version : undefined;
}

/** Old versions keep the punctuation of a template's name, and then no filter can select it. */
export function unselectableName({ children = [] }: Unit): string | undefined {
  for (const child of children) {
    const name = /[,:*@+!/]/.test(child.name) ? child.name : unselectableName(child);
    if (name !== undefined) return name;
  }
  return undefined;
}
