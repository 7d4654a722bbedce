// Computes which units the filters enable. The steps follow Boost.Test's order, which matters: once
// a dependency has enabled part of a suite, a filter for that suite adds nothing.

import type { Filter } from "../config/values/filter-syntax.js";
import type { Node, Tree } from "./tree.js";

export type Enabled = Uint8Array;

function enableWithDependencies(
  tree: Tree,
  enabled: Enabled,
  stack: Node[],
  waiting: Map<Node, Node[]>,
): void {
  const enable = (node: Node): void => {
    enabled[node.id] = 1;
    if (!node.dependencies) return;
    // This runs for a suite once per child. Dropping satisfied dependencies keeps that linear.
    const dependencies = (waiting.get(node) ?? node.dependencies).filter(
      (dependency) => !enabled[dependency.id],
    );
    if (node.children) waiting.set(node, dependencies);
    for (const dependency of dependencies) stack.push(dependency);
  };
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (enabled[node.id]) continue;
    for (let id = node.id; id < node.end; id++) enable(tree[id]!);
    for (let suite = node.parent; suite?.parent; suite = suite.parent) enable(suite);
  }
}

/** A suite is enabled if any child is. */
export function deriveSuites(tree: Tree, enabled: Enabled): Enabled {
  // Iterate backwards, so that a suite is visited after its contents.
  let firstEnabled = tree.length;
  for (let id = tree.length - 1; id >= 0; id--) {
    const { children, end } = tree[id]!;
    if (children) enabled[id] = firstEnabled < end ? 1 : 0;
    else if (enabled[id]) firstEnabled = id;
  }
  return enabled;
}

export function applyFilters(
  tree: Tree,
  filters: readonly Filter[],
  matches: readonly Node[][][],
): Enabled {
  const enabled = new Uint8Array(tree.length);
  if (!filters.some(({ action }) => action === "select")) {
    for (const node of tree) enabled[node.id] = node.enabled ? 1 : 0;
  }
  // Filters can share a list of matches, which only needs to be applied once.
  const applied = new Set<Node[]>();
  const freshMatches = (index: number): Node[] => {
    const lists = matches[index]!.filter((list) => !applied.has(list));
    for (const list of lists) applied.add(list);
    return lists.length === 1 ? [...lists[0]!] : lists.flat().sort((a, b) => a.id - b.id);
  };
  const waiting = new Map<Node, Node[]>();
  for (let index = filters.length - 1; index >= 0; index--) {
    if (filters[index]!.action !== "disable")
      enableWithDependencies(tree, enabled, freshMatches(index), waiting);
  }
  applied.clear();
  for (let index = filters.length - 1; index >= 0; index--) {
    if (filters[index]!.action !== "disable") continue;
    for (const node of freshMatches(index))
      if (enabled[node.id]) enabled.fill(0, node.id, node.end);
  }
  return deriveSuites(tree, enabled);
}
