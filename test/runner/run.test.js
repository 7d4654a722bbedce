// `runparams run`, from end to end.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { folder } from "../support/folders.js";
import { CLI, cli, lines, run } from "../support/processes.js";
import { sanitized } from "./binary.js";
import { expectAllEnded, junitIn, projectOf, runCases, runIn, traceIn } from "./scripted.js";

const JUNIT = "--logger=HRF:JUNIT,,r.xml";

test("binaries of one name stay apart, and the last line reruns the failures", () => {
  const cwd = projectOf({ "x/t": "a=fail b", "y/t": "a b", "z/u": "c" });
  const { code, stderr } = runIn(cwd, `*/t z/u x/t -j2 ${JUNIT}`);
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringContaining("failed: x/t: a\n4 passed, 1 failed"),
  });
  const names = readFileSync(join(cwd, "r.xml"), "utf8").match(/(?<=<testsuite .*name=")[^"]*/g);
  expect({ names, totals: junitIn(cwd).totals }).toEqual({
    names: ["x/t", "y/t", "z/u"],
    totals: { tests: 5, failures: 1, errors: 0, skipped: 0 },
  });
  expect(runIn(cwd, lines(stderr).at(-1).replace("  runparams run ", ""))).toMatchObject({
    code: 201,
    ran: ["a", "b"],
  });
});

test("one config file serves run and the other commands, and explain tells where a value came from", () => {
  const config =
    "binaries: [t*]\nlog_level: warning\nprofiles: { ci: { retries: 1, fail-fast: true, wrapper: [env, A=b c] } }";
  const cwd = projectOf({ t: "a=flaky" }, { "boost-test.config.yaml": config });
  expect(runIn(cwd, "--profile ci")).toMatchObject({ code: 0, ran: ["a", "a"] });
  expect(cli([], { cwd })).toMatchObject({ code: 0, stderr: "" });
  const { stdout } = cli(["explain", "run", "--profile=ci", "--jobs", "3"], {
    cwd,
    env: { BOOST_TEST_TIMEOUT: "2s" },
  });
  expect(stdout).toMatch(
    /jobs +3 +argument --jobs 3[\s\S]*timeout +2000 +variable[\s\S]*retries: 1, in profile ci/,
  );
});

test.each([
  ["t no*", 2, 'the pattern "no*" matches no file'],
  ["t gone", 127, "no such program"],
  ["t /bin/true", 2, "gave no test tree"],
  ["t u -t a:nope", 200, 'the filter "nope" matches nothing'],
  ["t u -t a,slwo", 200, 'the filter "slwo" matches nothing'],
  ["t --timeout 60", 200, "Write 60s for seconds, or 60ms"],
  ["t --logger=JUNIT,,t", 200, "would overwrite an input"],
  ["u t --report_sink=./t", 200, "would overwrite an input"],
  ["t --junit=t/r.xml", 200, "r.xml"],
  ["t --wrapper='env", 200, "quote"],
  ["t u -t !a:!b", 200, "exclude every test case"],
  ["t empty", 200, "empty: there are no test cases"],
  ["--jobs 2", 200, "missing required argument BINARIES"],
  ["t --jobs 0", 200, "less than the minimum"],
  ["t --logger=XML", 200, "run cannot join the XML logs"],
])("%s is refused before anything runs", (line, code, message) => {
  const result = runIn(projectOf({ t: "a", u: "b", empty: "" }), line);
  expect(result).toMatchObject({ code, ran: [], stderr: expect.stringContaining(message) });
});

test("a filter needs to match in one binary only, and shards add up in any order", () => {
  const cwd = projectOf({ t: "a b c", u: "d e=pass>d f" });
  expect(runIn(cwd, "t u -t e")).toMatchObject({ code: 0, ran: ["d", "e"] });
  const shards = ["t u --shard 1/3", "u t --shard 2/3", "t u --shard=3/3"].map((line) =>
    runIn(cwd, `${line} --isolate=batch`).ran.sort(),
  );
  expect(shards).toEqual([
    ["a", "b"],
    ["c", "f"],
    ["d", "e"],
  ]);
});

