// The text of a CMake project whose tests are the scripted binary and shell scripts.

import { join } from "node:path";
import { buildScripted } from "./probe.js";

const ROOT = join(import.meta.dirname, "../..");

/** `properties` are pairs of a name and a value. With `cases`, the test is a Boost.Test binary. */
export function addTest(name, { cases, args = "", script, properties = "" }) {
  const command = cases === undefined ? script : `t ${args}`;
  const environment = cases === undefined ? "" : `ENVIRONMENT "CASES=${cases}"`;
  return `add_test(NAME [=[${name}]=] COMMAND ${command})
set_tests_properties([=[${name}]=] PROPERTIES LABELS any ${environment} ${properties})`;
}

export function cmakeLists(calls) {
  return `cmake_minimum_required(VERSION 3.21)
project(sample NONE)
enable_testing()
add_executable(t IMPORTED)
set_target_properties(t PROPERTIES IMPORTED_LOCATION "${buildScripted()}")
include("${ROOT}/dist/cmake/Runparams.cmake")
${calls.join("\n")}`;
}
