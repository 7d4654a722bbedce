// The counts of a run, and whether it has failed.

import { expect, test } from "vitest";
import {
  addError,
  addPlannedSkips,
  caseLabel,
  countCases,
  emptyResults,
  hasRunFailed,
} from "../../src/run/results.ts";
import { planOf } from "./fake.js";

const passed = { status: "passed" };
const skipped = { status: "skipped" };
const failed = { status: "failed" };
const error = { message: "leak" };

/** An undefined verdict stands for a case that was not run. */
function resultsOf(verdicts, errors = []) {
  const results = emptyResults("unit", planOf(verdicts.map((_, at) => `case${at}`).join(" ")));
  for (const [at, verdict] of verdicts.entries())
    if (verdict) results.verdicts.set(results.plan.cases[at], verdict);
  results.errors.push(...errors);
  return results;
}

test.each([
  { name: "passes and skips", verdicts: [passed, { ...skipped, cause: "why" }], fails: "never" },
  { name: "a flaky case", verdicts: [{ ...passed, earlier: [failed] }], fails: "never" },
  { name: "a failed assertion", verdicts: [passed, failed], fails: "if failures count" },
  {
    name: "a failure that stopped the run",
    verdicts: [failed, undefined],
    fails: "if failures count",
  },
  { name: "a case that was not run", verdicts: [passed, undefined], fails: "always" },
  { name: "a crash", verdicts: [passed, { ...failed, cause: "SIGSEGV" }], fails: "always" },
  { name: "an error of a binary", verdicts: [passed], binaryErrors: [error], fails: "always" },
  { name: "an error of its own", verdicts: [passed], errors: [error], fails: "always" },
])("a run with $name fails $fails", ({ verdicts, binaryErrors, errors = [], fails }) => {
  const results = { binaries: [resultsOf([passed]), resultsOf(verdicts, binaryErrors)], errors };
  expect(hasRunFailed(results, true)).toBe(fails !== "never");
  expect(hasRunFailed(results, false)).toBe(fails === "always");
});

test("the counts cover all binaries, and a flaky case also counts under its status", () => {
  const binaries = [
    resultsOf([passed, { ...passed, earlier: [failed] }, undefined, skipped]),
    resultsOf([
      { ...failed, earlier: [failed] },
      { ...failed, hasPassedLater: true },
      failed,
      undefined,
    ]),
  ];
  expect(countCases(binaries)).toEqual({ passed: 2, failed: 3, skipped: 1, notRun: 2, flaky: 2 });
});

const PLANNED_SKIP = { status: "skipped", cause: "b depends on a, which is disabled" };

test.each([
  { reported: undefined, verdict: PLANNED_SKIP },
  { reported: skipped, verdict: PLANNED_SKIP },
  { reported: failed, verdict: failed },
  { reported: passed, verdict: passed },
])("a case that the plan skips, and that is reported as $reported", ({ reported, verdict }) => {
  const results = emptyResults("unit", planOf("a b>a c", { units: { a: { enabled: false } } }));
  const [{ node }] = results.plan.skipped;
  expect(countCases([results]).notRun).toBe(2);
  if (reported) results.verdicts.set(node, reported);
  addPlannedSkips(results);
  expect(results.verdicts.get(node)).toEqual(verdict);
});

test("an error with the same message is kept once", () => {
  const results = { errors: [] };
  for (const message of ["a", "b", "a"]) addError(results, { message });
  expect(results.errors).toEqual([{ message: "a" }, { message: "b" }]);
});

test("a label starts with the binary, if that has a name", () => {
  expect(caseLabel("unit", "a/b")).toBe("unit: a/b");
  expect(caseLabel(undefined, "a/b")).toBe("a/b");
});
