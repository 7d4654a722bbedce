// glibc's srand() and rand(), so that a seed replays the order of a Linux binary.

import type { Enabled } from "./enabling.js";
import type { Node, Tree } from "./tree.js";
import type { Unit } from "./unit.js";

/** An additive generator: each number is the sum of those 3 and 31 places back. */
export function glibcRandom(seed: number): () => number {
  const state = new Int32Array(31);
  state[0] = seed || 1;
  for (let index = 1; index < 31; index++) {
    const remainder = (16807 * state[index - 1]!) % 2147483647;
    state[index] = remainder < 0 ? remainder + 2147483647 : remainder;
  }
  let rear = 0;
  const next = (): number => {
    const front = (rear + 3) % 31;
    state[front] = state[front]! + state[rear]!;
    rear = (rear + 1) % 31;
    // rand() gives the upper 31 bits.
    return state[front] >>> 1;
  };
  for (let discarded = 0; discarded < 310; discarded++) next();
  return next;
}

/**
 * Resolves `random` to a seed. A seed from the clock is never 0 or 1, which have other meanings.
 */
export function seedOf(random: number): number {
  return random === 1 ? 2 + (Date.now() % (2 ** 31 - 2)) : random;
}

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
