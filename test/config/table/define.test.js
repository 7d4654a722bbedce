import { defineTable, parse } from "runparams";
import { expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";

test.each([
  [
    { a: { type: "string", short: "x" }, b: { type: "string", short: "x" } },
    'shares the short flag "x" with a',
  ],
  [
    { a: { type: "string" }, b: { type: "string", env: "MY_A" } },
    'shares the environment variable "MY_A"',
  ],
  [{ a: { type: "string" }, b: { type: "string", aliases: ["a"] } }, 'shares the flag "a"'],
  [{ a_b: { type: "string" }, "a-b": { type: "string", env: false } }, 'shares the flag "a-b"'],
  [{ a: { type: "unsigned", default: "3" } }, "a.default must be a whole number"],
  [{ a: { type: "unsigned", default: 3, max: 2 } }, "greater than the maximum"],
  [{ a: { type: "enum", values: ["x"], default: "y" } }, "not one of x"],
  [{ a: { type: "enum", values: ["x"], synonyms: { y: "z" } } }, "which is not an allowed value"],
  [{ a: { type: "enum" } }, 'is missing "values"'],
  [{ a: { type: "strnig" } }, "a.type must be string"],
  [{ a: { type: "string", defualt: "x" } }, "use default"],
  [{ a: { type: "string", repeatable: true, default: "x" } }, "must be an array"],
  [
    { a: { type: "string", required: true, default: "x" } },
    "cannot be required and also have a default",
  ],
  [{ a: { type: "json", schema: { type: "array" }, default: {} } }, "a.default must be JSON"],
  [
    { a: { type: "string", conflicts: ["bb"] }, b: { type: "long" } },
    'a.conflicts refers to the unknown parameter "bb"',
  ],
  [{ a: { type: "string", merge: true } }, "a.merge cannot be used without a list"],
  [{ a: { type: "string", positional: true, short: "a" } }, "a.short cannot be used"],
  [
    { a: { type: "map", positional: true }, b: { type: "long", positional: true } },
    "b can never be set by position",
  ],
  [{ a: { type: "duration", default: "5x" } }, "is not a duration"],
  [{ a: { type: "duration", negated: "5x" } }, "a.negated must be a duration"],
  [{ a: { type: "long", negated: "off" } }, "a.negated must be a whole number"],
  [{ a: { type: "map", default: ["k=v"] } }, "must be an object of strings"],
  [
    { g: { parameters: { a: { type: "count", default: -1 } } } },
    "g.parameters.a.default is invalid",
  ],
  [JSON.parse('{ "__proto__": { "type": "string" } }'), "has an invalid name; use a letter"],
])("%j is rejected", (rows, message) => {
  expect(() => tableOf(rows)).toThrow(
    expect.objectContaining({ code: "bad-table", message: expect.stringContaining(message) }),
  );
});

test.each([
  [
    { defaultCommand: "rnu", commands: { run: {} } },
    'refers to the unknown command "rnu"; use run',
  ],
  [{ commands: { run: {}, go: { aliases: ["run"] } } }, 'shares the name "run"'],
  [
    { commands: { run: { parameters: { a: { type: "long" } } } } },
    'commands.run.parameters.a shares the flag "a"',
  ],
  [{ commands: { run: { descripton: "" } } }, "use description"],
  [{ commands: { "a b": {} } }, "has an invalid name"],
  [{ configParameter: "b" }, "must name a parameter"],
])("%j is rejected", (head, message) => {
  expect(() => tableOf({ a: { type: "string" } }, head)).toThrow(message);
});

test("a table stays plain data", () => {
  const data = { name: "x", parameters: { a: { type: "string" } } };
  expect(defineTable(structuredClone(data))).toStrictEqual(data);
});

test("changing a result changes no later result", () => {
  const table = tableOf({
    tags: { type: "string", repeatable: true, default: ["a"] },
    data: { type: "json", default: { n: [1] } },
  });
  const { config } = parse(table, { argv: [] });
  config.tags.push("b");
  config.data.n.push(2);
  expect(parse(table, { argv: [] }).config).toEqual({ tags: ["a"], data: { n: [1] } });
});

test("a parameter may be named like an Object.prototype member or a built-in flag", () => {
  const table = tableOf({
    constructor: { type: "string" },
    help: { type: "unsigned" },
    host: { type: "string", short: "h" },
  });
  expect(parse(table, { argv: ["--constructor=x", "--help=3", "-h", "y"] }).config).toEqual({
    constructor: "x",
    help: 3,
    host: "y",
  });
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
