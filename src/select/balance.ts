// Assigns groups of cases to shards as evenly as possible. The result is deterministic.

/** Finding the best split is NP-hard, so the search stops after this many steps. */
const SEARCH_STEPS = 200_000;
const SEARCHED_GROUPS = 500;

/** Tries an exactly even split that keeps neighbours together, which keeps the filters short. */
function fillInOrder(sizes: readonly number[], total: number, count: number): number[] | undefined {
  const room = Array.from(
    { length: count },
    (_, shard) => Math.floor(total / count) + (shard < total % count ? 1 : 0),
  );
  const shards: number[] = [];
  let open = 0;
  for (const size of sizes) {
    while (room[open] === 0) open++;
    let shard = open;
    while (shard < count && room[shard]! < size) shard++;
    if (shard === count) return undefined;
    room[shard]! -= size;
    shards.push(shard);
  }
  return shards;
}

/** Puts each size, largest first, in the lightest shard, and then searches for a better split. */
function spread(sizes: readonly number[], total: number, count: number): number[] {
  const loads = new Array<number>(count).fill(0);
  let best = sizes.map((size) => {
    const shard = loads.reduce((least, load, index) => (load < loads[least]! ? index : least), 0);
    loads[shard]! += size;
    return shard;
  });
  if (sizes.length > SEARCHED_GROUPS) return best;
  let heaviest = Math.max(...loads);
  const floor = Math.max(sizes[0]!, Math.ceil(total / count));
  const trial: number[] = [];
  let steps = SEARCH_STEPS;
  const assign = (group: number): void => {
    if (group === sizes.length) {
      [best, heaviest] = [[...trial], Math.max(...loads)];
      return;
    }
    const size = sizes[group]!;
    for (const load of [...new Set(loads)].sort((a, b) => a - b)) {
      if (Math.max(load + size, floor, ...loads) >= heaviest || steps-- <= 0) return;
      const shard = loads.indexOf(load);
      trial[group] = shard;
      loads[shard]! += size;
      assign(group + 1);
      loads[shard]! -= size;
    }
  };
  loads.fill(0);
  assign(0);
  return best;
}

/** Returns the zero-based shard of each group. */
export function balance(sizes: readonly number[], shardCount: number): number[] {
  if (sizes.length <= shardCount) return sizes.map((_, group) => group);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const even = fillInOrder(sizes, total, shardCount);
  if (even) return even;
  const groups = [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!);
  const ordered = groups.map((group) => sizes[group]!);
  const assigned = spread(ordered, total, shardCount);
  // Reorder groups of equal size, to put neighbours in the same shard again.
  const turns = [...assigned.keys()].sort(
    (a, b) => ordered[b]! - ordered[a]! || assigned[a]! - assigned[b]!,
  );
  const shards = new Array<number>(sizes.length);
  for (const [turn, group] of groups.entries()) shards[group] = assigned[turns[turn]!]!;
  return shards;
}