test("a case that hangs is ended with its children", async () => {
  const { code, stderr, cwd } = runCases("a b=orphan c d", `--timeout 500ms -j1 ${JUNIT}`);
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringMatching(/timed out: t: b .*\n3 passed, 1 failed/),
  });
  expect(junitIn(cwd).cases).toEqual(["a", "b=error", "c", "d"]);
  await expectAllEnded(cwd);
});

test.each(["log", "levels"])(
  "a program that sets its own %s times out as a whole",
  async (OUTPUT) => {
    const { code, stderr, cwd } = runCases("a b=orphan", "--timeout 400ms", { OUTPUT });
    expect({ code, stderr }).toEqual({
      code: 201,
      stderr: expect.stringContaining("timed out: t: b"),
    });
    await expectAllEnded(cwd);
  },
);

test("a child that a passing case leaves does not outlive the run", async () => {
  const { code, cwd } = runCases("a=leave", "-j1");
  expect({ code, processes: traceIn(cwd).length }).toEqual({ code: 0, processes: 2 });
  await expectAllEnded(cwd);
});

test("a case that calls exit(1) is not reported as a crash", () => {
  const { code, stderr } = runCases("a=quit b", "-j1");
  expect(code).toBe(201);
  expect(stderr).toMatch(
    /^failed: t: a \(.*(exit\(\) was called|the code 1).*\n1 passed, 1 failed/m,
  );
  expect(stderr).not.toContain("SIGSEGV");
});

test.each([
  [{}, 201],
  [{ UBSAN_OPTIONS: "print_stacktrace=1" }, 0],
])("with the variables %j, undefined behaviour gives the exit code %i", (env, code) => {
  const result = runIn(folder(), sanitized(), { ...env, CASES: "a=overflow" });
  expect(result).toMatchObject({
    code,
    stderr: expect.stringContaining("signed integer overflow"),
  });
});

test.each(["all", "failures", "live"])(
  "a case that captures cout passes with --show_output=%s",
  (show) => {
    expect(runCases("a=captures", `--show_output=${show}`).code).toBe(0);
  },
);

test.each([
  [{ BOOST_TEST_TIMEOUT: "60" }, {}, 200],
  [{ BOOST_TEST_TIMEOUT: "0" }, {}, 0],
  [{}, { ".env": "BOOST_TEST_TIMEOUT=60" }, 200],
  [{}, { "boost-test.config.json": '{ "timeout": 300 }' }, 201],
])("a timeout without a unit, in %j or %j, gives the exit code %i", (env, files, code) => {
  expect(runIn(projectOf({ t: "a=800" }, files), "t", env).code).toBe(code);
});

test.each([
  ["s/=60000 s/a s/b c", 'in a fixture of "s"', "1 passed, 2 failed"],
  ["s/=-60000 s/a c", "outside any case", "2 passed, 0 failed"],
  [
    `/=60000 ${[..."abcdefghijklmnopqrstuvwxyz"].join(" ")}`,
    "before any case",
    "0 passed, 26 failed",
  ],
])("a fixture that hangs is caught, in %s", (cases, cause, counts) => {
  const { code, stderr } = runCases(cases, "--timeout 300ms");
  expect(code, stderr).toBe(201);
  expect(stderr, stderr).toContain(cause);
  expect(stderr, stderr).toContain(counts);
});

test("a timeout is for each case, and yields to the case's own", () => {
  expect(runCases("a=200 b=200 c=200 d=200 e=200", "--timeout 600ms -j1")).toMatchObject({
    code: 0,
    processes: 1,
  });
  expect(runCases("s/=timed s/a=600", "--timeout 300ms").code).toBe(0);
});

test.each(["-j1", "-j2"])(
  "fail_fast lets no further case run to its end, with %s",
  async (jobs) => {
    const { code, stderr, cwd } = runCases(
      "a b=fail c=60000 d=60000 e=60000",
      `--fail-fast ${jobs} ${JUNIT}`,
    );
    expect({ code, stderr }).toEqual({
      code: 201,
      stderr: expect.stringMatching(/failed: t: b\n[01] passed, 1 failed, 0 skipped, [34] not run/),
    });
    expect(junitIn(cwd).cases.slice(1)).toEqual([
      "b=failure",
      "c=skipped",
      "d=skipped",
      "e=skipped",
    ]);
    await expectAllEnded(cwd);
  },
);

test("fail_fast shares processes, and stops neither at an expected failure nor at a message", () => {
  const { code, processes } = runCases("a b=expected c=mimic d=100 e z", "--fail_fast -j1", {
    MANY: "200",
  });
  expect(code).toBe(0);
  expect(processes < 6).toBe(true);
});

test("a flaky case passes and is named, and what depends on it still runs", () => {
  const { code, stderr, cwd } = runCases("a=flaky b=fail>a c", `--retries 2 ${JUNIT}`);
  expect({ code, stderr }).toEqual({
    code: 201,
    stderr: expect.stringContaining(
      "flaky: t: a (passed on try 2)\nfailed: t: b (failed on try 3)",
    ),
  });
  expect(readFileSync(join(cwd, "r.xml"), "utf8")).toMatch(
    /name="a".*<flakyFailure[\s\S]*it fails once/,
  );
  expect(runCases("a=flaky b", "--retries=1").code).toBe(0);
});

test.each(["a=flaky s/=-throw s/b", "a=flaky b=atexit", "s/=throw s/a"])(
  "a retry does not hide the rest of %s",
  (cases) => {
    expect(runCases(cases, "--retries 3 -j1").code).toBe(201);
  },
);

test("each round has its seed, and one that fails fails the run", () => {
  const { code, stderr, ran } = runCases("a=flaky b", "--repeat 3 --random=7");
  expect(code).toBe(201);
  expect(ran).toHaveLength(6);
  expect(stderr).toMatch(
    /Round 3 of 3, with --random=9\nPASS .*\nfailed: t: a \(in round 1, with --random=7\)/,
  );
});

test.each([
  ["batch", 1],
  ["suite", 3],
  ["case", 5],
])("isolate=%s takes %i processes", (isolation, processes) => {
  expect(runCases("a s/b s/c t/d t/e", `-j1 --isolate ${isolation}`)).toMatchObject({
    code: 0,
    processes,
  });
});

test("a wrapper stands before each binary, and the words after -- behind it", () => {
  const cwd = projectOf({ t: "a" }, { "my w.sh": 'echo "$@" >> words; exec "$@"' });
  expect(runIn(cwd, "t -- -l x", { BOOST_TEST_WRAPPER: "sh 'my w.sh'" }).code).toBe(0);
  expect(lines(readFileSync(join(cwd, "words"), "utf8")).at(-1)).toMatch(/^\.\/t --.* -- -l x$/);
});

test("a terminal shows what has been running for long", () => {
  const { stdout } = run("script", ["-qec", `node '${CLI}' run t`, "/dev/null"], {
    cwd: projectOf({ t: "slow=2500" }),
    env: { TERM: "xterm", XDG_CACHE_HOME: folder() },
  });
  expect(stdout).toContain("0/1 cases, 0 failed; running: t: slow (2s)");
});

test.each(["SIGINT", "SIGTERM"])(
  "after %s the summary and the JUnit file are written, and no process is left",
  async (signal) => {
    const cwd = projectOf({ t: "a=deaf b", u: "c=60000 d" });
    const env = { PATH: process.env.PATH, TRACE: "trace", XDG_CACHE_HOME: cwd };
    const child = spawn(process.execPath, [CLI, "run", "t", "u", "-j2", JUNIT], { cwd, env });
    await vi.waitFor(() => expect(traceIn(cwd)).toHaveLength(2), 20_000);
    child.kill(signal);
    const [stderr, exit] = await Promise.all([text(child.stderr), once(child, "exit")]);
    expect({ exit, stderr }).toEqual({
      exit: [null, signal],
      stderr: expect.stringContaining("0 passed, 2 failed, 0 skipped, 2 not run"),
    });
    expect(junitIn(cwd).totals).toEqual({ tests: 5, failures: 0, errors: 3, skipped: 2 });
    await expectAllEnded(cwd);
  },
);

test("with --table, the word run is the table's", () => {
  const table =
    '{ "name": "my", "commands": { "run": { "parameters": { "n": { "type": "long" } } } } }';
  expect(
    cli(["--table=t.json", "run", "--n=1"], { cwd: folder({ "t.json": table }) }).stdout,
  ).toContain('"n": 1');
});

test.each(["stderr", "stdout"])("each listing follows its heading on %s", (stream) => {
  const result = runIn(
    projectOf({ a: "one", b: "two" }),
    `a b --list_content --report_sink=${stream}`,
  );
  expect(result).toMatchObject({ stdout: "", stderr: "", [stream]: "a:\none*\nb:\ntwo*\n" });
});

test("an absolute path works behind a wrapper that changes the directory", () => {
  const cwd = projectOf({ t: "a=context" }, { "data/file": "" });
  const { stdout } = runIn(cwd, `${cwd}/t --wrapper=env --wrapper=-C --wrapper=data`);
  expect(stdout).toContain(`a in ${cwd}/data`);
});

test("no two running processes have the same slot", () => {
  const cwd = projectOf({ a: "p=slot q=slot r=slot s=slot", b: "p=slot q=slot r=slot" });
  expect(runIn(cwd, "a b -j3 --isolate=case")).toMatchObject({ code: 0, processes: 7 });
});

test("a new parameter of run does not make an abbreviation ambiguous", () => {
  expect(runCases("a", "--help=o").stdout).toContain("BOOST_TEST_OUTPUT_FORMAT");
  expect(runCases("a", "--sho").code).toBe(0);
});

test("max_fail stops a batch after that many failures", () => {
  const { code, stderr } = runCases("a=fail b c=fail d=60000 e", "-j1 --max_fail 2");
  expect(stderr).toContain("1 passed, 2 failed, 0 skipped, 2 not run");
  expect(code).toBe(201);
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
    /^Slowest test cases:\n +0\.\d\ds {2}t: c\n +0\.\d\ds {2}t: a\n3 passed/m,
  );
});

