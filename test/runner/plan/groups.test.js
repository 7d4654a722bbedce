// Which cases share a process.

import fc from "fast-check";
import { expect, test } from "vitest";
import { batchesOf } from "../../../src/runner/plan/batches.ts";
import { groupsOf, groupsToRun } from "../../../src/runner/plan/groups.ts";
import { binaryOf, pathsOf } from "../plans.js";

const textOf = (groups) => groups.map(pathsOf).join(", ");

test.each([
  [{}, "b a s/c s/d t/e"],
  [{ isolation: "suite" }, "b a, s/c s/d, t/e"],
  [{ isolation: "case" }, "a, b, s/c, s/d, t/e"],
  [{ isolation: "batch" }, "a, b, s/c, s/d, t/e"],
  [{ isolation: "batch", units: { s: { timeout: 1 } } }, "a, b, s/c s/d, t/e"],
  [{ isolation: "case", units: { a: { dependsOn: ["t/e"] } } }, "t/e a, b, s/c, s/d"],
  [{ of: { a: { isolation: "case" } } }, "a, b s/c s/d t/e"],
  [{ of: { a: { isolation: "case" } }, units: { a: { dependsOn: ["b"] } } }, "b a, s/c s/d t/e"],
])("with %j, the groups are %s", (options, groups) => {
  expect(textOf(groupsOf(binaryOf("b a s/c s/d t/e", options)))).toBe(groups);
});

test.each([
  ["binary", "c d s/b"],
  ["case", "c, d, s/b"],
])(
  "with the isolation %s, a skip that a precondition may hide is checked in %s",
  (isolation, groups) => {
    const units = { a: { enabled: false }, s: { hasPrecondition: true } };
    const binary = binaryOf("a s/b>a c d", { isolation, units });
    expect(textOf(groupsToRun(binary))).toBe(groups);
  },
);

const batches = (script, options, jobs, ms) =>
  batchesOf(binaryOf(script, { isolation: "batch", ...options }), jobs, ms).map((batch) =>
    batch.flat(),
  );

test.each([
  [{}, 1, 100, "a b c d"],
  [{}, 2, 1, "a b c d"],
  [{}, 2, 100, "a b, c d"],
  [{ locks: ["x"] }, 2, 100, "a b c d"],
  [{ of: { b: { isSerial: true } } }, 2, 1, "a c d, b"],
  [{ of: { b: { isSerial: true } } }, 1, 1, "a b c d"],
])("with %j on %i jobs, cases of %i ms run as %s", (options, jobs, ms, text) => {
  expect(textOf(batches("a b c d", options, jobs, () => ms))).toBe(text);
});

test("the longest batch of uneven cases is within 1.15 times the limit", () => {
  const times = fc.array(
    fc.integer({ min: 10, max: 40 }).map((n) => 1.2 ** n),
    { minLength: 40, maxLength: 200 },
  );
  const property = fc.property(times, fc.integer({ min: 2, max: 4 }), (all, jobs) => {
    const msOf = (cases) => cases.reduce((sum, { name }) => sum + 10 * all[name], 0);
    const found = batches(all.map((_, at) => `s${at % 7}/${at}`).join(" "), {}, jobs, msOf);
    expect(found.flat()).toHaveLength(all.length);
    const limit = Math.max(msOf(found.flat()) / jobs, 10 * Math.max(...all));
    expect(Math.max(...found.map(msOf))).toBeLessThanOrEqual(1.15 * limit);
  });
  fc.assert(property, { seed: 1 });
});
