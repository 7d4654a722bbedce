// The parameter fields and value types that depend on more than one text.

import { join } from "node:path";
import { type } from "arktype";
import { parse, resolve } from "runparams";
import { toArgv, toEnv } from "runparams/generate";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../support/folders.js";
import { messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const read = (rows, line, options) =>
  parse(tableOf(rows), { argv: line.split(" ").filter(Boolean), ...options });
const withFiles = (rows, files, { argv = [], env = {} } = {}) =>
  resolve(tableOf(rows), { argv, env, cwd: folder(files) });

test.each([
  [{ type: "count", short: "x" }, "-xxx --x", 4],
  [{ type: "count", short: "x" }, "-x --x=3 -x", 4],
  [{ type: "count", short: "x", default: 1 }, "-x", 2],
  [{ type: "count", short: "x", negated: 0 }, "-xx --no-x -x", 1],
  [{ type: "duration" }, "--x=250", 250],
  [{ type: "duration" }, "--x=1.1s", 1100],
  [{ type: "duration" }, "--x=1h30m5ms", 5_400_005],
  [{ type: "duration", repeatable: true, default: ["1s", 5] }, "", [1000, 5]],
  [{ type: "map" }, "", {}],
  [{ type: "map", default: { a: "1" } }, "--x b=2=3 --x c= --x b=4", { b: "4", c: "" }],
  [{ type: "map" }, "--x __proto__=1", JSON.parse('{"__proto__":"1"}')],
  [{ type: "path" }, "--x ~/a/../b", "~/a/../b"],
  [{ type: "long", variadic: true }, "--x 1 -2 --x=3 4 -- 5", [1, -2, 3, 4]],
  [{ type: "string", repeatable: true, negated: [], default: ["a"] }, "--x b --no-x --x c", ["c"]],
  [{ type: "string", negated: false }, "--x a --no-x", false],
])("%j reads %j", (x, line, value) => {
  const { config, warnings } = read({ x }, line);
  expect({ x: config.x, warnings }).toEqual({ x: value, warnings: [] });
});

test("a path is relative to its file, or else to the working directory", async () => {
  const path = { type: "path" };
  const table = tableOf({
    a: path,
    b: path,
    c: path,
    d: path,
    e: { ...path, default: "e" },
    f: path,
  });
  const root = folder({ "package.json": "{}", ".myrc": "a: a", ".env": "MY_B=b", "sub/": "" });
  const options = {
    argv: ["--d=../d", "--f=~/f"],
    env: { MY_C: "c", HOME: "/home/me" },
    cwd: join(root, "sub"),
  };
  const within = (name) => join(root, name);
  expect((await resolve(table, options)).config).toEqual({
    a: within("a"),
    b: within("b"),
    c: within("sub/c"),
    d: within("d"),
    e: within("sub/e"),
    f: "/home/me/f",
  });
  expect(parse(table, options).config.c).toBe(within("sub/c"));
});

test("a merged parameter collects all sources, lowest first, and uses its default only if unset", async () => {
  const rows = {
    x: { type: "string", repeatable: true, merge: true, default: ["default"] },
    m: { type: "map", merge: true },
  };
  const files = { ".myrc": "x: [a, b]\nm: { k: file, l: file }", ".env": "MY_X=c" };
  const result = await withFiles(rows, files, {
    argv: ["--x=e", "--x=f", "--m=k=line"],
    env: { MY_X: "d" },
  });
  expect(result.config).toEqual({ x: [..."abcdef"], m: { k: "line", l: "file" } });
  expect(result.origins.x.source).toBe("argv");
  expect(result.origins.x.also).toHaveLength(5);
  expect(result.origins.x.overrode).toEqual([]);
  expect(() => toArgv(tableOf(rows), result)).toThrow("a child would also read");
  expect(read(rows, "").config.x).toEqual(["default"]);
});

test.each([
  [["--no-wait"], {}],
  [[], { "no-wait": true }],
  [[], { noWait: true }],
])("a negation conflicts with nothing, as a flag %j or a config key %j", async (argv, settings) => {
  const parameters = {
    wait: { type: "duration", negated: 0 },
    watch: { type: "boolean", conflicts: "wait" },
  };
  const cwd = folder({ "c.json": JSON.stringify(settings) });
  const options = { argv: ["--watch", ...argv], env: {}, cwd, configFile: "c.json" };
  const { config } = await resolve({ name: "my", syntax: "yargs", parameters }, options);
  expect(config).toEqual({ wait: 0, watch: true });
});

test("a conflict shows both places, and a default or false does not count", async () => {
  const rows = {
    a: { type: "boolean", conflicts: ["b"] },
    b: { type: "boolean", default: true, conflicts: "a" },
  };
  expect(
    messagesOf(await withFiles(rows, { ".myrc": "\nb: true" }, { env: { MY_A: "1" } })),
  ).toMatch(/^error: MY_A: cannot be used with .*\.myrc:2: b\n.*\n$/);
  expect(["--a", "--a --no-b"].map((line) => read(rows, line).status)).toEqual(["ok", "ok"]);
});

describe("groups", () => {
  const rows = {
    dbPool: {
      parameters: {
        maxSize: { type: "long", default: 1 },
        idle: { parameters: { time: { type: "duration" } } },
      },
    },
    "log.level": { type: "string" },
    log: { type: "boolean" },
  };

  test("each parameter has its own source and origin", async () => {
    const { config, origins } = await withFiles(
      rows,
      { ".myrc": "db_pool:\n  max-size: 2\n  idle: { time: 1s }" },
      { argv: ["--db-pool.max-size=3"] },
    );
    expect(config).toEqual({ dbPool: { maxSize: 3, idle: { time: 1000 } } });
    expect(origins.dbPool).toMatchObject({
      maxSize: { source: "argv", overrode: [{ line: 2 }] },
      idle: { time: { line: 3, key: "db_pool.idle.time" } },
    });
  });

  test.each([
    [
      "dbPool.idle.time: 5\nlog: { level: x }",
      { dbPool: { maxSize: 1, idle: { time: 5 } }, "log.level": "x" },
    ],
    [
      "dbPool: { idle.time: 5 }\nlog: true",
      { dbPool: { maxSize: 1, idle: { time: 5 } }, log: true },
    ],
    ["dbPool:", { dbPool: { maxSize: 1, idle: {} } }],
  ])("a file may hold %j", async (text, config) => {
    expect((await withFiles(rows, { ".myrc": text })).config).toEqual(config);
  });

  test.each([
    ["dbPool: 3", /:1: "dbPool" is a group/],
    ["dbPool: { maxSize: 2 }\ndb_pool.max_size: 3", /:2: db_pool.max_size: duplicate key/],
  ])("%j is rejected", async (text, message) => {
    expect(messagesOf(await withFiles(rows, { ".myrc": text }))).toMatch(message);
  });
});

describe("camelCase", () => {
  const text = { type: "string" };

  test("a kebab-case spelling is a whole name, unless it negates another flag", () => {
    const rows = {
      outDir: text,
      out_directory: text,
      outDate: text,
      out_day: text,
      noColor: { type: "boolean" },
      color: { type: "boolean" },
    };
    expect(read(rows, "--out-dir=a --out-day=b --no-color --out-dat=c").config).toEqual({
      outDir: "a",
      out_day: "b",
      color: false,
      outDate: "c",
    });
  });

  test.each(["MY_OUT_DIR", "MY_OUTDIR", "MY_O_UTDIR"])(
    "the underscores of %s do not matter",
    async (name) => {
      for (const key of ["outDir", "out_dir"])
        for (const input of [{ env: { [name]: "a" } }, { ".env": `${name}=a` }])
          expect(await resolveIn(tableOf({ [key]: text }), input)).toMatchObject({
            config: { [key]: "a" },
            warnings: [],
          });
    },
  );

  test("without a prefix, and in Boost's syntax, they do matter in the environment", () => {
    expect(
      parse(tableOf({ host_name: text }, { envPrefix: "" }), { argv: [], env: { HOSTNAME: "a" } })
        .config,
    ).toEqual({});
    expect(
      parse(tableOf({ a_b: text }, { syntax: "boost" }), { argv: [], env: { MY_AB: "a" } }).config,
    ).toEqual({});
  });

  test("two spellings of a variable must agree", () => {
    const given = (MY_OUTDIR) =>
      read({ outDir: text }, "", { env: { MY_OUT_DIR: "a", MY_OUTDIR } });
    expect(given("a").config).toEqual({ outDir: "a" });
    expect(given("b").diagnostics).toMatchObject([{ code: "conflict" }]);
  });

  test("toArgv and toEnv write the spellings of help", () => {
    const [table, result] = [tableOf({ outDir: text }), read({ outDir: text }, "--outDir=a")];
    expect(toArgv(table, result)).toEqual(["--out-dir=a"]);
    expect(toEnv(table, result)).toEqual({ MY_OUT_DIR: "a" });
  });
});

describe.each([
  ["Zod", z.number().min(1), z.string().min(9), z.object({ a: z.number() })],
  [
    "Valibot",
    v.pipe(v.number(), v.minValue(1)),
    v.pipe(v.string(), v.minLength(9)),
    v.object({ a: v.number() }),
  ],
  ["ArkType", type("number >= 1"), type("string >= 9"), type({ a: "number" })],
])("%s", (_, number, text, object) => {
  const rows = {
    n: { type: number },
    s: { type: text },
    o: { type: object },
    key: { type: text, secret: true },
    pin: { type: number, secret: true },
  };

  test("it gets the text, and failing that the text as JSON", () => {
    expect(read(rows, '--n=5 --s=123456789 --o={"a":1}').config).toEqual({
      n: 5,
      s: "123456789",
      o: { a: 1 },
    });
  });

  test("its issues become the message, from the closer of the two attempts", () => {
    expect(messagesOf(read(rows, "--n=0"))).toMatch(/"0" is invalid: (?!.*string).*1/);
    expect(messagesOf(read(rows, "--s=12"))).toMatch(/"12" is invalid: (?!.*number).*9/);
    expect(messagesOf(read(rows, '--o={"a":"x"}'))).toMatch(
      /--o\.a: the value is invalid: .*number/,
    );
  });

  test("a file's value is passed unchanged", async () => {
    const result = await withFiles(rows, { ".myrc": "n: 5\no: { a: 1 }" });
    expect(result.config).toEqual({ n: 5, o: { a: 1 } });
    expect(toArgv(tableOf(rows), result)).toEqual(["--n=5", '--o={"a":1}']);
    expect(messagesOf(await withFiles(rows, { ".myrc": "n: '5'" }))).toMatch(
      /:1: n: the value is invalid: .*number/,
    );
  });

  test("a secret stays masked", async () => {
    const results = [
      read(rows, "--key=hunter2 --pin=hunter2"),
      await withFiles(rows, { ".myrc": "pin: hunter2\nkey: [hunter2]" }),
    ];
    expect(results.map(({ diagnostics }) => diagnostics.length)).toEqual([2, 2]);
    expect(JSON.stringify(results)).not.toContain("hunter");
  });
});

test("an asynchronous validator gets a clear error", () => {
  const rejecting = z.string().refine(() => Promise.resolve(false));
  expect(messagesOf(read({ x: { type: rejecting } }, "--x=a"))).toMatch(
    /^error: --x: .*validator is asynchronous/,
  );
});

describe("a parse function", () => {
  test("all lines of its error are shown", () => {
    const refuse = () => {
      throw new Error("first\n  second");
    };
    expect(messagesOf(read({ x: { type: { parse: refuse } } }, "--x=a"))).toContain(
      "is invalid: first second",
    );
  });

  test.each([
    [".myrc.yaml", "x: 1.10", ["1.10"]],
    [
      ".myrc.yaml",
      "x:\n- 0755 # mode\n- &a 0x10\n- *a\n- True\n- 2026-01-02",
      ["0755", "0x10", "0x10", "True", "2026-01-02"],
    ],
    [".myrc.json", '{ "x": [1.10, 12345678901234567890] }', ["1.10", "12345678901234567890"]],
  ])("it gets the text of %s %j as written", async (name, text, values) => {
    const rows = { x: { type: { parse: String }, repeatable: true } };
    expect((await withFiles(rows, { [name]: text })).config.x).toEqual(values);
  });
});

test("an object of a class is called an object", async () => {
  expect(
    messagesOf(
      await withFiles({ x: { type: "long" } }, { ".myrc.cjs": "module.exports = { x: /a/ }" }),
    ),
  ).toContain("this object is not allowed here");
});

test("a negated value and an empty list conflict with nothing", async () => {
  const table = tableOf({
    force: { type: "boolean", conflicts: ["list", "wait"] },
    list: { type: "string", separator: "," },
    wait: { type: "duration", negated: 0 },
  });
  expect(
    await resolveIn(table, { argv: ["--force", "--no-wait"], ".myrc.json": '{ "list": [] }' }),
  ).toMatchObject({ config: { force: true, wait: 0 }, warnings: [] });
});

test.each(["any", "json", { parse: JSON.parse }])(
  "an object default of the type %j is never shared",
  (type) => {
    const table = tableOf({
      a: { type, default: { list: [{}] } },
      b: { type, repeatable: true, implicit: { n: 1 } },
    });
    const first = parse(table, { argv: ["--b"] }).config;
    first.a.list[0].changed = true;
    first.b[0].n = 2;
    expect(parse(table, { argv: ["--b"] }).config).toEqual({ a: { list: [{}] }, b: [{ n: 1 }] });
  },
);

test.each([{ type: "string", nullable: true }, { type: "json" }, { type: "any" }])(
  "implicit: null gives null for %j",
  (row) => {
    expect(parse(tableOf({ x: { ...row, implicit: null } }), { argv: ["--x"] }).config).toEqual({
      x: null,
    });
  },
);

test("a negation satisfies requires, unless it gives false", () => {
  const rows = (negated) => ({
    a: { type: "boolean", requires: "b" },
    b: { type: "long", negated },
  });
  expect(read(rows(0), "--a --no-b").config).toEqual({ a: true, b: 0 });
  expect(read(rows(false), "--a --no-b").diagnostics).toMatchObject([{ code: "requires" }]);
});
