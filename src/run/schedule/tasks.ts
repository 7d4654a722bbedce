// Divides the plan of a binary into tasks, the smallest pieces that a process can run.

import { groupsInOrder, skippedCasesToCheck, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { compareStrings, groupBy } from "../../system/collections.js";
import type { TestBinary } from "../framework.js";
import { type CaseOptions, combineOptions } from "../options.js";

export interface Task {
  /** Cases that are tied together, for example by dependencies, in running order. */
  group: readonly Node[];
  /** Those of them that still have to run, with their dependencies. */
  cases: readonly Node[];
  /** The combined options of the group. */
  options: CaseOptions;
  /** It shares its process with no other task. */
  isAlone?: boolean;
}

const MANY_TASKS = 1000;

export function taskOf({ optionsOf }: TestBinary, group: readonly Node[]): Task {
  return { group, cases: group, options: combineOptions(group.map(optionsOf)) };
}

/** The groups of cases that must run in one process, given the isolation of each. */
function groupsOf(binary: TestBinary): Node[][] {
  const { plan } = binary;
  const tied = groupsInOrder(plan, false);
  const byIsolation = groupBy(tied, (group) => taskOf(binary, group).options.isolation);
  return [...byIsolation].flatMap(([isolation, groups]) => {
    if (isolation === "case" || isolation === "suite") return groups;
    const own = byIsolation.size > 1 ? new Set(groups.flat()) : undefined;
    const cases = own ? plan.cases.filter((node) => own.has(node)) : plan.cases;
    return isolation === "binary" ? [cases] : groupsInOrder({ ...plan, cases }, true);
  });
}

export function tasksOf(binary: TestBinary, jobs: number): Task[] {
  const { plan } = binary;
  const toCheck = skippedCasesToCheck(plan);
  let groups = groupsOf(binary);
  // A framework tries each pattern on each case, and cases with similar names need the fewest.
  if (jobs > 1 && groups.length > MANY_TASKS)
    groups.sort((a, b) => compareStrings(a[0]?.path ?? "", b[0]?.path ?? ""));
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
