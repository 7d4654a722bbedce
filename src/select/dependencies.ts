// Links units to what they depend on, and ranks siblings so that those run first.

import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { quoted, shown } from "../diagnostics/text.js";
import { pieces } from "../values/value-type.js";
import { PathFinder } from "./path-finder.js";
import type { Node, Tree } from "./tree.js";
import { filterName } from "./unit.js";

/** A cycle is shown whole up to here, and nobody reads a longer one. */
const LONGEST_CYCLE = 200;

/** Fills in `needs`, and gives an error for each path that names no unit. */
export function linkDependencies(tree: Tree): Diagnostic[] {
  const unknown: Diagnostic[] = [];
  const finder = new PathFinder(tree);
  let byPath: Map<string, Node> | undefined;
  const find = (path: string): Node | undefined => {
    byPath ??= new Map(tree.slice(1).map((node) => [node.path, node]));
    return (
      byPath.get(path) ?? byPath.get(pieces(path, "/").map(filterName).join("/")) ?? asWritten(path)
    );
  };
  let byRawPath: Map<string, Node> | undefined;
  // A name with a "/" of its own can be found only by the names as they are written.
  const asWritten = (path: string): Node | undefined => {
    const rawPath = ({ parent, unit }: Node): string =>
      parent?.parent ? `${rawPath(parent)}/${unit.name}` : unit.name;
    byRawPath ??= new Map(tree.slice(1).map((node) => [rawPath(node), node]));
    return byRawPath.get(path);
  };
  for (const node of tree.filter(({ unit }) => unit.dependsOn)) {
    for (const path of node.unit.dependsOn!) {
      const target = find(path);
      if (target) {
        node.needs ??= [];
        node.needs.push(target);
        continue;
      }
      const near = finder.nearest(pieces(path, "/").map((name) => [name]));
      const message = `${quoted(node.path)} depends on ${quoted(path)}, which is not in the tree`;
      const hint = near
        ? `Write ${shown(near)}`
        : "A dependency is a whole path, as in suite/case.";
      unknown.push(error("unknown-dependency", message, hint));
    }
  }
  return unknown;
}

/** `from` depends on `to`, which puts the sibling `earlier` before the one that holds `from`. */
interface Edge {
  from: Node;
  to: Node;
  earlier: Node;
}

function siblingEdges(tree: Tree): Map<Node, Edge[]> {
  const edges = new Map<Node, Edge[]>();
  for (const from of tree.filter(({ needs }) => needs)) {
    for (const to of from.needs!) {
      let [later, earlier] = [from, to];
      while (later.depth > earlier.depth) later = later.parent!;
      while (earlier.depth > later.depth) earlier = earlier.parent!;
      while (later.parent !== earlier.parent) [later, earlier] = [later.parent!, earlier.parent!];
      const edge = { from, to, earlier };
      if (!edges.get(later)?.push(edge)) edges.set(later, [edge]);
    }
  }
  return edges;
}

function cycleError(cycle: readonly Edge[]): Diagnostic {
  const links = cycle.slice(0, LONGEST_CYCLE).map(({ from, to }, index) => {
    const start =
      index > 0 && cycle[index - 1]!.to === from
        ? ""
        : `${index > 0 ? ", " : ""}${shown(from.path)}`;
    return `${start} -> ${shown(to.path)}`;
  });
  const more = cycle.length > LONGEST_CYCLE ? ` and ${cycle.length - LONGEST_CYCLE} more` : "";
  const crossesSuites = cycle.some(
    ({ to }, index) => to !== cycle[(index + 1) % cycle.length]!.from,
  );
  const why = crossesSuites
    ? " A suite runs as a whole, so it waits for all that its units wait for."
    : "";
  return error(
    "cycle",
    `the dependencies form a cycle: ${links.join("")}${more}`,
    `Remove one of them.${why}`,
  );
}

/** Fills in `rank`, or gives the cycle that prevents it. No recursion: a chain can be long. */
export function rankSiblings(tree: Tree): Diagnostic | undefined {
  const edges = siblingEdges(tree);
  const done = new Set<Node>();
  for (const start of edges.keys()) {
    const trail = done.has(start) ? [] : [{ node: start, next: 0 }];
    const onTrail = new Map([[start, 0]]);
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const { node } = step;
      const edge = edges.get(node)?.[step.next];
      if (!edge) {
        done.add(node);
        trail.pop();
      } else if (done.has(edge.earlier)) {
        node.rank = Math.max(node.rank, edge.earlier.rank + 1);
        step.next++;
      } else if (onTrail.has(edge.earlier)) {
        const cycle = trail.slice(onTrail.get(edge.earlier));
        return cycleError(cycle.map((each) => edges.get(each.node)![each.next]!));
      } else {
        onTrail.set(edge.earlier, trail.length);
        trail.push({ node: edge.earlier, next: 0 });
      }
    }
  }
  return undefined;
}
