import { parse } from "runparams";
import { describe, expect, test } from "vitest";
import { project } from "../../support/folders.js";
import { node, run } from "../../support/processes.js";
import { gnu, resolveIn, tableOf } from "../../support/tables.js";

test("a missing required parameter is reported once, unless another error explains it", () => {
  const table = tableOf({ host: { type: "string", required: true } });
  const codes = (argv) => parse(table, { argv }).diagnostics.map(({ code }) => code);
  expect(codes([])).toEqual(["required"]);
  expect(codes(["--hots=x"])).toEqual(["unknown-flag"]);
});

test("rules see valid values, and can reject them or throw", () => {
  const rules = ({ low, high }, { fail }) => {
    if (low === 13) throw new Error("unlucky");
    if (low > high) fail("low", "is above high");
  };
  const table = tableOf({ low: { type: "long" }, high: { type: "long", default: 5 } }, { rules });
  const messages = (text) =>
    parse(table, { argv: [`--low=${text}`] }).diagnostics.map(({ message }) => message);
  expect(messages("9")).toEqual(["--low: is above high"]);
  expect(messages("13")).toEqual(["my: unlucky"]);
  expect(messages("x")).toEqual(['--low: "x" is not a whole number']);
});

test("a broken config file does not block help", async () => {
  expect((await resolveIn(gnu, { argv: ["--help"], ".myrc.json": "{" })).status).toBe("help");
});

describe("in a separate process", () => {
  const script = (body) => `import { defineTable, resolve, resolveOrExit } from "runparams";
    import { boostTest } from "runparams/boost"; import { createRequire } from "node:module"; ${body}`;

  test.each([
    [{}, []],
    [{ ".env": "OTHER=1" }, []],
    [{ ".env": "BOOST_TEST_RANDOM=2", ".boost-testrc.json": "{}" }, ["dotenv", "jsonc-parser"]],
    [{ "package.json": '{ "type": "module", "dependencies": { "boost-test": "1" } }' }, []],
    [{ ".boost-testrc.cjs": "exports.random = 2" }, ["cosmiconfig"]],
    [{ ".boost-testrc.yaml": "random: 2" }, ["js-yaml"]],
  ])("with %j it loads %j, prints nothing and leaves process.env alone", (files, loaded) => {
    const body = `const before = JSON.stringify(process.env); await resolve(boostTest);
      const files = Object.keys(createRequire(import.meta.url).cache).join();
      const loaded = ["ajv", "arg", "cosmiconfig", "dotenv", "jiti", "js-yaml", "jsonc-parser"].filter((name) => files.includes("/" + name + "/"));
      console.log(JSON.stringify([loaded, before === JSON.stringify(process.env)]));`;
    const result = node(["a.js"], { cwd: project(undefined, { ...files, "a.js": script(body) }) });
    expect(result).toEqual({ code: 0, stdout: `${JSON.stringify([loaded, true])}\n`, stderr: "" });
  });

  test.each([
    [["x"], 0, /^went on/, /^warning/],
    [["--help"], 0, /^The runtime(?![\s\S]*went on)/, /^$/],
    [["--log=all"], 200, /^$/, /^error/],
  ])("resolveOrExit with %j", (args, code, stdout, stderr) => {
    const cwd = project(undefined, {
      "a.js": script('await resolveOrExit(boostTest); console.log("went on");'),
    });
    expect(node(["a.js", ...args], { cwd })).toEqual({
      code,
      stdout: expect.stringMatching(stdout),
      stderr: expect.stringMatching(stderr),
    });
  });

  test("long help is complete through a slow pipe, and a closed pipe exits quietly", () => {
    const body = `process.stdout; const rows = Array.from({ length: 5000 }, (_, n) => ["p" + n, { type: "string", help: "x".repeat(40) }]);
      await resolveOrExit(defineTable({ name: "big", parameters: Object.fromEntries(rows) }));`;
    const cwd = project(undefined, { "a.js": script(body) });
    expect(
      run("sh", ["-c", "node a.js --help | (sleep 1; grep -c xxxx)"], { cwd }).stdout.trim(),
    ).toBe("5000");
    expect(run("sh", ["-c", "node a.js --help | head -n 1"], { cwd })).toMatchObject({
      stdout: expect.stringMatching(/^Usage/),
      stderr: "",
    });
  });
});

test("async rules are an error, because their failure would come too late", () => {
  const rules = async (_config, { fail }) => fail(await "port", "no");
  expect(
    parse(tableOf({ port: { type: "long" } }, { rules }), { argv: [] }).diagnostics,
  ).toMatchObject([{ code: "rule", message: expect.stringContaining("must not be async") }]);
});

test("the error for a variable in quotes suggests the value without them", () => {
  const { diagnostics } = parse(tableOf({ port: { type: "long" } }), {
    argv: [],
    env: { MY_PORT: '"80"' },
  });
  expect(diagnostics[0].hint).toBe("Try: MY_PORT=80");
});
