// The fake binary of `npm test` must answer as the real one does.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FAKE } from "../runner/binary.js";
import { traceIn } from "../runner/scripted.js";
import { folder } from "../support/folders.js";
import { cli, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";

const ACTIONS =
  `pass pass pass fail expected skip off throw require segv abort kill exit quit atexit
  flaky set needs minds helper captures`.split(/\s+/);
const FIXTURES = ["1", "1", "1", "skip", "throw", "-throw", "fail", "-fail", "kill", "-exit"];

const programs = fc.record({
  cases: fc.array(fc.tuple(fc.constantFrom(...ACTIONS), fc.boolean()), {
    minLength: 5,
    maxLength: 5,
  }),
  fixture: fc.constantFrom(...FIXTURES),
  filter: fc.constantFrom("*", "+a", "s", "!s/b", "s/*c,d:e", "e"),
  OUTPUT: fc.constantFrom("", "", "", "log", "report", "levels", "streams"),
});

function envOf({ cases, fixture, OUTPUT }) {
  const paths = ["a", "s/b", "s/c", "s/d", "e"];
  const words = cases.map(
    ([action, depends], at) => `${paths[at]}=${action}${depends && at ? `>${paths[at - 1]}` : ""}`,
  );
  return { CASES: `${words.join(" ")} s/=${fixture}`, TRACE: "trace", ...(OUTPUT && { OUTPUT }) };
}

function answerOf(binary, program) {
  const cwd = folder();
  const flags = ["--logger=HRF,test_suite,log", "--report_format=XML", "--report_level=detailed"];
  const { code } = run(binary, [...flags, "--report_sink=report", `--run_test=${program.filter}`], {
    cwd,
    env: envOf(program),
  });
  const read = (name) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), "utf8") : "");
  return {
    code,
    ran: traceIn(cwd).map(([path]) => path),
    log: read("log").match(
      /(Entering|Leaving) test \w+ "\w+"|"\S+" is skipped|(fatal )?error: in "\S+"/g,
    ),
    report: read("report").match(/name="\w+" result="\w+"/g),
  };
}

test("the fake lists, logs, reports and exits as the real binary does", () => {
  const real = buildScripted();
  const listingOf = (binary, program) =>
    cli(["select", "--list_content", "--", binary], { env: envOf(program) });
  const property = fc.property(programs, (program) => {
    const label = JSON.stringify([envOf(program), program.filter]);
    expect(answerOf(FAKE, program), label).toEqual(answerOf(real, program));
    expect(listingOf(FAKE, program), label).toEqual(listingOf(real, program));
  });
  fc.assert(property, { numRuns: Number(process.env.TEST_RUNS ?? 100), endOnFailure: true });
});
