// How a shard is written.

/** One of `count` parts of a run, with `index` from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const SHARD_SYNTAX = "a shard is I/N with I from 1 to N, as in 2/4";

export function toShard(shard: Shard | string): Shard | undefined {
  const text = typeof shard === "string" ? shard : `${shard.index}/${shard.count}`;
  const [, index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}
