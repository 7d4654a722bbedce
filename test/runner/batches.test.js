// Runs whose binary is split into batches.

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addFiles, folder } from "../support/folders.js";
import { CLI, run } from "../support/processes.js";
import { execCases, interruptRun, junitIn, projectOf, splitCases, traceIn } from "./scripted.js";

const JUNIT = "--logger=HRF:JUNIT,,r.xml";
const jobs = (cases, flags = [], options) => splitCases(cases, ["--jobs", "2", ...flags], options);

test("each case runs once, and the summary, the exit code and the JUnit file agree", () => {
  const result = jobs("a=fail b s/c=skip s/d=off s/e=throw f=pass>s/d g=expected", [JUNIT]);
  expect(result.code).toBe(201);
  expect(result.ran.sort()).toEqual(["a", "b", "g", "s/e"]);
  expect(result.stderr).toContain("2 passed, 2 failed, 2 skipped");
  expect(result.stdout).toContain('error: in "a": it fails');
  expect(result.stdout + result.stderr).not.toMatch(/Entering|disabled/);
  expect(result.stdout + result.stderr).not.toContain("\x1b");
  expect(junitIn(result.cwd)).toMatchObject({
    totals: { tests: 6, failures: 1, errors: 1, skipped: 2 },
    cases: ["a=failure", "b", "s/c=skipped", "s/e=error", "f=skipped", "g"],
  });
});

test("a case runs after what it depends on, in the same process", () => {
  const { cwd, code } = jobs("a=pass>s/c b s/c=pass>d d e f=pass>g g=fail");
  const trace = traceIn(cwd);
  const pid = trace.find(([path]) => path === "a")[1];
  const chain = trace.filter(([path, own]) => own === pid && ["a", "s/c", "d"].includes(path));
  expect(code).toBe(201);
  expect(chain.map(([path]) => path)).toEqual(["d", "s/c", "a"]);
  expect(trace).toHaveLength(6);
});

test("20,000 quick cases take few processes", () => {
  const { code, ran, processes, cwd } = jobs("", [JUNIT], { env: { MANY: "20000" } });
  expect(code).toBe(0);
  expect(ran).toHaveLength(20_000);
  expect(new Set(ran).size).toBe(20_000);
  expect(junitIn(cwd).totals).toEqual({ tests: 20_000, failures: 0, errors: 0, skipped: 0 });
  expect(processes).toBeLessThan(100);
});

test("a second run still splits quick cases whose suites have slow fixtures", () => {
  const cwd = projectOf({ t: "s/=200 s/a s/b u/=200 u/a u/b" });
  const options = { cwd, env: { XDG_CACHE_HOME: cwd } };
  jobs("", [], options);
  rmSync(join(cwd, "trace"));
  expect(jobs("", [], options)).toMatchObject({ code: 0, processes: 2 });
});

test("it combines with filters and shards", () => {
  const CASES = "a b c d e f s/g s/h=pass>a";
  const flags = ["-t", "!b"];
  const shards = [1, 2].flatMap((index) => jobs(CASES, [...flags, `--shard=${index}/2`]).ran);
  const alone = execCases(CASES, flags).ran;
  expect(splitCases(CASES, ["--jobs=1", ...flags]).ran).toEqual(alone);
  expect(shards.sort()).toEqual(["a", "c", "d", "e", "f", "s/g", "s/h"]);
});

describe.each([1, 2])("with --jobs %i", (count) => {
  const exec = (cases, flags = []) => splitCases(cases, [`--jobs=${count}`, JUNIT, ...flags]);

  test.each([
    ["segv", [], "failed: t: x\n"],
    ["segv", ["-s", "no"], "failed: t: x (the process ended with SIGSEGV while this case ran)"],
    ["kill", [], "failed: t: x (the process ended with SIGKILL while this case ran)"],
    ["exit", [], "failed: t: x (the process ended with the code 0 while this case ran)"],
  ])("a case that ends in %s %j is named, and the others run once", (action, flags, line) => {
    const { code, stderr, ran, cwd } = exec(`a=fail b x=${action} c d=pass>x e`, flags);
    expect(code).toBe(201);
    expect(ran.sort()).toEqual(["a", "b", "c", "e", "x"]);
    expect(stderr).toContain(line);
    expect(junitIn(cwd).cases).toEqual(["a=failure", "b", "x=error", "c", "d=skipped", "e"]);
  });

  test("a process that fails after its last case fails the run", () => {
    const { code, stderr, cwd } = exec("a=atexit");
    expect({ code, totals: junitIn(cwd).totals }).toEqual({
      code: 201,
      totals: { tests: 2, failures: 0, errors: 1, skipped: 0 },
    });
    expect(stderr).toContain("the process ended with the code 23 outside any case, after it ran a");
  });

  test("a suite whose fixture fails has no case that passes", () => {
    const { code, stderr, ran } = exec("a s/=throw s/b s/c d");
    expect(code).toBe(201);
    expect(ran.sort()).toEqual(["a", "d"]);
    expect(stderr).toMatch(/failed: t: s\/c \(a fixture of "s" failed\)\n2 passed, 2 failed/);
  });
});

