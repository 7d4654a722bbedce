// Generated CMake projects, each run by ctest and by `run --ctest`. ctest is the oracle.

import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { folder } from "../support/folders.js";
import { cli, lines, run } from "../support/processes.js";
import { addTest, cmakeLists } from "./cmake-lists.js";

const PROGRAMS = [
  { cases: "a b" },
  { cases: "a=set b=needs c=skip" },
  { cases: "a b=fail", args: "--run_test=a,first --log_level=all" },
  { cases: "a b=fail", args: "--result_code=no" },
  { cases: "a=off b", args: '-t a,first -- own "" "x;y" [=[a "b" \\$c ]]]=]' },
  { script: "true" },
  { script: "echo hello" },
];
const FAILING = [
  { cases: "a b=fail" },
  { cases: "a=set b=minds" },
  { cases: "a=segv b" },
  { cases: "a", args: "--run_test=typo" },
  { cases: "a", args: "--no_such_flag" },
  { cases: "/=kill a" },
  { script: "false" },
  { script: "/not/built" },
];
const PROPERTIES = [
  "RESOURCE_LOCK port",
  "RUN_SERIAL ON",
  "COST 5",
  "TIMEOUT 60",
  "PROCESSORS 2 OWN_PROPERTY 1",
  "WORKING_DIRECTORY CMakeFiles",
  "ENVIRONMENT_MODIFICATION ADDED=string_append:x",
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
const ARGUMENTS = [
  "",
  "",
  "-E 0",
  "-FS db",
  "--repeat until-fail:2",
  "--no-tests=error",
  "--preset p",
];

const HOOK = `"sh -c 'echo hook >> $ENV{STARTS}'"`.replaceAll("'", '\\"');
const FILES = {
  "CMakePresets.json": JSON.stringify({
    version: 2,
    configurePresets: [{ name: "c", generator: "Unix Makefiles", binaryDir: "build" }],
    testPresets: [{ name: "p", configurePreset: "c", environment: { OF_PRESET: "a b" } }],
  }),
  "include.cmake": "set(ENV{OF_INCLUDE} 1)",
};
const CUSTOM = `set(ENV{OF_CUSTOM} 1)\nset(CTEST_CUSTOM_PRE_TEST ${HOOK})\nset(CTEST_CUSTOM_POST_TEST ${HOOK})`;

const rarely = (usual, odd) =>
  fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 3 }, fc.constantFrom(...odd));
const projects = fc.record({
  tests: fc.array(
    fc.record({
      name: fc.constantFrom(...NAMES),
      program: rarely(PROGRAMS, FAILING),
      properties: rarely(["", "", ...PROPERTIES.slice(0, 7)], PROPERTIES),
    }),
    { minLength: 1, maxLength: 6, size: "max" },
  ),
  args: fc.constantFrom(...ARGUMENTS),
  hasHooks: fc.boolean(),
  isMultiConfig: fc.boolean(),
  shards: fc.constantFrom(1, 1, 1, 2),
});

/** Returns the project's folder. It is configured in `build`. */
export function cmakeProject(calls, { flags = [], env, files } = {}) {
  const cwd = folder({ "CMakeLists.txt": cmakeLists(calls), ...files });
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

/** The hooks, and the directory, the arguments and the variables of each binary, in the order of their starts. */
function takeStarts(cwd) {
  const file = join(cwd, "starts");
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  for (const each of [file, join(cwd, "build/Testing")])
    rmSync(each, { force: true, recursive: true });
  return lines(text).map((line) => {
    const [start, ...variables] = line.split("\t");
    return [start, ...variables.filter((each) => !each.startsWith("RUNPARAMS_SLOT=")).sort()];
  });
}

function callsOf(tests, names) {
  const calls = tests.map(({ program, properties }, at) =>
    addTest(names[at], {
      ...program,
      ...(program.cases && { cases: `first=describe ${program.cases};NUMBER=${at}` }),
      properties: at === 0 && properties === "DEPENDS t0" ? "" : properties,
    }),
  );
  return [
    ...calls,
    `set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES \${CMAKE_SOURCE_DIR}/include.cmake)`,
  ];
}

export function expectVerdictsOfCTest(variables, numRuns) {
  const property = fc.property(
    projects,
    ({ tests, hasHooks, isMultiConfig, shards, ...project }) => {
      const names = tests.map(({ name }, at) => `${name}${at}`);
      const calls = callsOf(tests, names);
      const cwd = cmakeProject(calls, {
        env: variables,
        flags: isMultiConfig ? ["-G", "Ninja Multi-Config"] : [],
        files: { ...FILES, ...(hasHooks && { "build/CTestCustom.cmake": CUSTOM }) },
      });
      const env = { ...variables, STARTS: join(cwd, "starts"), XDG_CACHE_HOME: cwd };
      const args = `-C Release ${project.args}`.trim();
      const oracle = run("ctest", ["--test-dir", join(cwd, "build"), ...args.split(" ")], {
        cwd,
        env,
      });
      const starts = takeStarts(cwd);
      const results = Array.from({ length: shards }, (_, at) =>
        cli(
          [
            "run",
            "--ctest=build",
            `--ctest_args=${args}`,
            ...(shards > 1 ? [`--shard=${at + 1}/${shards}`] : []),
          ],
          { cwd, env },
        ),
      );
      const summary = results.map(({ stderr }) => stderr).join("");
      const label = `${calls.join("\n")}\n${args}\n${oracle.stdout}${oracle.stderr}${summary}`;
      // A run of nothing is our error, whatever ctest makes of it.
      if (oracle.stderr.includes("No tests were found") && results.every(({ code }) => code !== 0))
        return;
      expect(
        results.every(({ code }) => code === 0),
        label,
      ).toBe(oracle.code === 0);
      const failed = oracle.stdout.split("The following tests FAILED:")[1] ?? "";
      expect(failedIn(summary, names), label).toEqual(
        names.filter((name) => failed.includes(` - ${name} (`)),
      );
      if (shards === 1) expect(takeStarts(cwd), label).toEqual(starts);
    },
  );
  fc.assert(property, { numRuns, endOnFailure: true });
}
