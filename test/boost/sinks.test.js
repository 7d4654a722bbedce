// What reaches the files of a real binary, and what its own command line does to ours.

import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { execCases, junitIn, projectOf, splitCases } from "../runner/scripted.js";
import { folder } from "../support/folders.js";
import { CLI, cli, lines, run } from "../support/processes.js";
import { buildScripted } from "./probe.js";

beforeAll(buildScripted);

const FOUR = "a=fail b c d";
const env = { CASES: FOUR };
const read = (cwd, name) => readFileSync(join(cwd, name), "utf8");

function withBinary(files) {
  const cwd = folder(files);
  symlinkSync(buildScripted(), join(cwd, "four"));
  return cwd;
}

test("the JUnit files of the shards add up, and an empty shard replaces its old file", () => {
  const cwd = projectOf({ t: FOUR }, { "r5.xml": "old", "5.txt": "old" });
  const files = [1, 2, 3, 4, 5].map((index) => {
    splitCases(
      FOUR,
      [`--shard=${index}/5`, "--logger=HRF:JUNIT,,r{shard}.xml", "-e", "{shard}.txt"],
      { cwd },
    );
    return junitIn(cwd, `r${index}.xml`);
  });
  expect(files.map(({ cases }) => cases)).toEqual([["a=failure"], ["b"], ["c"], ["d"], []]);
  expect(files[0].totals).toEqual({ tests: 1, failures: 1, errors: 0, skipped: 0 });
  expect(files[4].totals).toEqual({ tests: 0, failures: 0, errors: 0, skipped: 0 });
  expect(read(cwd, "5.txt")).toContain("0 passed");
});

test.each([
  [["./four", "--logger=JUNIT,,k.xml"]],
  [["./four", "-k", "k.xml", "--", "x"]],
  [["timeout", "-k", "5", "60", "./four", "--report_s=k.xml"]],
  [["env", "BOOST_TEST_LOG_SINK=k.xml", "./four"]],
])("listing %j writes nothing of the user's", (words) => {
  const cwd = withBinary({ "k.xml": "kept" });
  const { stdout } = cli(["select", "--", ...words], { cwd, env });
  expect(lines(stdout)).toEqual(["a", "b", "c", "d"]);
  expect(read(cwd, "k.xml")).toBe("kept");
});

test("a sink on a descriptor is written, or refused if that is closed", () => {
  const cwd = withBinary();
  const exec = (sink) => `node '${CLI}' exec --log_sink=${sink} -- ./four`;
  const bash = (line) => run("bash", ["-c", line], { cwd, env });
  bash(`${exec("/dev/fd/3")} 3>log`);
  expect(read(cwd, "log")).toContain('in "a"');
  expect(bash(`${exec("/dev/fd/5")} 5>&1 >/dev/null | cat`).stdout).toContain('in "a"');
  for (const descriptor of [3, 4, 5, 6, 7, 8, 99]) {
    expect(bash(exec(`/dev/fd/${descriptor}`))).toMatchObject({
      code: 200,
      stderr: expect.stringContaining("not open"),
    });
  }
});

test("NO_COLOR turns colour off, unless color_output is set", () => {
  const isColoured = (flags) =>
    execCases(FOUR, flags, { env: { NO_COLOR: "1" } }).stdout.includes("\x1b");
  expect(isColoured([])).toBe(false);
  expect(isColoured(["-x"])).toBe(true);
});

test("a missing shared library is named", () => {
  const cwd = folder({
    "gone.c": "int gone(void) { return 0; }",
    "main.c": "int gone(void); int main(void) { return gone(); }",
  });
  run(
    "sh",
    ["-c", "gcc -shared -o libgone.so gone.c && gcc main.c -L. -lgone -o four && rm libgone.so"],
    { cwd },
  );
  expect(cli(["select", "--", "./four"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("libgone.so: cannot open"),
  });
});