test("whatever the messages hold, the JUnit file is well-formed and keeps them", () => {
  const { cases, content } = junitIn(jobs("a=odd b", [JUNIT]).cwd);
  expect(cases).toEqual(["a=failure", "b"]);
  expect(content).toContain("]]> twice ]]></failure> \\u0001 \ufffd end");
  expect(content).toContain("]]></system-out> <a> & \\u001b[31m");
});

test("outputs do not interleave", () => {
  const { stdout } = jobs("a=talk b=talk");
  expect(stdout).toMatch(/^(?:(\w) says 0\n\1 says 1\n\1 says 2\n){2}$/);
});

test.each([
  ["message", [true, true, false]],
  ["warning", [false, true, false]],
  ["test_suite", [true, true, true]],
  ["nothing", [false, false, false]],
])("a text log at the level %s is joined in its file", (level, shown) => {
  const log = readFileSync(
    join(jobs("a=talk b=talk", ["-l", level, "-k", "t.log"]).cwd, "t.log"),
    "utf8",
  );
  expect(
    ["a message", "a warning", "Entering test case"].map((text) => log.split(text).length === 3),
  ).toEqual(shown);
});

test("result_code=no hides failures, and not a crash", () => {
  expect(["a=fail", "a=kill"].map((cases) => jobs(cases, ["-c", "no"]).code)).toEqual([0, 201]);
});

test.each([
  [["--logger=XML,,a.xml"], [], 200, "--logger: run cannot join the XML logs"],
  [["-o", "XML"], [], 200, "--output_format: run cannot join"],
  [["-k", "a", "-e", "./a"], [], 200, "overwrite each other"],
])("%j %j is refused", (flags, after, code, text) => {
  expect(jobs("a", flags, { after })).toMatchObject({
    code,
    ran: [],
    stderr: expect.stringContaining(text),
  });
});

test("a terminal shows progress", () => {
  const line = `node '${CLI}' run t`;
  const { stdout } = run("script", ["-qec", line, "/dev/null"], {
    cwd: projectOf({ t: "a b=500 c" }),
    env: { TERM: "xterm", XDG_CACHE_HOME: folder() },
  });
  expect(stdout).toMatch(/\[K1\/3 cases, 0 failed; running: t: b/);
});

test("Ctrl-C leaves no child and no temporary file", async () => {
  const [cwd, TMPDIR] = [projectOf({ t: "a=deaf b=60000 c=60000 d=60000" }), folder()];
  const env = {
    ...process.env,
    TMPDIR,
    XDG_CACHE_HOME: folder(),
    NODE_DISABLE_COMPILE_CACHE: "1",
    TRACE: "trace",
  };
  await interruptRun(["t", "-j2", "--isolate=case", JUNIT], { cwd, env });
  expect(readdirSync(TMPDIR)).toEqual([]);
  expect(junitIn(cwd).totals.errors).toBeGreaterThan(0);
});

test("timings make a second run start with the slowest case, and a damaged file does no harm", () => {
  const [cwd, XDG_CACHE_HOME] = [projectOf({ t: "a=50 b=50 c=50 d=50 e=400" }), folder()];
  const exec = () => {
    writeFileSync(join(cwd, "trace"), "");
    return splitCases("", ["--jobs=2"], { cwd, env: { XDG_CACHE_HOME } });
  };
  expect(exec().ran.slice(0, 2)).not.toContain("e");
  expect(exec().ran.slice(0, 2)).toContain("e");
  const files = readdirSync(join(XDG_CACHE_HOME, "runparams"));
  for (const text of ["{", "null", '{"startMs":-1,"cases":{"a":"x"},"fixtures":3}']) {
    for (const file of files) addFiles(XDG_CACHE_HOME, { [`runparams/${file}`]: text });
    expect(exec()).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/warning|error/) });
  }
  expect(jobs("a", [], { env: { XDG_CACHE_HOME: "/proc/none" } }).code).toBe(0);
});
