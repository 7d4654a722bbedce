// Splits a run by file. Titles may differ from run to run, and the tests of a file may build on each other.

import { relative, resolve } from "node:path";
import type { Shard } from "../../select/shard-spec.js";
import { compareStrings } from "../../system/collections.js";

/** A file's name as it is on every machine. */
export function nameOf(file: string): string {
  return relative(".", resolve(file)).replaceAll("\\", "/");
}

/** Tells whether a file is in the shard. The first shard gets the tests of any other file. */
export function shardTest(
  files: readonly string[],
  shard: Shard | undefined,
): (file: string | undefined) => boolean {
  if (!shard) return () => true;
  const positions = new Map(
    [...new Set(files.map(nameOf))].sort(compareStrings).map((name, at) => [name, at]),
  );
  return (file) => (positions.get(nameOf(file ?? "")) ?? 0) % shard.count === shard.index - 1;
}
