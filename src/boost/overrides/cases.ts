// Applies the overrides of one binary to its test cases.

import { type CaseOptions, DEFAULT_CASE_OPTIONS } from "../../run/options.js";
import { matchFilters } from "../../select/matching.js";
import type { Node, Tree } from "../../select/tree.js";
import type { Filter } from "../../values/filter-syntax.js";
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

function withOverride(options: CaseOptions, override: Override): CaseOptions {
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
  const all = new Array<CaseOptions>(tree.length).fill(defaults);
  for (const override of overrides) {
    const selected = selectedBy(tree, override.filter ?? []);
    const changed = new Map([...new Set(all)].map((each) => [each, withOverride(each, override)]));
    for (const [id, options] of all.entries()) if (selected[id]) all[id] = changed.get(options)!;
  }
  return ({ id }) => all[id]!;
}

/**
 * The cases of a binary are not known before it is listed. So the listing has the locks of the
 * entries without a filter, and the longest timeout that any case could have.
 */
export function listingOptions(
  overrides: readonly Override[],
  { timeout }: { timeout?: number | undefined },
): { options: CaseOptions; timeoutMs: number | undefined } {
  const ofBinary = overrides.filter(({ filter = [] }) => filter.length === 0);
  const options = ofBinary.reduce(withOverride, DEFAULT_CASE_OPTIONS);
  const common = ofBinary.findLast((each) => each.timeout !== undefined)?.timeout ?? timeout;
  if (!common) return { options, timeoutMs: common };
  const ofCases = overrides.filter((each) => !ofBinary.includes(each));
  return { options, timeoutMs: Math.max(common, ...ofCases.map((each) => each.timeout ?? 0)) };
}
