// What `rerun_failed` remembers from one run to the next.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  entryFor,
  loadRecord,
  needsRerun,
  recordFile,
  updateRecord,
  withFinishedRun,
  withStartedRun,
} from "../../src/boost/rerun/record.ts";
import { emptyResults } from "../../src/run/results.ts";
import { folder } from "../support/folders.js";
import { binaryOf } from "./fake.js";

const EMPTY = { directory: "/", binaries: [], lastRun: "passed" };
const unit = { name: "unit", file: import.meta.filename };
const other = { name: "other", file: process.execPath };
const missing = { name: "typo", file: "/no/such/file" };
const STATUS = { pass: "passed", fail: "failed", skip: "skipped" };

/** Records a run of the script, in which "a=none" is a case that was not run. */
function afterRun(
  record,
  script,
  { location = unit, errors = [], selection = "all", ...options } = {},
) {
  const target = { ...binaryOf(script, options), location };
  const results = { ...emptyResults(location.name, target.plan), errors };
  for (const word of script.split(" ")) {
    const [path, outcome = "pass"] = word.split(">")[0].split("=");
    if (STATUS[outcome]) results.verdicts.set(target.node(path), { status: STATUS[outcome] });
  }
  const run = { binaries: [location], targets: [target], results: [results], selection };
  return withFinishedRun(withStartedRun(record, [location], selection), {
    ...run,
    isComplete: selection === "all",
  });
}

const units = { off: { enabled: false } };
const leak = [{ message: "leak" }];

test.each([
  { name: "a run that passes leaves nothing", script: "a b=skip", paths: [] },
  {
    name: "failed cases and those that were not run",
    script: "a b=fail c=none",
    paths: ["b", "c"],
  },
  {
    name: "cases that a failure skipped",
    script: "a=fail b=skip>a c=skip>b",
    paths: ["a", "b", "c"],
  },
  { name: "not a dependent that passed", script: "a=fail b>a", paths: ["a"] },
  { name: "not a dependent that skips itself", script: "a b=skip>a", paths: [] },
  {
    name: "not a case that the plan skips",
    script: "off=none a=fail b=skip",
    units: { ...units, b: { dependsOn: ["off", "a"] } },
    paths: ["a"],
  },
  {
    name: "after an error, all cases that ran",
    script: "a b=none c=skip",
    errors: leak,
    paths: ["a", "b"],
  },
  {
    name: "or all that could run",
    script: "off=none a=skip b=skip>off",
    errors: leak,
    units,
    paths: ["a"],
  },
  {
    name: "or all that are planned",
    script: "off=none b=skip>off",
    errors: leak,
    units,
    paths: ["b"],
  },
])("the record has: $name", ({ script, paths, ...options }) => {
  const record = afterRun(EMPTY, script, options);
  expect(record).toMatchObject({
    binaries: [{ location: unit, paths, unfinished: [] }],
    lastRun: paths[0] ? "failed" : "passed",
  });
  expect(needsRerun(record.binaries[0])).toBe(paths.length > 0);
});

test("a failure stays until its case passes", () => {
  const record = afterRun(afterRun(EMPTY, "a=fail b=fail c"), "a b=skip c");
  expect(record).toMatchObject({ binaries: [{ paths: ["b"] }], lastRun: "passed" });
});

test.each([
  { selection: "a filter", isOpen: true },
  { selection: "all", isOpen: false },
])(
  "a failed case that is gone may have been renamed, after a run of $selection",
  ({ selection, isOpen }) => {
    const [entry] = afterRun(afterRun(EMPTY, "a=fail"), "a/b c", { selection }).binaries;
    expect(entry.paths).toEqual([]);
    expect(needsRerun(entry)).toBe(isOpen);
  },
);

test("each failure keeps the newest group in which it ran", () => {
  const first = afterRun(EMPTY, "s/a=fail s/b t/c=fail t/d u/e", { isolation: "suite" });
  const [s, t] = [
    ["s/a", "s/b"],
    ["t/c", "t/d"],
  ].map((paths) => ({ isolation: "suite", paths }));
  expect(first.binaries[0].groups).toEqual([s, t]);
  const of = { "s/a": { isolation: "binary" } };
  const second = afterRun(first, "s/a=fail s/b t/c=skip t/d", { of });
  expect(second.binaries[0].groups).toEqual([{ isolation: "binary", paths: ["s/a"] }, t]);
  const third = afterRun(second, "s/a t/c=skip", { isolation: "binary" });
  expect(third.binaries[0].groups).toEqual([t]);
});

