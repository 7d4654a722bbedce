// The binaries of a run: how each is started, and which overrides apply to it.

import type { Diagnostic } from "../config/diagnostics/diagnostic.js";
import type { Resolution } from "../config/resolve/resolution.js";
import { settingLabel } from "../config/sources/origin.js";
import { compile } from "../config/table/compile.js";
import type { BinaryFile } from "../run/find-binaries.js";
import type { Invocation } from "../run/framework.js";
import { type CaseOptions, DEFAULT_CASE_OPTIONS } from "../run/options.js";
import { checkedTree, type PlanError, planTree } from "../select/plan.js";
import type { Tree } from "../select/tree.js";
import type { SpawnContext } from "../system/programs.js";
import type { Binary, Target } from "./binary.js";
import type { DirectTest } from "./ctest/direct-tests.js";
import {
  type CommandDefaults,
  invocationOf,
  type OverrideEntry,
  overrideEntries,
  selectsBinary,
} from "./overrides/binaries.js";
import { withOverride } from "./overrides/cases.js";
import {
  checkVariables,
  entryWarnings,
  isFlagOrVariable,
  unitWarning,
  unmatchedWarning,
  withoutOverruled,
} from "./overrides/checks.js";
import { runTable } from "./run-table.js";

export interface TestProgram {
  location: BinaryFile;
  invocation: Invocation;
  /** The entries that select this binary, without the settings that a flag has overruled. */
  overrides: OverrideEntry[];
  /** Set for a test of a CMake build. */
  test?: DirectTest | undefined;
  /** Options of its cases that replace those of the run. */
  defaults?: Partial<CaseOptions>;
}

export interface ListedProgram extends TestProgram {
  binary: Binary;
  /** The indexed tree, if the tests of one binary share it. */
  tree?: Tree;
  delegate?: Target["delegate"];
}

export function programsOf(
  files: readonly BinaryFile[],
  resolution: Resolution,
  defaults: CommandDefaults,
  testOf: (location: BinaryFile) => DirectTest | undefined,
): TestProgram[] {
  const all = overrideEntries(resolution);
  const table = compile(runTable);
  checkVariables(all, table);
  return files.map((location) => {
    const overrides = all
      .filter((override) => selectsBinary(override, location, defaults))
      .map((override) => withoutOverruled(override, table, resolution.origins));
    const test = testOf(location);
    if (!test)
      return { location, overrides, invocation: invocationOf(location, overrides, defaults) };
    const invocation = invocationOf({ ...location, file: test.program }, overrides, defaults, test);
    // ctest runs a binary whole, so splitting it is a choice.
    const isolation = resolution.origins.isolate?.source === "default" && {
      isolation: "binary" as const,
    };
    return {
      location,
      overrides,
      invocation,
      test,
      defaults: { ...isolation, locks: test.locks, isSerial: test.isSerial },
    };
  });
}

/** Leaves out each test of a build that has no cases to run, so that ctest says what that means. */
export function withListings(
  programs: readonly TestProgram[],
  binaries: readonly (Binary | undefined)[],
): ListedProgram[] {
  const trees = new Map<Binary, Tree | PlanError>();
  return programs.flatMap((program, at) => {
    const binary = binaries[at];
    if (!binary || !program.test) return binary ? { ...program, binary } : [];
    const tree = trees.get(binary) ?? checkedTree(binary.root);
    trees.set(binary, tree);
    if ("status" in tree || binary.isGarbled) return [];
    return planTree(tree, { run_test: program.test.filters }).status === "ok"
      ? { ...program, binary, tree }
      : [];
  });
}

/** Warns about each override that applies to nothing, unless the user has narrowed the run. */
export function unusedOverrides(
  listed: readonly ListedProgram[],
  resolution: Resolution,
  context: SpawnContext,
): Diagnostic[] {
  const { origins } = resolution;
  const namesBinaries = [origins.binaries, origins.ctest_args].some(isFlagOrVariable);
  const isNarrowed =
    [origins.run_test, origins.shard].some(isFlagOrVariable) ||
    (namesBinaries && origins.binaries?.overrode[0] !== undefined);
  if (isNarrowed) return [];
  return overrideEntries(resolution).flatMap((override) => {
    const selected = listed.filter(
      ({ location, delegate }) => !delegate && selectsBinary(override, location, context),
    );
    // The entry may be meant for a binary that was not named this time.
    if (namesBinaries && selected.length === 0) return [];
    return (
      unmatchedWarning(
        override,
        selected.map(({ binary }) => binary.root),
      ) ?? []
    );
  });
}

/** Warns about settings that are valid, and probably not what was meant. */
export function settingWarnings(resolution: Resolution): Diagnostic[] {
  const origin = resolution.origins.timeout!;
  const label = (): string => settingLabel(compile(runTable).byName.get("timeout")!, origin);
  return [
    ...(origin.source === "default" ? [] : unitWarning(label(), origin.text)),
    ...overrideEntries(resolution).flatMap(entryWarnings),
  ];
}

/**
 * The cases of a binary are not known before it is listed. So the listing has the locks of the
 * entries without a filter, and the longest timeout that any case could have.
 */
export function listingOptions(
  { overrides, defaults, test }: TestProgram,
  { timeout = test?.timeoutMs || undefined }: { timeout?: number | undefined },
): { options: CaseOptions; timeoutMs: number | undefined } {
  const unfiltered = overrides.filter(({ filter = [] }) => filter.length === 0);
  const options = unfiltered.reduce(withOverride, { ...DEFAULT_CASE_OPTIONS, ...defaults });
  const common = unfiltered.findLast((each) => each.timeout !== undefined)?.timeout ?? timeout;
  if (!common) return { options, timeoutMs: common };
  const filtered = overrides.filter((each) => !unfiltered.includes(each));
  return { options, timeoutMs: Math.max(common, ...filtered.map((each) => each.timeout ?? 0)) };
}
