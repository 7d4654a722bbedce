// What the attempts of a binary leave to do.

import { expect, test } from "vitest";
import { History } from "../../../src/runner/results/history.ts";
import { binaryOf, byPath, failed, passed, pathsOf, resultsOf, skipped } from "../plans.js";

const crashed = { ...failed, isCrash: true };
const unreported = { ...failed, cause: "no report", isOutside: true };

/** Each attempt runs what is left of the whole binary. Returns what was left after each. */
function replay(script, options, ...attempts) {
  const binary = binaryOf(script, options);
  const history = new History(binary);
  let { cases } = binary.plan;
  const left = attempts.map(({ ending = "normal", errors = [], ...outcomes }) => {
    history.add({ cases, outcomes: resultsOf(binary, outcomes).cases, errors, ending, unreported });
    const remainder = history.remainderOf(binary.plan.cases);
    cases = remainder?.cases;
    return remainder && `${remainder.isRetry ? "retry" : "rest"} ${pathsOf(cases)}`;
  });
  const { failureCount, caseCount, errors } = history;
  return { left, results: byPath(history.results(false)), failureCount, caseCount, errors };
}

test("without retries, a failure leaves nothing to do", () => {
  expect(replay("a b", {}, { a: failed, b: passed })).toMatchObject({
    left: [undefined],
    results: { a: failed, b: passed },
    failureCount: 1,
    caseCount: 2,
  });
});

test("after a crash, the rest runs with its dependencies", () => {
  expect(
    replay(
      "a b c d>a",
      {},
      { a: passed, b: passed, c: crashed, ending: "crashed" },
      { a: passed, d: passed },
    ),
  ).toMatchObject({ left: ["rest a d", undefined], results: { b: passed, c: crashed, d: passed } });
});

test("a retry repeats the group, and counts as a failure only when it is the last", () => {
  const tries = [
    { a: passed, b: failed },
    { a: passed, b: failed },
  ];
  expect(replay("a b", { retries: 1 }, tries[0])).toMatchObject({
    left: ["retry a b"],
    failureCount: 0,
  });
  expect(replay("a b", { retries: 1 }, ...tries)).toMatchObject({
    left: ["retry a b", undefined],
    failureCount: 1,
  });
});

test("a case that passed before a crash has no result while a retry may save the run", () => {
  const { left, results } = replay(
    "a b",
    { retries: 1 },
    { a: passed, b: crashed, ending: "crashed" },
  );
  expect({ left, a: results.a }).toEqual({ left: ["retry a b"], a: undefined });
});

test.each([
  [crashed, "retry a c"],
  [failed, "retry a b c"],
])("a retry of another case, after %j for good, is %s", (b, left) => {
  expect(replay("a b c", { of: { a: { retries: 1 } } }, { a: failed, b, c: passed }).left).toEqual([
    left,
  ]);
});

test("a case that crashes in the retry of another is left out of the next process", () => {
  const attempts = [{ a: passed, b: failed }, { a: crashed, ending: "crashed" }, { b: passed }];
  expect(replay("a b", { of: { b: { retries: 1 } } }, ...attempts)).toMatchObject({
    left: ["retry a b", "retry b", undefined],
    results: { a: failed, b: passed },
  });
});

test("what depends on a failure is skipped, with the reason", () => {
  expect(replay("a b>a c>b d", {}, { a: crashed, ending: "crashed" })).toMatchObject({
    left: ["rest d"],
    results: {
      b: { ...skipped, cause: "it depends on a, which did not pass" },
      c: { ...skipped, cause: "it depends on b, which did not pass" },
    },
  });
  expect(replay("a b>a", {}, { a: crashed, ending: "crashed" }).left).toEqual([undefined]);
});

test("a process that reports nothing new fails its open cases, unless it was cancelled", () => {
  expect(replay("a b>a", { retries: 1 }, { a: passed }, { a: passed })).toMatchObject({
    left: ["rest a b", undefined],
    results: { a: passed, b: unreported },
  });
  expect(replay("a", {}, { ending: "cancelled" }).results).toEqual({});
});

test("an error is kept once, and counts as a failure", () => {
  const errors = [{ message: "leak" }];
  expect(replay("a b", {}, { a: passed, errors }, { b: passed, errors })).toMatchObject({
    errors,
    failureCount: 1,
  });
});

test.each([
  [{}, { ...skipped, cause: "b depends on a, which is disabled" }],
  [{ b: skipped }, { ...skipped, cause: "b depends on a, which is disabled" }],
  [{ b: failed }, failed],
  [{ b: passed }, passed],
])("a case that the plan skips, and that is reported as %j", (outcomes, b) => {
  const units = { a: { enabled: false } };
  expect(replay("a b>a c", { units }, { c: passed, ...outcomes }).results.b).toMatchObject(b);
});
