// The record of the cases that have not passed.

import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { RerunRecord, unpassedAfter, withResults } from "../../../src/runner/plan/record.ts";
import { folder } from "../../support/folders.js";
import { binaryOf, failed, passed, resultsOf, skipped } from "../plans.js";

const open = (cases, companions = "") => ({ cases: [...cases], companions: [...companions] });
const SPLIT = { isolation: "case" };
const ALL_PASS = { a: passed, b: passed, c: passed };

/** The results of a run that selected only the cases in `results`. Undefined is a case that was not run. */
function runOf(script, options, results, errors) {
  const binary = binaryOf(script, options);
  const cases = binary.plan.cases.filter(({ path }) => path in results);
  const ran = Object.entries(results).filter(([, result]) => result);
  const filters = cases.length < binary.plan.cases.length ? ["some"] : [];
  return resultsOf(
    { ...binary, filters, plan: { ...binary.plan, cases } },
    Object.fromEntries(ran),
    errors,
  );
}

test.each([
  [undefined, {}, ALL_PASS, undefined],
  [undefined, {}, { a: skipped, b: passed }, undefined],
  [undefined, {}, { ...ALL_PASS, b: failed }, open("b", "ac")],
  [undefined, SPLIT, { ...ALL_PASS, b: failed }, open("b")],
  [undefined, SPLIT, { a: passed, b: undefined }, open("b")],
  [undefined, {}, { a: undefined, b: undefined }, open("ab")],
  [undefined, {}, { a: undefined, b: undefined, c: undefined }, "all"],
  [open("a"), { units: { a: { enabled: false } } }, { b: undefined, c: undefined }, open("bca")],
  [open("ab"), SPLIT, { a: passed }, open("b")],
  [open("b", "ac"), {}, { a: passed }, open("b", "ac")],
  [open("b", "a"), {}, { c: failed }, open("cb", "a")],
  [open("b", "ac"), {}, { b: failed }, open("b")],
  [open("b", "ac"), {}, { b: passed }, undefined],
  ["all", {}, { a: passed }, open("bc")],
  ["all", { units: { c: { enabled: false } } }, { a: passed }, open("b")],
  ["all", {}, ALL_PASS, undefined],
  [open("x"), {}, { a: passed }, open("bc")],
])("%j and a run with %j and %j leave %j", (before, options, results, after) => {
  expect(unpassedAfter(before, runOf("a b c", options, results))).toEqual(after);
});

test("a case that a failure made skip has not passed", () => {
  const results = { a: failed, b: skipped, c: skipped, d: passed, e: skipped, f: passed };
  expect(
    unpassedAfter(undefined, runOf("a b>a c>b d e>d f>a", SPLIT, results)).cases.sort(),
  ).toEqual([..."abc"]);
});

test.each([
  [failed, open("b")],
  [skipped, undefined],
])("a case that the plan skips and that is %j leaves %j", (b, after) => {
  const options = { ...SPLIT, units: { a: { enabled: false } } };
  expect(unpassedAfter(undefined, runOf("a b>a c", options, { b, c: passed }))).toEqual(after);
});

test("after an error outside the cases, any that ran may be the cause", () => {
  const errors = [{ message: "leak" }];
  expect(unpassedAfter(undefined, runOf("a b", {}, { a: passed }, errors))).toEqual(open("a"));
  expect(unpassedAfter(undefined, runOf("a b", {}, {}, errors))).toBe("all");
});

test("a test of a build has only its usual cases", () => {
  const results = runOf("a s/b c", {}, { a: passed });
  expect(unpassedAfter("all", results, [results.binary.node("s/b")]).cases).toEqual(["s/b"]);
});

test("the tests of a binary are under its name", () => {
  const results = runOf("a s/b", {}, { a: passed });
  for (const before of ["all", new Map([["t", "all"]])])
    expect([...withResults(before, results)]).toEqual([["t", open(["s/b"])]]);
  expect(withResults(new Map(), results).size).toBe(0);
});

