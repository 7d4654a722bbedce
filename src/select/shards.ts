// Splits a run into shards, keeping each case with what it depends on.

import { addTo } from "../system/collections.js";
import { balance } from "./balance.js";
import { deriveSuites, type Enabled } from "./enabling.js";
import type { Shard } from "./shard-spec.js";
import { byName, type Node, type Tree } from "./tree.js";

export function enabledSet(tree: Tree, cases: readonly Node[]): Enabled {
  const flags = new Uint8Array(tree.length);
  for (const node of cases) flags[node.id] = 1;
  return deriveSuites(tree, flags);
}

/**
 * Groups the running cases that dependencies tie together, and those for which `keyOf` returns the
 * same key. Groups are sorted by name, because the declared order depends on how a binary was linked.
 */
export function tiedCases(tree: Tree, running: Enabled, keyOf?: (node: Node) => unknown): Node[][] {
  const roots = Int32Array.from(tree.keys());
  const findRoot = (id: number): number => {
    let root = id;
    while (roots[root] !== root) {
      // Union-find with path halving.
      const next = roots[roots[root]!]!;
      roots[root] = next;
      root = next;
    }
    return root;
  };
  const join = (a: Node, b: Node): void => {
    roots[findRoot(a.id)] = findRoot(b.id);
  };
  // A suite at either end of a dependency stays together with all its contents.
  const isWhole = new Uint8Array(tree.length);
  for (const node of tree) {
    for (const dependency of running[node.id] ? (node.dependencies ?? []) : []) {
      if (!running[dependency.id]) continue;
      isWhole[node.id] = 1;
      isWhole[dependency.id] = 1;
      join(node, dependency);
    }
  }
  for (const node of tree) {
    if (!node.parent || !isWhole[node.parent.id]) continue;
    isWhole[node.id] = 1;
    join(node, node.parent);
  }
  const lastByKey = new Map<unknown, Node>();
  for (const node of tree) {
    const key = running[node.id] && !node.children ? keyOf?.(node) : undefined;
    if (key === undefined) continue;
    join(node, lastByKey.get(key) ?? node);
    lastByKey.set(key, node);
  }
  const groups = new Map<number, Node[]>();
  const collect = (node: Node): void => {
    if (!running[node.id]) return;
    if (node.children) node.children.toSorted(byName).forEach(collect);
    else addTo(groups, findRoot(node.id), node);
  };
  collect(tree[0]);
  return [...groups.values()];
}

/** The units that must be enabled to run one shard of `cases`. */
export function enableShard(
  tree: Tree,
  enabled: Enabled,
  cases: readonly Node[],
  shard: Shard,
): Enabled {
  const running = enabledSet(tree, cases);
  const groups = tiedCases(tree, running);
  const shards = balance(
    groups.map((group) => group.length),
    shard.count,
  );
  const inShard = groups.filter((_, group) => shards[group] === shard.index - 1).flat();
  return enablePart(tree, enabled, running, inShard);
}

/** The units that must be enabled to run only `cases`, which must be whole groups. */
export function enablePart(
  tree: Tree,
  enabled: Enabled,
  running: Enabled,
  cases: readonly Node[],
): Enabled {
  const part = enabledSet(tree, cases);
  // A dependency inside a skipped suite never runs, but blocks its dependents unless enabled.
  const dependencies = new Set(tree.flatMap((node) => (part[node.id] && node.dependencies) || []));
  for (const { id, end } of dependencies) if (!running[id]) part.set(enabled.subarray(id, end), id);
  return deriveSuites(tree, part);
}
