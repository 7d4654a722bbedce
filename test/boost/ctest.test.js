// runparams_discover_tests, with the real CMake, in a folder whose path has blanks.

import { appendFileSync, chmodSync, cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { discovered } from "../runner/scripted.js";
import { addFiles, folder, ROOT } from "../support/folders.js";
import { run } from "../support/processes.js";
import { cmakeLists } from "./cmake-lists.js";
import { buildScripted } from "./probe.js";

const CASES = [
  "math/add",
  "math/off",
  "math/tpl<unsigned int>",
  "math/tpl<int [3]>",
  "math/tpl<std__pair<int_ char>>",
  "math/data/_0",
  "math/data/_1",
  "gpu/draws",
  "needs_network",
  "after_add",
  "a;b",
  "open[",
  "close]=]",
  // biome-ignore lint/suspicious/noTemplateCurlyInString: CMake must not expand it
  '${x} "q" #\\',
].sort();

function cmakeProject(files = {}) {
  const cwd = join(folder({ "my project/node_modules/": "", ...files }), "my project");
  cpSync(join(ROOT, "fixtures/cmake"), cwd, { recursive: true, force: false });
  symlinkSync(ROOT, join(cwd, "node_modules/runparams"));
  const cmake = (...args) =>
    expect(run("cmake", args, { cwd })).toMatchObject({ code: 0, stderr: "" });
  const ctest = (args, env) => run("ctest", args, { cwd: join(cwd, "out dir"), env });
  const listed = (...args) => JSON.parse(ctest(["--show-only=json-v1", ...args]).stdout).tests;
  return { cwd, cmake, ctest, listed };
}

const namesOf = (tests) => tests.map(({ name }) => name).sort();

test("each case is a CTest test, with its labels and state", () => {
  const { cwd, cmake, ctest, listed } = cmakeProject();
  cmake("-B", "out dir");
  expect(ctest([]).stdout).toContain("cases_NOT_BUILT");
  cmake("--build", "out dir");

  const tests = listed("-LE", "own");
  const propertiesOf = (wanted) =>
    Object.fromEntries(
      listed()
        .find(({ name }) => name === wanted)
        .properties.map(({ name, value }) => [name, value]),
    );
  expect(namesOf(tests)).toEqual(CASES);
  expect(new Set(tests.map(({ command }) => command[0]))).toEqual(
    new Set([join(cwd, "out dir/cases")]),
  );
  expect(propertiesOf("math/add")).toMatchObject({ LABELS: ["core", "fast"] });
  expect(propertiesOf("own.math/data/_0")).toMatchObject({
    LABELS: ["fast", "own", "second"],
    WORKING_DIRECTORY: cwd,
  });

  const { code, stdout } = ctest(["-j2", "-V", "-LE", "own", "--output-junit", "r.xml"]);
  const idle = ["math/off", "gpu/draws", "needs_network"];
  const ran = Array.from(stdout.matchAll(/^\d+: ran (.*)/gm), ([, path]) => path);
  expect(code).toBe(0);
  expect(ran.sort()).toEqual([...CASES.filter((name) => !idle.includes(name)), "math/add"].sort());
  expect(stdout.match(/(?<=\d - )\S+ \((Skipped|Disabled)\)/g).sort()).toEqual([
    "gpu/draws (Skipped)",
    "math/off (Disabled)",
    "needs_network (Skipped)",
  ]);
  expect(readFileSync(join(cwd, "out dir/r.xml"), "utf8")).toContain(`tests="${CASES.length}"`);

  // A dependency that fails makes Boost.Test skip the case, which must not hide the failure.
  const failed = ctest(["-V", "-R", "own.after_add"]);
  expect(failed.code).toBe(8);
  expect(failed.stdout.match(/given .*/g)).toEqual(["given a b", "given c;d"]);
  expect(ctest(["--rerun-failed"]).stdout).toContain("1 tests failed out of 1");

  appendFileSync(join(cwd, "cases.cpp"), "BOOST_AUTO_TEST_CASE(added) { ran(); }\n");
  cmake("--build", "out dir");
  expect(namesOf(listed("-R", "added"))).toEqual(["added", "own.added"]);
}, 600_000);

test("with Ninja Multi-Config, each configuration has its own tests", () => {
  const { cwd, cmake, ctest, listed } = cmakeProject();
  cmake("-B", "out dir", "-G", "Ninja Multi-Config");
  cmake("--build", "out dir", "--config", "Debug");
  expect(listed("-C", "debug")[0].command[0]).toBe(join(cwd, "out dir/Debug/cases"));
  expect(
    [["-C", "Debug"], ["-C", "Release"], []].map((args) => ctest([...args, "-LE", "own"]).code),
  ).toEqual([0, 8, 8]);
}, 600_000);

test("the set-up of the manual works, also on an imported binary", () => {
  const manual = readFileSync(join(ROOT, "docs/ctest.md"), "utf8");
  const head = `cmake_minimum_required(VERSION 3.19)\nproject(sample NONE)\nadd_executable(unit_tests IMPORTED)\nset_target_properties(unit_tests PROPERTIES IMPORTED_LOCATION "${buildScripted()}")\n`;
  const setup = manual.match(/(?<=```cmake\n)[^`]*/g).find((block) => block.includes("discover"));
  const { cmake, ctest } = cmakeProject({ "my project/CMakeLists.txt": head + setup });
  cmake("-B", "out dir");
  expect(ctest([]).stderr).toContain("has no test case");
  expect(ctest([], { CASES: "a=fail b" }).stdout).toContain("1 tests failed out of 2");
});

const importedTarget = (name, cases) => `add_executable(${name} IMPORTED)
set_target_properties(${name} PROPERTIES IMPORTED_LOCATION "${buildScripted()}")
runparams_discover_tests(${name} PROPERTIES ENVIRONMENT "CASES=${cases}" LABELS ${name})
`;
const projectHead = (root = ROOT) => `cmake_minimum_required(VERSION 3.19)
project(sample NONE)
enable_testing()
include("${root}/dist/cmake/Runparams.cmake")
`;

test("tests with the same name keep their own properties, also across directories", () => {
  const cwd = folder({
    "CMakeLists.txt": `${projectHead()}${importedTarget("one", "basic=fail only")}${importedTarget("two", "basic=off")}
add_subdirectory(inner)
add_test(NAME plain COMMAND false)`,
    "inner/CMakeLists.txt": importedTarget("three", "basic=off plain=off"),
  });
  expect(run("cmake", ["."], { cwd })).toMatchObject({ code: 0, stderr: "" });
  const { tests } = JSON.parse(run("ctest", ["--show-only=json-v1"], { cwd }).stdout);
  const labelsOf = ({ properties }) =>
    properties.find(({ name }) => name === "LABELS")?.value.join();
  expect(Object.fromEntries(tests.map((each) => [each.name, labelsOf(each)]))).toEqual({
    basic: "one",
    only: "one",
    "basic (two)": "two",
    "basic (three)": "three",
    "plain (three)": "three",
    plain: undefined,
  });
  expect(run("ctest", [], { cwd }).stdout).toContain("2 tests failed out of 3");
});

test("discovery needs no npm install, and ignores the Node of a sysroot", () => {
  const cwd = folder({ "sysroot/usr/bin/node": "#!/bin/sh\nexit 1" });
  chmodSync(join(cwd, "sysroot/usr/bin/node"), 0o755);
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), join(cwd, "package", name), { recursive: true });
  addFiles(cwd, { "CMakeLists.txt": projectHead(join(cwd, "package")) + importedTarget("t", "a") });
  const flags = [`-DCMAKE_SYSROOT=${cwd}/sysroot`, `-DCMAKE_PREFIX_PATH=${cwd}/sysroot/usr`];
  expect(run("cmake", [".", ...flags], { cwd })).toMatchObject({ code: 0, stderr: "" });
  expect(run("ctest", [], { cwd }).stdout).toContain("0 tests failed out of 1");
});

