// Ways in which a worker, a shard or a mode could leave a failing test out.

import { describe, expect, test } from "vitest";
import { addFiles } from "../support/folders.js";
import { run } from "../support/processes.js";
import { FAIL } from "./parity.js";
import { lineOf, majorOf, projectOf, RUNNERS, sample, traceOf } from "./projects.js";

const PARALLEL = ["--parallel", "--jobs=2"];
const named = (...names) =>
  Object.fromEntries(
    names.map((name) => [`test/${name}.test.js`, `it("${name}", traced("${name}"));`]),
  );
const titledProject = (runner, title) =>
  projectOf(runner, {
    "test/a.test.js": `describe("net", () => { it("${title}", traced("out")); it("b", traced("b")); });`,
    "test/b.test.js": `it("c", ${FAIL});`,
  });

describe.each(RUNNERS)("%s", (runner) => {
  test.each(["flaky: retries", "host:80", "std::sort"])(
    "excluding %s hides no failure in another file",
    (title) => {
      const line = lineOf(runner, [`--run_test=!net > ${title}`]);
      // A worker cannot know that the part after a colon belongs to a title in another file.
      const isAmbiguous = runner === "vitest" && !title.includes(": ");
      expect(traceOf(titledProject(runner, title), line)).toMatchObject(
        isAmbiguous
          ? { code: 200, stderr: expect.stringContaining("did not run: c") }
          : { code: 1, ran: ["b"] },
      );
    },
  );

  test("flags may be written with dashes", () => {
    expect(
      traceOf(sample(runner), lineOf(runner, ["--run-test=math/sub", "--fail-fast"])),
    ).toMatchObject({ code: 0, ran: ["math/sub"] });
  });

  test("with nothing set, an unknown flag or a .env pipe changes nothing", () => {
    const cwd = projectOf(runner, named("a"));
    run("mkfifo", [".env"], { cwd });
    const quiet =
      runner === "vitest"
        ? {
            "vitest.config.js":
              'import runparams from "runparams/vitest"; export default { envDir: false, plugins: [runparams()], test: { globals: true } };',
          }
        : {};
    const line = ["timeout", "30", ...lineOf(runner, ["--env=staging"])];
    expect(traceOf(addFiles(cwd, quiet), line)).toMatchObject({ code: 0, ran: ["a"], stderr: "" });
  });
});

describe("Mocha", () => {
  test.each(["--random=7", "--run_test=*", "--shard=1/1"])(
    "in parallel with %s, a top-level hook applies only to its file",
    (flag) => {
      const cwd = projectOf("mocha", {
        "test/a.test.js": 'before(function () { this.skip(); }); it("a", () => {});',
        "test/b.test.js": `it("b", ${FAIL});`,
      });
      expect(traceOf(cwd, ["mocha", ...PARALLEL, flag]).code).toBe(1);
    },
  );

  test("the run fails and names the tests if workers parse a filter differently", () => {
    const result = traceOf(titledProject("mocha", "host:80"), [
      "mocha",
      ...PARALLEL,
      "--run_test=!net host:80",
    ]);
    expect(result).toMatchObject({ code: 200, stderr: expect.stringContaining("did not run: c") });
  });

  test("a selected test that disappears fails the run", () => {
    const cwd = projectOf("mocha", {
      "test/a.test.js":
        'const s = describe("s", () => { it("b", () => {}); }); it("a", () => { s.tests.length = 0; });',
    });
    expect(traceOf(cwd, ["mocha", "--run_test=*"])).toMatchObject({
      code: 200,
      stderr: expect.stringContaining("did not run: s b"),
    });
  });

  test.each([
    [{ run_test: "a" }, undefined, [], ["a"]],
    [{ "run-test": ["a", "b"] }, undefined, [], ["a", "b"]],
    [{ run_test: "a" }, "--run_test=b", ["--run_test=c"], ["c"]],
    [{}, "--run_test=b", [], ["b"]],
  ])("%j, MOCHA_OPTIONS=%s and %j run %j", (keys, MOCHA_OPTIONS, flags, ran) => {
    const config = JSON.stringify({ require: "runparams/mocha", ...keys });
    const cwd = projectOf("mocha", { ...named("a", "b", "c"), ".mocharc.json": config });
    expect(traceOf(cwd, ["mocha", ...flags], { MOCHA_OPTIONS })).toMatchObject({ code: 0, ran });
  });

  test.each([false, true])("a program can embed it, with parallel: %s", (parallel) => {
    const cwd = projectOf("mocha", {
      ...named("a", "b"),
      "main.js": `import Mocha from "mocha"; import { mochaHooks } from "runparams/mocha";
        await mochaHooks();
        const mocha = new Mocha({ parallel: ${parallel}, jobs: 2 }).addFile("test/a.test.js").addFile("test/b.test.js");
        if (!${parallel}) await mocha.loadFilesAsync();
        if (!process.env.IDLE) mocha.run((failures) => { process.exitCode = failures; });`,
    });
    const line = ["node", "main.js", "--run_test=b"];
    expect(traceOf(cwd, line)).toMatchObject({ code: 0, ran: ["b"] });
    expect(traceOf(cwd, line, { IDLE: "1" })).toMatchObject({
      code: 200,
      stderr: expect.stringContaining("before runparams could apply"),
    });
  });
});

describe("Vitest", () => {
  test("our shards add up to Vitest's", () => {
    const cwd = projectOf("vitest", named("a", "b", "c", "d"));
    const results = [1, 2, 3].map((index) =>
      traceOf(cwd, lineOf("vitest", [`--shard=${index}/3`], ["--shard=2/2"])),
    );
    expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
    expect(results.flatMap(({ ran }) => ran).sort()).toEqual(
      traceOf(cwd, lineOf("vitest", [], ["--shard=2/2"])).ran,
    );
  });

  test.runIf(majorOf("vitest") >= 5).each(["--sinceLastRun", "--lastFailed"])(
    "%s does not cache filtered-out tests as passed",
    (flag) => {
      const cwd = projectOf("vitest", {
        "value.js": "export default 1;",
        "test/a.test.js":
          'import value from "../value.js"; it("a", () => {}); it("b @slow", () => { expect(value).toBe(1); });',
      });
      traceOf(cwd, lineOf("vitest", [], ["--sinceLastRun"]));
      addFiles(cwd, { "value.js": "export default 22;" });
      if (flag === "--lastFailed") traceOf(cwd, lineOf("vitest", []));
      // The one test that failed is the one that the filter leaves out, so that run is of nothing.
      const ofFiltered = flag === "--lastFailed" ? 200 : 0;
      expect(
        [["--run_test=!@slow"], []].map(
          (ours) => traceOf(cwd, lineOf("vitest", ours, [flag])).code,
        ),
      ).toEqual([ofFiltered, 1]);
    },
  );

  test.runIf(majorOf("vitest") === 4)("benchmarks are selected too", () => {
    const cwd = projectOf("vitest", {
      "a.bench.js": `import { bench } from "vitest"; for (const name of ["ok", "other"]) bench(name, () => {}, { time: 1, warmupTime: 1 });`,
    });
    const { code, stdout } = traceOf(cwd, ["vitest", "bench", "--run", "--", "--run_test=ok"], {
      NO_COLOR: "1",
    });
    expect(code).toBe(0);
    expect(/· ok/.test(stdout)).toBe(true);
    expect(/· other/.test(stdout)).toBe(false);
  });
});
