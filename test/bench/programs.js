// Programs for the benchmarks of split runs, as the variables of fixtures/cpp/scripted.cpp.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

const range = (length, item) => Array.from({ length }, (_, index) => item(index));
const sleeping = (times) => ({
  CASES: times.map((time, index) => `case_${index}=${time}`).join(" "),
});
const SUITES = range(8, (suite) => range(50, (index) => `s${suite}/case_${index}`)).flat();

export const PROGRAMS = {
  "8 suites of 50 quick cases, each with a set-up of 250 ms": {
    env: { CASES: [...SUITES, ...range(8, (suite) => `s${suite}/=250`)].join(" ") },
  },
  "the same cases, with one global set-up of 1 s": {
    env: { CASES: [...SUITES, "/=1000"].join(" ") },
  },
  "20,000 empty cases": { env: { MANY: "20000" } },
  "the same, with a JUnit file": { env: { MANY: "20000" }, flags: ["--logger=HRF:JUNIT,,r.xml"] },
  "40 cases of 50 ms": { env: sleeping(Array(40).fill(50)), withCtest: true },
  "60 cases of 10 to 500 ms, the slow ones side by side": {
    env: sleeping([
      ...Array(30).fill(10),
      ...Array(4).fill(500),
      ...Array(10).fill(190),
      ...Array(16).fill(50),
    ]),
  },
};

export const LARGE_PROGRAMS = {
  "50,000 empty cases": { MANY: "50000" },
  "100,000 empty cases": { MANY: "100000" },
  "Two million messages, in 1,000 cases": {
    COUNT: "2000",
    CASES: range(1000, (index) => `case_${index}=messages`).join(" "),
  },
  "Eight cases of a million checks": {
    COUNT: "1000000",
    CASES: range(8, (index) => `case_${index}=checks`).join(" "),
  },
  "400 cases of 3,000 failed checks": {
    CASES: range(400, (index) => `case_${index}=failures`).join(" "),
  },
  "A gigabyte on stdout": { COUNT: "1000000", CASES: "a=prints" },
};

const TIMES = {
  a: [...Array(100).fill(1), 2000],
  b: [...Array(20).fill(50), 700],
  c: [...Array(50).fill(10), 300, 300],
  d: [...Array(30).fill(5), 100, 1000],
};
export const FOUR = Object.fromEntries(
  Object.entries(TIMES).map(([name, times]) => [name, sleeping(times)]),
);
export const FOUR_MS = Object.values(TIMES)
  .flat()
  .reduce((sum, time) => sum + time);

/** Configures a project in which CTest runs each case of each program, and gives its directory. */
export function ctestProject(cwd, programs, binary) {
  const calls = Object.entries(programs).map(
    ([name, { CASES }]) =>
      `runparams_discover_tests(t TEST_PREFIX ${name}. PROPERTIES ENVIRONMENT "CASES=${CASES}")`,
  );
  const lines = [
    "cmake_minimum_required(VERSION 3.19)",
    "project(bench NONE)",
    "enable_testing()",
    "add_executable(t IMPORTED)",
    `set_target_properties(t PROPERTIES IMPORTED_LOCATION "${binary}")`,
    `include("${join(import.meta.dirname, "../../dist/cmake/Runparams.cmake")}")`,
  ];
  writeFileSync(join(cwd, "CMakeLists.txt"), [...lines, ...calls].join("\n"));
  execFileSync("cmake", ["."], { cwd });
  // The first run lists the cases, and leaves CTest their times.
  execFileSync("ctest", ["-j2"], { cwd });
  return cwd;
}

/** 1,500 ms of the work of FOUR, from two binaries. */
export const QUARTER_LOCKED = {
  overrides: [
    { binary: "b", filter: "!case_20", lock: "port" },
    { binary: "c", filter: "!case_50:!case_51", lock: "port" },
  ],
};

/** 60 cases, whose times grow from 1 ms to 2 s by a constant factor. */
export const UNEVEN = sleeping(range(60, (index) => Math.round(2000 ** (index / 59))));

/** One binary has eight of nine seconds. */
export const ONE_LARGE = {
  large: sleeping(Array(80).fill(100)),
  small: sleeping(Array(20).fill(50)),
};
