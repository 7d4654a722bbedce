// The binaries of a run: how each is started, and which overrides apply to it.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Resolution } from "../resolve/resolution.js";
import type { BinaryFile } from "../run/find-binaries.js";
import type { Invocation } from "../run/framework.js";
import { settingLabel } from "../sources/origin.js";
import type { SpawnContext } from "../system/programs.js";
import { compile } from "../table/compile.js";
import type { Binary } from "./binary.js";
import { type CommandDefaults, invocationOf, selectsBinary } from "./overrides/binaries.js";
import {
  checkVariables,
  entryWarnings,
  isFlagOrVariable,
  unitWarning,
  unmatchedWarning,
  withoutOverruled,
} from "./overrides/checks.js";
import { type OverrideEntry, overrideEntries } from "./overrides/entries.js";
import { runTable } from "./run-table.js";

export interface TestProgram {
  location: BinaryFile;
  invocation: Invocation;
  /** The entries that select this binary, without the settings that a flag has overruled. */
  overrides: OverrideEntry[];
}

export interface ListedProgram extends TestProgram {
  binary: Binary;
}

export function programsOf(
  files: readonly BinaryFile[],
  resolution: Resolution,
  defaults: CommandDefaults,
): TestProgram[] {
  const all = overrideEntries(resolution);
  const table = compile(runTable);
  checkVariables(all, table);
  return files.map((location) => {
    const overrides = all
      .filter((override) => selectsBinary(override, location.file, defaults))
      .map((override) => withoutOverruled(override, table, resolution.origins));
    return { location, overrides, invocation: invocationOf(location, overrides, defaults) };
  });
}

/** Warns about each override that applies to nothing, unless the user has narrowed the run. */
export function unusedOverrides(
  listed: readonly ListedProgram[],
  resolution: Resolution,
  context: SpawnContext,
): Diagnostic[] {
  const { origins } = resolution;
  const namesBinaries = isFlagOrVariable(origins.binaries);
  const isNarrowed =
    [origins.run_test, origins.shard].some(isFlagOrVariable) ||
    (namesBinaries && origins.binaries?.overrode[0] !== undefined);
  if (isNarrowed) return [];
  return overrideEntries(resolution).flatMap((override) => {
    const selected = listed.filter(({ location }) =>
      selectsBinary(override, location.file, context),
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
