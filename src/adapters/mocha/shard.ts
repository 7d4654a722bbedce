// Shards by file, because titles may differ between runs and a file's tests may depend on each
// other.

import { relative, resolve } from "node:path";
import type { Shard } from "../../select/shard-spec.js";
import { compareStrings } from "../../system/collections.js";

export function nameOf(file: string): string {
  return relative(".", resolve(file)).replaceAll("\\", "/");
}

/** Tests from a file that is not in `files` go to the first shard. */
export function shardFilter(
  files: readonly string[],
  shard: Shard | undefined,
): (file: string | undefined) => boolean {
  if (!shard) return () => true;
  const positions = new Map(
    [...new Set(files.map(nameOf))].sort(compareStrings).map((name, at) => [name, at]),
  );
  return (file) => (positions.get(nameOf(file ?? "")) ?? 0) % shard.count === shard.index - 1;
}
