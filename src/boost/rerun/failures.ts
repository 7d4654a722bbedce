// Selects the failed cases of a run, for the command line that reruns them.

import { formatFilter } from "../../config/values/filter-syntax.js";
import type { RunResults } from "../../run/results.js";
import { isolatedGroups } from "../../run/schedule/groups.js";
import { plannedCases, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { filterFor, type Target } from "../binary.js";

/** The failed cases, as a command selects them. */
export interface Failures {
  targets: Target[];
  /** Empty if the binaries have to run whole. */
  filter: string;
  /** The filter names each failed case. */
  isExact: boolean;
  seed: number;
}

/** A longer line is of no use in a terminal. */
const MAX_FILTER_LENGTH = 2000;

export function selectFailures(
  targets: readonly Target[],
  { binaries, errors }: RunResults,
): Failures | undefined {
  const failing = targets.flatMap((target, at) => {
    const { verdicts } = binaries[at]!;
    // After Ctrl-C or another error of the run, the cases that did not run are missing too.
    const hasFailed = (node: Node): boolean =>
      (verdicts.get(node)?.status ?? (errors[0] && "failed")) === "failed";
    const failed = plannedCases(target.plan).filter(hasFailed);
    if (!failed[0]) return [];
    // Without the rest of its group, a case might pass.
    const groups = isolatedGroups(target).filter(({ group }) => group.some(hasFailed));
    const cases = [...new Set([...groups.flatMap(({ group }) => group), ...failed])];
    return { target, cases, seed: verdicts.get(failed[0])?.round?.seed ?? target.plan.seed };
  });
  const [first, second] = failing;
  if (!first) return undefined;
  const { target, cases, seed } = first;
  let filter = [...new Set(failing.flatMap((each) => each.cases.map(({ path }) => path)))].join(
    ":",
  );
  const isExact = filter.length <= MAX_FILTER_LENGTH;
  // Wildcards that suit one binary could select the wrong cases of another.
  if (!isExact && !second) filter = filterFor(target, withDependencies(target.plan, cases));
  if (filter === "" || filter.length > MAX_FILTER_LENGTH)
    filter = target.filters.map(formatFilter).join(":");
  return { targets: failing.map((each) => each.target), filter, isExact, seed };
}
