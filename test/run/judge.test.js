// What the judge concludes from the evidence of each process.

import { describe, expect, test } from "vitest";
import { Judge } from "../../src/run/judge/judge.ts";
import { DEFAULT_OPTIONS } from "../../src/run/options.ts";
import { taskOf } from "../../src/run/schedule/groups.ts";
import { binaryOf } from "./fake.js";

const passed = { status: "passed" };
const failed = { status: "failed" };
const CRASH = { type: "died-in-case" };
const CANCELLED = { type: "cancelled", isBlamed: false };
const exited = (hasPassed) => ({ type: "no-evidence", hasPassed });
const silent = (ending) => ({ visibility: "nothing", ending });
const keep = () => "kept";

function judgeOf(script, options = {}) {
  const binary = binaryOf(script, options);
  const judge = new Judge(binary, { ...DEFAULT_OPTIONS, ...options }, keep);
  const processOf = (paths, { verdicts = {}, ...result }) => ({
    cases: paths.map(binary.node),
    isOneGroup: paths.length === 1,
    ms: 7,
    excerpts: (count) => (node) => `output of ${node?.path ?? "the process"}, for ${count}`,
    result: {
      ending: { type: "normal" },
      description: "it ended",
      visibility: "progress",
      verdicts: new Map(
        Object.entries(verdicts).map(([path, each]) => [binary.node(path), { ...each }]),
      ),
      errors: [],
      whyUnreported: " (why)",
      properties: new Map(),
      ...result,
    },
  });
  return {
    judge,
    record: (paths, result) => judge.record(processOf(paths, result)),
    recordWholeRun: (result) => judge.recordWholeRun(processOf([], result)),
    verdictOf: (path) => judge.results.verdicts.get(binary.node(path)),
    retriedCases: () =>
      judge.retries.remainderOf(taskOf(binary, binary.plan.cases)).cases.map(({ path }) => path),
  };
}

test("failed cases and errors keep their failures and their output", () => {
  const { judge, record, verdictOf } = judgeOf("a b c");
  const failures = () => [];
  const ruling = record(["a", "b", "c"], {
    verdicts: { a: passed, b: { ...failed, failures }, c: failed },
    errors: [{ message: "leak", failures }, { message: "abort" }],
  });
  expect(ruling).toMatchObject({ cleared: [], mustSplit: false, waitingVerdict: undefined });
  expect(verdictOf("a")).toEqual(passed);
  expect(verdictOf("b")).toEqual({ ...failed, failures: "kept", output: "output of b, for 2" });
  expect(verdictOf("c")).toEqual({ ...failed, output: "output of c, for 2" });
  expect(judge.results.errors).toEqual([
    { message: "leak", failures: "kept", output: "output of the process, for 2" },
    { message: "abort", output: "output of the process, for 2" },
  ]);
  expect(judge.failureCount).toBe(4);
});

test("the properties are those of the first process that has any", () => {
  const { judge, record } = judgeOf("a b c");
  for (const [path, entries] of Object.entries({ a: [], b: [["os", "x"]], c: [["os", "y"]] }))
    record([path], { verdicts: { [path]: passed }, properties: new Map(entries) });
  expect(judge.results.properties).toEqual(new Map([["os", "x"]]));
});

describe("a case that its process does not report", () => {
  test("waits if the process reported another", () => {
    const { record, verdictOf } = judgeOf("a b");
    record(["a", "b"], { verdicts: { a: passed } });
    expect(verdictOf("b")).toBeUndefined();
  });

  test("waits if the process was cancelled", () => {
    const { record, verdictOf } = judgeOf("a");
    record(["a"], { ending: CANCELLED });
    expect(verdictOf("a")).toBeUndefined();
  });

  test("fails without a retry if the process reported nothing new", () => {
    const { record, verdictOf } = judgeOf("a b", { retries: 1 });
    for (const _ of [1, 2]) record(["a", "b"], { verdicts: { a: passed } });
    expect(verdictOf("a")).toEqual(passed);
    expect(verdictOf("b")).toEqual({
      status: "failed",
      cause: "it ended, and did not report this case (why)",
      isOutside: true,
      output: "output of the process, for 2",
    });
  });
});

test.each([
  { ending: CRASH, verdicts: { a: failed, b: failed }, retried: ["a", "c"] },
  { ending: CRASH, verdicts: { a: { ...failed, isOutside: true }, b: failed }, retried: ["c"] },
  { ending: { type: "normal" }, verdicts: { a: failed, b: failed }, retried: ["a", "b", "c"] },
  {
    ending: { type: "failed-at-exit" },
    verdicts: { a: failed, b: failed },
    retried: ["a", "b", "c"],
  },
])(
  "after $ending.type, a retry leaves out the cases that crashed: $retried",
  ({ retried, ...result }) => {
    const { record, retriedCases } = judgeOf("a b c", { of: { c: { retries: 1 } } });
    record(["c"], { verdicts: { c: failed } });
    record(["a", "b"], result);
    expect(retriedCases()).toEqual(retried);
  },
);

