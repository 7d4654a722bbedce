// Records which cases did not pass in the last run from a directory, for `rerun_failed`.

import { resolve } from "node:path";
import { cacheFile, readCache, writeCache } from "../../run/cache.js";
import type { BinaryFile } from "../../run/find-binaries.js";
import type { BinaryResults, RunResults } from "../../run/results.js";
import { dependenciesOf, plannedCases } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import type { SpawnContext } from "../../system/programs.js";
import { isString } from "../../values/data.js";
import type { Target } from "../binary.js";

export interface FailedBinary {
  location: BinaryFile;
  paths: string[];
}

/** A run that has started and not ended has no list, because any of its cases may have failed. */
export interface LastRun {
  directory: string;
  failures?: FailedBinary[] | undefined;
}

function fileFor({ cwd, env }: SpawnContext): string {
  return cacheFile(env, ["last run", resolve(cwd)]);
}

export function saveLastRun(context: SpawnContext, failures: FailedBinary[] | undefined): boolean {
  const record: LastRun = { directory: resolve(context.cwd), failures };
  return writeCache(fileFor(context), record);
}

function isFailedBinary(value: unknown): boolean {
  const { location, paths } = Object(value);
  return (
    isString(location?.file) &&
    isString(location.name) &&
    Array.isArray(paths) &&
    paths.every(isString)
  );
}

export function loadLastRun(context: SpawnContext): LastRun | undefined {
  const record = Object(readCache(fileFor(context)));
  const { directory, failures = [] } = record;
  const isValid = Array.isArray(failures) && failures.every(isFailedBinary);
  return isValid && directory === resolve(context.cwd) ? record : undefined;
}

/** After an error outside its cases, such as a leak, any case of the binary may be the cause. */
function casesToRerun({ plan, verdicts, errors }: BinaryResults): Node[] {
  // Selecting a case that the plan skips would enable the disabled case that it depends on.
  if (errors.length > 0) return plan.cases.length > 0 ? plan.cases : plannedCases(plan);
  const expectedSkips = new Set(plan.skipped.map(({ node }) => node));
  const found = new Set<Node>();
  // Each case comes after its dependencies.
  for (const node of plannedCases(plan)) {
    const status = verdicts.get(node)?.status ?? "failed";
    const isBlocked =
      status === "skipped" &&
      !expectedSkips.has(node) &&
      dependenciesOf(plan, node).some((each) => found.has(each));
    if (status === "failed" || isBlocked) found.add(node);
  }
  return [...found];
}

export function failuresOfRun(
  targets: readonly Target[],
  { binaries }: RunResults,
): FailedBinary[] {
  return targets.flatMap(({ location }, at) => {
    const paths = casesToRerun(binaries[at]!).map(({ path }) => path);
    return location && paths.length > 0 ? { location, paths } : [];
  });
}

/** Joins the entries of one binary. */
export function mergeFailures(failures: readonly FailedBinary[]): FailedBinary[] {
  return Array.from(groupBy(failures, ({ location }) => location.file).values(), (same) => ({
    location: same[0]!.location,
    paths: [...new Set(same.flatMap(({ paths }) => paths))],
  }));
}
