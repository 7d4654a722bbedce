// A group is a set of cases that must share a process, in their order. Dependencies make groups, and
// so do the isolations "suite" and "binary". Shards, batches, retries and reruns take whole groups.

import { ancestry, skippedCasesToCheck, withDependencies } from "../../select/cases.js";
import { enabledSet, tiedCases } from "../../select/shards.js";
import type { Node } from "../../select/tree.js";
import { compareStrings, groupBy } from "../../system/collections.js";
import type { TestBinary } from "../framework.js";
import { type CaseOptions, combineOptions } from "../options.js";

type Grouped = Pick<TestBinary, "plan" | "optionsOf">;

/** A group that waits for a process. */
export interface Task {
  /** In running order. */
  group: readonly Node[];
  /** The cases to run: the whole group, unless a crash has divided it. */
  cases: readonly Node[];
  /** The combined options of the group. */
  options: CaseOptions;
  /** It shares its process with no other task. */
  isAlone?: boolean;
}

const MANY_TASKS = 1000;

export function taskOf({ optionsOf }: Grouped, group: readonly Node[]): Task {
  return { group, cases: group, options: combineOptions(group.map(optionsOf)) };
}

function isWholeUnit({ isolation }: CaseOptions): boolean {
  return isolation === "binary" || isolation === "suite";
}

/** Sorted by name. In batches, the cases for which `keyOf` returns the same key also stay together. */
export function groupsOf(binary: Grouped, keyOf?: (node: Node) => unknown): Node[][] {
  const { tree, cases } = binary.plan;
  const running = enabledSet(tree, cases);
  const keys = new Map<Node, unknown>();
  const dependent = tiedCases(tree, running);
  for (const group of dependent) {
    // Cases that depend on each other get the strictest isolation among them.
    const { isolation } = taskOf(binary, group).options;
    for (const node of group) {
      if (isolation === "binary") keys.set(node, isolation);
      if (isolation === "suite") keys.set(node, node.parent);
      if (isolation === "batch" && keyOf) keys.set(node, keyOf(node));
    }
  }
  return keys.size === 0 ? dependent : tiedCases(tree, running, (node) => keys.get(node));
}

/** The groups that the isolations "suite" and "binary" make. */
export function isolatedGroups(binary: Grouped): Task[] {
  if (!binary.plan.cases.some((node) => isWholeUnit(binary.optionsOf(node)))) return [];
  return groupsOf(binary)
    .map((group) => taskOf(binary, group))
    .filter(({ options }) => isWholeUnit(options));
}

/** A suite's timeout applies to all its cases together. */
function timedSuiteOf(node: Node): number | undefined {
  return ancestry(node).find(({ unit }) => unit.timeout)?.id;
}

function groupsInOrder(binary: Grouped): Node[][] {
  const { tree, cases } = binary.plan;
  const hasTies = tree.some(
    (node) => node.dependencies || node.unit.timeout || isWholeUnit(binary.optionsOf(node)),
  );
  if (!hasTies) return cases.map((node) => [node]);
  const groupOf = new Map<Node, Node[]>();
  for (const group of groupsOf(binary, timedSuiteOf))
    for (const node of group) groupOf.set(node, group);
  return [...groupBy(cases, (node) => groupOf.get(node)).values()];
}

export function tasksOf(binary: TestBinary, jobs: number): Task[] {
  const { plan } = binary;
  const toCheck = skippedCasesToCheck(plan);
  let groups = groupsInOrder(binary);
  // A framework tries each pattern on each case, and cases with similar names need the fewest.
  if (jobs > 1 && groups.length > MANY_TASKS)
    groups.sort((a, b) => compareStrings(a[0]!.path, b[0]!.path));
  if (toCheck.length > 0) {
    const needed = new Set(withDependencies(plan, toCheck));
    const isJoined = (group: Node[]): boolean =>
      group.some((node) => needed.has(node) || binary.optionsOf(node).isolation === "binary");
    const joined = new Set(groups.filter(isJoined).flat());
    groups = [
      ...groups.filter((group) => !isJoined(group)),
      [...plan.cases.filter((node) => joined.has(node)), ...toCheck],
    ];
  }
  return groups.map((group) => taskOf(binary, group));
}
