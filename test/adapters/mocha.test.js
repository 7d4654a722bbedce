import { describe, expect, test } from "vitest";
import { ALL, majorOf, projectOf, sample, traceOf } from "./projects.js";

const mocha = (flags, files) => traceOf(sample("mocha", files), ["mocha", ...flags]);

describe("Mocha's own modes", () => {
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

  test("a parallel run selects in its workers, and checks the filters against all files", () => {
    const parallel = (...flags) => mocha(["--parallel", "--jobs=2", ...flags]);
    expect(parallel()).toMatchObject({ code: 0, ran: ALL, stderr: "" });
    expect(parallel("--run_test=math/sub", "--fail-zero")).toMatchObject({
      code: 0,
      ran: ["math/sub"],
      stderr: "",
    });
    expect([1, 2].map((index) => parallel("--run_test=zzz", `--shard=${index}/2`).code)).toEqual([
      200, 200,
    ]);
  });

  test(".only and --delay still work", () => {
    const file =
      'import { traced } from "../trace.js"; setTimeout(() => { for (const n of "ab") it.only(n, traced(n)); it("c", traced("c")); run(); }, 20);';
    expect(mocha(["--delay", "--run_test=!a"], { "test/late.js": file })).toMatchObject({
      code: 0,
      ran: ["b"],
    });
  });
});

describe("a flag of ours before a file", () => {
  const files = Object.fromEntries(
    ["a", "b", "c"].map((name) => [`test/${name}.test.js`, `it("${name}", traced("${name}"));`]),
  );

  test.each([
    ["--fail_fast test/b.test.js test/a.test.js", ["b", "a"]],
    ["--fail_fast test/a.test.js", ["a"]],
    ["--no_color_output test/a.test.js --build_info test/c.test.js", ["a", "c"]],
    ["--expose-gc --fail_fast test/a.test.js", ["a"]],
    ["--run_test b", ["b"]],
    ["--fail_fast no test/c.test.js", ["c"]],
  ])("%s runs %j", (line, order) => {
    const result = traceOf(projectOf("mocha", files), ["mocha", ...line.split(" ")]);
    expect(result).toMatchObject({ code: 0, order });
  });
});

test.each(["--log=x", "--report=x", "--shared=x", "--shared", "--log-level=debug"])(
  "the project's own %s is left alone",
  (flag) => expect(mocha([flag])).toMatchObject({ code: 0, ran: ALL, stderr: "" }),
);

test.each([
  ["--rand=abc", 0, /^warning: .*\n.*full name: --random/],
  ["--sh=1/2", 0, /^warning: .*\n.*full name: --shard/],
  ["--shrad=1/2", 200, /Try: --shard=1\/2/],
  ["--shard=x", 200, /I\/N/],
])("%s, which looks like one of our flags, gets a message", (flag, code, message) => {
  expect(mocha([flag])).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test("a seed as a separate argument works where Mocha allows it", () => {
  const apart = mocha(["--random", "7"]);
  if (majorOf("mocha") === 11) expect(apart.order).toEqual(mocha(["--random=7"]).order);
  else
    expect(apart).toMatchObject({ code: 1, stderr: expect.stringContaining("7 is unsupported") });
});

test("the filters apply to tests that a hook adds", () => {
  const cwd = projectOf("mocha", {
    "test/a.test.js": `import Mocha from "mocha"; const suite = describe("late", () => {}); it("a", traced("a"));
      before(() => { for (const name of ["b", "c @slow"]) suite.addTest(new Mocha.Test(name, traced(name))); });`,
  });
  expect(traceOf(cwd, ["mocha", "--run_test=!@slow"]).ran).toEqual(["a", "b"]);
});

test.each([
  ['it.only("a", () => {});', ".only"],
  ['throw new Error("no load");', "no load"],
])("a parallel run that shuffles still fails at %s", (text, message) => {
  const cwd = projectOf("mocha", { "test/a.test.js": text });
  expect(traceOf(cwd, ["mocha", "--parallel", "--jobs=2", "--random=7"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(message),
  });
});

test("--fail-zero accepts an empty shard of a run that has tests", () => {
  expect(mocha(["--fail-zero", "--shard=9/9"])).toMatchObject({ code: 0, ran: [] });
});
