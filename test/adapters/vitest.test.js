import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addFiles } from "../support/folders.js";
import { lines } from "../support/processes.js";
import { lineOf, MODULES, projectOf, sample, traceOf, vitestConfig } from "./projects.js";

const vitest = (cwd, ours, own) => traceOf(cwd, lineOf("vitest", ours, own));
const TWO = 'it("x", traced("x")); it("y", traced("y"));';

test("Vitest's own shards split what is selected", () => {
  const cwd = sample("vitest");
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
  const cwd = sample("vitest", { "vitest.config.js": config });
  expect(
    traceOf(cwd, ["vitest", "run", "--", "--run_test=*/sub,read", "--random=3"]),
  ).toMatchObject({ code: 0, ran: ["hook", "io/read", "math/sub"] });
});

describe("every kind of project gets the settings", () => {
  const files = {
    "unit/a.test.js": TWO,
    "unit/vitest.config.js": 'export default { test: { name: "unit", globals: true } };',
    "other/a.test.js": 'it("x", traced("other"));',
  };
  const inline = (name, more) => ({
    ...more,
    test: { name, globals: true, include: [`${name}/*.test.js`] },
  });

  test.each([
    ["inline", [inline("unit"), inline("other")], ["--project=unit"]],
    ["extending", [inline("unit", { extends: true }), inline("other")], ["--project=unit"]],
    ["from a folder", ["unit", inline("other")], ["--project=unit"]],
    ["from a glob", ["*/vitest.config.js"], ["--project=u*"]],
    ["left by an exclusion", ["unit", inline("other")], ["--project=!other"]],
  ])("%s", (_, projects, own) => {
    const cwd = projectOf("vitest", files, { projects });
    const result = vitest(cwd, ["--run_test=x", "--logger=HRF:JUNIT,,r.xml"], own);
    expect(result).toMatchObject({ code: 0, ran: ["x"], stderr: "" });
    expect(result.stdout).not.toContain("~runparams");
    expect(existsSync(join(cwd, "r.xml"))).toBe(true);
  });

  test.each([{ pool: "threads" }, { pool: "vmThreads" }, { pool: "vmForks" }, { isolate: false }])(
    "%j",
    (config) => {
      const cwd = projectOf("vitest", { "a.test.js": TWO, "b.test.js": TWO }, config);
      expect(vitest(cwd, ["--run_test=y"])).toMatchObject({ code: 0, ran: ["y", "y"], stderr: "" });
    },
  );

  test("a project with a custom runner, which keeps working", () => {
    const runner = `import { TestRunner } from "vitest"; import { traced } from "./trace.js";
      export default class extends TestRunner { onCollected = (files: unknown[]) => traced("own " + files.length)(); }`;
    const cwd = projectOf(
      "vitest",
      { "a.test.js": TWO, "runner.ts": runner },
      { runner: "./runner.ts" },
    );
    expect(vitest(cwd, ["--run_test=y"])).toMatchObject({ code: 0, order: ["own 1", "y"] });
  });

  test("type tests can be named, and are checked whatever is selected", () => {
    const typed = (value) => ({
      "a.test-d.ts": `import { test } from "vitest";
        test("right", () => {});
        test("other", () => { const text: string = ${value}; });`,
    });
    const tsconfig = { compilerOptions: { module: "preserve", skipLibCheck: true, types: [] } };
    const cwd = projectOf("vitest", { "tsconfig.json": JSON.stringify(tsconfig), ...typed('""') });
    const code = (name) => vitest(cwd, [`--run_test=${name}`], ["--typecheck"]).code;
    expect(["right", "zzz"].map(code)).toEqual([0, 200]);
    addFiles(cwd, typed(1));
    expect(code("right")).toBe(1);
  });

  // .ci/run installs the browser and its driver beside each version of Vitest.
  test.runIf(existsSync(join(MODULES, "@vitest/browser-playwright")))("a browser project", () => {
    const config = `import runparams from "runparams/vitest"; import { playwright } from "@vitest/browser-playwright";
      const provider = playwright({ launchOptions: { executablePath: ${JSON.stringify(process.env.CHROMIUM)}, args: ["--disable-background-networking"] } });
      export default { plugins: [runparams()], test: { globals: true, include: ["*.spec.js"],
        browser: { enabled: true, headless: true, screenshotFailures: false, provider, instances: [{ browser: "chromium" }] } } };`;
    const cwd = projectOf("vitest", {
      "vitest.config.js": config,
      "a.spec.js": 'it("x", () => {}); it("y", () => { throw new Error("no"); });',
    });
    const code = (name) => vitest(cwd, [`--run_test=${name}`, "--random=7"]).code;
    expect(["x", "y", "zzz"].map(code)).toEqual([0, 1, 200]);
  });
});

