// Applies the overrides of one binary to its test cases.

import type { Filter } from "../../../config/values/filter-syntax.js";
import { matchFilters } from "../../../select/matching.js";
import type { Node, Tree } from "../../../select/tree.js";
import type { CaseOptions } from "../../binary.js";
import type { Override } from "./parameters.js";

/** The units that the filters select. Unlike `--run_test`, this adds no dependencies. */
export function selectedBy(tree: Tree, filters: readonly Filter[]): Uint8Array {
  const matches = matchFilters(tree, filters);
  const onlyExcludes = filters.every(({ action }) => action === "disable");
  const selected = new Uint8Array(tree.length).fill(onlyExcludes ? 1 : 0);
  const mark = (isExclusion: boolean): void => {
    const nodes = matches
      .filter((_, at) => (filters[at]!.action === "disable") === isExclusion)
      .flat(2);
    for (const { id, end } of nodes) selected.fill(isExclusion ? 0 : 1, id, end);
  };
  // Exclusions win, wherever they are written.
  mark(false);
  mark(true);
  return selected;
}

export function withOverride(options: CaseOptions, override: Override): CaseOptions {
  return {
    isolation: override.isolate ?? options.isolation,
    timeoutMs: override.timeout ?? options.timeoutMs,
    retries: override.retries ?? options.retries,
    // Locks add up, and an empty list clears them.
    locks:
      override.lock?.length === 0
        ? []
        : [...new Set([...options.locks, ...(override.lock ?? [])])].sort(),
    isSerial: override.serial ?? options.isSerial,
  };
}

/** Returns a function that gives the options of a case. A later override wins, key by key. */
export function caseOptions(
  tree: Tree,
  defaults: CaseOptions,
  overrides: readonly Override[],
): (node: Node) => CaseOptions {
  if (overrides.length === 0) return () => defaults;
  const all = new Array<CaseOptions>(tree.length).fill(defaults);
  for (const override of overrides) {
    const selected = selectedBy(tree, override.filter ?? []);
    const changed = new Map([...new Set(all)].map((each) => [each, withOverride(each, override)]));
    for (const [id, options] of all.entries()) if (selected[id]) all[id] = changed.get(options)!;
  }
  return ({ id }) => all[id]!;
}
