// The processes of a run: listings, the children of a crash, and suspending.

import { chmodSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { projectOf, runCases, runIn } from "../runner/scripted.js";
import { addFiles, folder } from "../support/folders.js";
import { CLI, node, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted, 120_000);

/** Two programs that run a shell line before they start. */
function projectWith(line, config) {
  const script = `#!/bin/sh\n${line}\nCASES=a exec '${buildScripted()}' "$@"`;
  const cwd = folder({ t: script, u: script, "boost-test.config.json": JSON.stringify(config) });
  for (const name of ["t", "u"]) chmodSync(join(cwd, name), 0o755);
  return cwd;
}

test.each([{ lock: "port" }, { serial: true }])("listings follow the override %j", (entry) => {
  const cwd = projectWith("mkdir busy || exit 1; sleep 0.2; rmdir busy", { overrides: [entry] });
  expect(runIn(cwd, "t u -j2").code).toBe(0);
});

test("a listing that hangs ends with the timeout", () => {
  expect(runIn(projectWith("sleep 100", { timeout: "1s" }), "t")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("it ran past the limit of 3 seconds"),
  });
});

test.each(["0", "1"])(
  "a binary whose init function exits with %s for any flag is run",
  (GETOPT) => {
    const cwd = folder();
    const env = { GETOPT, CASES: "a b=fail" };
    expect(runIn(cwd, `${buildScripted()} -j1`, env)).toMatchObject({ code: 201, ran: ["a", "b"] });
  },
);

test("the children of a crashed case are gone before its retry", () => {
  expect(runCases("a=serveonce", "--retries=1").stderr).toContain(
    "1 passed, 0 failed, 0 skipped, 1 flaky",
  );
});

test("the time between Ctrl-Z and fg does not count, and no case starts in it", () => {
  const cwd = projectOf({ t: "a=300 b=300 c=300" });
  // A process group whose parent is in another session would ignore the signal.
  const script = `set -m
    "$0" "$1" run t -j1 --timeout=1s &
    until [ -s trace ]; do sleep 0.02; done
    kill -TSTP $!; sleep 0.2; cp trace before; sleep 1.5; cmp before trace || exit 9
    kill -CONT $!; sleep 0.2; wait -f $!`;
  const env = { TRACE: "trace", XDG_CACHE_HOME: cwd };
  const { code, stderr } = run("bash", ["-c", script, process.execPath, CLI], { cwd, env });
  expect(stderr).toContain("3 passed, 0 failed");
  expect(code).toBe(0);
});

test("pipes do not pile up over the rounds", () => {
  const cwd = projectWith('find "$TMPDIR" -type p | wc -l >> pipes', {});
  runIn(cwd, "t --repeat=40", { TMPDIR: folder() });
  const counts = run("cat", ["pipes"], { cwd }).stdout.trim().split("\n").map(Number);
  expect(Math.max(...counts)).toBeLessThanOrEqual(32);
});

test("a full temporary disk fails the run, and keeps the verdicts of the finished cases", () => {
  const full = `const fs = require("node:fs");
    fs.statfsSync = () => ({ blocks: 1, bfree: +!fs.existsSync("trace"), bavail: +!fs.existsSync("trace") });`;
  const cwd = projectOf({ t: "a b=fail c=kill" }, { "full.cjs": full });
  const { code, stderr } = node(["-r", "./full.cjs", CLI, "run", "t", "-j1"], {
    cwd,
    env: { TRACE: "trace" },
  });
  expect(stderr).toMatch(/the disk is full.*\n1 passed, 1 failed, 0 skipped, 1 not run/);
  expect(code).toBe(201);
});

test("a user without a home directory can run tests", () => {
  const cwd = projectOf({ t: "a" });
  addFiles(cwd, {
    "no-home.cjs": 'require("node:os").homedir = () => { throw new Error("no home"); };',
  });
  const env = { HOME: "", XDG_CACHE_HOME: "", XDG_CONFIG_HOME: "" };
  expect(node(["-r", "./no-home.cjs", CLI, "run", "t"], { cwd, env }).code).toBe(0);
});

test.each(["bun", "deno"])("under %s, run says that it needs Node", (name) => {
  const cwd = projectOf({ t: "a" }, { "runtime.cjs": `process.versions.${name} = "1";` });
  expect(node(["-r", "./runtime.cjs", CLI, "run", "t"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs Node"),
  });
});
