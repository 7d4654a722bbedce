// Which verdict a case ends with after several tries, and what runs again.

import { describe, expect, test } from "vitest";
import { RetryTracker } from "../../src/run/judge/retries.ts";
import { emptyResults } from "../../src/run/results.ts";
import { taskOf } from "../../src/run/schedule/groups.ts";
import { binaryOf } from "./fake.js";

const passed = { status: "passed" };
const skipped = { status: "skipped" };
const failed = { status: "failed", cause: "first" };
const failedAgain = { status: "failed", cause: "second" };
const uncertain = { status: "failed", isUncertain: true };
const RECHECK = { rechecksUncertain: true };

/** All the cases of the script are one group. */
function trackerOf(script, options) {
  const binary = binaryOf(script, options);
  const tracker = new RetryTracker(emptyResults("unit", binary.plan), binary.optionsOf);
  return {
    tracker,
    record: (path, ...rest) => tracker.record(binary.node(path), ...rest),
    verdictOf: (path) => tracker.results.verdicts.get(binary.node(path)),
    remainder() {
      const task = tracker.remainderOf(taskOf(binary, binary.plan.cases));
      return task && { cases: task.cases.map(({ path }) => path), isAlone: task.isAlone };
    },
  };
}

test.each([
  { name: "a pass is final", tries: [passed], verdict: passed },
  { name: "a skip is final", tries: [skipped], verdict: skipped },
  { name: "a failure waits for its retry", tries: [failed], verdict: undefined },
  {
    name: "a retry that passes is flaky",
    tries: [failed, passed],
    verdict: { ...passed, earlier: [failed] },
  },
  {
    name: "the last retry that fails is final",
    tries: [failed, failedAgain],
    verdict: { ...failedAgain, earlier: [failed] },
  },
  { name: "a skip does not erase an earlier failure", tries: [failed, skipped], verdict: failed },
  { name: "a skip does not erase a pass", tries: [passed, skipped], verdict: passed },
  { name: "a second pass changes nothing", tries: [passed, { ...passed, ms: 5 }], verdict: passed },
  {
    name: "a case that passed is retried if it then fails",
    tries: [passed, failed],
    verdict: undefined,
  },
  {
    name: "a final failure stands",
    retries: 0,
    tries: [failed, passed, failedAgain],
    verdict: failed,
  },
  {
    name: "a failure outside the case is not retried",
    tries: [{ ...failed, isOutside: true }],
    verdict: { ...failed, isOutside: true },
  },
  {
    name: "an uncertain failure counts unless it is rechecked",
    retries: 0,
    tries: [uncertain],
    verdict: uncertain,
  },
])("$name", ({ retries = 1, tries, verdict }) => {
  const { tracker, record, verdictOf } = trackerOf("a", { retries });
  for (const each of tries) record("a", each);
  expect(verdictOf("a")).toEqual(verdict);
  expect(tracker.failureCount).toBe(verdict?.status === "failed" ? 1 : 0);
});

test.each([
  { name: "a first verdict", tries: [passed], isNews: true },
  { name: "a failure after a pass", tries: [passed, failed], isNews: true },
  { name: "a second pass", tries: [passed, passed], isNews: false },
  { name: "a skip after a pass", tries: [passed, skipped], isNews: false },
  { name: "a failure after a final one", tries: [failed, failed], isNews: false },
])("$name is progress: $isNews", ({ tries, isNews }) => {
  const { record } = trackerOf("a");
  expect(tries.map((each) => record("a", each)).at(-1)).toBe(isNews);
});

test("a case that has failed for good is progress the first time that it crashes", () => {
  const { record } = trackerOf("a");
  record("a", failed);
  expect(record("a", failed, { isCrash: true })).toBe(true);
  expect(record("a", failed, { isCrash: true })).toBe(false);
});

describe("an uncertain failure", () => {
  const logged = { status: "passed", failures: () => [] };
  test.each([
    {
      name: "is a message if the case passes alone and logs it again",
      next: logged,
      verdict: logged,
    },
    {
      name: "is a failure if the case passes without logging it",
      next: passed,
      verdict: uncertain,
    },
    { name: "is replaced by the failure of the case alone", next: failed, verdict: failed },
    { name: "is checked only once", next: uncertain, verdict: uncertain },
  ])("$name", ({ next, verdict }) => {
    const { record, verdictOf, remainder } = trackerOf("a");
    record("a", uncertain, RECHECK);
    expect(remainder()).toEqual({ cases: ["a"], isAlone: true });
    record("a", next, RECHECK);
    expect(verdictOf("a")).toEqual(verdict);
  });

  test("is final for a case that passed before", () => {
    const { record, verdictOf } = trackerOf("a");
    record("a", passed);
    record("a", uncertain, RECHECK);
    expect(verdictOf("a")).toEqual(uncertain);
  });

  test("is the only kind that is checked again", () => {
    const { record, verdictOf } = trackerOf("a");
    record("a", failed, RECHECK);
    expect(verdictOf("a")).toEqual(failed);
  });
});