test.each(["18.20.4", "21.7.0", "22.11.0"])(
  "Node %s is rejected with the version that is needed",
  (version) => {
    const cwd = folder({
      node: `#!/bin/sh\necho v${version}`,
      "CMakeLists.txt": projectHead() + importedTarget("t", "a"),
    });
    chmodSync(join(cwd, "node"), 0o755);
    const { code, stderr } = run("cmake", [".", `-DRUNPARAMS_NODE=${cwd}/node`], { cwd });
    expect(code).toBe(1);
    expect(stderr.replace(/\s+/g, " ")).toContain(`is version ${version}. Install Node 20.19`);
  },
);

test.each(["yes", "no"])(
  "with color_output=%s, expected failures do not excuse a fixture",
  (color) => {
    const env = { CASES: "s/a=expected s/b=expected s/=fail", BOOST_TEST_COLOR_OUTPUT: color };
    const { stdout } = run("ctest", [], { cwd: discovered("DISCOVERY_MODE PRE_TEST"), env });
    expect(stdout).toContain("2 tests failed out of 2");
  },
);

test("tests that share a dependency do not run it at the same time", () => {
  const cwd = discovered("DISCOVERY_MODE PRE_TEST PROPERTIES RESOURCE_LOCK own");
  const env = { CASES: "a=port b=pass>a c=pass>a" };
  expect(run("ctest", ["--show-only=json-v1"], { cwd, env }).stdout).toMatch(
    /"own",\s+"runparams-t-0"/,
  );
  expect(run("ctest", ["-j3"], { cwd: discovered("DISCOVERY_MODE PRE_TEST"), env }).code).toBe(0);
});

test.each(["EXTRA_ARGS -- x TEST_FILTER a", "PROPERTIES COST 1 DISCOVERY_TIMEOUT 5"])(
  "GoogleTest's keyword in %s is an error",
  (options) => {
    const cwd = folder({
      "CMakeLists.txt": cmakeLists([`runparams_discover_tests(t ${options})`]),
    });
    expect(run("cmake", ["."], { cwd }).stderr).toMatch(/keyword\s+of\s+gtest_discover_tests/);
  },
);
