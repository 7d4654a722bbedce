// Finding tests, limiting failures, and the messages that catch everyday mistakes.

import { beforeAll, expect, test } from "vitest";
import { CLI, cli, lines, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";
import { junitIn, projectOf, runCases, runIn } from "./scripted.js";

beforeAll(buildScripted, 120_000);

test("max_fail stops a batch after that many failures", () => {
  const { code, stderr } = runCases("a=fail b c=fail d=60000 e", "-j1 --max_fail 2");
  expect(stderr).toContain("1 passed, 2 failed, 0 skipped, 2 not run");
  expect(code).toBe(201);
});

test("--f still means fail_fast", () => {
  expect(runCases("a=fail b=60000", "-j1 --f").stderr).toContain("1 not run");
});

test("with flaky_result=fail, a flaky case fails the run and its JUnit entry", () => {
  const { code, stderr, cwd } = runCases(
    "a=flaky b",
    "--retries=1 --flaky_result=fail --logger=JUNIT,,r.xml",
  );
  expect(stderr).toContain("failed: t: a (flaky: passed on try 2)");
  expect(junitIn(cwd).cases).toEqual(["a=failure", "b"]);
  expect(code).toBe(201);
});

test("slowest lists cases by their time, before the summary", () => {
  expect(runCases("a=100 b c=300", "--slowest 2").stderr).toMatch(
    /^Slowest test cases:\n +0\.\d\ds {2}t: c\n +0\.\d\ds {2}t: a\n3 passed/,
  );
});

test.each([[[]], [["rn"]]])("a binary after %j instead of run is a usage error", (before) => {
  expect(cli([...before, buildScripted()])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("runparams run"),
  });
});

test.each([[[]], [["run"]], [["exec"]]])("-h after %j shows help", (command) => {
  expect(cli([...command, "-h"])).toEqual(cli([...command, "--help"]));
});

test.each([
  ["--timeout 900", {}, "Write 900s"],
  ["-j1", { timeout: 900 }, "Write 900s"],
  ["-j1", { overrides: [{ timeout: 900 }] }, "overrides[0].timeout: 900 has no unit"],
  ["-j1", { overrides: [{ env: { DATA: `\${HOME}/x` } }] }, "is passed on as text"],
  ["-j1", { overrides: [{ args: [`\${HOME}`] }] }, "is passed on as text"],
])("%s with the config %j warns: %s", (flags, config, text) => {
  const cwd = projectOf({ t: "a" }, { "boost-test.config.json": JSON.stringify(config) });
  expect(runIn(cwd, `t ${flags}`).stderr).toContain(text);
});

test("a timeout with a unit gets no warning, and keeps one in the rerun line", () => {
  expect(runCases("a", "--timeout 900ms").stderr).not.toContain("warning");
  expect(lines(runCases("a=fail", "--timeout 30s").stderr).at(-1)).toContain("--timeout=30s");
});

test("after Ctrl-C, the rerun line covers the cases that did not run", () => {
  const cwd = projectOf({ t: "a b=60000 c" });
  const script = `"$0" "$1" run t -j1 & until grep -qs b trace; do sleep 0.05; done; kill -TERM $!; wait`;
  const { stderr } = run("sh", ["-c", script, process.execPath, CLI], {
    cwd,
    env: { TRACE: "trace" },
  });
  expect(lines(stderr).at(-1)).toMatch(/--run_test=b:c$/);
});

const TWO = { t: "io/open io/reads=pass>io/open math/add=fail", u: "io/reads z=off" };

test.each([
  ["", ["t: io/open", "t: io/reads", "t: math/add", "u: io/reads"]],
  [" --match read", ["t: io/open", "t: io/reads", "u: io/reads"]],
  [" --match ^u:", ["u: io/reads"]],
  [" -t math --match a", ["t: math/add"]],
  [" --match read --shard 2/2", ["u: io/reads"]],
])("list%s prints what a run would run", (flags, labels) => {
  const cwd = projectOf(TWO);
  expect(runIn(cwd, `t u --list${flags}`)).toMatchObject({
    code: 0,
    ran: [],
    stdout: `${labels.join("\n")}\n`,
  });
  expect(runIn(cwd, `t u -j1${flags}`).ran).toEqual(labels.map((label) => label.slice(3)));
});

test("list follows rerun_failed, and leaves the record and the JUnit file alone", () => {
  const cwd = projectOf(TWO);
  runIn(cwd, "t u --logger=JUNIT,,r.xml");
  runIn(cwd, "t u --list --logger=JUNIT,,r.xml");
  expect(runIn(cwd, "--rerun_failed --list").stdout).toBe("t: math/add\n");
  expect(junitIn(cwd).cases).toContain("math/add=failure");
});

test.each([
  ["--match nothing", "matches none of the selected"],
  ["--match (", "match: "],
  ["-t read", "use --match=read"],
])("%s is an error that says: %s", (flags, text) => {
  expect(runIn(projectOf(TWO), `t ${flags}`)).toMatchObject({
    code: 200,
    stderr: expect.stringContaining(text),
  });
});
