import { type Diagnostic, error } from "../config/diagnostics/diagnostic.js";
import { quoted } from "../config/diagnostics/text.js";
import { MAX_DEPTH } from "../config/values/data.js";
import { compareStrings } from "../system/collections.js";
import { filterName, type Unit } from "./unit.js";

export interface Node<U extends Unit = Unit> {
  /** Its index in the tree. Its descendants have the following ids, up to but excluding `end`. */
  readonly id: number;
  end: number;
  readonly unit: U;
  readonly name: string;
  readonly path: string;
  readonly depth: number;
  readonly parent: Node<U> | undefined;
  /** Undefined for a test case. */
  children: Node<U>[] | undefined;
  /** Whether it is enabled before filters are applied. */
  enabled: boolean;
  hasCases: boolean;
  /** Set by `linkDependencies`. */
  dependencies: Node<U>[] | undefined;
  rank: number;
}

export type Tree<U extends Unit = Unit> = readonly [Node<U>, ...Node<U>[]];

function addNode(nodes: Node[], unit: Unit, parent: Node | undefined, prefix: string): Node {
  const name = filterName(unit.name);
  const node: Node = {
    id: nodes.length,
    end: nodes.length + 1,
    unit,
    name,
    path: parent ? prefix + name : "",
    depth: parent ? parent.depth + 1 : 0,
    parent,
    children: undefined,
    enabled: unit.enabled ?? parent?.enabled ?? true,
    hasCases: true,
    dependencies: undefined,
    rank: 0,
  };
  if (node.depth > MAX_DEPTH) {
    throw new RangeError(`the tree is nested more than ${MAX_DEPTH} levels deep`);
  }
  nodes.push(node);
  if (unit.children || !parent) addChildren(nodes, node);
  return node;
}

function addChildren(nodes: Node[], suite: Node): void {
  const prefix = suite.parent ? `${suite.path}/` : "";
  const children = (suite.unit.children ?? []).map((unit) => addNode(nodes, unit, suite, prefix));
  suite.children = children;
  suite.enabled = children.some((child) => child.enabled);
  suite.hasCases = children.some((child) => child.hasCases);
  suite.end = nodes.length;
}

/** Throws a `RangeError` if the tree is too deep, which includes a tree that contains itself. */
export function indexTree<U extends Unit = Unit>(root: U): Tree<U> {
  const nodes: Node[] = [];
  addNode(nodes, root, undefined, "");
  return nodes as unknown as Tree<U>;
}

/** Boost.Test rejects siblings with the same name, because no filter could tell them apart. */
export function findDuplicates(tree: Tree): Diagnostic[] {
  const duplicates: Diagnostic[] = [];
  for (const suite of tree) {
    const { children } = suite;
    if (!children) continue;
    const firsts = new Map<string, Node>();
    for (const child of children) {
      const first = firsts.get(child.name);
      if (!first) {
        firsts.set(child.name, child);
        continue;
      }
      const names = `${quoted(first.unit.name)} and ${quoted(child.unit.name)}`;
      const message = `${names} in ${suite.parent ? quoted(suite.path) : "the root"} both have the path ${quoted(child.path)} in filters`;
      duplicates.push(
        error(
          "duplicate-name",
          message,
          'Rename one of them. In filters, each of : * @ + ! / , in a name becomes "_".',
        ),
      );
    }
  }
  return duplicates;
}

export function labelled(tree: Tree): Node[] {
  return tree.filter(({ unit }) => unit.labels);
}

export function byName(a: Node, b: Node): number {
  return compareStrings(a.name, b.name);
}
