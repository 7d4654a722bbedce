// The oldest supported CMake and the newest. OLD_CMAKE and NEW_CMAKE are their directories.

import { join } from "node:path";
import { expect, test } from "vitest";
import { expectVerdictsOfCTest } from "../boost/ctest-oracle.js";
import { buildScripted } from "../boost/probe.js";
import { folder, ROOT } from "../support/folders.js";
import { run } from "../support/processes.js";

if (!process.env.OLD_CMAKE || !process.env.NEW_CMAKE)
  throw new Error("Set OLD_CMAKE and NEW_CMAKE, as .ci/run does.");

test.each(["OLD_CMAKE", "NEW_CMAKE"])(
  "generated projects run as under the ctest in %s",
  (name) => {
    expectVerdictsOfCTest(
      { PATH: `${process.env[name]}:${process.env.PATH}` },
      Number(process.env.TEST_RUNS ?? 40),
    );
  },
  600_000,
);

test.each([
  ["3.19", "", "env LAUNCHER=1 env EMULATOR=1"],
  ["3.29", "", "env LAUNCHER=1"],
  ["3.29", "set(CMAKE_CROSSCOMPILING TRUE)", "env LAUNCHER=1 env EMULATOR=1"],
])("a project for CMake %s with %j starts its tests with %s", (version, line, launcher) => {
  const cwd = folder({
    "CMakeLists.txt": `cmake_minimum_required(VERSION ${version})
project(sample NONE)
enable_testing()
${line}
add_executable(t IMPORTED)
set_target_properties(t PROPERTIES IMPORTED_LOCATION "${buildScripted()}"
  TEST_LAUNCHER "env;LAUNCHER=1" CROSSCOMPILING_EMULATOR "env;EMULATOR=1")
include("${ROOT}/dist/cmake/Runparams.cmake")
runparams_discover_tests(t)`,
  });
  const tool = (name, ...args) =>
    run(join(process.env.NEW_CMAKE, name), args, { cwd, env: { CASES: "a" } });
  expect(tool("cmake", ".")).toMatchObject({ code: 0, stderr: "" });
  const [{ command }] = JSON.parse(tool("ctest", "--show-only=json-v1").stdout).tests;
  expect(command.join(" ")).toContain(`${launcher} ${buildScripted()} `);
  expect(tool("ctest").code).toBe(0);
});
