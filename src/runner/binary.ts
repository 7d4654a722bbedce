// A Boost.Test binary, from its listing to its report.

import { error } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import { type Filter, formatFilter } from "../config/values/filter-syntax.js";
import { ancestry, narrowPlan } from "../select/cases.js";
import { runningOrder } from "../select/order.js";
import type { Plan } from "../select/plan.js";
import { shardFilters } from "../select/shard-filter.js";
import type { Node } from "../select/tree.js";
import type { SpawnContext } from "../system/programs.js";
import { SETUP_ERROR } from "./process/exit.js";
import type { Locks } from "./process/scheduler.js";

/** How a program is started. Our flags go between `command` and `args`. */
export interface Invocation extends SpawnContext {
  /** The program, after its wrapper. */
  command: readonly string[];
  /** Its own arguments, with the `--` before them. */
  args: readonly string[];
}

export interface Binary extends Invocation {
  /** Its path from the working directory, or the name of its test in a CMake build. */
  name: string;
  /** The arguments of `run` that name it, or its build. */
  selectedBy: readonly string[];
  /** The absolute path of the program. */
  file: string;
  /** The size and time of that file when it was listed. */
  version: string | undefined;
  /** Whether flags reach it. A wrapper may drop them, and a `main` may refuse them. */
  takesFlags: boolean;
  /** Its listing is not UTF-8. */
  isGarbled: boolean;
  /** It is a test of a CMake build. */
  isOfBuild?: boolean;
  /** Its tree, and the cases that are to run. */
  plan: Plan;
  /** The filters that made the plan, before `match` or a shard narrowed it. */
  filters: readonly Filter[];
  /** Cases with equal options get the same object. */
  optionsOf(node: Node): CaseOptions;
}

export function caseLabel(binary: string, text: string): string {
  return `${binary}: ${text}`;
}

/** Whether these cases are all that the binary runs with its own filters. */
export function isWhole({ plan }: Pick<Binary, "plan">, cases: readonly Node[]): boolean {
  if (plan.enabledInShard !== plan.enabled || cases.length < plan.cases.length) return false;
  const skipped = new Set(plan.skipped.map(({ node }) => node));
  return cases.filter((node) => !skipped.has(node)).length === plan.cases.length;
}

/** The filters that enable just these cases of a plan. "" if they are all that run anyway. */
export function filterFor(
  { plan, filters }: Pick<Binary, "plan" | "filters">,
  cases: readonly Node[],
): string {
  const [only, other] = cases;
  const isPlain =
    only &&
    !other &&
    ancestry(only)
      .slice(1)
      .every(({ name, dependencies }) => name && !dependencies);
  if (isPlain) return only.path;
  const found = shardFilters(narrowPlan(plan, cases), filters);
  if (found) return found.map(formatFilter).join(":");
  const message = "no filter selects just this part of the cases";
  return exitWith(SETUP_ERROR, [error("inexpressible", message, "Give every unit a name.")]);
}

/** Whether it stands for the tests of a build that are one case each. */
export function isSingleCases({ command }: Binary): boolean {
  return command.length === 0;
}

export function withSeed(binary: Binary, seed: number): Binary {
  const { plan } = binary;
  if (seed === plan.seed) return binary;
  return {
    ...binary,
    plan: { ...plan, seed, cases: runningOrder(plan.tree, plan.enabledInShard, seed).cases },
  };
}

/** Which cases may share a process, from the least strict to the most. */
const ISOLATIONS = ["batch", "binary", "suite", "case"] as const;

/** The settings that can differ from case to case. */
export interface CaseOptions extends Locks {
  isolation: (typeof ISOLATIONS)[number];
  /** 0 for no limit. */
  timeoutMs: number;
  retries: number;
}

/** A group of cases holds the locks of each, and has the strictest isolation among them. */
export function combineOptions(
  options: readonly CaseOptions[],
): Locks & Pick<CaseOptions, "isolation"> {
  const all = [...new Set(options)];
  if (all.length === 1) return all[0]!;
  return {
    isolation: ISOLATIONS.findLast((each) => all.some(({ isolation }) => isolation === each))!,
    locks: [...new Set(all.flatMap(({ locks }) => locks))].sort(),
    isSerial: all.some(({ isSerial }) => isSerial),
  };
}