test("a file is loaded once, and one with nothing selected runs no hook", () => {
  const file = (name) =>
    `traced("load ${name}")(); beforeAll(traced("hook ${name}")); it("${name}", () => {});`;
  const cwd = projectOf("vitest", { "a.test.js": file("a"), "b.test.js": file("b") });
  expect(vitest(cwd, ["--run_test=a", "--random=7"]).ran).toEqual(["hook a", "load a", "load b"]);
});

test("with no setting, the config is what it is without the plugin", () => {
  const spy = `{ name: "spy", configureVitest({ vitest }) { const { config } = vitest;
    console.log("seen", config.reporters.length, config.projects.length, Object.hasOwn(vitest, "start")); } }`;
  const seen = (plugins) => {
    const config = vitestConfig({ projects: [{ extends: true }] }, plugins);
    const cwd = projectOf("vitest", { "a.test.js": TWO, "vitest.config.js": config });
    return /seen.*/.exec(vitest(cwd, []).stdout)[0];
  };
  expect(seen(`runparams(), ${spy}`)).toBe(seen(spy));
});

test("vitest list honours the filter, and each line that it prints selects its test", () => {
  const titles =
    'describe("s: 1", () => { it.each(["a,b", "a", "c"])("%s", (name) => traced(name)()); });';
  const projects = [{ test: { name: "unit", globals: true } }];
  const cwd = projectOf("vitest", { "a.test.js": titles }, { projects });
  const list = (text) => traceOf(cwd, ["vitest", "list", "--", `--run_test=${text}`]);
  const printed = lines(list("*/a*").stdout);
  expect(printed).toEqual(["[unit] a.test.js > s: 1 > a,b", "[unit] a.test.js > s: 1 > a"]);
  expect(vitest(cwd, [`--run_test=${printed[0]}`]).ran).toEqual(["a,b"]);
  expect(list("zzz").code).toBe(200);
});

