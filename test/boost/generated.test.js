// Generated programs, each run alone and then split in every way. The binary alone is the oracle.

import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { discovered, runIn, traceIn } from "../runner/scripted.js";
import { folder } from "../support/folders.js";
import { cli, run } from "../support/processes.js";
import { buildSanitized, buildScripted } from "./probe.js";

const rarely = (usual, weight, ...odd) =>
  fc.oneof({ arbitrary: fc.constantFrom(...usual), weight }, fc.constantFrom(...odd));

const SUITES = ["", "s/", "s/t/", "u%20v/"];
const NAMES = [
  "c",
  "c",
  "c",
  "a%20b",
  "q%22",
  "%c3%a9",
  "x%3cy%3e%26",
  "-n",
  "two%0alines",
  "%5b;",
];
const FINE = ["pass", "pass", "pass", "expected", "skip", "off", "mimic"];
const FAILING = ["fail", "throw", "require", "segv", "abort", "kill", "exit", "atexit"];
const BROKEN = ["throw", "-throw", "fail", "-fail", "kill", "-kill", "exit", "-exit"];

const programs = fc.record({
  cases: fc.array(
    fc.record({
      suite: fc.constantFrom(...SUITES),
      name: fc.constantFrom(...NAMES),
      action: rarely(FINE, 12, ...FAILING),
      need: fc.option(fc.nat(), { freq: 2 }),
    }),
    { minLength: 1, maxLength: 8, size: "max" },
  ),
  fixtures: fc.tuple(...SUITES.map(() => rarely(["1", "1", "1", "1", "skip"], 10, ...BROKEN))),
  OUTPUT: rarely([undefined], 2, "log", "report", "levels", "streams", "formatter"),
  jobs: fc.constantFrom(1, 2, 3),
  random: fc.constantFrom(0, 0, 7),
});

/** Cases come suite by suite, and each depends only on an earlier one, so that there is no cycle. */
function wordsOf({ cases, fixtures }) {
  const sorted = cases.toSorted((a, b) => SUITES.indexOf(a.suite) - SUITES.indexOf(b.suite));
  const paths = sorted.map(({ suite, name }, at) => `${suite}${name}${at}`);
  const ofCases = sorted.map(({ action, need }, at) =>
    need === null || need % 2 || at === 0
      ? `${paths[at]}=${action}`
      : `${paths[at]}=${action}>${paths[(need / 2) % at]}`,
  );
  const ofSuites = SUITES.flatMap((suite, at) =>
    paths.some((path) => path.startsWith(suite)) && !(at === 0 && fixtures[at] === "skip")
      ? `${suite || "/"}=${fixtures[at]}`
      : [],
  );
  return [...ofCases, ...ofSuites];
}

const ONE_OFF = ["flaky", "hangonce", "abortonce", "killonce"];
const unstablePrograms = fc.record({
  cases: fc.array(
    fc.record({
      suite: fc.constantFrom(...SUITES),
      name: fc.constant("c"),
      action: rarely(
        ["pass", "pass", "expected", "skip", "off", ...ONE_OFF],
        6,
        "leak",
        "leak",
        "atexit",
        "fail",
      ),
      need: fc.option(fc.nat(), { freq: 2 }),
    }),
    { minLength: 2, maxLength: 6, size: "max" },
  ),
  fixtures: fc.tuple(
    ...SUITES.map(() => rarely(["1", "1", "1", "skip"], 12, "hangonce", "killonce", "-killonce")),
  ),
  flags: fc.tuple(
    fc.constantFrom("-j1", "-j2", "-j3"),
    fc.constantFrom("--retries=0", "--retries=1", "--retries=1", "--retries=2"),
    fc.constantFrom("--fail_fast=no", "--fail_fast=no", "--fail_fast"),
    fc.constantFrom("--isolate=batch", "--isolate=batch", "--isolate=suite", "--isolate=binary"),
    fc.constantFrom(
      "--show_output=all",
      "--show_output=failures",
      "--show_output=failures",
      "--show_output=live",
    ),
  ),
  OUTPUT: rarely([undefined], 4, "log", "report", "formatter"),
});

test("retries excuse the one-off failure of a case, and nothing else", () => {
  const binary = buildSanitized();
  const property = fc.property(unstablePrograms, (program) => {
    const CASES = wordsOf(program).join(" ");
    const env = { ...(program.OUTPUT && { OUTPUT: program.OUTPUT }), TRACE: "trace" };
    // The oracle is the binary alone, on a day when nothing happens once.
    const cwd = folder();
    const alone = run(binary, [], {
      cwd,
      env: { ...env, CASES: CASES.replace(/flaky|[a-z]+once/g, "1") },
    });
    fc.pre(!alone.stderr.includes("Test setup error"));
    const ranAlone = traceIn(cwd).map(([path]) => path);

    const line = `${binary} --timeout=1s ${program.flags.join(" ")}`;
    const { code, stderr, ran, cwd: used } = runIn(folder(), line, { ...env, CASES });
    const label = `OUTPUT=${program.OUTPUT ?? ""} CASES='${CASES}' run ${line}\n${stderr}`;
    const oneOffs = readdirSync(used).filter((name) => name.startsWith("tried-")).length;
    const ofCases = new Set(
      ran.filter((path) => ONE_OFF.some((each) => CASES.includes(`${path}=${each}`))),
    ).size;
    const isExcused = oneOffs === ofCases && (oneOffs === 0 || !line.includes("--retries=0"));
    // Without progress in the log, a crash or a hang may have been outside the case. And whatever
    // happens in a process after a signal does not count, not even in a fixture.
    const isAfterSignal = oneOffs > ofCases && /\d=(abort|hang)once/.test(CASES);
    const isDecided = oneOffs === 0 || !(program.OUTPUT || isAfterSignal);
    if (alone.code !== 0) expect(code, label).toBe(201);
    else if (isDecided) expect(code, label).toBe(isExcused ? 0 : 201);
    if (code === 0) expect([...new Set(ran)].sort(), label).toEqual(ranAlone.sort());
  });
  fc.assert(property, { numRuns: Number(process.env.TEST_RUNS ?? 40), endOnFailure: true });
}, 3_600_000);

