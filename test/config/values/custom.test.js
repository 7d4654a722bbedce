import { parse } from "runparams";
import { toArgv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../support/folders.js";
import { cli } from "../../support/processes.js";
import { messagesOf, resolveIn, tableOf } from "../../support/tables.js";
import {
  ACCEPTED,
  fails,
  fromText,
  fromYaml,
  gives,
  helpOf,
  passedOn,
  REFUSED,
  verdicts,
} from "./read.js";

describe("a parse function", () => {
  const row = { type: { parse: (text) => `<${text}>` } };

  test("its error is the cause", () => {
    expect(fromText({ type: { parse: (text) => new URL(text) } }, "nope")).toEqual(
      fails('"nope" is invalid: Invalid URL'),
    );
  });

  test.each(["a", "1.10", "true", "2001-02-03"])(
    "it gets the text of the config value %s",
    (yaml) => {
      expect(fromYaml(row, yaml)).toEqual(gives(`<${yaml}>`));
    },
  );

  test.each([
    ["a", ACCEPTED],
    [1, ACCEPTED],
    [true, ACCEPTED],
    [{ a: 1 }, REFUSED],
  ])("the schema and resolve agree on %j", (value, expected) => {
    expect(verdicts(row, value)).toEqual(expected);
  });

  test("the text is passed on, not the value", () => {
    expect(passedOn(row, ["--x=a"])).toEqual(["--x=a"]);
  });

  test("help says that the format is the parameter's", () => {
    expect(helpOf(row)).toMatch(/a value in this parameter's format.*--x=VALUE/s);
  });
});

describe("a Standard Schema", () => {
  const validator = (validate) => ({ type: { "~standard": { validate } } });
  const refusing = (...issues) => validator(() => ({ issues }));

  test.each([
    ["the text comes first", z.union([z.number(), z.string()]), "1", gives("1")],
    ["JSON comes second", z.number(), "1", gives(1)],
    [
      "JSON that loses digits is not tried",
      z.number(),
      "9007199254740993",
      fails(expect.stringContaining("expected number, received string")),
    ],
    [
      "text that is not JSON is not tried as undefined",
      z.number().optional(),
      "a{",
      fails(expect.stringContaining('"a{" is invalid')),
    ],
    [
      "broken JSON is called that",
      z.object({}),
      " {a",
      fails(expect.stringContaining("is not valid JSON")),
    ],
    [
      "a string's own complaint is kept",
      z.string().max(1),
      "{a",
      fails(expect.stringContaining("Too big")),
    ],
    [
      "a nested issue has its path",
      z.object({ a: z.number() }),
      '{"a":"b"}',
      fails(expect.stringMatching(/^\.a: the value is invalid: /)),
    ],
    [
      "an unknown key has its path",
      z.strictObject({}),
      '{"b":1}',
      fails(expect.stringMatching(/^\.b: the value is invalid: /)),
    ],
  ])("%s", (_, type, text, result) => {
    expect(fromText({ type }, text)).toEqual(result);
  });

  test.each([{ code: "invalid_type" }, { code: "domain" }, { code: "proto" }, { kind: "schema" }])(
    "an issue with %j is about the type, so the other reading is reported",
    (fields) => {
      const row = validator((input) => ({
        issues: [input === 1 ? { message: "too small" } : { message: "not a number", ...fields }],
      }));
      expect(fromText(row, "1")).toEqual(fails('"1" is invalid: too small'));
    },
  );

  test.each([
    [
      "issues about one part share a message",
      refusing({ message: "short" }, { message: "odd" }),
      '"a" is invalid: short; odd',
    ],
    [
      "a step of a path can be an object",
      refusing({ message: "odd", path: [{ key: "b" }, 0] }),
      ".b[0]: the value is invalid: odd",
    ],
    [
      "only unknown keys extend the path",
      refusing({ message: "odd", keys: ["b"] }),
      '"a" is invalid: odd',
    ],
    ["an empty list of issues is a failure", refusing(), '"a" is invalid: no reason given'],
    [
      "an exception is an issue",
      validator(() => {
        throw new Error("boom");
      }),
      '"a" is invalid: boom',
    ],
    [
      "a promise is refused",
      validator(() => Promise.reject(new Error("late"))),
      expect.stringContaining("validator is asynchronous"),
    ],
  ])("%s", (_, row, message) => {
    expect(fromText(row, "a")).toEqual(fails(message));
  });

  test("issues about different parts are reported one by one", () => {
    const row = refusing({ message: "odd", path: ["a"] }, { message: "odd", path: ["b"] });
    expect(fromText(row, "a").problems).toHaveLength(2);
  });

  test("a variable inside a config value gets the type that the validator asks for", async () => {
    const type = z.object({ port: z.number(), name: z.string().min(2) });
    const table = tableOf({ x: { type } }, { files: { expand: "all" } });
    const yaml = `x: { port: "\${N}", name: "\${N}" }`;
    expect((await resolveIn(table, { env: { N: "80" }, ".myrc.yaml": yaml })).config.x).toEqual({
      port: 80,
      name: "80",
    });
  });

  test("a config value is validated as it is", () => {
    expect(fromYaml({ type: z.array(z.number()) }, "[1]")).toEqual(gives([1]));
    expect(fromYaml({ type: z.number() }, '"1"')).toEqual(
      fails(expect.stringMatching(/^the value is invalid: .*received string/)),
    );
    expect(verdicts({ type: z.object({}) }, {})).toEqual(ACCEPTED);
  });

  test("help says that the value is validated", () => {
    expect(helpOf({ type: z.number() })).toContain(
      "a value that passes this parameter's validation",
    );
  });
});

describe("any that merges", () => {
  const row = { type: "any", merge: true };

  test.each([
    [' {"a":1}', { a: 1 }],
    ["[1]", [1]],
    ["1", "1"],
    ["a[1]", "a[1]"],
  ])("%j is %j", (text, value) => {
    expect(fromText(row, text)).toEqual(gives(value));
  });

  test("an object is passed on as JSON", () => {
    expect(passedOn(row, ["--x.a=1", "--x.b=2"])).toEqual(['--x={"a":1,"b":2}']);
  });

  test("text is passed on without quotes", () => {
    expect(passedOn(row, ["--x=a"])).toEqual(["--x=a"]);
  });

  test("help says that JSON is read", () => {
    expect(helpOf(row)).toContain("a JSON object or any text");
    expect(helpOf({ type: "any" })).toContain("any text, or any value in a config file");
  });
});

test("a validator may accept a value that contains itself", async () => {
  const source = "const a = { n: 1 }; a.self = a; module.exports = { x: a };";
  expect(await resolveIn(tableOf({ x: { type: z.any() } }), { ".myrc.cjs": source })).toMatchObject(
    { config: { x: { n: 1 } }, warnings: [] },
  );
});

test("the hint of a parse function has the placeholder", () => {
  const port = { type: { parse: (text) => BigInt(text) }, placeholder: "PORT" };
  expect(messagesOf(parse(tableOf({ port }), { argv: ["--port=a"] }))).toContain(
    "for example --port=PORT",
  );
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
    const result = await resolveIn(tableOf(rows), { ".myrc.cjs": module });
    const [reporter, call, text] = result.config.many;
    expect(result.config.one).toEqual(/a/);
    expect(reporter.constructor.name).toBe("Reporter");
    expect(call()).toBe(1);
    expect(text).toBe("3");
    expect(() => toArgv(tableOf(rows), result)).toThrow("cannot be written in a command line");
  });

  test("is not inspected", async () => {
    const files = { ".myrc.cjs": "module.exports = { one: { get late() { throw 1; } } };" };
    expect(Object.keys((await resolveIn(tableOf(rows), files)).config.one)).toEqual(["late"]);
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

test.each([
  [z.number().catch(3), "5", 5],
  [z.number().catch(3), "five", 3],
  [
    z
      .number()
      .transform((n) => n * 2)
      .catch(3),
    "5",
    10,
  ],
  [z.boolean().catch(false), "true", true],
  [z.object({ a: z.number() }).catch({ a: 0 }), '{"a":1}', { a: 1 }],
  [z.string().catch("none"), "5", "5"],
  [z.union([z.string(), z.number()]), "5", "5"],
])("a validator's fallback does not hide the JSON reading (%#)", (type, text, value) => {
  expect(fromText({ type }, text)).toEqual(gives(value));
});
