/** One of `count` parts of a run, with `index` from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const SHARD_SYNTAX = "I/N with I from 1 to N, such as 2/4";

export function toShard(shard: Shard | string): Shard | undefined {
  const text = typeof shard === "string" ? shard : `${shard.index}/${shard.count}`;
  const [, index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}

function checkShard(text: string): string {
  if (!toShard(text)) throw new Error(`expected ${SHARD_SYNTAX}`);
  return text;
}

export const SHARD_PARAMETER = {
  type: { parse: checkShard },
  placeholder: "I/N",
  help: "Run only shard I of N of the tests",
  example: "2/4",
} as const;