const statefulPrograms = fc.record({
  cases: fc.array(
    fc.record({
      suite: fc.constantFrom(...SUITES),
      name: fc.constant("c"),
      action: rarely(["pass", "set", "set", "needs", "minds"], 8, "skip", "off", "kill", "segv"),
      need: fc.option(fc.nat(), { freq: 2 }),
    }),
    { minLength: 2, maxLength: 6, size: "max" },
  ),
  fixtures: fc.constant(SUITES.map(() => "1")),
  isolation: fc.constantFrom("binary", "binary", "suite", "batch"),
  shards: fc.constantFrom(1, 2, 3),
  retries: fc.constantFrom(0, 1, 2),
  jobs: fc.constantFrom(1, 3),
});

test("cases that share state give the result of the binary alone in shards, retries and reruns", () => {
  const binary = buildScripted();
  const property = fc.property(statefulPrograms, (program) => {
    const { isolation } = program;
    // A suite shares state only among its own cases, and batches only in a plain run on one job.
    const cases = program.cases.map((each) =>
      isolation === "suite" ? { ...each, suite: "s/" } : each,
    );
    const { shards, retries, jobs } =
      isolation === "batch" ? { shards: 1, retries: 0, jobs: 1 } : program;
    const env = { CASES: wordsOf({ ...program, cases }).join(" ") };
    const alone = run(binary, [], { env });
    fc.pre(!alone.stderr.includes("Test setup error"));

    const cwd = folder();
    const flags = `-j${jobs} --isolate=${isolation} --retries=${retries}`;
    const codes = Array.from(
      { length: shards },
      (_, at) => runIn(cwd, `${binary} ${flags} --shard=${at + 1}/${shards}`, env).code,
    );
    const label = `CASES='${env.CASES}' ${flags} in ${shards} shards`;
    const expected = alone.code === 0 ? 0 : 201;
    expect(Math.max(...codes), label).toBe(expected);
    if (isolation !== "batch")
      expect(runIn(cwd, "--rerun_failed -j3", env).code, label).toBe(expected);
  });
  fc.assert(property, { numRuns: Number(process.env.TEST_RUNS ?? 40) });
}, 3_600_000);

test("whatever fails alone fails when split, and whatever passes does so with each case run once", () => {
  const binary = buildScripted();
  const cwd = discovered("DISCOVERY_MODE PRE_TEST");
  const XDG_CACHE_HOME = folder();
  const traced = (work) => {
    rmSync(join(cwd, "trace"), { force: true });
    const results = [work()].flat();
    const ran = traceIn(cwd).map(([path]) => path);
    return { passes: results.every(({ code }) => code === 0), ran: ran.sort(), results };
  };
  const property = fc.property(programs, (program) => {
    const { OUTPUT, jobs, random } = program;
    const CASES = wordsOf(program).join(" ");
    const options = {
      cwd,
      env: { CASES, TRACE: "trace", XDG_CACHE_HOME, ...(OUTPUT && { OUTPUT }) },
    };
    const exec = (...flags) => cli(["run", binary, ...flags, `--random=${random}`], options);
    const alone = traced(() => run(binary, [`--random=${random}`], options));
    fc.pre(!alone.results[0].stderr.includes("Test setup error"));
    const split = {
      whole: traced(() => exec()),
      jobs: traced(() => exec("--isolate=batch", `--jobs=${jobs}`)),
      shards: traced(() => [1, 2].map((index) => exec("--isolate=case", `--shard=${index}/2`))),
      ctest: traced(() =>
        run("ctest", [], { cwd, env: { ...options.env, BOOST_TEST_COLOR_OUTPUT: "yes" } }),
      ),
    };
    const hasExpected = CASES.includes("=expected");
    const hasExcusedFixture = hasExpected && /\/=-?(throw|fail)/.test(CASES);
    const isBlind = OUTPUT === "levels" || OUTPUT === "streams";
    // The manual names these: an early exit, a fixture that an expected failure excuses, expected
    // failures where there is only the exit code, and a name of two lines where there is only the log.
    const mayBeStricter =
      /=-?exit/.test(CASES) || (OUTPUT === "report" && CASES.includes("%0a")) || hasExcusedFixture;
    for (const [way, { passes, ran, results }] of Object.entries(split)) {
      const label = `${way}: OUTPUT=${OUTPUT} CASES='${CASES}'\n${results.map(({ stderr }) => stderr).join("")}`;
      // CTest finds a fixture that an expected failure excuses only in the report, as the manual says.
      if (way === "ctest" && hasExcusedFixture && (isBlind || OUTPUT === "report")) continue;
      if (alone.passes && isBlind && hasExpected && way !== "whole") continue;
      if (!alone.passes || !mayBeStricter) expect.soft(passes, label).toBe(alone.passes);
      if (!alone.passes || mayBeStricter) continue;
      expect.soft(way === "ctest" ? [...new Set(ran)] : ran, label).toEqual(alone.ran);
    }
  });
  fc.assert(property, { numRuns: Number(process.env.TEST_RUNS ?? 40) });
}, 3_600_000);
