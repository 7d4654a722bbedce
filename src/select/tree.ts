// Indexes a test tree: each unit in declared order, so that a suite is a range.

import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { quoted } from "../diagnostics/text.js";
import { MAX_DEPTH } from "../values/json.js";
import { filterName, type Unit } from "./unit.js";

export class Node {
  /** What lies below it has the ids up to here. */
  end = 0;
  /** As filters see it. */
  readonly name: string;
  readonly depth: number;
  /** Nothing for a case. */
  children: Node[] | undefined;
  /** Before any filter. */
  enabled = false;
  hasCases = false;
  /** Its dependencies, once they are linked. */
  needs: Node[] | undefined;
  rank = 0;
  #path: string | undefined;

  constructor(
    /** Its place in the tree. */
    readonly id: number,
    readonly unit: Unit,
    readonly parent: Node | undefined,
  ) {
    this.name = filterName(unit.name);
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Made on demand, since a filter leaves most units unnamed. */
  get path(): string {
    const { parent, name } = this;
    this.#path ??= parent?.parent ? `${parent.path}/${name}` : parent ? name : "";
    return this.#path;
  }
}

/** The root comes first. */
export type Tree = readonly [Node, ...Node[]];

function addNode(nodes: Node[], unit: Unit, parent: Node | undefined, inherited: boolean): Node {
  const node = new Node(nodes.length, unit, parent);
  if (node.depth > MAX_DEPTH) {
    throw new RangeError(`the tree is nested past the limit of ${MAX_DEPTH} levels`);
  }
  nodes.push(node);
  const enabled = unit.enabled ?? inherited;
  if (unit.children || !parent) {
    node.children = (unit.children ?? []).map((child) => addNode(nodes, child, node, enabled));
    node.enabled = node.children.some((child) => child.enabled);
    node.hasCases = node.children.some((child) => child.hasCases);
  } else {
    node.enabled = enabled;
    node.hasCases = true;
  }
  node.end = nodes.length;
  return node;
}

/** Throws a `RangeError` past the limit on depth, which also stops at a tree that holds itself. */
export function indexTree(root: Unit): Tree {
  const nodes: Node[] = [];
  addNode(nodes, root, undefined, true);
  return nodes as unknown as Tree;
}

/** Boost.Test refuses siblings of one name, since no filter could tell them apart. */
export function findTwins(tree: Tree): Diagnostic[] {
  const twins: Diagnostic[] = [];
  const names = new Set<string>();
  for (const suite of tree.filter(({ children }) => children)) {
    const children = suite.children!;
    names.clear();
    if (children.every(({ name }) => !names.has(name) && names.add(name))) continue;
    const firsts = new Map<string, Node>();
    for (const child of children) {
      const first = firsts.get(child.name);
      if (!first) {
        firsts.set(child.name, child);
        continue;
      }
      const names = `${quoted(first.unit.name)} and ${quoted(child.unit.name)}`;
      const message = `${names} in ${suite.parent ? quoted(suite.path) : "the root"} are both ${quoted(child.path)} to a filter`;
      twins.push(
        error("duplicate-name", message, 'Rename one. Each of : * @ + ! / , counts as "_".'),
      );
    }
  }
  return twins;
}

export function byName(a: Node, b: Node): number {
  return a.name < b.name ? -1 : +(a.name > b.name);
}
