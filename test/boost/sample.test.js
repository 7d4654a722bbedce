// The command against a real Boost.Test module.

import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folder, project } from "../support/folders.js";
import { runExamples } from "../support/manual.js";
import { cli, lines, run } from "../support/processes.js";
import { buildCpp } from "./probe.js";

let binary;
beforeAll(() => {
  binary = buildCpp("cpp/unit_tests.cpp");
});

const ranIn = (output) => Array.from(output.matchAll(/ran (.*)/g), ([, path]) => path);
const exec = (flags, options) => cli(["exec", ...flags, "--", binary], options);
const select = (flags, options) => cli(["select", ...flags, "--", binary], options);

test.each([
  [[]],
  [["--run_test=io/*:!@slow"]],
  [["--run_test=*", "--random=7"]],
  [["-t", "math/f<std__pair*:math/squares/_2:a|b"]],
])("select %j says what the binary runs", (flags) => {
  const ran = ranIn(run(binary, flags).stdout);
  expect(ran.length).toBeGreaterThan(2);
  expect(lines(select(flags).stdout)).toEqual(ran);
});

test("the tree is read whatever the variables say", () => {
  const env = {
    BOOST_TEST_REPORT_SINK: "r.txt",
    BOOST_TEST_LIST_LABELS: "no",
    BOOST_TEST_LOG_FORMAT: "XML",
    BOOST_TEST_WAIT_FOR_DEBUGGER: "yes",
  };
  expect(lines(select([], { env }).stdout)).toEqual(
    expect.arrayContaining([
      "math/f<std__pair<int_ int>>",
      "math/squares/_2",
      'say "hi"',
      'end"];',
    ]),
  );
});

test("the listings are the binary's own, but for descriptions", () => {
  const own = (flag) =>
    run(binary, [flag]).stderr.replace("tu1 -> digraph { ", "").replace(": a large file", "");
  for (const flag of ["--list_content", "--list_labels"])
    expect(select([flag]).stdout).toBe(own(flag));
  expect(select(["--list_content=DOT"]).stdout).toContain("timeout: 30 s\\n@slow");
});

test("exec brings a config file to the binary, and its exit code back", () => {
  const cwd = folder({ ".boost-testrc.yaml": "run_test: math/add\nlogger: HRF,all:JUNIT,,r.xml" });
  expect(exec([], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Entering test case "add"'),
  });
  expect(readFileSync(join(cwd, "r.xml"), "utf8")).toContain('name="add"');
  expect(exec(["-t", "io"], { cwd, env: { SAMPLE_FAILS: "1" } }).code).toBe(201);
});

test("an omitted sink is the binary's own", () => {
  const cwd = folder();
  exec(["--logger=JUNIT"], { cwd });
  expect(readFileSync(join(cwd, "sample.xml"), "utf8")).toContain("<testsuite");
});

test.each([2, 4, 20])("%i shards add up", (count) => {
  const shards = Array.from({ length: count }, (_, index) =>
    cli(["run", binary, "--isolate=batch", "--shard", `${index + 1}/${count}`, "-t", "!a|b"]),
  );
  expect(shards.map(({ code }) => code)).toEqual(Array(count).fill(0));
  expect(shards.flatMap(({ stdout }) => ranIn(stdout)).sort()).toEqual(
    ranIn(run(binary, ["-t", "!a|b"]).stdout).sort(),
  );
});

test("settings reach a binary under ctest", () => {
  const cwd = folder({ "CTestTestfile.cmake": `add_test(unit "${binary}")` });
  expect(
    ranIn(cli(["exec", "--run_test=io/reads", "--", "ctest", "-j8", "-V"], { cwd }).stdout),
  ).toEqual(["setup", "io/writes", "io/reads"]);
});

test.each(["boost-binaries", "exec"])("the examples of docs/%s.md are true", (page) => {
  const cwd = project();
  symlinkSync(binary, join(cwd, "unit_tests"));
  expect(runExamples(`docs/${page}.md`, cwd)).toBeGreaterThan(0);
});

test("the tree comes through a wrapper, and past the binary's own arguments", () => {
  for (const words of [
    ["sh", "-c", binary],
    ["env", "--", binary],
    [binary, "--", "--port=80"],
  ]) {
    expect(cli(["select", "-t", "math/add", "--", ...words]).stdout).toBe("math/add\n");
  }
});

test("a program that is no Boost.Test binary is named", () => {
  expect(cli(["select", "--", "ls"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"ls" gave no test tree'),
  });
});
