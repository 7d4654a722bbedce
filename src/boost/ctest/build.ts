// Reads the tests of a CMake build directory from `ctest --show-only=json-v1`.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { clip, oneLine, quoted } from "../../config/diagnostics/text.js";
import { isFile } from "../../config/sources/files/directories.js";
import type { CMakeBuild } from "../../run/find-binaries.js";
import { textLeftIn } from "../../run/temporary-directory.js";
import { findExecutable, type SpawnContext } from "../../system/programs.js";
import { SETUP_ERROR } from "../exit-codes.js";

export interface CTestTest {
  name: string;
  /** Missing if its program was not built. */
  command: string[] | undefined;
  properties: Record<string, unknown>;
}

interface JsonTest {
  name: string;
  command?: string[];
  properties?: { name: string; value: unknown }[];
}

/** The first version that writes JUnit. */
const OLDEST = { major: 3, minor: 21 };

/** We cannot select tests or read their results together with these. */
const UNSUPPORTED = /^(-U|--union|-N|--show-only|--output-junit|--test-dir|--rerun-failed)(=|$)/;

function fail(message: string, hint: string): never {
  return exitWith(SETUP_ERROR, [error("no-tree", `ctest: ${message}`, hint)]);
}

function isBuildWithTests(directory: string): boolean {
  return ["CTestTestfile.cmake", "DartTestfile.txt"].some((name) => isFile(join(directory, name)));
}

function askCTest(args: readonly string[], context: SpawnContext): string {
  const program = findExecutable("ctest", context);
  if (!program) fail("the program ctest is not on the PATH", "Install CMake 3.21 or later.");
  const { env, cwd } = context;
  const { status, stdout, stderr } = spawnSync(program, args, {
    env,
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === 0) return stdout;
  const said = clip(oneLine(stderr || stdout || "it did not start"), 500);
  return fail(
    `${quoted(["ctest", ...args].join(" "))} failed: ${said}`,
    "Check the build and ctest_args.",
  );
}

function checkBuild({ directory, args }: CMakeBuild, context: SpawnContext): void {
  if (!isBuildWithTests(directory)) {
    if (isFile(join(directory, "CMakeCache.txt")))
      fail(
        `the build ${quoted(directory)} has no tests`,
        "Call enable_testing() in the top CMakeLists.txt.",
      );
    fail(
      `${quoted(directory)} is not a CMake build directory`,
      "Name the directory that you gave to cmake -B.",
    );
  }
  const unsupported = args.find((arg) => UNSUPPORTED.test(arg));
  if (unsupported)
    fail(
      `ctest_args cannot contain ${quoted(unsupported)}`,
      "Use it only to choose the configuration and the tests.",
    );
  const [version = "unknown", major, minor] =
    /(\d+)\.(\d+)\S*/.exec(askCTest(["--version"], context)) ?? [];
  if (!((Number(major) - OLDEST.major || Number(minor) - OLDEST.minor) >= 0))
    fail(`version ${version} is too old`, "Install CMake 3.21 or later.");
}

export function readTests(build: CMakeBuild, context: SpawnContext): CTestTest[] {
  const { directory, args } = build;
  checkBuild(build, context);
  const output = askCTest(["--test-dir", directory, ...args, "--show-only=json-v1"], context);
  // A script that discovers tests may print lines of its own first.
  const json = /^\{\s*"backtraceGraph".*^\}/ms.exec(output)?.[0];
  if (!json) fail(`it listed no tests: ${clip(oneLine(output), 500)}`, "Check ctest_args.");
  const tests = (JSON.parse(json).tests as JsonTest[]).map(
    ({ name, command, properties = [] }) => ({
      name,
      command,
      properties: Object.fromEntries(properties.map(({ name, value }) => [name, value])),
    }),
  );
  const cache = tests.some(({ command }) => command)
    ? ""
    : textLeftIn(join(directory, "CMakeCache.txt"));
  const [, type] = /^CMAKE_CONFIGURATION_TYPES:\w+=([^;\s]+)/m.exec(cache) ?? [];
  if (type && !args.some((arg) => /^(-C|--build-config)/.test(arg)))
    fail(
      `the build ${quoted(directory)} has several configurations`,
      `Choose one, as in --ctest_args "-C ${type}".`,
    );
  if (tests.length === 0)
    fail(
      `the build ${quoted(directory)} has no tests${args[0] ? " that ctest_args selects" : ""}`,
      args[0] ? "Check ctest_args." : "Add some with add_test().",
    );
  return tests;
}

/** The limit in seconds for a test without a TIMEOUT, if the arguments or the build set one. */
export function defaultTimeout({ directory, args }: CMakeBuild): number {
  const [, ofArgs] = /.*--timeout[ =](\S+)/.exec(args.join(" ")) ?? [];
  const [, ofBuild] =
    /^TimeOut: *(\S+)/m.exec(textLeftIn(join(directory, "DartConfiguration.tcl"))) ?? [];
  return Number(ofArgs ?? ofBuild) || 0;
}
