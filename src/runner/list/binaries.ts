// Lists the binaries of a run, under their locks and their timeouts.

import { statSync } from "node:fs";
import { ExitError, exitWith } from "../../config/diagnostics/exit-error.js";
import { checkedTree, planFor } from "../../select/plan.js";
import { getVariable } from "../../system/platform.js";
import { findExecutable } from "../../system/programs.js";
import type { Binary, CaseOptions } from "../binary.js";
import { caseOptions, withOverride } from "../plan/overrides/cases.js";
import { type OverrideEntry, selectsBinary } from "../plan/overrides/entries.js";
import { SETUP_ERROR } from "../process/exit.js";
import type { Processes } from "../process/processes.js";
import { withSlot } from "../process/program.js";
import type { Scheduler } from "../process/scheduler.js";
import type { Settings } from "../settings.js";
import { argumentsOf, programPath, type Source } from "./find.js";
import { invocationOf, type Start } from "./invocation.js";
import { listTree } from "./listing.js";

export interface ListingContext {
  settings: Settings;
  processes: Processes;
  scheduler: Scheduler;
}

/** Changes when the file is rebuilt or removed. */
export function versionOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats && `${stats.size} ${stats.mtimeMs}`;
}

/** Its plan has the cases that it runs without filters. */
export async function listBinary(
  { name, selectedBy }: Pick<Binary, "name" | "selectedBy">,
  start: Start,
  overrides: readonly OverrideEntry[],
  { settings, processes, scheduler }: ListingContext,
): Promise<Binary> {
  const { isolate: isolation, timeout, retries, random } = settings.config;
  const defaults: CaseOptions = {
    isolation,
    timeoutMs: timeout ?? 0,
    retries,
    locks: [],
    isSerial: false,
  };
  const invocation = invocationOf(start, overrides, settings);
  // Its cases are not known yet, so it gets the options of the entries without a filter, and the
  // longest timeout that any case could have.
  const common = overrides.filter(({ filter = [] }) => filter.length === 0);
  const options = common.reduce(withOverride, defaults);
  const isLimited = [timeout, ...common.map((each) => each.timeout)].some(
    (each) => each !== undefined,
  );
  const longest =
    options.timeoutMs &&
    Math.max(
      options.timeoutMs,
      ...overrides.map((each) => (each.filter?.[0] && each.timeout) || 0),
    );
  const { root, ...listed } = await scheduler.run({ ...options, ms: 0 }, (slot) =>
    listTree(
      { ...invocation, env: withSlot(invocation.env, slot) },
      processes,
      isLimited ? longest : undefined,
    ),
  );
  const tree = checkedTree(root);
  if ("status" in tree)
    exitWith(
      SETUP_ERROR,
      tree.diagnostics.map((each) => ({ ...each, message: `${name}: ${each.message}` })),
    );
  const file = findExecutable(start.file, start) ?? start.file;
  return {
    ...invocation,
    ...listed,
    name,
    selectedBy,
    file,
    version: versionOf(file),
    plan: planFor(tree, [], random),
    filters: [],
    optionsOf: caseOptions(tree, defaults, overrides),
  };
}

export function startOf(file: Source, { env, cwd, variables }: Settings): Start {
  // By default, UndefinedBehaviorSanitizer prints its findings and lets the case pass.
  const UBSAN_OPTIONS = getVariable(env, "UBSAN_OPTIONS") ?? "halt_on_error=1";
  return {
    file: file.file,
    command: [programPath(file)],
    args: [],
    env: { ...env, ...variables, UBSAN_OPTIONS },
    cwd,
  };
}

export function overridesOf(
  file: { name: string; file?: string },
  settings: Settings,
): OverrideEntry[] {
  return settings.overrides.filter((override) => selectsBinary(override, file, settings));
}

/** Exits with the errors of all that list no tree. */
export async function listAll(
  files: readonly Source[],
  context: ListingContext,
): Promise<Binary[]> {
  const { settings } = context;
  const listed = await Promise.allSettled(
    files.map((file) =>
      listBinary(
        { name: file.name, selectedBy: argumentsOf(file) },
        startOf(file, settings),
        overridesOf(file, settings),
        context,
      ),
    ),
  );
  const exits = listed.flatMap((each) => {
    if (each.status === "fulfilled") return [];
    if (each.reason instanceof ExitError) return each.reason;
    throw each.reason;
  });
  if (exits[0])
    exitWith(
      exits[0].exitCode,
      exits.flatMap(({ diagnostics }) => diagnostics),
    );
  return listed.flatMap((each) => (each.status === "fulfilled" ? each.value : []));
}
