// `rerun_failed`, the rerun line, and shards that are balanced by `durations`.

import { readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { selfCommand } from "../../src/cli/commands/rerun.ts";
import { addFiles, folder } from "../support/folders.js";
import { CLI, lines, run } from "../support/processes.js";
import { junitIn, projectOf, runIn } from "./scripted.js";

test.each([
  ["a=flaky b", "", 0, "a"],
  ["a=flaky b=pass>a c", "", 0, "a b"],
  ["a b=fail>a c", "", 201, "a b"],
  ["a=flaky b=60 c=60", " --fail_fast", 0, "a b c"],
  ["a=atexit b", "", 201, "a b"],
  ["a=atexit b=off c=pass>b", "", 201, "a"],
  ["s/=-throw s/a", "", 201, "s/a"],
  ["f<a%2C%20b>=fail c", "", 201, "f<a%2C%20b>"],
])("after a split run of %s%s, a rerun exits with %i and runs %s", (cases, flags, code, ran) => {
  const cwd = projectOf({ t: cases, u: "z" });
  expect(runIn(cwd, `u t -j1 --isolate=batch${flags}`).code).toBe(201);
  expect(runIn(cwd, "--rerun_failed -j1 --isolate=batch")).toMatchObject({
    code,
    ran: ran.split(" "),
  });
});

test("a rerun ignores the selection of the config file, and the command line narrows it", () => {
  const config = {
    "boost-test.config.yaml": "binaries: [u]\nisolate: batch\nrun_test: '!a'\nshard: 2/2",
  };
  const cwd = projectOf({ t: "a=flaky b=flaky c", u: "z" }, config);
  runIn(cwd, "t -t * --shard=1/1");
  expect(runIn(cwd, "--rerun_failed -t b")).toMatchObject({ code: 0, ran: ["b"] });
  expect(runIn(cwd, "--rerun_failed")).toMatchObject({ code: 0, ran: ["a"] });
  expect(runIn(cwd, "--rerun_failed")).toMatchObject({
    code: 0,
    ran: [],
    stderr: expect.stringContaining("nothing to rerun"),
  });
});

test("a rerun never passes for lack of a record, or for a run that did not start", () => {
  const cwd = projectOf({ t: "a" });
  expect(runIn(cwd, "t --rerun_failed")).toMatchObject({
    code: 200,
    stderr: expect.stringContaining("no record"),
  });
  expect(runIn(cwd, "t").code).toBe(0);
  rmSync(join(cwd, "t"));
  expect(runIn(cwd, "t").code).toBe(127);
  expect(runIn(cwd, "t --rerun_failed").code).toBe(127);
});

test("a failed case that no longer exists does not count as passed", () => {
  const cwd = projectOf({ t: "" }, { cases: "a=fail b" });
  runIn(cwd, "t", { CASES_FILE: "cases" });
  addFiles(cwd, { cases: "b" });
  expect(runIn(cwd, "--rerun_failed", { CASES_FILE: "cases" })).toMatchObject({
    code: 200,
    stderr: expect.stringContaining("t no longer has a"),
  });
});

test("a failure stays in the record until its case passes", () => {
  const cwd = projectOf({ t: "a=flaky b", u: "z" });
  for (const line of ["t", "u", "t -t b"]) runIn(cwd, line);
  expect(runIn(cwd, "u --rerun_failed")).toMatchObject({
    code: 0,
    ran: [],
    stderr: expect.stringContaining("leaves out the failures of t"),
  });
  expect(runIn(cwd, "t --rerun_failed")).toMatchObject({ code: 0, ran: ["a", "b"] });
  expect(runIn(cwd, "t --rerun_failed")).toMatchObject({ code: 0, ran: [] });
});

test("a binary that has never run is rerun whole", () => {
  const cwd = projectOf({ t: "a=fail b", u: "z" });
  runIn(cwd, "u");
  expect(runIn(cwd, "t -j1 --rerun_failed")).toMatchObject({ code: 201, ran: ["a", "b"] });
});

test.each(["missing", "missing*"])("a rerun fails after a run that stopped on %s", (path) => {
  const cwd = projectOf({ t: "a=flaky b" });
  runIn(cwd, "t");
  runIn(cwd, `t ${path}`);
  expect(runIn(cwd, "--rerun_failed").code).not.toBe(0);
  expect(runIn(cwd, `t ${path} --rerun_failed`).code).not.toBe(0);
  expect(runIn(cwd, "t").code).toBe(0);
  expect(runIn(cwd, "--rerun_failed")).toMatchObject({ code: 0, ran: [] });
});

test("a failed binary that has been removed is named, with the way to forget it", () => {
  const cwd = projectOf({ t: "a=fail", u: "z" });
  runIn(cwd, "t");
  rmSync(join(cwd, "t"));
  runIn(cwd, "u");
  expect(runIn(cwd, "--rerun_failed")).toMatchObject({
    code: 127,
    stderr: expect.stringContaining("To forget"),
  });
});

test("a renamed failure is not forgotten when the others pass", () => {
  const env = { CASES_FILE: "cases" };
  const cwd = projectOf({ t: "" }, { cases: "a=fail b=flaky" });
  runIn(cwd, "t", env);
  addFiles(cwd, { cases: "renamed=fail b=flaky" });
  expect(runIn(cwd, "--rerun_failed", env).code).toBe(200);
  expect(runIn(cwd, "t -t b", env).code).toBe(0);
  expect(runIn(cwd, "--rerun_failed", env).code).toBe(201);
});

test("a run that cannot write the record does not leave an old one in force", () => {
  const cwd = projectOf({ t: "" });
  const env = { CASES_FILE: "cases", XDG_CACHE_HOME: join(cwd, "a/b/c/d") };
  addFiles(cwd, { cases: "a" });
  runIn(cwd, "t", env);
  expect(runIn(cwd, "--rerun_failed", env).code).toBe(0);
  addFiles(cwd, { cases: "a=fail" });
  run("prlimit", ["--fsize=20", process.execPath, CLI, "run", "t"], { cwd, env });
  expect(runIn(cwd, "--rerun_failed", env).code).toBe(200);
});

test.each([
  ["--isolate=binary", "", "a b s/c"],
  ["--isolate=suite", "", "a b"],
  ["--isolate=binary -t !s", "", "a b"],
  ["-j1", " --isolate=binary", "a b s/c"],
])("after a run with %s, --rerun_failed%s runs the group %s", (flags, rerunFlags, ran) => {
  const cwd = projectOf({ t: "a=set b=minds s/c" });
  runIn(cwd, `t ${flags}`);
  expect(runIn(cwd, `--rerun_failed -j3${rerunFlags}`)).toMatchObject({
    code: 201,
    ran: ran.split(" "),
    processes: 1,
  });
});

test("a failing run that cannot write the record makes the rerun fail", () => {
  const cwd = projectOf({ t: "" }, { cases: "a" });
  const env = { CASES_FILE: "cases", TMPDIR: folder() };
  runIn(cwd, "t", env);
  addFiles(cwd, { cases: "a=fail" });
  const cache = join(cwd, "runparams");
  renameSync(cache, `${cache}.old`);
  addFiles(cwd, { runparams: "" });
  expect(runIn(cwd, "t", env).stderr).not.toContain("--rerun_failed");
  rmSync(cache);
  renameSync(`${cache}.old`, cache);
  expect(runIn(cwd, "--rerun_failed", env).code).toBe(200);
  expect(runIn(cwd, "t", env).code).toBe(201);
  expect(runIn(cwd, "--rerun_failed", env)).toMatchObject({ code: 201, ran: ["a"] });
});

test.each([
  ["u", 200],
  ["t -t b", 201],
])("after a damaged record and a run of %s, a rerun exits with %i", (line, code) => {
  const cwd = projectOf({ t: "a=fail b", u: "z" });
  runIn(cwd, "t u");
  for (const name of readdirSync(join(cwd, "runparams")))
    addFiles(cwd, { [`runparams/${name}`]: "{" });
  expect(runIn(cwd, line).code).toBe(0);
  if (line !== "u") runIn(cwd, "u");
  expect(runIn(cwd, "--rerun_failed").code).toBe(code);
});

test("a rerun with nothing to do still writes the report", () => {
  const cwd = projectOf({ t: "a" });
  runIn(cwd, "t");
  expect(runIn(cwd, "--rerun_failed --junit=r.xml").code).toBe(0);
  expect(junitIn(cwd).totals.tests).toBe(0);
});

test("the rerun line keeps the settings", () => {
  const cwd = projectOf({
    t: Array.from({ length: 30 }, (_, at) => `a_long_name_${at}=fail`).join(" "),
  });
  expect(lines(runIn(cwd, "t --timeout=1m -- own").stderr).at(-1)).toMatch(
    /^ {2}runparams run --rerun_failed --timeout=\w+ -- own$/,
  );
});

test.each([
  [{}, "/lib/dist/cli.cjs", "runparams"],
  [{}, "/p/node_modules/.bin/runparams", "./node_modules/.bin/runparams"],
  [{ npm_command: "exec", npm_lifecycle_script: "runparams" }, "/x/runparams", "npx runparams"],
  [
    { npm_command: "exec", npm_config_package: "r.tgz" },
    "/x/runparams",
    "npx --package=r.tgz runparams",
  ],
  [{ npm_command: "exec", npm_lifecycle_script: "vitest" }, "/lib/dist/cli.cjs", "runparams"],
])("with %j and the script %s, the rerun line starts with %s", (env, script, command) => {
  expect(selfCommand({ cwd: "/p", env }, script).join(" ")).toBe(command);
});

const junitOf = (suite, times) =>
  `<testsuite name="${suite}">${Object.entries(times)
    .map(([name, time]) => `<testcase classname="s" name="${name}" time="${time}"/>`)
    .join("")}</testsuite>`;
const shardsOf = (cwd, flags) =>
  [1, 2].map((index) => runIn(cwd, `t -j1 --isolate=batch --shard=${index}/2 ${flags}`));

test.each(["t", "moved/t", "scripted"])(
  "the durations of the test suite %s balance the shards",
  (suite) => {
    const files = {
      "old/1.xml": junitOf(suite, { a: 1, b: 1 }),
      "old/2.xml": junitOf(suite, { c: 1, d: 5, gone: 9 }),
    };
    const cwd = projectOf({ t: "s/a s/b s/c s/d s/new" }, files);
    expect(shardsOf(cwd, "--durations=old/*.xml").map(({ ran }) => ran.join(" "))).toEqual([
      "s/d",
      "s/a s/b s/c s/new",
    ]);
  },
);

test("the JUnit file of a run can be its next durations", () => {
  const cwd = projectOf({ t: "a b%20<c>=300 c d" });
  runIn(cwd, "t --logger=JUNIT,,old.xml");
  expect(shardsOf(cwd, "--durations=old.xml").map(({ ran }) => ran.length)).toEqual([1, 3]);
});

test.each([
  [{}, "", 0, 'warning: durations: "r*.xml" matches no file'],
  [{ "r.xml": junitOf("t", { other: 1 }) }, "", 0, "none of these test cases"],
  [{ "r.xml": junitOf("t", { a: 1 }) }, " --logger=JUNIT,,r{shard}.xml", 200, "overwrite an input"],
  [{}, " --junit=r{shard}.xml", 200, "overwrite an input"],
  [{ "r.xml": junitOf("t", { a: 1 }).slice(0, -5) }, "", 200, "not a complete JUnit file"],
])("the durations %j%s give the code %i and the message %s", (files, flags, code, text) => {
  const result = runIn(
    projectOf({ t: "s/a s/b" }, files),
    `t --shard=1/2 --durations=r*.xml${flags}`,
  );
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(text) });
});

