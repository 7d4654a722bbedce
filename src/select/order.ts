import type { Enabled } from "./enabling.js";
import { glibcRandom } from "./random.js";
import type { Node, Tree } from "./tree.js";
import type { Unit } from "./unit.js";

export interface RunOrder<U extends Unit = Unit> {
  cases: Node<U>[];
  skipped: { node: Node<U>; reason: string }[];
}

const SKIPPED = 1;
const INCOMPLETE = 2;

export function shuffle<Item>(
  nodes: Item[],
  start: number,
  end: number,
  random: () => number,
): void {
  for (let last = end - 1; last > start; last--) {
    const other = start + (random() % (last - start + 1));
    [nodes[last], nodes[other]] = [nodes[other]!, nodes[last]!];
  }
}

export function runningOrder<U extends Unit>(
  tree: Tree<U>,
  enabled: Enabled,
  seed: number,
): RunOrder<U> {
  const run: RunOrder<U> = { cases: [], skipped: [] };
  const random = seed === 0 ? undefined : glibcRandom(seed);
  // As in Boost.Test, only the skipped suite is marked, so its contents block no dependents.
  const outcomes = new Uint8Array(tree.length);

  const skipReason = (node: Node): string | undefined => {
    const dependency = node.dependencies!.find(({ id }) => !enabled[id] || outcomes[id]);
    if (!dependency) return undefined;
    const blocked =
      outcomes[dependency.id] === SKIPPED ? "is skipped" : "contains a disabled or skipped case";
    return `${node.path} depends on ${dependency.path}, which ${enabled[dependency.id] ? blocked : "is disabled"}`;
  };

  const visit = (node: Node<U>): boolean => {
    if (!enabled[node.id]) return !node.hasCases;
    const reason = node.dependencies && skipReason(node);
    if (reason) {
      outcomes[node.id] = SKIPPED;
      for (const each of tree.slice(node.id, node.end)) {
        if (!each.children && enabled[each.id]) run.skipped.push({ node: each, reason });
      }
      return false;
    }
    if (!node.children) {
      run.cases.push(node);
      return true;
    }
    const ranked = [...node.children];
    if (ranked.some(({ rank }) => rank > 0)) ranked.sort((a, b) => a.rank - b.rank);
    for (let start = 0, end = 0; start < ranked.length; start = end) {
      while (ranked[end]?.rank === ranked[start]!.rank) end++;
      if (random) shuffle(ranked, start, end, random);
      for (let index = start; index < end; index++) {
        if (!visit(ranked[index]!)) outcomes[node.id] = INCOMPLETE;
      }
    }
    return !outcomes[node.id];
  };
  visit(tree[0]);
  return run;
}
