// Finds the units of all filters in one walk. Filters that start alike share the work.

import type { Filter } from "../values/filter-syntax.js";
import { MAX_DEPTH } from "../values/limits.js";
import { PatternSet } from "../values/patterns.js";
import { labelled, type Node, type Tree } from "./tree.js";
import type { Unit } from "./unit.js";

/** Lists of names multiply from level to level, so past this they are no longer taken apart. */
const MAX_BRANCHES = 8;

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

  /** Notes the node where a filter ends at its name, and adds the branches that go on below it. */
  follow(node: Node, onward: Set<Branch> | undefined): void {
    this.#index ??= indexOf(this.next!);
    const matches = this.#index.patterns.matching(node.name);
    for (let at = 0; at < matches.length; at++) {
      const branch = this.#index.branches[matches[at]!]!;
      if (branch.units && branch.units.at(-1) !== node) branch.units.push(node);
      if (branch.next) onward?.add(branch);
    }
  }
}

function indexOf(next: Map<string, Branch>): { patterns: PatternSet; branches: Branch[] } {
  const patterns: string[] = [];
  const branches: Branch[] = [];
  for (const [key, branch] of next) {
    for (const pattern of key.split(",")) {
      patterns.push(pattern);
      branches.push(branch);
    }
  }
  return { patterns: new PatternSet(patterns), branches };
}

function addPath(root: Branch, path: readonly (readonly string[])[]): Node[][] {
  if (path.length > MAX_DEPTH) return [];
  let ends = [root];
  for (const level of path) {
    const isSmall = ends.length * level.length <= MAX_BRANCHES;
    const keys = isSmall ? [...new Set(level)] : [level.join(",")];
    ends = ends.flatMap((branch) => keys.map((key) => branch.extend(key)));
  }
  return ends.map((branch) => {
    branch.units ??= [];
    return branch.units;
  });
}

function walk(children: readonly Node[], branches: readonly Branch[]): void {
  for (let index = 0; index < children.length; index++) {
    const node = children[index]!;
    const onward = node.children && new Set<Branch>();
    for (let at = 0; at < branches.length; at++) branches[at]!.follow(node, onward);
    if (onward?.size) walk(node.children!, [...onward]);
  }
}

/** For each filter, its matches as lists in tree order. Filters share a list where they agree. */
export function matchFilters<U extends Unit>(
  tree: Tree<U>,
  filters: readonly Filter[],
): Node<U>[][][] {
  const root = new Branch();
  const byLabel = new Map<string, Node[]>();
  const matches = filters.map((filter) => {
    if ("path" in filter) return addPath(root, filter.path);
    if (!byLabel.has(filter.label)) byLabel.set(filter.label, []);
    return [byLabel.get(filter.label)!];
  });
  if (root.next) walk(tree[0].children!, [root]);
  for (const node of byLabel.size > 0 ? labelled(tree) : []) {
    for (const label of node.unit.labels!) {
      const units = byLabel.get(label);
      const isInsideLast = node.id < (units?.at(-1)?.end ?? 0);
      if (!isInsideLast) units?.push(node);
    }
  }
  return matches as Node<U>[][][];
}
