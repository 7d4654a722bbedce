// Divides the plan of a binary into tasks, the smallest pieces that a process can run.

import { groupsInOrder, skippedCasesToCheck, withDependencies } from "../select/cases.js";
import type { Plan } from "../select/plan.js";
import type { Node } from "../select/tree.js";
import { compareStrings } from "../system/collections.js";
import type { RunOptions } from "./options.js";

export interface Task {
  /** Cases that are tied together, for example by dependencies, in running order. */
  group: readonly Node[];
  /** Those of them that still have to run, with their dependencies. */
  cases: readonly Node[];
  /** It shares its process with no other task. */
  isAlone?: boolean;
}

const MANY_TASKS = 1000;

export function tasksOf(plan: Plan, { isolation, jobs }: RunOptions): Task[] {
  const toCheck = skippedCasesToCheck(plan);
  let groups = isolation === "binary" ? [plan.cases] : groupsInOrder(plan, isolation === "batch");
  // A framework tries each pattern on each case, and cases with similar names need the fewest.
  if (jobs > 1 && groups.length > MANY_TASKS)
    groups.sort((a, b) => compareStrings(a[0]?.path ?? "", b[0]?.path ?? ""));
  if (toCheck.length > 0) {
    const needed = new Set(withDependencies(plan, toCheck));
    const isJoined = (group: Node[]): boolean =>
      isolation === "binary" || group.some((node) => needed.has(node));
    const joined = new Set(groups.filter(isJoined).flat());
    groups = [
      ...groups.filter((group) => !isJoined(group)),
      [...plan.cases.filter((node) => joined.has(node)), ...toCheck],
    ];
  }
  return groups.filter((group) => group.length > 0).map((group) => ({ group, cases: group }));
}
