// `run --ctest`, which runs the tests of a CMake build.

import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { expectAllEnded, interruptRun, junitIn, runIn } from "../runner/scripted.js";
import { addFiles, folder } from "../support/folders.js";
import { CLI, lines, run } from "../support/processes.js";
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
  expect(lines(stderr).at(-1)).toBe("  runparams run --rerun_failed");
  expect(runIn(cwd, "--rerun_failed").stderr).toContain("4 passed, 0 failed");
  expect(runBuild(cwd, "--rerun_failed").stderr).toContain("nothing to rerun");
});

test("the rerun line does not spread the seed of one test", () => {
  const cwd = cmakeProject([addTest("unit", { cases: "a=fail", args: "--random=5" })]);
  expect(lines(runBuild(cwd).stderr).at(-1)).not.toContain("--random");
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
  expect(runBuild(cwd, "--show_output=all -- more").stdout).toContain(
    "a in /usr with x=y own more",
  );
});

test.each(["RESOURCE_LOCK port", "RUN_SERIAL ON"])("tests with %s do not overlap", (properties) => {
  const cwd = cmakeProject(
    ["x", "y", "z"].map((name) => addTest(name, { cases: "a=port", properties })),
  );
  expect(runBuild(cwd, "-j3").stderr).toContain("\n3 passed, 0 failed, 0 skipped\n");
});

test("TIMEOUT limits the whole process, and COST decides what starts first", () => {
  const cwd = cmakeProject([
    addTest("slow", { cases: "a=600 b=600 c=600", properties: "TIMEOUT 1" }),
    addTest("costly", { cases: "first", properties: "COST 9" }),
  ]);
  const { stderr, ran } = runBuild(cwd, "-j1");
  expect(stderr).toContain("timed out: slow: b (the timeout of ctest passed");
  expect(ran[0]).toBe("first");
});

const discover = (cases) =>
  `runparams_discover_tests(t DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT "CASES=${cases}")`;

