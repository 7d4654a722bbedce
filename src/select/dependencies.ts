import { type Diagnostic, error } from "../config/diagnostics/diagnostic.js";
import { clip, quoted } from "../config/diagnostics/text.js";
import { splitNonEmpty } from "../config/values/data.js";
import { PathFinder } from "./path-finder.js";
import type { Node, Tree } from "./tree.js";
import { filterName } from "./unit.js";

/** A longer cycle is truncated in the message. */
const MAX_CYCLE_SHOWN = 200;

function indexBy(tree: Tree, keyOf: (node: Node) => string): Map<string, Node> {
  const index = new Map<string, Node>();
  for (const node of tree) if (node.parent) index.set(keyOf(node), node);
  return index;
}

/** Fills in `dependencies`, and returns an error for each unknown path. */
export function linkDependencies(tree: Tree): Diagnostic[] {
  const unknown: Diagnostic[] = [];
  const finder = new PathFinder(tree);
  let byPath: Map<string, Node> | undefined;
  const find = (path: string): Node | undefined => {
    byPath ??= indexBy(tree, (node) => node.path);
    return (
      byPath.get(path) ??
      byPath.get(splitNonEmpty(path, "/").map(filterName).join("/")) ??
      asWritten(path)
    );
  };
  let byRawPath: Map<string, Node> | undefined;
  // A name that contains "/" can only be found by comparing the original names.
  const asWritten = (path: string): Node | undefined => {
    const rawPath = ({ parent, unit }: Node): string =>
      parent?.parent ? `${rawPath(parent)}/${unit.name}` : unit.name;
    byRawPath ??= indexBy(tree, rawPath);
    return byRawPath.get(path);
  };
  for (const node of tree.filter(({ unit }) => unit.dependsOn)) {
    const paths = node.unit.dependsOn!;
    const targets = paths.map(find);
    node.dependencies = targets.filter((each) => each !== undefined);
    for (const path of paths.filter((_, index) => !targets[index])) {
      const near = finder.nearest(splitNonEmpty(path, "/").map((name) => [name]));
      const message = `${quoted(node.path)} depends on ${quoted(path)}, which is not in the tree`;
      const hint = near
        ? `Did you mean ${clip(near)}?`
        : "A dependency must be a full path, such as suite/case.";
      unknown.push(error("unknown-dependency", message, hint));
    }
  }
  return unknown;
}

/** `from` depends on `to`, so `earlier` must run before its sibling that contains `from`. */
interface Edge {
  from: Node;
  to: Node;
  earlier: Node;
}

function siblingEdges(tree: Tree, dependents: readonly Node[]): (Edge[] | undefined)[] {
  const edges = new Array<Edge[] | undefined>(tree.length);
  for (const from of dependents) {
    for (const to of from.dependencies!) {
      let [later, earlier] = [from, to];
      while (later.depth > earlier.depth) later = later.parent!;
      while (earlier.depth > later.depth) earlier = earlier.parent!;
      while (later.parent !== earlier.parent) [later, earlier] = [later.parent!, earlier.parent!];
      const edge = { from, to, earlier };
      const laterEdges = edges[later.id] ?? [];
      laterEdges.push(edge);
      edges[later.id] = laterEdges;
    }
  }
  return edges;
}

function cycleError(cycle: readonly Edge[]): Diagnostic {
  const links = cycle.slice(0, MAX_CYCLE_SHOWN).map(({ from, to }, index) => {
    const start =
      index > 0 && cycle[index - 1]!.to === from
        ? ""
        : `${index > 0 ? ", " : ""}${clip(from.path)}`;
    return `${start} -> ${clip(to.path)}`;
  });
  const more = cycle.length > MAX_CYCLE_SHOWN ? ` and ${cycle.length - MAX_CYCLE_SHOWN} more` : "";
  const crossesSuites = cycle.some(
    ({ to }, index) => to !== cycle[(index + 1) % cycle.length]!.from,
  );
  const why = crossesSuites
    ? " A suite runs as a whole, so it has the dependencies of every test in it."
    : "";
  return error(
    "cycle",
    `the dependencies form a cycle: ${links.join("")}${more}`,
    `Remove one of them.${why}`,
  );
}

/**
 * Fills in `rank`, or returns an error for a cycle. It is iterative, because chains can be long.
 */
export function rankSiblings(tree: Tree): Diagnostic | undefined {
  const dependents = tree.filter(({ dependencies }) => dependencies);
  if (dependents.length === 0) return undefined;
  const edges = siblingEdges(tree, dependents);
  const followed = new Uint32Array(tree.length);
  const isOnTrail = new Uint8Array(tree.length);
  const nextEdge = ({ id }: Node): Edge | undefined => edges[id]?.[followed[id]!];
  for (const start of tree) {
    const trail = nextEdge(start) ? [start] : [];
    for (let node = trail.at(-1); node; node = trail.at(-1)) {
      const earlier = nextEdge(node)?.earlier;
      isOnTrail[node.id] = earlier ? 1 : 0;
      if (!earlier) {
        trail.pop();
      } else if (isOnTrail[earlier.id]) {
        return cycleError(trail.slice(trail.indexOf(earlier)).map((each) => nextEdge(each)!));
      } else if (nextEdge(earlier)) {
        trail.push(earlier);
      } else {
        node.rank = Math.max(node.rank, earlier.rank + 1);
        followed[node.id]!++;
      }
    }
  }
  return undefined;
}
