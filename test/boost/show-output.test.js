// What `run` prints with each value of `show_output`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { junitIn, projectOf, runCases, runIn } from "../runner/scripted.js";
import { ROOT } from "../support/folders.js";
import { run } from "../support/processes.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted, 120_000);

const CLI = join(ROOT, "dist/cli.cjs");
const failuresOf = (cases, flags = "-j1", env = {}) =>
  runCases(cases, `--show_output=failures ${flags}`, env);
const withoutLocations = (text) => text.replace(/^\S+\(\w+\): /gm, "");

test("a passing run prints only its summary, with the total time", () => {
  expect(failuresOf("a=talk b=mixed c=prints", "-j2")).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringMatching(/^Finished in \d+\.\d\ds\n3 passed, 0 failed, 0 skipped\n$/),
  });
});

test.each(["a=mixed", "a=hex", "a=prints", "a=mimic", "a=reopen"])(
  "after %s, a failed case has its own output under its heading, in the order written",
  (first) => {
    expect(withoutLocations(failuresOf(`${first} s/b=mixedfail s/c=mixed`).stdout)).toBe(
      `--- FAIL t: s/b ---
s/b out
s/b err
error: in "s/b": check action == "mixed" has failed [mixedfail != mixed]
s/b unfinished

`,
    );
  },
);

test.each([
  ["a=mixed b=report", "", /^--- output of t outside test cases ---\nreport at exit\n\n$/],
  ["a=mixed b=checker", "", /^--- output of t: b ---\n==1== Invalid read\n\n$/],
  ["a=segv b=mixed", "", /^--- FAIL t: a ---\n.*SIGSEGV.*\n.*checkpoint\n\n$/],
  ["a=mixed b=kill", "", /^--- FAIL t: b \(.*SIGKILL.*\) ---\n\n$/],
  [
    "a=hangonce b=mixed",
    " --timeout=300ms",
    /^--- TIMEOUT t: a .*\nbuffered text.*signal.*\n.*waiting\n\n$/,
  ],
  ["s/=throw s/a s/b", "", /^--- output of t outside test cases ---\n.*no database/],
])("%s%s prints %s", (cases, flags, stdout) => {
  expect(failuresOf(cases, `-j1${flags}`)).toMatchObject({
    code: 201,
    stdout: expect.stringMatching(stdout),
  });
});

test.each(["levels", "log", "report", "streams", "formatter"])(
  "a program that sets its own %s gets the same verdicts, and its failure is shown",
  (OUTPUT) => {
    expect(failuresOf("a=mixed b=mixedfail c", "-j2", { OUTPUT })).toMatchObject({
      stdout: expect.stringMatching(/b out\nb err\n/),
      stderr: expect.stringContaining("2 passed, 1 failed, 0 skipped\n"),
    });
  },
);

test("JUnit and a log file are still written, and a failure has its own output", () => {
  const { cwd } = failuresOf(
    "a=mixed b=mixedfail",
    "-j1 --logger=HRF,test_suite,log:JUNIT,error,r.xml",
  );
  expect(readFileSync(join(cwd, "log"), "utf8")).toContain('Entering test case "a"');
  const { cases, content } = junitIn(cwd);
  expect(cases).toEqual(["a", "b=failure"]);
  expect(content).toContain("b err");
  expect(content).not.toContain("a err");
});

test.each([
  ["", false],
  ["--log_level=message", true],
  ["--show_output=all", true],
  ["--logger=HRF:JUNIT,all,r.xml", true],
  ["--logger=HRF:JUNIT,,r.xml", false],
])(
  "in a terminal, with the flags %j, the output of a passing case is shown: %s",
  (flags, isShown) => {
    const cwd = projectOf({ t: "a=talk" });
    const { stdout } = run(
      "script",
      ["-qec", `'${process.execPath}' '${CLI}' run t ${flags}`, "/dev/null"],
      { cwd, env: { XDG_CACHE_HOME: cwd } },
    );
    expect(stdout).toContain("1 passed");
    expect(stdout.includes("a says")).toEqual(isShown);
  },
);

test("live output and errors arrive while the process is still running", async () => {
  const cwd = projectOf({ t: "a=mixedfail b=60000" });
  const env = { ...process.env, XDG_CACHE_HOME: cwd };
  const child = spawn(process.execPath, [CLI, "run", "t", "--show_output=live"], { cwd, env });
  let stdout = "";
  child.stdout.on("data", (chunk) => {
    stdout += chunk;
    if (stdout.includes("has failed")) child.kill();
  });
  await once(child, "close");
  expect(stdout.match(/a out|has failed/g)).toEqual(["a out", "has failed"]);
});

test("live output runs one process at a time", () => {
  const { code, stderr } = runIn(
    projectOf({ a: "p=port", b: "p=port" }),
    "a b -j2 --show_output=live",
  );
  expect({ code, stderr }).toEqual({
    code: 0,
    stderr: expect.stringContaining("warning: jobs is ignored"),
  });
});

test("a case that is judged by its exit code has its output under its own heading", () => {
  const { stdout } = failuresOf("a=mixed b=mixedfail", "--isolate=case", { OUTPUT: "levels" });
  expect(stdout).toMatch(/^--- FAIL t: b ---\nb out\nb err\n[^-]*$/);
});

test("build_info gets a warning if only failures are shown", () => {
  expect(failuresOf("a", "--build_info").stderr).toContain("warning: build_info is not printed");
});
