import { type Filter, formatFilter } from "../config/values/filter-syntax.js";
import { applyFilters, deriveSuites, type Enabled } from "./enabling.js";
import { matchFilters } from "./matching.js";
import { runningOrder } from "./order.js";
import type { Plan } from "./plan.js";
import { byName, type Node, type Tree } from "./tree.js";

export function sharedLength(a: string, b: string = ""): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Short patterns that match all of `take` and none of `leave`. `siblings` must be sorted. */
function patternsFor(siblings: readonly Node[], take: Enabled, leave: Enabled): string[] {
  const left = siblings.filter((node) => leave[node.id]);
  const patterns: string[] = [];
  let next = 0;
  let covering: string | undefined;
  for (const { id, name } of siblings) {
    if (leave[id]) next++;
    if (leave[id] || !take[id] || (covering !== undefined && name.startsWith(covering))) continue;
    if (left.length === 0) return ["*"];
    let length =
      1 + Math.max(sharedLength(name, left[next - 1]?.name), sharedLength(name, left[next]?.name));
    if (name.codePointAt(length - 1)! > 0xffff) length++;
    covering = length <= name.length ? name.slice(0, length) : undefined;
    patterns.push(covering === undefined ? name : `${covering}*`);
  }
  return patterns;
}

/** Filters that match all the cases of `take` and none of `leave`. */
function cover(
  suite: Node,
  above: string[][],
  action: Filter["action"],
  take: Enabled,
  leave: Enabled,
): Filter[] {
  const siblings = suite.children!.toSorted(byName);
  const patterns = patternsFor(siblings, take, leave);
  const mixed = siblings.filter((node) => take[node.id] && leave[node.id]);
  const inner = mixed.flatMap((node) => cover(node, [...above, [node.name]], action, take, leave));
  return patterns.length > 0 ? [{ action, path: [...above, patterns] }, ...inner] : inner;
}

function without(tree: Tree, all: Enabled, some: Enabled): Enabled {
  return deriveSuites(
    tree,
    all.map((flag, id) => (some[id] ? 0 : flag)),
  );
}

/** Returns the shortest filters that select exactly this shard, if there are any. */
export function shardFilters(plan: Plan, userFilters: readonly Filter[]): Filter[] | undefined {
  const { tree, enabled, enabledInShard: own, cases, seed } = plan;
  const everything = new Uint8Array(tree.length).fill(1);
  const selectors = cover(tree[0], [], "select", own, without(tree, everything, own));
  // Selecting filters are often shorter, but they can pull in dependencies or miss a part of a suite.
  // Disabling filters are applied last, so they always work.
  const disablers = [
    ...userFilters,
    ...cover(tree[0], [], "disable", without(tree, enabled, own), own),
  ];
  const lengthOf = (filters: Filter[]): number => filters.map(formatFilter).join(":").length;
  return [selectors, disablers]
    .sort((a, b) => lengthOf(a) - lengthOf(b))
    .find((filters) => {
      const run = runningOrder(
        tree,
        applyFilters(tree, filters, matchFilters(tree, filters)),
        seed,
      );
      return (
        run.cases.length === cases.length && run.cases.every((node, index) => node === cases[index])
      );
    });
}
