import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project } from "../support/folders.js";
import { lines, run } from "../support/processes.js";

const ALL = [
  "hook",
  "io/read",
  "io/write",
  "math/add",
  "math/add many",
  "math/add_zero",
  "math/big_ 1_2/mul",
  "math/sub",
];
const STARTS = { mocha: ["mocha"], vitest: ["vitest", "run", "--"] };

function traceOf(cwd, [program, ...args], env) {
  const file = join(cwd, "trace.txt");
  rmSync(file, { force: true });
  const result = run(program, args, { cwd, env });
  const order = existsSync(file) ? lines(readFileSync(file, "utf8")) : [];
  return { ...result, cwd, order, ran: order.toSorted() };
}

describe.each(["mocha", "vitest"])("%s", (runner) => {
  const tests = (flags, { env, files } = {}) =>
    traceOf(project(`fixtures/${runner}`, files), [...STARTS[runner], ...flags], env);

  test("with nothing set, everything runs and nothing is said", () => {
    expect(tests([])).toMatchObject({ code: 0, ran: ALL, stderr: "" });
  });

  test("flags get through npm, and the hooks of other suites stay idle", () => {
    const words = ["npm", "test", "--", "--run_test=math/add*:!@slow", "--random=7"];
    expect(traceOf(project(`fixtures/${runner}`), words)).toMatchObject({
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

  test("a seed from the clock replays, and other seeds give other orders", () => {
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
    expect(tests(["--run-test=io"])).toMatchObject({
      code: 200,
      ran: [],
      stderr: expect.stringContaining("--run_test=io"),
    });
  });

  test("result_code decides whether a failure shows", () => {
    const env = { FAIL: "io/read" };
    expect([tests([], { env }).code, tests(["--no_result_code"], { env }).code]).toEqual([1, 0]);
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
    expect(readFileSync(join(cwd, "out/r.xml"), "utf8").match(/<testcase /g)).toHaveLength(2);
  });

  test("each setting that has no counterpart gets one warning", () => {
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

describe("Mocha's own modes", () => {
  const mocha = (flags, files) => traceOf(project("fixtures/mocha", files), ["mocha", ...flags]);

  test("its flags and files pass untouched", () => {
    expect(
      mocha(["-t", "5000", "--color", "-R", "dot", "test/io.test.js", "--run_test=*/read"]),
    ).toMatchObject({ stderr: "", ran: ["hook", "io/read"] });
  });

  test("flags survive its restart for a Node option", () => {
    expect(
      mocha(["--expose-gc", "--run_test=io/read", "--random=7", "--no_color_output"]),
    ).toMatchObject({ code: 0, ran: ["hook", "io/read"] });
  });

  test("a parallel run turns serial only to select", () => {
    expect(mocha(["--parallel", "--jobs=2"])).toMatchObject({ code: 0, ran: ALL, stderr: "" });
    expect(mocha(["--parallel", "--jobs=2", "--run_test=math/sub"])).toMatchObject({
      ran: ["math/sub"],
      stderr: expect.stringContaining("one process"),
    });
  });

  test("only and delay still hold", () => {
    const file =
      'import { traced } from "../trace.js"; setTimeout(() => { for (const n of "ab") it.only(n, traced(n)); it("c", traced("c")); run(); }, 20);';
    expect(mocha(["--delay", "--run_test=!a"], { "test/late.js": file })).toMatchObject({
      code: 0,
      ran: ["b"],
    });
  });
});

test("Vitest's own shards split what is selected", () => {
  const cwd = project("fixtures/vitest");
  const ran = [1, 2].flatMap(
    (index) =>
      traceOf(cwd, [
        "vitest",
        "run",
        `--shard=${index}/2`,
        "--",
        "--run_test=*/sub,read",
        "--random=3",
      ]).ran,
  );
  expect(ran.toSorted()).toEqual(["hook", "io/read", "math/sub"]);
});

test("a Vitest config that lists projects is covered too", () => {
  const projects =
    '["io", "math"].map((name) => ({ test: { name, tags: [{ name: "net" }], include: ["test/" + name + "*"] } }))';
  const config = `import runparams from "runparams/vitest"; export default { plugins: [runparams()], test: { projects: ${projects} } };`;
  const cwd = project("fixtures/vitest", { "vitest.config.js": config });
  expect(
    traceOf(cwd, ["vitest", "run", "--", "--run_test=*/sub,read", "--random=3"]),
  ).toMatchObject({ code: 0, ran: ["hook", "io/read", "math/sub"] });
});
