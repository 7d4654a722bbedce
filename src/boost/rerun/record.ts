// Records which cases are known or suspected to fail in the runs from one directory, for
// `rerun_failed`. A failure stays until its case passes.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { isString } from "../../config/values/data.js";
import { cacheFile, readCache, writeCache } from "../../run/cache.js";
import type { BinaryFile } from "../../run/find-binaries.js";
import { ISOLATIONS, type Isolation } from "../../run/options.js";
import type { BinaryResults } from "../../run/results.js";
import { isolatedGroups } from "../../run/schedule/groups.js";
import { dependenciesOf, plannedCases } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { SpawnContext } from "../../system/programs.js";
import type { Target } from "../binary.js";

export interface RecordedGroup {
  isolation: Isolation;
  paths: string[];
}

export interface BinaryRecord {
  location: BinaryFile;
  /** The cases that failed or were not run. */
  paths: string[];
  /** The groups in which they ran, where `isolate` made those. */
  groups: RecordedGroup[];
  /** The selection of each run that has started and not ended. Any of its cases may have failed. */
  unfinished: string[];
}

export interface RunRecord {
  directory: string;
  binaries: BinaryRecord[];
  /** "not-started" means that it could not even find its binaries. */
  lastRun: "passed" | "failed" | "not-started";
}

export function recordFile({ cwd, env }: SpawnContext): string | undefined {
  return cacheFile(env, ["last run", resolve(cwd)]);
}

function isListOf(value: unknown, isItem: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(isItem);
}

function isGroup(value: unknown): boolean {
  const { isolation, paths } = Object(value);
  return ISOLATIONS.includes(isolation) && isListOf(paths, isString);
}

function isBinaryRecord(value: unknown): boolean {
  const { location, paths, groups, unfinished } = Object(value);
  const texts = [[location?.file, location?.name], paths, unfinished];
  return texts.every((list) => isListOf(list, isString)) && isListOf(groups, isGroup);
}

export function loadRecord(context: SpawnContext): RunRecord | undefined {
  const record = Object(readCache(recordFile(context)));
  const isValid =
    record.directory === resolve(context.cwd) && isListOf(record.binaries, isBinaryRecord);
  return isValid ? record : undefined;
}

/** It reads the record afresh, because other runs may share it. Returns false if it cannot be written. */
export function updateRecord(
  context: SpawnContext,
  change: (record: RunRecord) => RunRecord,
): boolean {
  const empty: RunRecord = { directory: resolve(context.cwd), binaries: [], lastRun: "passed" };
  return writeCache(recordFile(context), change(loadRecord(context) ?? empty));
}

export function entryFor({ binaries }: RunRecord, location: BinaryFile): BinaryRecord | undefined {
  return binaries.find((each) => each.location.file === location.file);
}

export function needsRerun({ paths, unfinished }: BinaryRecord): boolean {
  return paths.length + unfinished.length > 0;
}

export function isPresent({ file, build }: BinaryFile): boolean {
  return existsSync(build?.directory ?? file);
}

function withEntries(record: RunRecord, entries: readonly BinaryRecord[]): RunRecord {
  const files = new Set(entries.map(({ location }) => location.file));
  // This forgets a mistyped path, but not the failures of a binary that is being rebuilt.
  const others = record.binaries.filter(
    ({ location, paths }) => !files.has(location.file) && (paths.length > 0 || isPresent(location)),
  );
  return { ...record, binaries: [...entries, ...others] };
}

const NOTHING_KNOWN = { paths: [], groups: [], unfinished: [] };

export function asUnfinished(
  record: RunRecord,
  location: BinaryFile,
  selection: string,
): BinaryRecord {
  const old = entryFor(record, location) ?? NOTHING_KNOWN;
  return { ...old, location, unfinished: [...new Set([...old.unfinished, selection])] };
}

/** If the run fails to start or is killed, the results of an earlier one must not count for it. */
export function withStartedRun(
  record: RunRecord,
  binaries: readonly BinaryFile[],
  selection: string,
): RunRecord {
  const entries = binaries.map((location) => asUnfinished(record, location, selection));
  // A run of a build starts with all its tests, so those that are left no longer exist.
  const build = JSON.stringify(binaries[0]?.build ?? null);
  const others = record.binaries.filter(({ location }) => JSON.stringify(location.build) !== build);
  return { ...withEntries({ ...record, binaries: others }, entries), lastRun: "failed" };
}

/** After an error outside its cases, such as a leak, any case of the binary may be the cause. */
function casesToRerun({ plan, verdicts, errors }: BinaryResults): Node[] {
  if (errors.length > 0) {
    // Selecting a case that the plan skips would enable the disabled case that it depends on.
    const ran = plan.cases.filter((node) => verdicts.get(node)?.status !== "skipped");
    return [ran, plan.cases].find((cases) => cases.length > 0) ?? plannedCases(plan);
  }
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

export interface FinishedRun {
  /** All that were listed, also those of which nothing was selected. */
  binaries: readonly BinaryFile[];
  targets: readonly Target[];
  results: readonly BinaryResults[];
  selection: string;
  /** It ran all cases, and so makes up for any unfinished run. */
  isComplete: boolean;
}

/** A placeholder for the new name of a failed case that may have been renamed. */
const RENAMED = "renamed";

function withResults(
  old: BinaryRecord,
  target: Target,
  results: BinaryResults,
  failed: readonly Node[],
): BinaryRecord {
  const gone = new Set(old.paths);
  const earlier = results.plan.tree.filter(({ path, children }) => !children && gone.delete(path));
  const open = earlier.filter((node) => results.verdicts.get(node)?.status !== "passed");
  const paths = new Set([...open, ...failed].map(({ path }) => path));
  const groups = (failed[0] ? isolatedGroups(target) : []).map(({ group, options }) => ({
    isolation: options.isolation,
    paths: group.map(({ path }) => path),
  }));
  // The newest group of each failure counts.
  const ungrouped = new Set(paths);
  return {
    ...old,
    paths: [...paths],
    groups: [...groups, ...old.groups].filter(
      (group) => group.paths.filter((path) => ungrouped.delete(path)).length > 0,
    ),
    unfinished: gone.size > 0 ? [...old.unfinished, RENAMED] : old.unfinished,
  };
}

export function withFinishedRun(record: RunRecord, run: FinishedRun): RunRecord {
  const failed = run.results.map(casesToRerun);
  const entries = run.binaries.map((location) => {
    const old = asUnfinished(record, location, run.selection);
    const at = run.targets.findIndex((target) => target.location?.file === location.file);
    // A complete run has no target for a test that it has left to ctest.
    const unplanned = run.isComplete ? { ...old, ...NOTHING_KNOWN } : old;
    const entry =
      at < 0 ? unplanned : withResults(old, run.targets[at]!, run.results[at]!, failed[at]!);
    const unfinished = entry.unfinished.filter((each) => !run.isComplete && each !== run.selection);
    return { ...entry, unfinished };
  });
  return { ...withEntries(record, entries), lastRun: failed.flat()[0] ? "failed" : "passed" };
}
