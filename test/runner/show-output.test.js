// What `run` prints with each value of `show_output`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, run } from "../support/processes.js";
import { junitIn, projectOf, runCases, runIn } from "./scripted.js";

const failuresOf = (cases, flags = "-j1", env = {}) =>
  runCases(cases, `--show_output=failures ${flags}`, env);
const withoutLocations = (text) => text.replace(/^\S+\(\w+\): | \[.*]$/gm, "");

test("a passing run prints only its summary, with the total time", () => {
  expect(failuresOf("a=talk b=mixed c=prints", "-j2")).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringMatching(/\nFinished in \d+\.\d\ds\n3 passed, 0 failed, 0 skipped\n$/),
  });
});

test("a failed process shows its output, and then the log of each failed case", () => {
  expect(withoutLocations(failuresOf("a s/b=mixedfail s/c=fail").stdout)).toBe(
    `--- output of t ---
s/b out
s/b unfinished
s/b err

--- FAIL t: s/b ---
error: in "s/b": check action == "mixed" has failed

--- FAIL t: s/c ---
error: in "s/c": it fails

`,
  );
});

test.each([
  ["a b=report", "", /^--- output of t ---\nreport at exit\n\n$/],
  ["a=segv b=mixed", "", /^--- FAIL t: a ---\n.*SIGSEGV.*\n.*checkpoint\n\n$/],
  ["a b=kill", "", /^--- FAIL t: b \(.*SIGKILL.*\) ---\n\n$/],
  [
    "a=hangonce",
    " --timeout=300ms",
    /^--- TIMEOUT t: a .*\nbuffered text\n.*signal.*\n.*waiting\n\n$/,
  ],
  ["s/=throw s/a s/b", "", /^--- output of t ---\n.*no database/],
])("%s%s prints %s", (cases, flags, stdout) => {
  expect(failuresOf(cases, `-j1${flags}`)).toMatchObject({
    code: 201,
    stdout: expect.stringMatching(stdout),
  });
});

test.each(["levels", "log", "report", "streams", "formatter"])(
  "a program that sets its own %s has its failure shown",
  (OUTPUT) => {
    expect(failuresOf("a=mixed b=mixedfail c", "-j2", { OUTPUT })).toMatchObject({
      code: 201,
      stdout: expect.stringMatching(/(?=.*b out\n)(?=.*b err\n).*has failed/s),
    });
  },
);

test("JUnit and a log file are still written", () => {
  const { cwd } = failuresOf("a b=mixedfail", "--logger=HRF,test_suite,log:JUNIT,error,r.xml");
  expect(readFileSync(join(cwd, "log"), "utf8")).toContain('Entering test case "a"');
  expect(junitIn(cwd)).toMatchObject({
    cases: ["a", "b=failure"],
    content: expect.stringContaining("b err"),
  });
});

test.each([
  ["", false],
  ["--log_level=message", true],
  ["--show_output=all", true],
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
    stderr: expect.stringContaining("on 1 job"),
  });
});

test("a case that is judged by its exit code has its output under its own heading", () => {
  const { stdout } = failuresOf("a=mixed b=mixedfail", "--isolate=case", { OUTPUT: "levels" });
  expect(stdout).toMatch(/^--- FAIL t: b ---\nb out\n.*\nb err\n[^-]*$/);
});
