// The scheduler, retries and verdicts, through a fake framework.

import { expect, test } from "vitest";
import { runFake } from "./fake.js";

const retries = 1;
const timeoutMs = 1500;

test.each([
  ["a b c", {}, "abc"],
  ["a b c", { timeoutMs: 60_000, maxFailures: 1 }, "abc"],
  ["a b c", { jobs: 2, isolation: "binary" }, "abc"],
  ["a b c>a", { isolation: "case" }, "ac b"],
  ["a b", { rounds: 2 }, "ab ab"],
])("%s with %j runs in the batches %s", async (script, options, batches) => {
  expect(await runFake(script, options)).toMatchObject({ batches, hasFailed: false });
});

test.each([
  ["a=fail,pass b", { retries }, "ab a"],
  ["a=fail,pass b>a", { retries }, "ab ab"],
  ["a b=crash,pass c", { retries }, "abc b c a"],
  ["a b=fail,pass c", { retries, isolation: "binary" }, "abc abc"],
  ["a b=crash,pass c", { retries, isolation: "suite" }, "abc abc"],
  ["a b=hang,pass", { retries, timeoutMs }, "ab b a"],
  ["a=fail,pass b", { retries, maxFailures: 1 }, "ab a"],
])(
  "%s with %j passes with one flaky case, after the batches %s",
  async (script, options, batches) => {
    const counts = expect.stringMatching(/ 0 failed, 0 skipped, 1 flaky$/);
    expect(await runFake(script, options)).toMatchObject({ batches, hasFailed: false, counts });
  },
);

test.each([
  ["a=fail b", {}, "ab", "1 passed, 1 failed, 0 skipped"],
  ["a=fail b", { retries }, "ab a", "1 passed, 1 failed, 0 skipped"],
  ["a b=crash c d>b", {}, "abdc c", "2 passed, 1 failed, 1 skipped"],
  ["a=pass,crash b=fail>a", { retries }, "ab ab ab", "0 passed, 2 failed, 0 skipped"],
  [
    "a=crash b c=fail,fail",
    { retries, isolation: "binary" },
    "abc abc bc bc",
    "1 passed, 2 failed, 0 skipped",
  ],
  [
    "a=fail,fail,pass b=pass,fail,pass",
    { retries, isolation: "binary" },
    "ab ab ab",
    "1 passed, 1 failed, 0 skipped, 1 flaky",
  ],
  ["a=fail,pass", { rounds: 2 }, "a a", "0 passed, 1 failed, 0 skipped"],
  ["a=fail b=hang c", { maxFailures: 1 }, "abc", "0 passed, 1 failed, 0 skipped, 2 not run"],
  [
    "a=fail b c=fail d=hang",
    { maxFailures: 2 },
    "abcd",
    "1 passed, 2 failed, 0 skipped, 1 not run",
  ],
  [
    "a=fail b=fail c",
    { maxFailures: 2, isolation: "case" },
    "a b",
    "0 passed, 2 failed, 0 skipped, 1 not run",
  ],
  ["a=fail", { maxFailures: 2, rounds: 5 }, "a a", "0 passed, 1 failed, 0 skipped"],
  [
    "a=fail,pass b",
    { retries, failsFlaky: true },
    "ab a",
    "1 passed, 1 failed, 0 skipped, 1 flaky",
  ],
  ["a=leak b", { retries }, "ab", "2 passed, 0 failed, 0 skipped, 1 error outside test cases"],
  [
    "a=leak b=crash,pass",
    { retries },
    "ab b a",
    "2 passed, 0 failed, 0 skipped, 1 flaky, 1 error outside test cases",
  ],
  [
    "a=leak b=hang,pass",
    { retries, timeoutMs },
    "ab b a",
    "2 passed, 0 failed, 0 skipped, 1 flaky, 1 error outside test cases",
  ],
  ["a=pass,fail b=crash,pass", { retries }, "ab b a a", "1 passed, 1 failed, 0 skipped, 1 flaky"],
  [
    "/=crash,ok a b c",
    { retries },
    "abc a bc",
    "3 passed, 0 failed, 0 skipped, 1 error outside test cases",
  ],
  ["/=crash a b c d e", { retries }, "abcde a b c", "0 passed, 5 failed, 0 skipped"],
])("%s with %j fails after the batches %s", async (script, options, batches, counts) => {
  expect(await runFake(script, options)).toMatchObject({ batches, hasFailed: true, counts });
});

test("reporters get the events of a run in order", async () => {
  const types = [];
  await runFake("a b", { isolation: "case" }, [({ type }) => void types.push(type)]);
  expect(types.filter((type) => type !== "progress")).toEqual([
    "round-started",
    "process-finished",
    "process-finished",
    "run-finished",
  ]);
});

test("an error in a reporter stops the run and fails it, and the results so far are kept", async () => {
  const broken = ({ type }) => {
    if (type === "process-finished") throw new Error("no space");
  };
  const { hasFailed, summary } = await runFake("a b=hang c", { isolation: "case" }, [broken]);
  expect([hasFailed, summary]).toEqual([
    true,
    ["error: no space", "1 passed, 0 failed, 0 skipped, 2 not run, 1 error outside test cases"],
  ]);
});

const [x, y, xy] = ["x", "y", "xy"].map((names) => ({ locks: [...names] }));

test.each([
  ["a=fail,pass b=fail,pass", { a: { retries } }, "ab a", "1 passed, 1 failed, 0 skipped, 1 flaky"],
  [
    "a b c d",
    { b: { isolation: "case" }, c: { isolation: "case" } },
    "ad b c",
    "4 passed, 0 failed, 0 skipped",
  ],
  ["a b>a c", { a: { isolation: "case" } }, "ab c", "3 passed, 0 failed, 0 skipped"],
  ["a b=hang>a", { b: { timeoutMs } }, "ab", "1 passed, 1 failed, 0 skipped"],
  ["a b=hang c", { b: { timeoutMs } }, "abc c", "2 passed, 1 failed, 0 skipped"],
  ["a b c", { a: x, b: { isSerial: true } }, "abc", "3 passed, 0 failed, 0 skipped"],
])(
  "on one job, %s with the overrides %j runs in the batches %s",
  async (script, of, batches, counts) => {
    expect(await runFake(script, { of })).toMatchObject({ batches, counts });
  },
);

test.each([
  ["a b c", { a: x, b: x }, ["a+c"], ["a+b"]],
  ["a b c", { a: x, b: y, c: xy }, ["a+b"], ["a+c", "b+c"]],
  ["a b>a c d", { a: x, b: y, c: x, d: y }, ["c+d"], ["ab+c", "ab+d"]],
  ["a=fail,pass b=fail,pass c", { a: x, b: x }, ["a+c"], ["a+b"]],
  ["a b c", { b: { isSerial: true } }, ["a+c"], ["a+b", "b+c"]],
])("%s with the overrides %j overlaps in %j, and never in %j", async (script, of, some, none) => {
  const options = { jobs: 3, isolation: "case", retries, rounds: 2, of };
  const { overlaps, hasFailed } = await runFake(script, options);
  expect(overlaps).toEqual(expect.arrayContaining(some));
  expect([overlaps.filter((pair) => none.includes(pair)), hasFailed]).toEqual([[], false]);
});