const TESTS = new Map([
  ["t", open("a", "b")],
  ["u", "all"],
]);
let cache;
let source;
let record;
beforeEach(() => {
  const cwd = folder({ t: "" });
  cache = join(folder(), "cache");
  source = { file: join(cwd, "t"), name: "t" };
  record = new RerunRecord(cache, cwd);
  const temporary = folder();
  for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, temporary);
});
afterEach(() => vi.unstubAllEnvs());

test("each source of each directory has its own entry", () => {
  const sources = [source, { ...source, args: [] }, { ...source, args: ["-R", "a"] }];
  for (const each of sources) record.update(each, (tests) => (tests.size === 0 ? TESTS : "all"));
  writeFileSync(`${record.fileOf(source)}.123`, "");
  expect(new Set(record.entries())).toEqual(
    new Set(sources.map((each) => ({ file: record.fileOf(each), source: each, tests: TESTS }))),
  );
  expect(record.isCurrent).toBe(true);
  expect(record.fileToForget(record.fileOf(source))).toBe(record.fileOf(source));
  expect(new RerunRecord(cache, "other").entries()).toEqual([]);
});

const SOURCE = { file: "f", name: "n" };

test.each([
  "{",
  null,
  { tests: [] },
  { source: { file: "f" }, tests: [] },
  { source: { ...SOURCE, args: ["a", 1] }, tests: [] },
  { source: SOURCE },
  { source: SOURCE, tests: "some" },
  ...[1, [1, "all"], ["t"], ["t", { cases: [] }], ["t", { cases: [1], companions: [] }]].map(
    (entry) => ({
      source: SOURCE,
      tests: [["u", "all"], entry],
    }),
  ),
])("the file %j is damaged, so nothing is known to pass", (content) => {
  record.update(source, () => TESTS);
  writeFileSync(record.fileOf(source), content === "{" ? content : JSON.stringify(content));
  expect(record.entries()).toEqual([{ file: record.fileOf(source), tests: "all" }]);
});

test("a record that could not be written is unknown until it is written", () => {
  record.update(source, () => new Map());
  renameSync(cache, `${cache}.old`);
  writeFileSync(cache, "");
  record.update(source, () => TESTS);
  rmSync(cache);
  renameSync(`${cache}.old`, cache);
  const file = record.fileOf(source);
  expect(record.entries()).toEqual([{ file, tests: "all" }]);
  const mark = record.fileToForget(file);
  expect([dirname(mark), existsSync(mark)]).toEqual([process.env.TMPDIR, true]);
  record.update(source, () => TESTS);
  expect(record.entries()).toEqual([{ file, source, tests: TESTS }]);
  expect(record.isCurrent).toBe(false);
});

test("an old record that cannot be replaced is emptied", () => {
  record.update(source, () => new Map());
  record.update(source, () => new Map([["t", 1n]]));
  vi.stubEnv("TMPDIR", folder());
  expect(record.entries()).toMatchObject([{ tests: "all" }]);
});

test("without a cache directory, no file is left in the working directory", () => {
  const without = new RerunRecord(undefined, ".");
  without.update(source, () => TESTS);
  expect(without.isCurrent).toBe(false);
  expect(without.entries()).toMatchObject([{ tests: "all" }]);
  expect(readdirSync(".").filter((name) => name.startsWith("rerun-"))).toEqual([]);
});

test("a path that never was a binary or a build is forgotten, and failures are not", () => {
  const directory = dirname(source.file);
  const kept = [
    [source, "all"],
    [{ file: "gone", name: "gone" }, TESTS],
    [{ file: directory, name: "build", args: [] }, "all"],
  ];
  const forgotten = [
    [{ file: directory, name: "directory" }, "all"],
    [{ file: "gone", name: "no build", args: [] }, "all"],
  ];
  for (const [each, tests] of [...kept, ...forgotten]) record.update(each, () => tests);
  record.forgetMissing();
  expect(
    record
      .entries()
      .map((entry) => entry.source.name)
      .sort(),
  ).toEqual(["build", "gone", "t"]);
});