test.each(["", "--wrapper=env"])("discovered cases have their results, with %j", (flags) => {
  const cwd = cmakeProject([discover("a b=fail c=skip d=off e=expected f=exit")]);
  const { stderr } = runBuild(cwd, flags);
  expect(stderr).toMatch(
    /^failed: \w+: b\nfailed: \w+: f \(.*code 0.*\n.*\n2 passed, 2 failed, 2 skipped/m,
  );
  expect(readdirSync(join(cwd, "runparams")).length).toBeLessThan(3);
});

test("a wrapper stands before each Boost.Test binary, and before no other test", () => {
  const cwd = cmakeProject([
    discover("a"),
    addTest("unit", { cases: "b" }),
    addTest("inverse", { cases: "c=fail", properties: "WILL_FAIL ON" }),
    addTest("script", { script: "true" }),
  ]);
  addFiles(cwd, { spy: `#!/bin/sh\necho "$CASES" >> ${cwd}/starts; exec "$@"` });
  chmodSync(join(cwd, "spy"), 0o755);
  expect(runBuild(cwd, "--wrapper ./spy").code).toBe(0);
  expect(readFileSync(join(cwd, "starts"), "utf8")).toBe("a\na\nb\nb\nc=fail\n");
});

test("the summary is the only one, and says which tests were not split", () => {
  const cwd = cmakeProject([
    addTest("a", { cases: "a=talk b=exit" }),
    addTest("b", { cases: "a", properties: "PROCESSORS 2 OWN 1 FIXTURES_REQUIRED f" }),
    addTest("c", { cases: "a", properties: "FAIL_REGULAR_EXPRESSION x" }),
    addTest("d", { cases: "a", args: "--logger=JUNIT,,own.xml" }),
    addTest("e", { script: "echo fine", properties: "FIXTURES_SETUP f" }),
  ]);
  const { code, stdout, stderr } = runBuild(cwd);
  expect(code).toBe(201);
  expect(stdout + stderr).not.toMatch(/tests passed|fine/);
  expect(stderr).toMatch(/^Running 5 tests of build on 1 job\n/);
  expect(stderr).toMatch(
    /^3 tests were not split into cases: (?=.*1 judged)(?=.*1 with flags).*1 not a Boost/m,
  );
  expect(stderr).toContain("failed: a: b (the process ended with the code 0");
});

test("the command for a failed case runs it alone", () => {
  const cwd = cmakeProject([
    addTest("x (1)", { cases: "a a<b>=fail" }),
    addTest("y", { cases: "a<b>" }),
  ]);
  const line = lines(runBuild(cwd).stderr).find((each) => each.includes("--match"));
  const script = `runparams() { "$0" '${CLI}' "$@"; }; ${line}`;
  const { stderr } = run("sh", ["-c", script, process.execPath], {
    cwd,
    env: { XDG_CACHE_HOME: cwd },
  });
  expect(stderr).toContain("\n0 passed, 1 failed, 0 skipped\n");
});

test("listing and filters run no hook, and a run has each once", () => {
  const hook = (name) =>
    `set(CTEST_CUSTOM_${name}_TEST "sh -c \\"echo ${name} >> $ENV{TRACE}\\"")\n`;
  const files = { "build/CTestCustom.cmake": hook("PRE") + hook("POST") };
  const cwd = cmakeProject([addTest("unit", { cases: "a b" })], { files });
  expect(runBuild(cwd, "--list").ran).toEqual([]);
  expect(runBuild(cwd, "-t b").ran).toEqual(["PRE", "b", "POST"]);
});

test("450 tests may share a fixture, also in a shard", () => {
  const cwd = cmakeProject([
    addTest("setup", { cases: "set", properties: "FIXTURES_SETUP f" }),
    ...Array.from({ length: 450 }, (_, at) =>
      addTest(`${"long".repeat(30)}${at}`, { script: "true", properties: "FIXTURES_REQUIRED f" }),
    ),
  ]);
  expect(runBuild(cwd).stderr).toContain("\n451 passed");
  expect(runBuild(cwd, "--shard=2/2")).toMatchObject({ code: 0, ran: ["set"] });
});

test.each(["--timeout=500ms", "--ctest_args=--timeout --ctest_args=1"])(
  "%s ends a binary and a script, and leaves no process",
  async (flags) => {
    const script = 'sh -c "echo script $$ >> $TRACE && exec sleep 60"';
    const cwd = cmakeProject([
      addTest("unit", { cases: "a=orphan" }),
      addTest("script", { script }),
    ]);
    const { code, stderr, ran } = runBuild(cwd, flags);
    expect({ code, ran }).toEqual({ code: 201, ran: ["a", "orphan", "script"] });
    expect(stderr).toMatch(/^timed out: unit: a .*\ntimed out: ctest: script$/m);
    await expectAllEnded(cwd);
  },
);

test("after Ctrl-C no process is left, and plain ctest works as before", async () => {
  const script = 'sh -c "echo script $$ >> $TRACE && exec sleep $WAIT"';
  const cwd = cmakeProject([
    addTest("unit", { cases: "a=hangonce" }),
    addTest("script", { script }),
  ]);
  const env = {
    PATH: process.env.PATH,
    TRACE: join(cwd, "trace"),
    XDG_CACHE_HOME: cwd,
    WAIT: "60",
  };
  await interruptRun(["--ctest=build", "-j2", "--junit=r.xml"], { cwd, env });
  expect(junitIn(cwd).totals.errors).toBeGreaterThan(0);
  const { stdout } = run("ctest", ["--test-dir", "build", "-V"], {
    cwd,
    env: { ...env, WAIT: "0" },
  });
  expect(stdout).toMatch(/Test command: \S*scripted\n.*100% tests passed/s);
});

test("if the guard cannot be written, ctest runs alone", () => {
  const cwd = cmakeProject([addTest("unit", { cases: "a b=fail" })]);
  // Root may write any file, but cannot replace one that is a mount point.
  const script = `mount --bind -o ro build/CTestTestfile.cmake build/CTestTestfile.cmake && exec "$0" "$@"`;
  const words = ["-rm", "sh", "-c", script, process.execPath, CLI, "run", "--ctest=build"];
  const { code, stderr } = run("unshare", words, { cwd, env: { XDG_CACHE_HOME: cwd } });
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringContaining("CTestTestfile.cmake cannot be written\nfailed: ctest: unit"),
  });
});

test("the output of a test that is one case has no broken color codes", () => {
  const { stdout } = runBuild(cmakeProject([discover("a=fail")]));
  expect(stdout).toMatch(/\): error: in "a": it fails\n/);
});

test("list follows the flag --rerun-failed of ctest", () => {
  const cwd = cmakeProject([addTest("x", { cases: "a" }), addTest("y", { cases: "a=fail" })]);
  runBuild(cwd);
  expect(runBuild(cwd, "--list --ctest_args=--rerun-failed").stdout).toBe("y: a\n");
});

test("UBSAN_OPTIONS stays as ctest has it", () => {
  const cwd = cmakeProject([addTest("unit", { cases: "a=describe" })]);
  runBuild(cwd, "", { STARTS: join(cwd, "starts") });
  expect(readFileSync(join(cwd, "starts"), "utf8")).not.toContain("UBSAN");
});

test.each([
  ["-R unit", "--ctest_args"],
  ["-L fast", "--ctest_args"],
  ["-C Release", "--ctest_args"],
  ["--preset ci", "--ctest_args"],
  ["--output-on-failure", "--show_output"],
])("the flag %s of ctest points to %s", (flags, text) => {
  expect(runBuild(folder(), flags)).toMatchObject({
    code: 200,
    stderr: expect.stringContaining(text),
  });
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

test("a temporary directory may be too long for the path of a socket", () => {
  const name = "d".repeat(120);
  const cwd = cmakeProject([addTest("unit", { cases: "a b" })]);
  const parent = folder({ [`${name}/kept`]: "" });
  const { code, stderr } = runBuild(cwd, "", { TMPDIR: join(parent, name) });
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("2 passed") });
  expect(readdirSync(parent)).toEqual([name]);
});