test.each(["-t typo", "--match=typo", "--match=("])(
  "a run with %s leaves the record alone",
  (flags) => {
    const cwd = projectOf({ t: "a=fail b", u: "z" });
    expect(runIn(cwd, "t u --isolate=case").code).toBe(201);
    expect(runIn(cwd, `t u ${flags}`).code).toBe(200);
    expect(runIn(cwd, "--rerun_failed --isolate=case").ran).toEqual(["a"]);
  },
);

test("the JUnit file of CTest gives durations also with a TEST_PREFIX", () => {
  const entries = Object.entries({ a: 1, b: 1, c: 9 }).map(
    ([name, time]) => `<testcase name="unit:s/${name}" classname="unit:s/${name}" time="${time}"/>`,
  );
  const cwd = projectOf(
    { t: "s/a s/b s/c" },
    { "old.xml": `<testsuite>${entries.join("")}</testsuite>` },
  );
  expect(shardsOf(cwd, "--durations=old.xml").map(({ ran }) => ran.join(" "))).toEqual([
    "s/c",
    "s/a s/b",
  ]);
});

test.each(["TERM", "KILL"])("after SIG%s, a rerun covers the cases that did not run", (signal) => {
  const cwd = projectOf({ t: "a b=hangonce c" });
  const script = `"$0" "$1" run t -j1 & until grep -qs b trace; do sleep 0.05; done; kill -${signal} $! $(cut -d' ' -f2 trace); wait`;
  run("sh", ["-c", script, process.execPath, CLI], {
    cwd,
    env: { TRACE: "trace", XDG_CACHE_HOME: cwd, TMPDIR: folder() },
  });
  expect(runIn(cwd, "--rerun_failed")).toMatchObject({ code: 0, ran: ["a", "b", "c"] });
});
