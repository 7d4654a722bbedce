// A Boost.Test binary whose tree is known, and how our settings reach it.

import { error } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import { listOf } from "../config/diagnostics/text.js";
import { boost } from "../config/syntax/boost.js";
import { compile } from "../config/table/compile.js";
import { type Filter, formatFilter } from "../config/values/filter-syntax.js";
import type { Logger } from "../config/values/loggers.js";
import { boostTest } from "../presets/boost.js";
import type { BinaryFile } from "../run/find-binaries.js";
import type { TestBinary } from "../run/framework.js";
import type { CaseOptions } from "../run/options.js";
import { ancestry, narrowPlan } from "../select/cases.js";
import type { Plan } from "../select/plan.js";
import { shardFilters } from "../select/shard-filter.js";
import type { Node } from "../select/tree.js";
import type { Unit } from "../select/unit.js";
import type { SpawnContext } from "../system/programs.js";
import { withFlags } from "./command-settings.js";
import { SETUP_ERROR } from "./exit-codes.js";

export interface Binary extends SpawnContext {
  command: readonly string[];
  root: Unit;
  /** Whether flags reach it. A wrapper may drop them, and a `main` may refuse them. */
  takesFlags: boolean;
  /** Its listing is not UTF-8. */
  isGarbled: boolean;
}

/** The cases of one binary that a run is to run. */
export interface Target {
  /** Its name in messages. A run that can only have one binary gives it none. */
  name?: string;
  /** Where `run` found it. */
  location?: BinaryFile;
  /** The path of the binary itself. Its command may start with a wrapper. */
  program?: string;
  binary: Binary;
  plan: Plan;
  /** The user's filters. */
  filters: readonly Filter[];
  /** The variable of the table's filters, where that is not Boost.Test's own. */
  filterVariable?: string | undefined;
  optionsOf(node: Node): CaseOptions;
  processTimeoutMs?: number | undefined;
  /** Set if another program runs its cases. */
  delegate?: ((target: Target) => TestBinary) | undefined;
}

/** Values by the names of Boost.Test's parameters. `undefined` unsets a parameter's variable. */
export type Settings = Readonly<Record<string, string | undefined>>;

/**
 * A command and its variables for these settings. They go as flags where they can, since a case may
 * start another Boost.Test binary, and that would take our filter and our files for its own.
 */
export function withSettings(
  { binary, filterVariable }: Target,
  settings: Settings,
): SpawnContext & { command: readonly string[] } {
  const env = { ...binary.env };
  const flags: string[] = [];
  for (const [name, text] of Object.entries(settings)) {
    const { flag, variable = "" } = compile(boostTest).byName.get(name)!;
    const variables =
      name === "run_test" && filterVariable ? [variable, filterVariable] : [variable];
    for (const each of variables) env[each] = binary.takesFlags ? undefined : text;
    if (binary.takesFlags && text !== undefined) flags.push(...boost.toArgs(flag, text));
  }
  return { command: withFlags(binary.command, binary, flags), env, cwd: binary.cwd };
}

export function loggerSet(loggers: readonly Logger[]): string {
  return loggers.map(({ format, level, sink }) => `${format},${level},${sink}`).join(":");
}

/** The filters that enable just these cases of a plan. "" if they are all that run anyway. */
export function filterFor(
  { plan, filters }: Pick<Target, "plan" | "filters">,
  cases: readonly Node[],
): string {
  const [only, other] = cases;
  const isPlain =
    only &&
    !other &&
    ancestry(only)
      .slice(1)
      .every(({ name, dependencies: needs }) => name && !needs);
  if (isPlain) return only.path;
  const found = shardFilters(narrowPlan(plan, cases), filters);
  if (found) return found.map(formatFilter).join(":");
  const message = "no filter selects just this part of the cases";
  return exitWith(SETUP_ERROR, [error("inexpressible", message, "Give every unit a name.")]);
}

/** Node can hand a program only valid UTF-8, so no filter of ours could name these cases. */
export function rejectGarbled({ binary, plan }: Target): void {
  const garbled = binary.isGarbled ? plan.cases.filter(({ path }) => path.includes("\ufffd")) : [];
  if (garbled.length === 0) return;
  const names = listOf(
    garbled.map(({ path }) => path),
    "and",
  );
  const message = `the name of ${names} is not UTF-8, so no filter can select it`;
  const hint = "Register it under a name in UTF-8, or run the binary whole.";
  exitWith(SETUP_ERROR, [error("inexpressible", message, hint)]);
}
