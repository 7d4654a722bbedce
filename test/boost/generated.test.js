// Generated programs, each run alone and then split in every way. The binary alone is the oracle.

import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { cli, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";
import { discovered, traceIn } from "./scripted.js";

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
    const exec = (flag) => cli(["exec", flag, `--random=${random}`, "--", binary], options);
    const alone = traced(() => run(binary, [`--random=${random}`], options));
    fc.pre(!alone.results[0].stderr.includes("Test setup error"));
    const split = {
      jobs: traced(() => exec(`--jobs=${jobs}`)),
      shards: traced(() => [1, 2].map((index) => exec(`--shard=${index}/2`))),
      ctest: traced(() => run("ctest", [], options)),
    };
    const hasExpected = CASES.includes("=expected");
    const isBlind = OUTPUT === "levels" || OUTPUT === "streams";
    // The manual names these: an early exit, a fixture that an expected failure excuses, and a
    // name of two lines where there is only the log.
    const mayBeStricter =
      /=-?exit/.test(CASES) ||
      (OUTPUT === "report" && CASES.includes("%0a")) ||
      (hasExpected && /\/=-?(throw|fail)/.test(CASES));
    for (const [way, { passes, ran, results }] of Object.entries(split)) {
      const label = `${way}: OUTPUT=${OUTPUT} CASES='${CASES}'\n${results.map(({ stderr }) => stderr).join("")}`;
      if (!alone.passes || !mayBeStricter) expect.soft(passes, label).toBe(alone.passes);
      if (!alone.passes || mayBeStricter) continue;
      const mayRepeat =
        way === "ctest" ||
        (OUTPUT && (hasExpected || (isBlind && way === "jobs") || way === "shards"));
      expect.soft(mayRepeat ? [...new Set(ran)] : ran, label).toEqual(alone.ran);
    }
  });
  fc.assert(property, { numRuns: Number(process.env.TEST_RUNS ?? 40) });
}, 3_600_000);
