// The fields that keep an existing tool's flags and values as they were.

import { defineTable, formatDiagnostics, parse, resolve } from "runparams";
import { toArgv, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { cli } from "../support/processes.js";
import { findings, SYNTAXES, tableOf } from "../support/tables.js";

const said = (result) => formatDiagnostics(findings(result));
const read = (table, { argv = [], env = {}, ...files }) =>
  resolve(table, { argv, env, cwd: folder(files) });

describe.each([...SYNTAXES, "yargs"])("without prefixes, in %s", (syntax) => {
  const table = tableOf({ reporter: { type: "string" } }, { syntax, prefixes: false });
  const argv = syntax === "single-dash" ? ["-report", "a"] : ["--report=a"];

  test("a prefix is an unknown flag, and the hint gives the full name", () => {
    expect(parse(table, { argv }).diagnostics).toMatchObject([
      { code: "unknown-flag", candidates: ["reporter"] },
    ]);
  });

  test("a prefix can be passed through", () => {
    expect(parse(table, { argv, unknown: "keep" }).rest).toEqual(argv);
  });
});

test("the version can have a short flag", () => {
  const table = tableOf({}, { version: "1.2", versionShort: "V", prefixes: false });
  expect(parse(table, { argv: ["-V"] }).text).toBe("my 1.2\n");
  const { text } = parse(table, { argv: ["--help"] });
  expect([text.includes("-V, --version"), text.includes("cut short")]).toEqual([true, false]);
});

test.each(["gnu", "boost"])("a name may start with a digit in %s", async (syntax) => {
  const table = tableOf(
    { 100: { type: "boolean" }, flat: { type: "boolean", aliases: ["2d"] } },
    { syntax },
  );
  for (const input of [
    { argv: ["--100"] },
    { env: { MY_100: "1" } },
    { ".myrc.yaml": "100: true" },
  ])
    expect((await read(table, input)).config).toEqual({ 100: true });
  expect(parse(table, { argv: ["--2d"] }).config).toEqual({ flat: true });
});

test.each([
  [{ versionShort: "V" }, "requires a version"],
  [{ version: "1", versionShort: "h" }, "shares the short flag"],
  [
    {
      version: "1",
      versionShort: "V",
      commands: { a: { parameters: { b: { type: "count", short: "V" } } } },
    },
    "shares the short flag",
  ],
  [{ prefixes: "no" }, "true or false"],
  [{ syntax: "single-dash", parameters: { 100: { type: "long" } } }, "would be read as a number"],
  [{ parameters: { a: { type: "long", aliases: ["1 0"] } } }, "each a letter or digit"],
  [{ parameters: { a: { type: "long", merge: "highest-first" } } }, "add repeatable"],
  [{ parameters: { a: { type: "map", merge: "lowest" } } }, "false, highest-first"],
])("the table %j is rejected", (head, message) => {
  expect(() => defineTable({ name: "my", parameters: {}, ...head })).toThrow(message);
});

test("the hint of a parse function has the placeholder", () => {
  const port = { type: { parse: (text) => BigInt(text) }, placeholder: "PORT" };
  expect(said(parse(tableOf({ port }), { argv: ["--port=a"] }))).toContain(
    "for example --port=PORT",
  );
});

describe("highest first", () => {
  const merge = "highest-first";
  const table = tableOf({
    load: { type: "string", repeatable: true, merge, negated: [] },
    define: { type: "map", merge },
  });
  const lower = { env: { MY_LOAD: "c" }, ".myrc.yaml": "load: [d, e]\ndefine: { a: low, b: low }" };

  test("keeps the order within a source, and the higher source wins for a key", async () => {
    const result = await read(table, {
      ...lower,
      argv: ["--load=a", "--load=b", "--define=a=high"],
    });
    expect(result.config).toEqual({
      load: ["a", "b", "c", "d", "e"],
      define: { a: "high", b: "low" },
    });
    expect(parse(table, { argv: toArgv(table, result) }).config).toEqual(result.config);
  });

  test("a negation discards all lower sources", async () => {
    const argv = ["--load=a", "--no-load", "--load=b"];
    expect((await read(table, { ...lower, argv })).config.load).toEqual(["b"]);
  });
});

describe("json that merges", () => {
  const schema = {
    type: "object",
    required: ["host", "db"],
    properties: { host: { type: "string" } },
  };
  const table = tableOf(
    { world: { type: "json", merge: true, schema }, free: { type: "json", merge: true } },
    { commands: { go: {} } },
  );
  const file = { ".myrc.yaml": "world: { db: { size: 1, list: [1, 2], keep: true } }" };

  test("takes each key from the highest source, and validates the merged value", async () => {
    const argv = ["--world.db.maxSize", "2", "go", "--world.host=7", "--world.db.list=[3]"];
    const result = await read(table, { ...file, argv, env: { MY_WORLD: '{"db":{"size":5}}' } });
    const world = { host: "7", db: { size: 5, list: [3], keep: true, maxSize: 2 } };
    expect(result).toMatchObject({ config: { world }, warnings: [] });
    expect(JSON.parse(toEnv(table, result).MY_WORLD)).toEqual(world);
  });

  test.each([
    [[], "host"],
    [["--world=0"], "object"],
    [["--world.host=a", "--world.db"], "--world.db: missing value"],
    [["--world.host=a", "--world.db={a}"], "is not valid JSON"],
    [["--world.host=a", "--world.id=9007199254740993"], "too many digits"],
    [["--world.host=a", "--world..a=1"], "unknown flag"],
  ])("rejects %j once", async (words, message) => {
    const { diagnostics } = await read(table, { ...file, argv: ["go", ...words] });
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
  });

  test("takes __proto__ as a key like any other", () => {
    const { config } = parse(table, { argv: ["go", "--free.a=1", "--free.__proto__.b=2"] });
    expect([JSON.stringify(config.free), config.free.b, {}.b]).toEqual([
      '{"a":1,"__proto__":{"b":2}}',
      undefined,
      undefined,
    ]);
  });
});

describe("any", () => {
  const rows = { one: { type: "any" }, many: { type: "any", repeatable: true } };
  const module = `class Reporter { self = this; } module.exports = { one: /a/, many: [new Reporter(), () => 1, "3"] };`;

  test("is text from a flag or a variable", () => {
    expect(parse(tableOf(rows), { argv: ["--one=3"], env: { MY_MANY: "{}" } }).config).toEqual({
      one: "3",
      many: ["{}"],
    });
  });

  test("is the file's own value", async () => {
    const result = await read(tableOf(rows), { ".myrc.cjs": module });
    const [reporter, call, text] = result.config.many;
    expect([result.config.one, reporter.constructor.name, call(), text]).toEqual([
      /a/,
      "Reporter",
      1,
      "3",
    ]);
    expect(() => toArgv(tableOf(rows), result)).toThrow("cannot be written in a command line");
  });

  test("is not inspected", async () => {
    const files = { ".myrc.cjs": "module.exports = { one: { get late() { throw 1; } } };" };
    expect(Object.keys((await read(tableOf(rows), files)).config.one)).toEqual(["late"]);
  });

  test("is shown by kind in explain, and is an error as JSON", () => {
    const cwd = folder({
      ".myrc.cjs": module,
      "t.json": JSON.stringify({ name: "my", parameters: rows }),
    });
    expect(cli(["explain", "--table=t.json"], { cwd }).stdout).toContain(
      '["[Reporter]","[function]","3"]',
    );
    expect(cli(["--table=t.json"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("cannot be written as JSON"),
    });
  });
});
