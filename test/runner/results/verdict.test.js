// The result of a case from its attempts, and the exit code from all results.

import { expect, test } from "vitest";
import { countCases } from "../../../src/runner/results/results.ts";
import {
  awaitsRetry,
  exitOf,
  hasFailedForGood,
  resultOf,
  withRound,
} from "../../../src/runner/results/verdict.ts";
import { binaryOf, byPath, failed, passed, resultsOf, skipped } from "../plans.js";

const [first, second, third] = [1, 2, 3].map((ms) => ({ ...failed, ms }));
const outside = { ...failed, isOutside: true };
const error = { message: "leak" };

test.each([
  [[passed], 0, passed],
  [[skipped, { ...skipped, cause: "later" }], 0, skipped],
  [[skipped, passed, skipped], 0, passed],
  [[first], 0, first],
  [[first, passed], 0, first],
  [[passed, first], 0, first],
  [[first, skipped], 1, first],
  [[first, passed], 1, { ...passed, earlier: [first] }],
  [[first, second], 1, { ...second, earlier: [first] }],
  [[first, second], 2, { ...second, earlier: [first] }],
  [[first, second, third, passed], 1, { ...second, earlier: [first] }],
  [[outside, passed], 3, outside],
])("the outcomes %j with %i retries give %j", (outcomes, retries, result) => {
  const { hasPassedLater = false, ...rest } = resultOf(outcomes, retries, false);
  expect({ hasPassedLater, rest }).toEqual({ hasPassedLater: false, rest: result });
});

test("if flaky cases fail, the result is the last failure", () => {
  expect(resultOf([first, second, passed], 2, true)).toEqual({
    ...second,
    earlier: [first],
    hasPassedLater: true,
  });
  expect(resultOf([passed], 2, true)).toEqual(passed);
});

test.each([
  [[], 1, "neither"],
  [[passed], 0, "neither"],
  [[failed], 0, "final"],
  [[failed], 1, "retry"],
  [[passed, passed, failed], 1, "retry"],
  [[failed, passed], 1, "neither"],
  [[failed, failed], 1, "final"],
  [[outside], 1, "final"],
])("after %j with %i retries, what follows is %s", (outcomes, retries, state) => {
  expect([hasFailedForGood(outcomes, retries), awaitsRetry(outcomes, retries)]).toEqual([
    state === "final",
    state === "retry",
  ]);
});

test.each([
  { name: "passes and skips", b: { ...skipped, cause: "why" }, codes: [0, 0] },
  { name: "a flaky case", b: { ...passed, earlier: [failed] }, codes: [0, 0] },
  { name: "a failed assertion", b: failed, codes: [201, 0] },
  { name: "a failure that stopped the run", a: failed, codes: [201, 0] },
  { name: "a case that was not run", codes: [201, 201] },
  { name: "a crash", b: { ...failed, cause: "SIGSEGV" }, codes: [201, 201] },
  { name: "an error of a binary", b: passed, ofBinary: [error], codes: [201, 201] },
  { name: "an error of its own", b: passed, errors: [error], codes: [201, 201] },
  { name: "a set-up error", b: failed, errors: [error, { isSetup: true }], codes: [200, 200] },
  { name: "a signal", b: passed, interruption: "SIGINT", codes: ["SIGINT", "SIGINT"] },
])("a run with $name exits with $codes", ({ a = passed, b, ofBinary, codes, ...rest }) => {
  const binaries = [
    resultsOf(binaryOf("a"), { a: passed }),
    resultsOf(binaryOf("a b"), { a, ...(b && { b }) }, ofBinary),
  ];
  expect([true, false].map((counts) => exitOf({ binaries, errors: [], ...rest }, counts))).toEqual(
    codes,
  );
});

test("the counts cover all binaries, and a flaky case also counts under its status", () => {
  const binary = binaryOf("a b c d");
  const binaries = [
    resultsOf(binary, { a: passed, b: { ...passed, earlier: [failed] }, d: skipped }),
    resultsOf(binary, {
      a: { ...failed, earlier: [failed] },
      b: { ...failed, hasPassedLater: true },
      c: failed,
    }),
  ];
  expect(countCases(binaries)).toEqual({ passed: 2, failed: 3, skipped: 1, notRun: 2, flaky: 2 });
});

test.each([
  [passed, failed, failed],
  [first, second, first],
  [failed, passed, failed],
  [skipped, passed, passed],
  [undefined, passed, passed],
  [passed, skipped, passed],
  [passed, { ...passed, earlier: [failed] }, { ...passed, earlier: [failed] }],
  [{ ...passed, earlier: [failed] }, passed, { ...passed, earlier: [failed] }],
])("a round with %j and one with %j give %j", (before, later, a) => {
  const [{ cases, errors, ms }, other] = withRound(
    [resultsOf(binaryOf("a"), before ? { a: before } : {}, [error])],
    [resultsOf(binaryOf("a"), { a: later }, [error])],
  );
  expect({ cases: byPath(cases), errors, ms, other }).toEqual({
    cases: { a },
    errors: [error],
    ms: 2,
  });
});

test("a later round loses no failure of a binary or a case that is new", () => {
  const rounds = withRound(
    [resultsOf(binaryOf("a"), { a: passed })],
    [
      resultsOf(binaryOf("b c"), { b: failed, c: passed }, [error]),
      resultsOf({ ...binaryOf("a"), name: "u" }, { a: failed }),
    ],
  );
  expect(rounds.map(({ cases, errors }) => [byPath(cases), errors])).toEqual([
    [{ a: passed }, [error, { message: "b failed in a later round" }]],
    [{ a: failed }, []],
  ]);
});
