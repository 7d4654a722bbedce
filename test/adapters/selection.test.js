import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lineOf, projectOf, RUNNERS, sample, traceOf } from "./projects.js";

const TITLES = [
  "works",
  "works,x",
  "works:x",
  "works/x",
  "works*",
  "works*x",
  "!works",
  "+works",
  "@types/node",
  "works @slow",
  "a, b and c",
  "ends in:!",
  "f<a, b>",
  '"quoted"',
  "a > b",
];
const TITLED = {
  "test/a.test.js": `describe("s", () => { for (const title of ${JSON.stringify(TITLES)}) it(title, traced(title)); });
    describe("t: 1/2 @db", () => { it("u,v", traced("u,v")); it("u", traced("u")); });
    it("!top", traced("!top"));`,
};

describe.each(RUNNERS)("%s", (runner) => {
  const selecting = (cwd, text, own) => traceOf(cwd, lineOf(runner, [`--run_test=${text}`], own));

  test("a pasted title selects its test, whatever punctuation it contains", () => {
    const cwd = projectOf(runner, TITLED);
    for (const title of TITLES.slice(1))
      expect(selecting(cwd, `s/${title}`), title).toMatchObject({
        code: 0,
        ran: [title],
        stderr: "",
      });
  });

  test.each([
    ["s > works,x", ["works,x"]],
    ["s works,x", ["works,x"]],
    ["t: 1/2 @db > u,v", ["u,v"]],
    ["t: 1/2/u,v", ["u,v"]],
    ["t: 1/2 @db:!t_ 1_2/u,v", ["u"]],
    ["s/works:x:s/works,x:@db", ["u", "u,v", "works,x", "works:x"]],
    ["!top", ["!top"]],
    ["s/works", ["works", "works @slow"]],
    ["t*:t*/u", ["u", "u,v"]],
  ])("%s selects %j", (text, ran) => {
    expect(selecting(projectOf(runner, TITLED), text)).toMatchObject({ code: 0, ran, stderr: "" });
  });

  test("a title that is a label or a lone * does not change the filter's meaning", () => {
    const cwd = projectOf(runner, {
      "test/a.test.js": `describe("@smoke", () => { it("*", traced("*")); it("a", traced("a")); });
        it("b @smoke", traced("b")); it("c", traced("c"));`,
    });
    expect(selecting(cwd, "@smoke").ran).toEqual(["*", "a", "b"]);
    expect(selecting(cwd, "_smoke/*").ran).toEqual(["*", "a"]);
    expect(selecting(cwd, "@smoke > *").ran).toEqual(["*"]);
  });

  test.each([
    ["test/math.test.js", /That is a file.*: use math\n/],
    ["io.test.js", /That is a file.*: use io\n/],
    ["zzz", /A path must start with io or math\.\n/],
    ["math:@", /has no path and no label/],
  ])("%s is rejected with a hint", (text, hint) => {
    const more = 'import "./math.test.js?again";';
    expect(selecting(sample(runner, { "test/more.test.js": more }), text)).toMatchObject({
      code: 200,
      stderr: expect.stringMatching(hint),
    });
  });

  const FOCUSED = {
    "test/a.test.js": `describe("s", () => { it.only("a", traced("a")); it("b", traced("b")); it.skip("c", traced("c")); });
      describe("t @db", () => { it("d", traced("d")); });`,
  };

  test.each(["s/b", "t", "@db", "s/a,b", "!s/a"])(
    "%s, which a .only excludes, is an error",
    (text) => {
      expect(selecting(projectOf(runner, FOCUSED), text)).toMatchObject({
        code: 200,
        stderr: expect.stringMatching(/^error: .*\.only/),
      });
    },
  );

  test("a .only inside the selection narrows it, and is not blamed for a skipped test", () => {
    const cwd = projectOf(runner, FOCUSED);
    expect(selecting(cwd, "s")).toMatchObject({ code: 0, ran: ["a"], stderr: "" });
    expect(selecting(cwd, "s/c")).toMatchObject({
      code: 0,
      stderr: "warning: every selected test is marked as skipped\n",
    });
  });

  test("the runner's own name filter narrows ours, and an empty result is an error", () => {
    const own = [runner === "mocha" ? "--grep" : "-t", "sub|read"];
    expect(selecting(sample(runner), "math", own)).toMatchObject({ code: 0, ran: ["math/sub"] });
    expect(selecting(sample(runner), "math/add", own)).toMatchObject({
      code: 200,
      stderr: expect.stringContaining("own filter"),
    });
  });

  test.each([[[]], [["--run_test=io/read"]]])(
    "an empty shard says so, and replaces the last JUnit file (%j)",
    (flags) => {
      const cwd = sample(runner, { "r.xml": "stale" });
      const line = lineOf(runner, ["--shard=9/9", "--logger=HRF:JUNIT,,r.xml", ...flags]);
      expect(traceOf(cwd, line)).toMatchObject({
        code: 0,
        ran: [],
        stderr: expect.stringContaining("shard 9/9 has no tests"),
      });
      expect(readFileSync(join(cwd, "r.xml"), "utf8")).toMatch(
        /<(testsuites?) [^>]*tests="0"[^>]*>\s*<\/\1>\s*$/,
      );
    },
  );

  test("every shard rejects a filter that matches nothing, but not one that matches in another shard", () => {
    const cwd = sample(runner);
    const codes = (text) =>
      [1, 2, 3].map(
        (index) => traceOf(cwd, lineOf(runner, [`--shard=${index}/3`, `--run_test=${text}`])).code,
      );
    expect(codes("zzz")).toEqual([200, 200, 200]);
    expect(codes("io/read")).toEqual([0, 0, 0]);
  });

  test.each(["io:math:zzz", "math/add,zzz"])(
    "the mistyped part of %s fails every shard",
    (text) => {
      for (const shard of ["1/1", "1/2", "2/2"])
        expect(
          traceOf(sample(runner), lineOf(runner, [`--shard=${shard}`, `--run_test=${text}`])),
        ).toMatchObject({
          code: 200,
          stderr: expect.stringMatching(/^error: the filter ".*zzz" matches nothing/m),
        });
    },
  );

  test("an exclusion may match nothing", () => {
    expect(selecting(sample(runner), "io/read:!zzz")).toMatchObject({
      code: 0,
      ran: ["hook", "io/read"],
    });
  });
});
