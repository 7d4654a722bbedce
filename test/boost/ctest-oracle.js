// Generated CMake projects, each run by ctest and by `run --ctest`. ctest is the oracle.

import fc from "fast-check";
import { expect } from "vitest";
import { folder } from "../support/folders.js";
import { cli, run } from "../support/processes.js";
import { addTest, cmakeLists } from "./cmake-lists.js";

const PROGRAMS = [
  { cases: "a b" },
  { cases: "a=set b=needs c=skip" },
  { cases: "a b=fail", args: "--run_test=a --log_level=all" },
  { cases: "a b=fail", args: "--result_code=no" },
  { cases: "a=off b", args: "-t a -- own" },
  { script: "true" },
  { script: "echo hello" },
];
const FAILING = [
  { cases: "a b=fail" },
  { cases: "a=set b=minds" },
  { cases: "a=segv b" },
  { cases: "a", args: "--run_test=typo" },
  { cases: "a", args: "--no_such_flag" },
  { cases: "" },
  { script: "false" },
  { script: "/not/built" },
];
const PROPERTIES = [
  "RESOURCE_LOCK port",
  "RUN_SERIAL ON",
  "COST 5",
  "TIMEOUT 60",
  "DISABLED ON",
  "WILL_FAIL ON",
  "SKIP_RETURN_CODE 1",
  "FAIL_REGULAR_EXPRESSION hello",
  "DEPENDS t0",
  "FIXTURES_REQUIRED db",
  "FIXTURES_SETUP db",
  "FIXTURES_CLEANUP db",
  "WORKING_DIRECTORY /no/such/directory",
];
const NAMES = ["t", "t", "a b(", "x/y:z+"];

const rarely = (usual, odd) =>
  fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 3 }, fc.constantFrom(...odd));
const projects = fc.record({
  tests: fc.array(
    fc.record({
      name: fc.constantFrom(...NAMES),
      program: rarely(PROGRAMS, FAILING),
      properties: rarely(["", "", ...PROPERTIES.slice(0, 4)], PROPERTIES),
    }),
    { minLength: 1, maxLength: 6, size: "max" },
  ),
  isMultiConfig: fc.boolean(),
  shards: fc.constantFrom(1, 1, 2),
});

/** Returns the project's folder. It is configured in `build`. */
export function cmakeProject(calls, { flags = [], env } = {}) {
  const cwd = folder({
    "CMakeLists.txt": cmakeLists(calls),
  });
  expect(run("cmake", ["-B", "build", ...flags], { cwd, env })).toMatchObject({ code: 0 });
  return cwd;
}

/** The tests that a summary names as failed, whichever of their cases did. */
function failedIn(summary, names) {
  return names.filter((name) =>
    [`: ${name}: `, `: ctest: ${name}\n`, `: ctest: ${name} (`].some((text) =>
      summary.includes(`failed${text}`),
    ),
  );
}

export function expectVerdictsOfCTest(env, numRuns) {
  const property = fc.property(projects, ({ tests, isMultiConfig, shards }) => {
    const names = tests.map(({ name }, at) => `${name}${at}`);
    const calls = tests.map(({ program, properties }, at) =>
      addTest(names[at], {
        ...program,
        properties: at === 0 && properties === "DEPENDS t0" ? "" : properties,
      }),
    );
    const cwd = cmakeProject(calls, {
      env,
      flags: isMultiConfig ? ["-G", "Ninja Multi-Config"] : [],
    });
    const oracle = run("ctest", ["--test-dir", "build", "-C", "Release"], { cwd, env });
    const results = Array.from({ length: shards }, (_, at) =>
      cli(
        ["run", "--ctest", "build", "--ctest_args", "-C Release", `--shard=${at + 1}/${shards}`],
        { cwd, env },
      ),
    );
    const summary = results.map(({ stderr }) => stderr).join("");
    const label = `${calls.join("\n")}\n${oracle.stdout}${summary}`;
    expect(
      results.every(({ code }) => code === 0),
      label,
    ).toBe(oracle.code === 0);
    const failed = oracle.stdout.split("The following tests FAILED:")[1] ?? "";
    expect(failedIn(summary, names), label).toEqual(
      names.filter((name) => failed.includes(` - ${name} (`)),
    );
  });
  fc.assert(property, { numRuns, endOnFailure: true });
}
