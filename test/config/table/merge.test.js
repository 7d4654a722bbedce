import { parse, resolve } from "runparams";
import { toArgv, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { resolveIn, tableOf } from "../../support/tables.js";

describe("highest first", () => {
  const merge = "highest-first";
  const table = tableOf({
    load: { type: "string", repeatable: true, merge, negated: [] },
    define: { type: "map", merge },
  });
  const lower = { env: { MY_LOAD: "c" }, ".myrc.yaml": "load: [d, e]\ndefine: { a: low, b: low }" };

  test("keeps the order within a source, and the higher source wins for a key", async () => {
    const result = await resolveIn(table, {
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
    expect((await resolveIn(table, { ...lower, argv })).config.load).toEqual(["b"]);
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
    const result = await resolveIn(table, {
      ...file,
      argv,
      env: { MY_WORLD: '{"db":{"size":5}}' },
    });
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
    const { diagnostics } = await resolveIn(table, { ...file, argv: ["go", ...words] });
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
  });

  test("takes __proto__ as a key like any other", () => {
    const { config } = parse(table, { argv: ["go", "--free.a=1", "--free.__proto__.b=2"] });
    expect(JSON.stringify(config.free)).toBe('{"a":1,"__proto__":{"b":2}}');
    expect(config.free.b).toBeUndefined();
    expect({}.b).toBeUndefined();
  });
});

describe("any that merges", () => {
  const table = tableOf({ plugins: { type: "any", merge: true } });

  /** Reads two configs whose `plugins` are these very objects. */
  function read(lower, higher, argv = [], env = {}) {
    const data = { lower: { plugins: lower }, higher: { extends: "./base.x", plugins: higher } };
    const loading = { ...table, files: { loaders: { ".x": (_file, text) => data[text] } } };
    return resolve(loading, { argv, env, cwd: folder({ ".myrc.x": "higher", "base.x": "lower" }) });
  }

  test("plain objects merge at every depth, and everything else is kept as it is", async () => {
    class Logger {
      level = 1;
    }
    const [hook, logger, pattern] = [() => {}, new Logger(), /a/];
    const lower = Object.freeze({
      a: Object.freeze({ hook, list: [1], kept: 1 }),
      logger: { other: 2 },
    });
    const higher = Object.freeze({
      a: Object.freeze({ list: [2], pattern, kept: undefined }),
      logger,
    });
    const { plugins } = (
      await read(lower, higher, ["--plugins.a.b=x", "--plugins.n=5"], {
        MY_PLUGINS: '{"a":{"c":1}}',
      })
    ).config;
    expect(plugins).toEqual({
      a: { hook, list: [2], kept: 1, pattern, b: "x", c: 1 },
      logger,
      n: 5,
    });
    expect(plugins.logger).toBe(logger);
  });

  test("objects that contain themselves can be merged", async () => {
    const [lower, higher] = [{ a: 1 }, { b: 2 }].map((each) =>
      Object.assign(each, { x: each, y: each }),
    );
    expect((await read(lower, higher)).config.plugins).toMatchObject({ a: 1, b: 2 });
  });

  test("a key named __proto__ stays an ordinary key", () => {
    const { plugins } = parse(table, { argv: ["--plugins.a=1", "--plugins.__proto__.b=2"] }).config;
    expect(JSON.stringify(plugins)).toBe('{"a":1,"__proto__":{"b":2}}');
  });

  test.each(["--plugins={a:1}", "--plugins.a=[1"])("%s is broken JSON, not text", (flag) => {
    expect(parse(table, { argv: [flag] }).diagnostics).toMatchObject([{ code: "invalid-value" }]);
  });

  test("the merged value is written as JSON, unless it has a function", async () => {
    expect(toEnv(table, await read({ a: 1 }, { b: "2" }))).toEqual({
      MY_PLUGINS: '{"a":1,"b":"2"}',
    });
    const withFunction = await read({ a: 1 }, { b() {} });
    expect(() => toArgv(table, withFunction)).toThrow("plugins has a value that can only be set");
  });
});