test("a seed replays while Vitest's own shuffle is on", () => {
  const file = (name) => `for (const n of "abcdef") it(n, traced("${name}" + n));`;
  const files = Object.fromEntries([..."pqr"].map((name) => [`${name}.test.js`, file(name)]));
  const cwd = projectOf("vitest", files, { sequence: { shuffle: true }, fileParallelism: false });
  const [first, again, other] = [7, 7, 8].map((seed) => vitest(cwd, [`--random=${seed}`]).order);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test("a shard is passed to Vitest, alone or nested in Vitest's own", () => {
  const files = Object.fromEntries(
    [..."abcde"].map((name) => [`${name}.test.js`, `it("t", traced("${name}"));`]),
  );
  const cwd = projectOf("vitest", files);
  expect(vitest(cwd, ["--shard=2/3"]).ran).toEqual(vitest(cwd, [], ["--shard=2/3"]).ran);
  const parts = ["1/2", "2/2"].flatMap((outer) =>
    ["1/2", "2/2"].flatMap((inner) => vitest(cwd, [`--shard=${inner}`], [`--shard=${outer}`]).ran),
  );
  expect(parts.toSorted()).toEqual([..."abcde"]);
});

test("an npm script takes Vitest's flags and files, and ours after a second --", () => {
  const line = ["npm", "test", "--", "math", "-t", "add", "--", "--run_test=!@slow"];
  expect(traceOf(sample("vitest"), line)).toMatchObject({
    code: 0,
    ran: ["math/add", "math/add_zero"],
  });
});

test.each([
  [["--coverage", "--random=7"], 200, "files before --"],
  [["--random=7", "--bail", "1"], 200, "does not read --bail after"],
  [["--fail_fast", "--no-file-parallelism", "-u"], 200, "--no-file-parallelism and -u"],
  [["--random=7", "--sequence.shuffle.files"], 200, "does not read"],
  [["--random=7", "--of-the-project"], 0, "will be ignored"],
  [["test/io.test.js", "--random=7"], 0, "files before --"],
  [["--random", "7"], 0, "Try: --random=7"],
])("%j after -- gets an accurate hint", (ours, code, hint) => {
  expect(vitest(sample("vitest"), ours)).toMatchObject({
    code,
    stderr: expect.stringContaining(hint),
  });
});

test("a listing fails, and says why, if a file does not load", () => {
  const cwd = addFiles(sample("vitest"), { "test/broken.test.js": 'throw new Error("no load");' });
  expect(vitest(cwd, ["--list_content"])).toMatchObject({
    code: 1,
    ran: [],
    stderr: expect.stringContaining("no load"),
  });
});

test.each([{}, { sequence: { shuffle: false } }])(
  "with %j, only a suite with shuffle: false keeps its order",
  (config) => {
    const tests = (prefix) => `for (const n of "123456") it(n, traced("${prefix}" + n));`;
    const source = `describe("a", { shuffle: false }, () => { ${tests("a")} }); describe("b", () => { ${tests("b")} });`;
    const { order } = vitest(projectOf("vitest", { "test/a.test.js": source }, config), [
      "--random=7",
    ]);
    expect(order.join("")).toContain("a1a2a3a4a5a6");
    expect(order.join("")).not.toContain("b1b2b3b4b5b6");
  },
);

test("a JUnit logger keeps the reporters that were asked for, or that write files", () => {
  const cwd = projectOf(
    "vitest",
    { "test/a.test.js": TWO },
    { reporters: ["default", ["json", { outputFile: "r.json" }]] },
  );
  expect(vitest(cwd, ["--logger=JUNIT,,r.xml"]).stdout).not.toContain("Test Files");
  vitest(cwd, ["--logger=JUNIT,,r.xml"], ["--reporter=blob", "--outputFile.blob=b.json"]);
  expect(["r.xml", "r.json", "b.json"].filter((name) => !existsSync(join(cwd, name)))).toEqual([]);
});

test.each([
  [["run"], 200],
  [["run", "--passWithNoTests"], 0],
  [["related", "--run", "test/a.test.js"], 0],
])("a filter that leaves nothing makes vitest %j exit with %i", (args, code) => {
  const cwd = projectOf("vitest", { "test/a.test.js": TWO });
  expect(traceOf(cwd, ["vitest", ...args, "--", "--run_test=z"])).toMatchObject({
    code,
    ran: [],
    stderr: expect.stringContaining("matches nothing"),
  });
});

test.each([
  "await vitest.start()",
  "await vitest.standalone(); await vitest.runTestSpecifications(await vitest.globTestSpecifications())",
  'await vitest.standalone(); await vitest.runTestFiles(["a.test"])',
])("after createVitest, the filter applies to %s", (call) => {
  const program = `import { createVitest } from "vitest/node";
    const vitest = await createVitest("test", { watch: false }); ${call}; await vitest.close();`;
  const cwd = projectOf("vitest", { "test/a.test.js": TWO, "run.js": program });
  const runWith = (filter) =>
    traceOf(cwd, [process.execPath, "run.js"], { BOOST_TEST_RUN_FILTERS: filter });
  expect(runWith("x")).toMatchObject({ code: 0, ran: ["x"] });
  expect(runWith("z")).toMatchObject({ code: 200, ran: [] });
});

test("the tests of a file without a match count as skipped", () => {
  const cwd = projectOf("vitest", {
    "test/a.test.js": TWO,
    "test/b.test.js": 'it("z", () => {});',
  });
  expect(vitest(cwd, ["--run_test=x"]).stdout).toMatch(/Tests.*1 passed.*2 skipped/);
});
