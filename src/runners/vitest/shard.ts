// Hands our shard to Vitest, which splits a run by file.

import type { Vitest } from "vitest/node";
import type { Shard } from "../../select/shards.js";

/** Our shard as a part of Vitest's own, if that has one too. */
function within(outer: Shard | undefined, inner: Shard): Shard {
  if (!outer) return inner;
  return { index: (outer.index - 1) * inner.count + inner.index, count: outer.count * inner.count };
}

/** Tells whether the shard is one that gets no file. */
export function applyShard({ config }: Vitest, shard: Shard, fileCount: number): boolean {
  // Vitest's own errors stand: for a run without files, and for too many shards of its own.
  if (fileCount < (config.shard?.count ?? 1)) return false;
  const { index, count } = within(config.shard, shard);
  // Vitest refuses more shards than files, unless it may pass with no tests.
  const isEmpty = index > fileCount;
  config.shard = { index, count: isEmpty ? count : Math.min(count, fileCount) };
  if (isEmpty) config.passWithNoTests = true;
  return isEmpty;
}
