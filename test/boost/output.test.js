// Large output, slow readers, and a system that runs out of something in the middle of a run.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import {
  expectAllEnded,
  junitIn,
  projectOf,
  runCases,
  runIn,
  traceIn,
} from "../runner/scripted.js";
import { CLI, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted);

const JUNIT = "--logger=HRF:JUNIT,,r.xml";
const xmlIn = (cwd) => readFileSync(join(cwd, "r.xml"), "utf8");
const inShell = (cwd, line, env) =>
  run("sh", ["-c", line.replace("runparams", `exec node '${CLI}'`)], {
    cwd,
    env: { TRACE: "trace", XDG_CACHE_HOME: cwd, ...env },
  });

test("a case that fails in a loop is timed out, and only the start and the end of its log are kept", () => {
  const { code, stdout, stderr, cwd } = runCases("a=flood b", `-j1 --timeout 3s ${JUNIT}`, {
    NODE_OPTIONS: "--max-old-space-size=100",
  });
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringMatching(/timed out: t: a .*\n1 passed, 1 failed/),
  });
  expect(stdout).toMatch(/\[0 >= 0\]\n[\s\S]*\n\[… \d+ bytes left out …\]\n/);
  expect(stdout.length).toBeLessThan(4.3e6);
  expect(xmlIn(cwd).length).toBeLessThan(400_000);
});

test("JUnit has the messages of a case, and its passed checks only if the level is given", () => {
  const cases = "a=checks b=talk";
  for (const { cwd } of [runCases(cases, JUNIT)]) {
    expect(xmlIn(cwd)).toMatch(/assertions="1002" name="a"[\s\S]*a message[\s\S]*a warning/);
    expect(xmlIn(cwd)).not.toContain("has passed");
  }
  const { cwd, stdout } = runCases(cases, "--logger=HRF,message:JUNIT,all,r.xml");
  expect(xmlIn(cwd)).toContain("has passed");
  expect(stdout).not.toContain("has passed");
});

test("JUnit says where a case is and why it failed, with the output of its process", () => {
  const xml = xmlIn(
    runCases("a=fail b=assert c=flaky d=throw e=require", `--isolate case --retries 1 ${JUNIT}`)
      .cwd,
  );
  expect(xml).toMatch(/<testsuite .* timestamp="\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d">/);
  expect(xml).toMatch(
    /name="a" .*file=".*scripted\.cpp" line="\d+"><failure message="it fails" type="assertion error">/,
  );
  expect(xml).toMatch(
    /name="b" .*<error message="signal: SIGABRT.*type="system error">[\s\S]*<system-err>.*Assertion/,
  );
  expect(xml).toContain('<flakyFailure message="it fails once" type="assertion error">');
  expect(xml).toContain(
    '<rerunFailure message="std::runtime_error: thrown" type="uncaught exception">',
  );
  expect(xml).toContain('<failure message="it stops" type="fatal error">');
});

test("a case that opens /dev/stdout keeps its earlier output", () => {
  expect(runCases("a=reopen", "-j1").stdout).toBe("before\nafter\n");
});

test("output that does not fit in memory arrives whole", () => {
  const cwd = projectOf({ t: "a=prints" });
  expect(inShell(cwd, "runparams run t > out", { COUNT: "200000" }).code).toBe(0);
  expect(statSync(join(cwd, "out")).size).toBe(200_000_000);
});

test("a helper process that the binary leaves running is not waited for", () => {
  expect(runCases("a b", "-j1", { HELPER: "1" }).code).toBe(0);
}, 10_000);

test("a binary that disappears in the middle of a run is named, and the results so far are kept", () => {
  const cwd = projectOf({ t: "a=remove b c" });
  const { code, stderr } = runIn(cwd, `t -j1 --isolate case ${JUNIT}`, { BINARY: "t" });
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringMatching(
      /"t" was changed or removed.*\n1 passed, 0 failed, 0 skipped, 2 not run, 1 error/,
    ),
  });
  expect(junitIn(cwd).totals).toEqual({ tests: 4, failures: 0, errors: 1, skipped: 2 });
});

test("running out of file descriptors ends all processes, and names the limit", async () => {
  const cwd = projectOf({ t: Array.from({ length: 100 }, (_, n) => `c${n}=60000`).join(" ") });
  const { code, stderr } = inShell(
    cwd,
    `ulimit -n 128; runparams run t -j100 --isolate case ${JUNIT}`,
  );
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringMatching(/ulimit -n\n0 passed, 0 failed/),
  });
  expect(junitIn(cwd).totals).toEqual({ tests: 101, failures: 0, errors: 1, skipped: 100 });
  await expectAllEnded(cwd);
});

test.each([
  ["runparams run t --logger=JUNIT,,/dev/full", /cannot write "\/dev\/full": the disk is full/],
  ["runparams run t -e /dev/full", /cannot write "\/dev\/full": the disk is full/],
  ["runparams run t > /dev/full", /cannot write "stdout": the disk is full/],
  [
    "trap '' XFSZ; ulimit -f 500; runparams run t > /dev/null",
    /cannot write ".*stdout": .*ulimit -f/,
  ],
])("%s fails, and names the file", (line, message) => {
  const { code, stderr } = inShell(projectOf({ t: "a=prints" }), line);
  expect({ code, stderr }).toEqual({ code: 201, stderr: expect.stringMatching(message) });
  expect(stderr).toMatch(/\d passed, 0 failed.*1 error outside test cases\n$/);
});

test("a reader that stalls delays neither a timeout nor SIGTERM", async () => {
  const cwd = projectOf({ t: "a=prints b=60000 c=deaf" });
  const env = { PATH: process.env.PATH, TRACE: "trace", XDG_CACHE_HOME: cwd, COUNT: "5000" };
  const child = spawn(
    process.execPath,
    [CLI, "run", "t", "-j1", "--isolate=case", "--timeout=2s", JUNIT],
    { cwd, env },
  );
  await vi.waitFor(() => expect(traceIn(cwd)).toHaveLength(3), 20_000);
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
  expect(junitIn(cwd).cases.slice(0, 3)).toEqual(["a", "b=error", "c=error"]);
  await expectAllEnded(cwd);
});