test("a pass in a process that did not end normally is unconfirmed, until one does", () => {
  const { tracker, record } = trackerOf("a b c");
  for (const path of ["a", "b"]) record(path, passed, { endedNormally: false });
  record("c", passed);
  expect(record("a", passed, { endedNormally: false })).toBe(false);
  expect(record("b", passed)).toBe(true);
  expect(tracker.takeUnconfirmed()).toMatchObject([{ path: "a" }]);
  expect(tracker.takeUnconfirmed()).toEqual([]);
});

describe("what is left of a group", () => {
  test("is nothing once each case has a verdict", () => {
    const { record, remainder } = trackerOf("a b");
    record("a", passed);
    record("b", failed);
    expect(remainder()).toBeUndefined();
  });

  test("is the cases after a crash, with their dependencies", () => {
    const { record, remainder } = trackerOf("a b c d>a");
    for (const path of ["a", "b"]) record(path, passed);
    record("c", failed, { isCrash: true });
    expect(remainder()).toEqual({ cases: ["a", "d"], isAlone: false });
  });

  test("is the whole group for a retry, apart from the cases that crash and their dependents", () => {
    const { record, remainder } = trackerOf("a b c d e f>c", { of: { d: { retries: 1 } } });
    record("a", passed);
    record("b", failed);
    record("c", failed, { isCrash: true });
    record("d", failed);
    expect(remainder()).toEqual({ cases: ["a", "b", "d", "e"], isAlone: true });
  });

  test("includes a case that was skipped while its dependency waits for a retry", () => {
    const { record, verdictOf, remainder } = trackerOf("a b>a", { retries: 1 });
    record("a", failed);
    expect(record("b", skipped)).toBe(false);
    expect(verdictOf("b")).toBeUndefined();
    expect(remainder()).toEqual({ cases: ["a", "b"], isAlone: true });
  });

  test("leaves out the direct and indirect dependents of a failure, which are skipped", () => {
    const { record, verdictOf, remainder } = trackerOf("a b>a c>b");
    record("a", failed);
    expect(remainder()).toBeUndefined();
    expect(verdictOf("b")).toEqual({ ...skipped, cause: "it depends on a, which did not pass" });
    expect(verdictOf("c")).toEqual({ ...skipped, cause: "it depends on b, which did not pass" });
  });

  test("keeps what a dependent did before its dependency failed", () => {
    const { record, verdictOf, remainder } = trackerOf("a b>a c>a", { of: { c: { retries: 1 } } });
    record("b", passed);
    record("c", failedAgain);
    record("a", failed);
    expect(remainder()).toBeUndefined();
    expect(verdictOf("b")).toEqual(passed);
    expect(verdictOf("c")).toEqual(failedAgain);
  });
});

test("a skip is final if the dependency has passed its retry", () => {
  const { record, verdictOf } = trackerOf("a b>a", { retries: 1 });
  record("a", failed);
  record("a", passed);
  record("b", skipped);
  expect(verdictOf("b")).toEqual(skipped);
});

test("when a run stops early, failures that waited for another try are final", () => {
  const { tracker, record, verdictOf } = trackerOf("a b c", { retries: 2 });
  record("a", failed);
  record("a", failedAgain);
  record("b", uncertain, RECHECK);
  record("c", failed);
  record("c", passed);
  tracker.close();
  expect(verdictOf("a")).toEqual({ ...failedAgain, earlier: [failed] });
  expect(verdictOf("b")).toEqual(uncertain);
  expect(verdictOf("c")).toEqual({ ...passed, earlier: [failed] });
});

test("if flaky cases fail, each gets its last failure, and other failures are unchanged", () => {
  const { tracker, record, verdictOf } = trackerOf("a b", { retries: 1 });
  for (const each of [failed, passed]) record("a", each);
  for (const each of [failed, failedAgain]) record("b", each);
  tracker.failFlakyCases();
  expect(verdictOf("a")).toEqual({ ...failed, hasPassedLater: true });
  expect(verdictOf("b")).toEqual({ ...failedAgain, earlier: [failed] });
});
