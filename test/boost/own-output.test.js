// Programs that are unusual in how they log or start get the verdict that they give alone.

import { chmodSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { junitIn, runCases, splitCases } from "../runner/scripted.js";
import { folder } from "../support/folders.js";
import { CLI, cli, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted);

const JUNIT = "--logger=HRF:JUNIT,,r.xml";
const jobs = (cases, env, flags = []) => splitCases(cases, ["--jobs=2", ...flags], { env });
const shards = (cases, env) =>
  [1, 2].map((n) => splitCases(cases, [`--shard=${n}/2`, JUNIT], { env }));
describe.each(["throw", "-throw", "-fail"])("a fixture that does %s", (action) => {
  const CASES = `known=expected db/=${action} db/a`;

  test.each([undefined, "log", "report", "levels", "streams"])(
    "is not excused by a case that is left out, with the output %s",
    (OUTPUT) => {
      const env = OUTPUT && { OUTPUT };
      expect(jobs(CASES, env).code).toBe(201);
      const failed = shards(CASES, env).filter(({ code }) => code === 201);
      expect(failed.length).toBeGreaterThan(0);
      expect(junitIn(failed[0].cwd).totals.errors).toBe(1);
    },
  );
});

test("a name that is not UTF-8 is refused, unless a filter leaves it out", () => {
  for (const { code, stderr } of [jobs("a b%ff=fail"), shards("a b%ff=fail")[1]])
    expect({ code, stderr }).toEqual({
      code: 200,
      stderr: expect.stringContaining("is not UTF-8"),
    });
  expect(jobs("a b%ff=fail", {}, ["-t", "!b*"])).toMatchObject({ code: 0, ran: ["a"] });
});

describe.each(["log", "report", "levels", "streams", "formatter"])("with its own %s", (OUTPUT) => {
  test("a program passes, and each case runs once", () => {
    const { code, ran, stderr } = jobs("a b s/c s/d e", { OUTPUT }, [JUNIT]);
    expect(code).toBe(0);
    expect(ran.sort()).toEqual(["a", "b", "e", "s/c", "s/d"]);
    const isBlind = OUTPUT === "levels" || OUTPUT === "streams";
    expect(stderr.match(/warning/g) ?? []).toHaveLength(isBlind ? 1 : 0);
    expect(shards("a b s/c", { OUTPUT }).map(({ code, ran }) => [code, ran.sort()])).toEqual([
      [0, ["a", "b"]],
      [0, ["s/c"]],
    ]);
  });

  test("a failure is named and shown", () => {
    const { code, stdout, stderr } = runCases("a b s/c=fail s/d e", "--isolate=case", { OUTPUT });
    expect({ code, stdout }).toEqual({ code: 201, stdout: expect.stringContaining("it fails") });
    expect(stderr).toContain("failed: t: s/c\n4 passed, 1 failed");
  });
});

test("a case may run another Boost.Test binary", () => {
  const env = { INNER: buildScripted() };
  expect(jobs("a=nested b=nested c", env, [JUNIT]).stderr).toContain("3 passed, 0 failed");
  expect(shards("a=nested b=nested", env).map(({ cwd }) => junitIn(cwd).cases)).toEqual([
    ["a"],
    ["b"],
  ]);
});

test.each([{}, { OUTPUT: "log" }])("what follows a signal gets a fresh process, with %j", (env) => {
  const cases = Array.from({ length: 200 }, (_, n) => `c${n}${n === 90 ? "=abort" : ""}`);
  expect(jobs(cases.join(" "), env).stderr).toContain("failed: t: c90\n199 passed, 1 failed");
});

test.each(["a=exit b=fail", "s/=exit s/a s/b", "s/=-exit s/a"])("a run of %s fails", (cases) => {
  expect(splitCases(cases, []).code).toBe(201);
});

test("the timeout of a suite holds for all its cases together", () => {
  expect(jobs("s/=timed s/a=700 s/b=700 s/c=700").code).toBe(201);
});

test("a run that is stopped names the case that hangs", () => {
  const line = ["2", process.execPath, CLI, "run", "-j2", "--isolate=case", buildScripted()];
  const { stderr } = run("timeout", line, {
    env: { CASES: "a hangs=60000 c", XDG_CACHE_HOME: folder() },
  });
  expect(stderr).toContain(": hangs (the run was stopped by SIGTERM while this case ran)");
  expect(stderr).toContain("2 passed, 1 failed");
});

test("a message is shown whole, and changes no verdict", () => {
  expect(jobs("a=quotes").stdout).toMatch(/first\n.*hello\n.*warning.*\nlast\n/);
  for (const env of [{}, { OUTPUT: "report" }])
    expect(splitCases("a=mimic z", ["--jobs=1"], { env }).stderr).toContain(
      "\n2 passed, 0 failed, 0 skipped\n",
    );
});

test("a main that refuses arguments gets variables", () => {
  const env = { STRICT: "1", CASES: "a b=fail", XDG_CACHE_HOME: folder() };
  expect(cli(["run", buildScripted(), "--isolate=case"], { env }).stderr).toContain(
    "1 passed, 1 failed",
  );
});

test("a program that only lists a tree does not pass", () => {
  const cwd = folder({
    fake: `#!/bin/sh\n[ -z "$BOOST_TEST_LIST_CONTENT" ] || '${buildScripted()}'`,
  });
  chmodSync(join(cwd, "fake"), 0o755);
  const { code, stderr } = cli(["run", "./fake"], {
    cwd,
    env: { CASES: "a b" },
  });
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringContaining("did not report this case"),
  });
});
