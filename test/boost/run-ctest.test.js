// `run --ctest`, which runs the tests of a CMake build.

import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { junitIn, runIn } from "../runner/scripted.js";
import { addFiles, folder } from "../support/folders.js";
import { lines } from "../support/processes.js";
import { addTest } from "./cmake-lists.js";
import { cmakeProject, expectVerdictsOfCTest } from "./ctest-oracle.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted, 120_000);

const runBuild = (cwd, flags = "", env = {}) =>
  runIn(cwd, `--ctest build ${flags}`.trim(), { TRACE: join(cwd, "trace"), ...env });
const failsOnce = (mark) => `sh -c "test -e ${mark} || ! touch ${mark}"`;

test("generated projects get the verdicts of ctest", () => {
  expectVerdictsOfCTest({}, Number(process.env.TEST_RUNS ?? 40));
}, 3_600_000);

const mixed = () =>
  cmakeProject([
    addTest("unit", { cases: "io/a io/b math/c=flaky" }),
    addTest("part", { cases: "io/a io/b math/c", args: "--run_test=io" }),
    addTest("script", { script: failsOnce("tried") }),
  ]);

test("each case and each other test has its result, and a rerun finds both kinds", () => {
  const cwd = mixed();
  const { code, stderr } = runBuild(cwd, "--logger=JUNIT,,r.xml");
  expect(code).toBe(201);
  expect(junitIn(cwd).cases).toEqual([
    "io/a",
    "io/b",
    "math/c=failure",
    "io/a",
    "io/b",
    "script=failure",
  ]);
  expect(lines(stderr).at(-1)).toMatch(/run --rerun_failed --ctest=\S*build$/);
  expect(runIn(cwd, "--rerun_failed").stderr).toContain("4 passed, 0 failed");
  expect(runBuild(cwd, "--rerun_failed").stderr).toContain("nothing to rerun");
});

test("the rerun line does not spread the seed of one test", () => {
  const cwd = cmakeProject([addTest("unit", { cases: "a=fail", args: "--random=5" })]);
  expect(lines(runBuild(cwd).stderr).at(-1)).toMatch(/--ctest=\S*build$/);
});

test("retries apply to both kinds", () => {
  expect(runBuild(mixed(), "--retries=1").stderr).toContain(
    "6 passed, 0 failed, 0 skipped, 2 flaky",
  );
});

test.each([
  ["-t */b", ["unit: io/b", "part: io/b"]],
  ["-t !io", ["unit: math/c", "ctest: script"]],
  ["--match scr|/c", ["unit: math/c", "ctest: script"]],
  ["--ctest_args -R --ctest_args ^part", ["part: io/a", "part: io/b"]],
])("%s selects %j", (flags, labels) => {
  expect(lines(runBuild(mixed(), `--list ${flags}`).stdout)).toEqual(labels);
});

test("a filter says how many tests of ctest it leaves out", () => {
  expect(runBuild(mixed(), "-t io").stderr).toContain("leaves out 1 test that ctest would run");
});

test("a binary runs whole unless isolate is set, also by an override with the test's name", () => {
  const cwd = cmakeProject([addTest("dir/unit", { cases: "a b c" })]);
  expect(runBuild(cwd, "-j2").processes).toBe(1);
  expect(runBuild(cwd, "--isolate=case").processes).toBe(3);
  addFiles(cwd, { "boost-test.config.yaml": 'overrides: [{ binary: "*unit", isolate: case }]' });
  expect(runBuild(cwd).processes).toBe(3);
});

test("the directory, the variables and the arguments of a test reach it", () => {
  const cwd = cmakeProject([
    "add_test(NAME one COMMAND t -- own WORKING_DIRECTORY /usr)",
    'set_tests_properties(one PROPERTIES ENVIRONMENT "CASES=a=context;SETTING=x=y")',
  ]);
  expect(runBuild(cwd, "-- more").stdout).toContain("a in /usr with x=y own more");
});

test.each(["RESOURCE_LOCK port", "RUN_SERIAL ON"])("tests with %s do not overlap", (properties) => {
  const cwd = cmakeProject(
    ["x", "y", "z"].map((name) => addTest(name, { cases: "a=port", properties })),
  );
  expect(runBuild(cwd, "-j3").stderr).toBe("3 passed, 0 failed, 0 skipped\n");
});

test("TIMEOUT limits the whole process, and COST decides what starts first", () => {
  const cwd = cmakeProject([
    addTest("slow", { cases: "a=600 b=600 c=600", properties: "TIMEOUT 1" }),
    addTest("costly", { cases: "first", properties: "COST 9" }),
  ]);
  const { stderr, ran } = runBuild(cwd, "-j1");
  expect(stderr).toContain("timed out: slow: b (the timeout of 1s passed");
  expect(ran[0]).toBe("first");
});

test("the tests of runparams_discover_tests share one listing", () => {
  const cwd = cmakeProject([
    'runparams_discover_tests(t DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT "CASES=a b=fail c=skip d=off e=expected")',
  ]);
  addFiles(cwd, { spy: `#!/bin/sh\necho "$@" >> ${cwd}/starts; exec "$@"` });
  chmodSync(join(cwd, "spy"), 0o755);
  const { stderr } = runBuild(cwd, "--wrapper ./spy");
  expect(stderr).toContain("failed: b: b\n2 passed, 1 failed, 2 skipped");
  expect(readFileSync(join(cwd, "starts"), "utf8").match(/--list_content/g)).toHaveLength(1);
});

test.each([
  ["is not a CMake build directory", () => folder({ "build/x": "" }), {}],
  ["has no tests", () => cmakeProject([]), {}],
  ["enable_testing", () => folder({ "build/CMakeCache.txt": "" }), {}],
  ["not on the PATH", mixed, { PATH: "/nowhere" }],
  [
    '"-C Debug"',
    () => cmakeProject([addTest("a", { cases: "a" })], { flags: ["-G", "Ninja Multi-Config"] }),
    {},
  ],
])("an error says: %s", (text, project, env) => {
  expect(runBuild(project(), "", env)).toMatchObject({
    code: 200,
    stderr: expect.stringContaining(text),
  });
});

test("an old ctest is named as the cause", () => {
  const cwd = mixed();
  addFiles(cwd, { "bin/ctest": "#!/bin/sh\necho ctest version 3.20.5" });
  chmodSync(join(cwd, "bin/ctest"), 0o755);
  expect(runBuild(cwd, "", { PATH: join(cwd, "bin") }).stderr).toContain(
    "version 3.20.5 is too old",
  );
});

test("a build directory in place of a binary suggests --ctest", () => {
  expect(runIn(mixed(), "build").stderr).toContain("runparams run --ctest build");
});
