// The entry of a build in the record for `rerun_failed`, which has one item for each test.

import { isSingleCases } from "../binary.js";
import { type Tests, type Unpassed, unpassedAfter } from "../plan/record.js";
import { type BinaryResults, emptyResults } from "../results/results.js";
import type { Build } from "./build.js";

/** The record after these results. Without results, the run is starting, and nothing that it selects has passed. */
export function withBuildResults(
  before: Tests,
  build: Build,
  results: readonly BinaryResults[] | undefined,
): Tests {
  const { tests, selected, listed } = build;
  // The tests that the build no longer has are forgotten once all the others have run.
  const known =
    before === "all" ? Array.from(tests.keys(), (name) => [name, "all"] as const) : [...before];
  const after = new Map<string, Unpassed>(
    known.filter(([name]) => tests.has(name) || selected.size < tests.size),
  );
  const set = (name: string, unpassed: Unpassed | undefined): unknown =>
    unpassed ? after.set(name, unpassed) : after.delete(name);
  const withResults = (each: BinaryResults): unknown =>
    set(
      each.binary.name,
      unpassedAfter(after.get(each.binary.name), each, listed.get(each.binary.name)!.plan.cases),
    );
  for (const [name, part] of results ? [] : selected)
    if (part) withResults(emptyResults(part));
    else set(name, "all");
  for (const each of results ?? []) {
    if (!isSingleCases(each.binary)) withResults(each);
    else
      for (const [{ path }, { status }] of each.cases)
        set(path, status === "failed" ? "all" : undefined);
  }
  return after;
}
