import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lines } from "../support/processes.js";
import { ALL, lineOf, RUNNERS, sample, traceOf } from "./projects.js";

describe.each(RUNNERS)("%s", (runner) => {
  // One file at a time, so that the trace shows the order of the files too.
  const own = runner === "vitest" ? ["--no-file-parallelism"] : [];
  const tests = (flags, { env, files } = {}) =>
    traceOf(sample(runner, files), lineOf(runner, flags, own), env);

  test("with nothing set, everything runs and nothing is printed", () => {
    expect(tests([])).toMatchObject({ code: 0, ran: ALL, stderr: "" });
  });

  test("flags pass through npm, and the hooks of other suites do not run", () => {
    const words = [
      "npm",
      "test",
      "--",
      ...(runner === "vitest" ? ["--"] : []),
      "--run_test=math/add*:!@slow",
      "--random=7",
    ];
    expect(traceOf(sample(runner), words)).toMatchObject({
      code: 0,
      ran: ["math/add", "math/add_zero"],
    });
  });

  test.each([
    ["a variable", { env: { BOOST_TEST_RUN_FILTERS: "@net" } }, ["hook", "io/write"]],
    [
      "a .env file",
      { files: { ".env": "BOOST_TEST_RUN_FILTERS=@db" } },
      ["hook", "io/read", "io/write"],
    ],
    [
      "a config file",
      { files: { ".boost-testrc.yaml": "run_test: math/big_ 1_2" } },
      ["math/big_ 1_2/mul"],
    ],
  ])("%s selects", (_, options, ran) => {
    expect(tests([], options)).toMatchObject({ code: 0, ran });
  });

  test("a seed from the clock can be replayed, and other seeds give other orders", () => {
    const first = tests(["--random"]);
    const seed = /--random=\d+/.exec(first.stderr)[0];
    expect(tests([seed]).order).toEqual(first.order);
    const math = (flag) => tests([flag, "--run_test=math"]).order.join();
    expect(math("--random=7")).not.toBe(math("--random=9"));
    expect(first.ran).toEqual(ALL);
  });

  test("listings run nothing", () => {
    const stdout =
      "io*\n    read*\n    write*\nmath*\n    add*\n    add many*\n    add_zero*\n    sub*\n    div \n    big_ 1_2*\n        mul*\n";
    expect(tests(["--list_content"])).toMatchObject({
      code: 0,
      ran: [],
      stdout: expect.stringContaining(stdout),
    });
    expect(tests(["--list_labels"]).stdout).toContain("Available labels:\n  db\n  net\n  slow\n");
  });

  test("a run that selects nothing fails, even without a result code", () => {
    const result = tests(["--run_test=add", "--result_code=no"]);
    expect(result).toMatchObject({ code: 200, ran: [] });
    expect(result.stderr).toContain("use math/add");
  });

  test("a misspelled flag stops the run", () => {
    expect(tests(["--run_tset=io"])).toMatchObject({
      code: 200,
      ran: [],
      stderr: expect.stringContaining("--run_test=io"),
    });
  });

  test("result_code decides whether a failure changes the exit code", () => {
    const env = { FAIL: "io/read" };
    expect(tests([], { env }).code).toBe(1);
    expect(tests(["--no_result_code"], { env }).code).toBe(0);
  });

  test("fail_fast stops at the first failure", () => {
    expect(tests(["--fail_fast", "--run_test=math"], { env: { FAIL: "math/add" } })).toMatchObject({
      code: 1,
      ran: ["math/add"],
    });
  });

  test("color_output turns colour on and off", () => {
    expect(tests(["--color_output=yes"]).stdout).toContain("\x1b[");
    expect(tests(["--no_color_output"], { env: { FORCE_COLOR: "1" } }).stdout).not.toContain(
      "\x1b[",
    );
  });

  test("two loggers give the console and a JUnit file", () => {
    const { stdout, stderr, cwd } = tests(["--logger=HRF:JUNIT,,out/r.xml", "--run_test=io"]);
    expect(stdout).toMatch(/2 pass/);
    expect(stderr).toBe("");
    const cases = readFileSync(join(cwd, "out/r.xml"), "utf8").split("<testcase ").slice(1);
    expect(cases.filter((each) => !each.includes("<skipped"))).toHaveLength(2);
  });

  test("each unsupported setting gets one warning", () => {
    const { code, stderr } = tests(["--log_level=all", "--show_progress", "--build_info=no"]);
    expect(code).toBe(0);
    expect(lines(stderr).toSorted()).toEqual([
      expect.stringMatching(/^warning: --log_level: ignored/),
      expect.stringMatching(/^warning: --show_progress: ignored/),
    ]);
  });

  test("shards add up, and an empty one passes", () => {
    const ran = [1, 2, 3].flatMap((index) =>
      tests([`--shard=${index}/3`]).ran.filter((name) => name !== "hook"),
    );
    expect(ran.toSorted()).toEqual(ALL.slice(1));
    expect(tests(["--shard=3/3", "--run_test=io"])).toMatchObject({ code: 0, ran: [] });
  });

  test("a file that fails to load still fails a filtered run", () => {
    const result = tests(["--run_test=io"], {
      files: { "test/broken.test.js": "throw new Error('no load')" },
    });
    expect(result.code).toBe(1);
    expect(result.stdout + result.stderr).toContain("no load");
  });
});