test("the text of a failure that was retried stays text in JUnit", () => {
  const { cwd } = runCases("a=odd", "--retries=1 --junit=r.xml");
  expect(junitIn(cwd).content.match(/]]> twice ]]><\/failure>/g)).toHaveLength(2);
});

test("a run says what it starts, how each binary did, and how to run a failed case alone", () => {
  const long = `f<${"x".repeat(2000)}>`;
  const cwd = projectOf({ t: `a ${long}=fail f<y>`, u: "s/b%20c=fail d" });
  const { stderr } = runIn(cwd, "t u -j1");
  expect(stderr).toMatch(
    /^Running 5 test cases of 2 binaries on 1 job\nFAIL t \(2 passed, 1 failed, 0 skipped\) in \d\.\d\ds\nFAIL u/,
  );
  expect(stderr.length).toBeLessThan(700);
  const commands = lines(stderr).filter((line) => line.includes("--run_test"));
  const ranBy = (line) => {
    const script = `rm trace; runparams() { "$0" '${CLI}' "$@"; }; ${line}`;
    run("sh", ["-c", script, process.execPath], {
      cwd,
      env: { TRACE: "trace", XDG_CACHE_HOME: cwd },
    });
    return traceIn(cwd).map(([path]) => path);
  };
  expect(commands.map(ranBy)).toEqual([[long], ["s/b%20c"]]);
});

test("--junit adds a file to the console output", () => {
  const { stdout, cwd } = runCases("a=fail b", "--junit out/r{shard}.xml --shard=1/1");
  expect(stdout).toContain("it fails");
  expect(junitIn(cwd, "out/r1.xml").cases).toEqual(["a=failure", "b"]);
});

test.skipIf(!existsSync("/dev/full"))("a report that cannot be written fails the run", () => {
  for (const flag of ["--junit", "--report_sink"])
    expect(runCases("a", `${flag}=/dev/full`)).toMatchObject({
      code: 201,
      stderr: expect.stringContaining("/dev/full"),
    });
});