describe("a run that starts and never ends", () => {
  const killed = withStartedRun(EMPTY, [unit], "x");

  test("counts as failed, and must be rerun", () => {
    expect(withStartedRun(killed, [unit], "x")).toEqual({
      ...EMPTY,
      binaries: [{ location: unit, paths: [], groups: [], unfinished: ["x"] }],
      lastRun: "failed",
    });
    expect(needsRerun(killed.binaries[0])).toBe(true);
  });

  test.each([
    { selection: "y", unfinished: ["x"] },
    { selection: "x", unfinished: [] },
    { selection: "all", unfinished: [] },
  ])("leaves $unfinished after a run of $selection", ({ selection, unfinished }) => {
    expect(afterRun(killed, "a", { selection }).binaries[0].unfinished).toEqual(unfinished);
  });
});

test("a run of another binary keeps failures, and forgets only a missing file without any", () => {
  const rebuilt = { name: "rebuilt", file: "/no/such/rebuilt" };
  const started = withStartedRun(
    afterRun(EMPTY, "a=fail", { location: rebuilt }),
    [missing, other],
    "x",
  );
  const record = afterRun(started, "b");
  expect(record.binaries.map(({ location }) => location.name)).toEqual([
    "unit",
    "other",
    "rebuilt",
  ]);
  expect(entryFor(record, rebuilt).paths).toEqual(["a"]);
  expect(withStartedRun(record, [], "x").binaries).toEqual(record.binaries);
});

test("a run of a CMake build forgets the tests that this build no longer has", () => {
  const inBuild = (name, directory) => ({ name, file: name, build: { directory } });
  const [here, there] = [folder(), folder()];
  const first = withStartedRun(
    withStartedRun(EMPTY, [inBuild("old", here)], "x"),
    [inBuild("kept", there)],
    "x",
  );
  const { binaries } = withStartedRun(first, [inBuild("new", here)], "x");
  expect(binaries.map(({ location }) => location.name)).toEqual(["new", "kept"]);
});

test.each([
  { isComplete: false, paths: ["a"] },
  { isComplete: true, paths: [] },
])("a binary of which nothing ran: %j", ({ isComplete, paths }) => {
  const target = binaryOf("b");
  const run = {
    binaries: [unit],
    targets: [target],
    results: [emptyResults("x", target.plan)],
    selection: "x",
    isComplete,
  };
  expect(withFinishedRun(afterRun(EMPTY, "a=fail"), run).binaries[0].paths).toEqual(paths);
});

describe("the file", () => {
  const contextOf = () => ({
    cwd: folder(),
    env: { XDG_CACHE_HOME: folder(), LOCALAPPDATA: folder() },
  });
  const group = { isolation: "suite", paths: ["a"] };
  const entry = { location: unit, paths: ["a"], groups: [group], unfinished: ["x"] };

  test("is read afresh for each update, and each directory has its own", () => {
    const context = contextOf();
    const elsewhere = { ...context, cwd: folder() };
    const add = (record) => ({ ...record, binaries: [...record.binaries, entry] });
    for (const each of [context, elsewhere, context]) expect(updateRecord(each, add)).toBe(true);
    expect(loadRecord(context)).toEqual({
      directory: context.cwd,
      binaries: [entry, entry],
      lastRun: "passed",
    });
  });

  test.each([
    { directory: "/elsewhere" },
    { binaries: "none" },
    { binaries: [entry, null] },
    { binaries: [{ ...entry, location: { name: "unit" } }] },
    { binaries: [{ ...entry, paths: ["a", 1] }] },
    { binaries: [{ ...entry, groups: [{ ...group, isolation: "other" }] }] },
    { binaries: [{ ...entry, groups: [{ ...group, paths: "a" }] }] },
  ])("is ignored with %j", (damage) => {
    const context = contextOf();
    mkdirSync(dirname(recordFile(context)));
    writeFileSync(
      recordFile(context),
      JSON.stringify({ directory: context.cwd, binaries: [entry], ...damage }),
    );
    expect(loadRecord(context)).toBeUndefined();
  });

  test("cannot be written below a plain file", () => {
    const below = join(folder({ file: "" }), "file");
    const context = { cwd: folder(), env: { XDG_CACHE_HOME: below, LOCALAPPDATA: below } };
    expect(updateRecord(context, (record) => record)).toBe(false);
  });
});
