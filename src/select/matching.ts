// Finds the units of all filters in one walk. Filters that start alike share the work.

import type { Filter } from "../values/filters.js";
import { PatternSet } from "../values/patterns.js";
import type { Node, Tree } from "./tree.js";

/** Lists of names multiply from level to level, so past this they are no longer taken apart. */
const MOST_BRANCHES = 32;

/** Where the filters that start with the same levels stand. */
class Branch {
  /** By the patterns of the next level, joined by commas. */
  next: Map<string, Branch> | undefined;
  /** The units found, if a filter ends here. */
  units: Node[] | undefined;
  #index: { patterns: PatternSet; branches: Branch[] } | undefined;

  extend(key: string): Branch {
    this.next ??= new Map();
    if (!this.next.has(key)) this.next.set(key, new Branch());
    return this.next.get(key)!;
  }

  /** Adds the branches that a name leads to. */
  follow(name: string, reached: Branch[]): void {
    if (!this.#index) {
      const entries = [...(this.next ?? [])].flatMap(([key, branch]) =>
        key.split(",").map((pattern) => [pattern, branch] as const),
      );
      const patterns = new PatternSet(entries.map(([pattern]) => pattern));
      this.#index = { patterns, branches: entries.map(([, branch]) => branch) };
    }
    for (const index of this.#index.patterns.matching(name))
      reached.push(this.#index.branches[index]!);
  }
}

function addPath(root: Branch, path: readonly (readonly string[])[]): Node[][] {
  let ends = [root];
  for (const level of path) {
    const isSmall = ends.length * level.length <= MOST_BRANCHES;
    const keys = isSmall ? [...new Set(level)] : [level.join(",")];
    ends = ends.flatMap((branch) => keys.map((key) => branch.extend(key)));
  }
  return ends.map((branch) => {
    branch.units ??= [];
    return branch.units;
  });
}

function walk(suite: Node, branches: readonly Branch[]): void {
  for (const node of suite.children ?? []) {
    const reached: Branch[] = [];
    for (const branch of branches) branch.follow(node.name, reached);
    if (reached.length === 0) continue;
    for (const { units } of reached) if (units && units.at(-1) !== node) units.push(node);
    const onward = node.children && new Set(reached.filter((branch) => branch.next));
    if (onward?.size) walk(node, [...onward]);
  }
}

/** For each filter, its matches as lists in tree order. Filters share a list where they agree. */
export function matchFilters(tree: Tree, filters: readonly Filter[]): Node[][][] {
  const root = new Branch();
  const byLabel = new Map<string, Node[]>();
  const matches = filters.map((filter) => {
    if ("path" in filter) return addPath(root, filter.path);
    if (!byLabel.has(filter.label)) byLabel.set(filter.label, []);
    return [byLabel.get(filter.label)!];
  });
  if (root.next) walk(tree[0], [root]);
  for (const node of byLabel.size > 0 ? tree : []) {
    for (const label of node.unit.labels ?? []) {
      const units = byLabel.get(label);
      const isInsideLast = node.id < (units?.at(-1)?.end ?? 0);
      if (!isInsideLast) units?.push(node);
    }
  }
  return matches;
}
