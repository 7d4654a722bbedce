// Which cases must share a process, and with which options.

import { expect, test } from "vitest";
import {
  areExclusive,
  combineOptions,
  DEFAULT_CASE_OPTIONS,
  longestTimeout,
} from "../../src/run/options.ts";
import { groupsOf, isolatedGroups, tasksOf } from "../../src/run/schedule/groups.ts";
import { binaryOf } from "./fake.js";

const names = (group) => group.map(({ name }) => name).join("");
const groupNames = (tasks) => tasks.map(({ group }) => names(group));
const [suite, whole, alone] = ["suite", "binary", "case"].map((isolation) => ({ isolation }));
const disabled = { off: { enabled: false } };

test.each([
  { name: "independent cases are apart", script: "b a", groups: ["b", "a"] },
  { name: "dependencies join cases", script: "a b c>a d>c", groups: ["acd", "b"] },
  { name: "binary joins all", script: "b s/a t/c", options: whole, groups: ["bac"] },
  {
    name: "suite joins direct children",
    script: "a s/b s/t/c s/d e",
    options: suite,
    groups: ["ae", "bd", "c"],
  },
  {
    name: "a dependency joins two suites",
    script: "s/a s/b t/c>s/a t/d u/e",
    options: suite,
    groups: ["abcd", "e"],
  },
  {
    name: "an override joins only its cases",
    script: "a b c",
    options: { of: { a: whole, c: whole } },
    groups: ["ac", "b"],
  },
  {
    name: "the strictest isolation applies to dependents",
    script: "a b c>a",
    options: { ...whole, of: { c: alone } },
    groups: ["ac", "b"],
  },
  {
    name: "a suite's timeout joins its cases",
    script: "s/a s/b c d",
    options: { units: { s: { timeout: 1 } } },
    groups: ["ab", "c", "d"],
  },
  {
    name: "case divides a suite with a timeout",
    script: "s/a s/b",
    options: { ...alone, units: { s: { timeout: 1 } } },
    groups: ["a", "b"],
  },
  {
    name: "a case that the plan skips does not run",
    script: "off a b>off",
    options: { units: disabled },
    groups: ["a"],
  },
  {
    name: "a skipped suite runs for its fixtures",
    script: "off a s/b>off",
    options: { units: disabled },
    groups: ["a", "b"],
  },
  {
    name: "a skipped suite joins a binary that runs whole",
    script: "off a c s/b>off",
    options: { of: { a: whole }, units: disabled },
    groups: ["c", "ab"],
  },
  {
    name: "a case that may not be skipped runs with the groups of its dependencies",
    script: "off a x y>a s/b>off c",
    options: { units: { ...disabled, c: { dependsOn: ["s/b", "a"] } } },
    groups: ["x", "aybc"],
  },
])("$name", ({ script, options, groups }) => {
  expect(groupNames(tasksOf(binaryOf(script, options), 2))).toEqual(groups);
});

test.each([
  { count: 1001, jobs: 2, first: "c1001" },
  { count: 1000, jobs: 2, first: "c2000" },
  { count: 1001, jobs: 1, first: "c2001" },
])("more than a thousand parallel groups are sorted by name: %j", ({ count, jobs, first }) => {
  const script = Array.from({ length: count }, (_, at) => `c${1000 + count - at}`).join(" ");
  expect(tasksOf(binaryOf(script), jobs)[0].group[0].path).toBe(first);
});

test("shards get the same groups in any order of the cases, and a suite's timeout makes none", () => {
  const binary = binaryOf("s/d s/c b a>b", { units: { s: { timeout: 1 } }, random: 7 });
  expect(groupsOf(binary).map((group) => [...names(group)].sort().join(""))).toEqual([
    "ab",
    "c",
    "d",
  ]);
});

test.each([
  { options: {}, groups: [] },
  { options: alone, groups: [] },
  { options: { of: { "s/c": suite, "s/d": suite } }, groups: ["cd"] },
  { options: whole, groups: ["abcd"] },
])("a rerun must keep the groups $groups with $options", ({ options, groups }) => {
  expect(groupNames(isolatedGroups(binaryOf("a b>a s/c s/d", options)))).toEqual(groups);
});

const optionsOf = (fields) => ({ ...DEFAULT_CASE_OPTIONS, ...fields });

test.each([
  {
    each: [],
    combined: { isolation: "batch", timeoutMs: 0, retries: 0, locks: [], isSerial: false },
  },
  { each: [{}, whole], combined: { isolation: "binary", isSerial: false } },
  { each: [suite, whole], combined: { isolation: "suite" } },
  { each: [suite, alone], combined: { isolation: "case" } },
  { each: [{ timeoutMs: 5 }, { timeoutMs: 9 }], combined: { timeoutMs: 9 } },
  { each: [{ timeoutMs: 5 }, { timeoutMs: 0 }], combined: { timeoutMs: 0 } },
  { each: [{ retries: 1 }, { retries: 3 }], combined: { retries: 3 } },
  { each: [{ locks: ["y"] }, { locks: ["x", "y"] }], combined: { locks: ["x", "y"] } },
  { each: [{}, { isSerial: true }], combined: { isSerial: true } },
])("a process for cases with $each has $combined", ({ each, combined }) => {
  expect(combineOptions(each.map(optionsOf))).toMatchObject(combined);
});

test.each([
  { a: {}, b: {}, exclusive: false },
  { a: { locks: ["x"] }, b: { locks: ["y"] }, exclusive: false },
  { a: { locks: ["x", "y"] }, b: { locks: ["y"] }, exclusive: true },
  { a: { isSerial: true }, b: {}, exclusive: true },
  { a: {}, b: { isSerial: true }, exclusive: true },
])("$a and $b exclude each other: $exclusive", ({ a, b, exclusive }) => {
  expect(areExclusive(optionsOf(a), optionsOf(b))).toBe(exclusive);
});

test("a case without a timeout does not lift the longest one", () => {
  const binary = binaryOf("a b c", { of: { a: { timeoutMs: 9 }, b: { timeoutMs: 5 } } });
  expect(longestTimeout(binary.plan.cases, binary.optionsOf)).toBe(9);
});

test("with many tasks and several jobs, similar names come together", () => {
  const script = Array.from({ length: 3000 }, (_, n) => `c${9999 - n}`).join(" ");
  const firstOf = (jobs) => groupNames(tasksOf(binaryOf(script), jobs))[0];
  expect({ one: firstOf(1), two: firstOf(2) }).toEqual({ one: "c9999", two: "c7000" });
});
