// A group is a set of cases that must share a process. By default it is the whole binary. Shards,
// batches, retries and reruns take whole groups.

import { ancestry, skippedCasesToCheck, withDependencies } from "../../select/cases.js";
import { enabledSet, tiedCases } from "../../select/shards.js";
import type { Node } from "../../select/tree.js";
import { type Binary, combineOptions } from "../binary.js";

type Planned = Pick<Binary, "plan" | "optionsOf">;

export type Group = readonly Node[];

export function optionsOfGroup(
  { optionsOf }: Planned,
  group: Group,
): ReturnType<typeof combineOptions> {
  return group.length === 1 ? optionsOf(group[0]!) : combineOptions(group.map(optionsOf));
}

/** Cases with the same key stay together. A suite's timeout applies to all its cases together. */
function keyOf(node: Node, isolation: string): unknown {
  if (isolation === "binary") return isolation;
  if (isolation === "suite") return node.parent;
  return isolation === "batch" ? ancestry(node).find(({ unit }) => unit.timeout)?.id : undefined;
}

/** The groups are sorted by name, so that all shards agree on them. Each is in running order. */
export function groupsOf(binary: Planned): Group[] {
  const { tree, cases } = binary.plan;
  if (cases.every((node) => binary.optionsOf(node).isolation === "binary"))
    return cases[0] ? [cases] : [];
  const running = enabledSet(tree, cases);
  const keys = new Map<Node, unknown>();
  const dependent = tiedCases(tree, running);
  for (const group of dependent) {
    // Cases that depend on each other get the strictest isolation among them.
    const { isolation } = optionsOfGroup(binary, group);
    for (const node of group) {
      const key = keyOf(node, isolation);
      if (key !== undefined) keys.set(node, key);
    }
  }
  const groups = keys.size === 0 ? dependent : tiedCases(tree, running, (node) => keys.get(node));
  const inOrder = runningOrderOf(binary);
  for (const group of groups) group.sort(inOrder);
  return groups;
}

/** Compares cases by the order in which they run. */
export function runningOrderOf({ plan }: Planned): (a: Node, b: Node) => number {
  const positions = new Int32Array(plan.tree.length).fill(plan.cases.length);
  for (const [at, { id }] of plan.cases.entries()) positions[id] = at;
  return (a, b) => positions[a.id]! - positions[b.id]!;
}

/** The groups to run. One of them also has the skipped cases that only a process can confirm. */
export function groupsToRun(binary: Planned): Group[] {
  const { plan } = binary;
  const groups = groupsOf(binary);
  const toCheck = skippedCasesToCheck(plan);
  if (toCheck.length === 0) return groups;
  const needed = new Set(withDependencies(plan, toCheck));
  const isJoined = (group: Group): boolean =>
    group.some((node) => needed.has(node) || binary.optionsOf(node).isolation === "binary");
  const joined = groups.filter(isJoined).flat().sort(runningOrderOf(binary));
  return [...groups.filter((group) => !isJoined(group)), [...joined, ...toCheck]];
}