test.each([
  { maxFailures: 1, paths: ["a", "b"], isFinal: false },
  { maxFailures: 1, paths: ["a"], isFinal: true },
  { maxFailures: Infinity, paths: ["a", "b"], isFinal: true },
])(
  "an uncertain failure is checked alone only before it stops a run: %j",
  ({ maxFailures, paths, isFinal }) => {
    const { judge, record } = judgeOf("a b", { maxFailures });
    record(paths, { verdicts: { a: { ...failed, isUncertain: true } } });
    expect(judge.failureCount).toBe(isFinal ? 1 : 0);
  },
);

describe("a process that names none of its cases", () => {
  const death = {
    status: "failed",
    cause: "it ended while this case or a global fixture ran",
    isOutside: true,
    ms: 7,
  };

  test.each([
    { ending: exited(true), verdict: { status: "passed", ms: 7 } },
    { ending: exited(false), verdict: { status: "failed", ms: 7 } },
    { ending: CRASH, verdict: { ...death, isTimeout: false } },
    { ending: { type: "timed-out" }, verdict: { ...death, isTimeout: true } },
    { ending: { type: "cancelled", isBlamed: true }, verdict: { ...death, isTimeout: false } },
    { ending: CANCELLED, verdict: undefined },
  ])("is judged by its ending, if it has one group: $ending", ({ ending, verdict }) => {
    const { record, verdictOf } = judgeOf("a");
    expect(record(["a"], silent(ending)).waitingVerdict).toBeUndefined();
    const output = verdict?.status === "failed" ? "output of a, for 1" : undefined;
    expect(verdictOf("a")).toEqual(verdict && { ...verdict, output });
  });

  test.each([
    { before: undefined, ending: exited(true), mustSplit: true },
    { before: "results", ending: CRASH, mustSplit: true },
    { before: "progress", ending: CRASH, mustSplit: false },
  ])("gives no verdict to several groups: %j", ({ before, ending, mustSplit }) => {
    const { record, verdictOf } = judgeOf("a b c");
    if (before)
      expect(record(["c"], { visibility: before, verdicts: { c: passed } }).mustSplit).toBe(false);
    expect(record(["a", "b"], silent(ending)).mustSplit).toBe(mustSplit);
    expect(verdictOf("a")).toBeUndefined();
  });

  test.each([
    { hasPassed: true, status: "skipped" },
    { hasPassed: false, status: "failed" },
  ])("does not pass a case that the plan skips: %j", ({ hasPassed, status }) => {
    const { record, verdictOf } = judgeOf("a b>a c>a d", { units: { a: { enabled: false } } });
    record(["b"], silent(exited(hasPassed)));
    record(["d"], silent(exited(true)));
    expect(verdictOf("b").status).toBe(status);
    expect(verdictOf("d").status).toBe("passed");
  });

  test("becomes an error, and its case runs again, once another process shows progress", () => {
    const { judge, record, verdictOf } = judgeOf("a b");
    record(["a"], silent(CRASH));
    expect(record(["b"], { verdicts: { b: passed } }).cleared).toMatchObject([{ path: "a" }]);
    expect(verdictOf("a")).toBeUndefined();
    expect(judge.close().errors).toEqual([
      { message: "it ended before any case", output: "output of the process, for 1" },
    ]);
  });

  test("fails the waiting cases after the third death in a row", () => {
    const { record } = judgeOf("a b c");
    const rulings = ["a", "b", "c"].map((path) => record([path], silent(CRASH)));
    expect(rulings[1].waitingVerdict).toBeUndefined();
    expect(rulings[2].waitingVerdict).toMatchObject({
      status: "failed",
      cause: "it ended before any case",
      ms: 0,
    });
    expect(record(["a"], silent(exited(true))).waitingVerdict).toBeUndefined();
  });
});

test.each([
  { ending: exited(true), isError: false },
  { ending: CANCELLED, isError: false },
  { ending: exited(false), isError: true },
  { ending: CRASH, isError: true },
])("a last run of all cases: %j", ({ ending, isError }) => {
  const { judge, recordWholeRun } = judgeOf("a");
  recordWholeRun({ ending });
  const error = {
    message: "it ended when it ran all test cases, though each passes alone",
    output: "output of the process, for 1",
  };
  expect(judge.results.errors).toEqual(isError ? [error] : []);
});

test.each([
  { failsFlaky: false, flaky: "passed" },
  { failsFlaky: true, flaky: "failed" },
])(
  "closing settles pending retries, planned skips and flaky cases: %j",
  ({ failsFlaky, flaky }) => {
    const options = { retries: 1, failsFlaky, units: { off: { enabled: false } } };
    const { judge, record, verdictOf } = judgeOf("off a b c>off", options);
    record(["a", "b"], { verdicts: { a: failed, b: failed } });
    record(["a"], { verdicts: { a: passed } });
    judge.close();
    expect(verdictOf("a").status).toBe(flaky);
    expect(verdictOf("b").status).toBe("failed");
    expect(verdictOf("c").status).toBe("skipped");
  },
);
