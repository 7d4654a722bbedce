import { parse, resolveSync } from "runparams";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../support/folders.js";
import { findings, resolveIn, tableOf } from "../../support/tables.js";
import {
  ACCEPTED,
  fails,
  fromArgs,
  fromText,
  fromYaml,
  gives,
  helpOf,
  REFUSED,
  verdicts,
} from "./read.js";

const row = { type: "json" };
const point = {
  type: "object",
  properties: { x: { type: "integer" } },
  required: ["x"],
  additionalProperties: false,
};
const nested = (depth) => `${"[".repeat(depth)}${"]".repeat(depth)}`;
const hintsOf = (spec, argv) =>
  findings(parse(tableOf({ x: spec }), { argv })).map(({ hint }) => hint);

test.each(["null", "true", "1.5", '"a"', '{"a":[1,null]}', nested(200)])(
  "%# is read as JSON",
  (text) => {
    expect(fromText(row, text)).toEqual(gives(JSON.parse(text)));
  },
);

test.each([
  ["{x:1}", '"{x:1}" is not valid JSON; keys and strings need double quotes', undefined],
  ["1e999", "the value is a number that is too large", "Use a finite number."],
  ['{"a":[1e999]}', ".a[0]: the value is a number that is too large", "Use a finite number."],
  [
    nested(201),
    expect.stringMatching(/^the value .* nested more than 200 levels/),
    "Reduce the nesting.",
  ],
])("invalid text %# is refused", (text, message, hint) => {
  expect(fromText(row, text)).toEqual(fails(message));
  expect(hintsOf(row, [`--x=${text}`])).toEqual([hint]);
});

test.each([
  ['{"x":1}', gives({ x: 1 })],
  ['{"x":"1"}', fails(".x: the value must be a whole number")],
  ['{"x":1,"y":2}', fails(".y: unknown key")],
])("%s is checked against the schema", (text, result) => {
  expect(fromText({ ...row, schema: point }, text)).toEqual(result);
});

test("a schema that cannot be compiled is reported", () => {
  expect(fromText({ ...row, schema: { type: "text" } }, "1")).toEqual(
    fails(expect.stringContaining("the parameter's schema is invalid: ")),
  );
});

test.each([
  ["a string stays a string", undefined, `'{"x":1}'`, gives('{"x":1}')],
  ["a string is JSON if the schema refuses it as a string", point, `'{"x":1}'`, gives({ x: 1 })],
  [
    "a string that is not JSON is of the wrong type",
    point,
    "one",
    fails("the value must be an object"),
  ],
])("in a config file, %s", (_, schema, yaml, result) => {
  expect(fromYaml({ ...row, schema }, yaml)).toEqual(result);
});

test.each([
  ["{ a: undefined }", []],
  [
    "{ a: () => 1 }",
    [
      {
        message: expect.stringContaining("x.a: the value is not plain JSON data"),
        hint: expect.stringContaining("use no functions"),
      },
    ],
  ],
])("%s in a module is checked", (source, problems) => {
  const cwd = folder({ ".myrc.cjs": `module.exports = { x: ${source} };` });
  expect(findings(resolveSync(tableOf({ x: row }), { argv: [], env: {}, cwd }))).toMatchObject(
    problems,
  );
});

test.each([
  [undefined, 1],
  [true, 1],
  [{}, 1],
  [{ type: "integer" }, 1],
  [{ type: "number" }, 1],
  [{ type: "array" }, []],
  [{ type: "object" }, {}],
  [{ type: ["string", "array"] }, "a"],
  [{ type: ["null", "string"] }, null],
])("the schema %j allows the default %j", (schema, value) => {
  expect(fromArgs({ ...row, schema, default: value }, [])).toEqual(gives(value));
});

test.each([
  [{ type: "integer" }, 1.5],
  [{ type: "string" }, 1],
  [{ type: "object" }, []],
])("the schema %j refuses the default %j", (schema, value) => {
  expect(() => tableOf({ x: { ...row, schema, default: value } })).toThrow(/default/);
});

test("a variable inside a config value gets the type of its schema", async () => {
  const table = tableOf({ x: { ...row, schema: point } }, { files: { expand: "all" } });
  const result = await resolveIn(table, { env: { N: "80" }, ".myrc.yaml": `x: { x: "\${N}" }` });
  expect(result.config.x).toEqual({ x: 80 });
});

test("a schema must be an object or a boolean", () => {
  expect(() => tableOf({ x: { ...row, schema: "point" } })).toThrow(/schema must be a JSON Schema/);
});

test("each result has its own copy of the default", () => {
  const table = tableOf({ x: { ...row, default: { a: [1] } } });
  parse(table, { argv: [] }).config.x.a.push(2);
  expect(parse(table, { argv: [] }).config.x).toEqual({ a: [1] });
});

test("the generated schema accepts any value, or those of the parameter's schema", () => {
  expect(verdicts(row, [1])).toEqual(ACCEPTED);
  expect(verdicts({ ...row, schema: point }, { x: 1 })).toEqual(ACCEPTED);
  expect(verdicts({ ...row, schema: point }, {})).toEqual(REFUSED);
});

test("help says whether there is a schema", () => {
  expect(helpOf(row)).toMatch(/Accepts: +JSON\n.*--x=JSON/s);
  expect(helpOf({ ...row, schema: point })).toContain("JSON that matches the parameter's schema");
});

describe("that merges", () => {
  const [text, number] = [{ type: "string" }, { type: "number" }];
  const merging = (schema) => ({ ...row, merge: true, schema });

  test("an incomplete object is checked only after the merge", () => {
    expect(fromYaml(merging(point), "{}", ["--x.x=1"])).toEqual(gives({ x: 1 }));
    expect(fromYaml(merging(point), "{ x: 1 }", ["--x= {}"])).toEqual(gives({ x: 1 }));
  });

  test("the generated schema accepts an incomplete object, but not another type", () => {
    expect(verdicts(merging(point), {}).schema).toBe(true);
    expect(verdicts(merging(point), 1)).toEqual(REFUSED);
    expect(verdicts(merging(), 1)).toEqual(ACCEPTED);
  });

  test.each([
    [undefined, "--x.a=1", { a: 1 }],
    [undefined, "--x.a=b[0]", { a: "b[0]" }],
    [{ properties: { a: text } }, "--x.a=1", { a: "1" }],
    [{ properties: { a: text } }, "--x.a=[b", { a: "[b" }],
    [{ additionalProperties: text }, "--x.a=1", { a: "1" }],
    [{ properties: { a: number }, additionalProperties: text }, "--x.a=1.50", { a: 1.5 }],
    [{ items: text }, "--x.10=1", { 10: "1" }],
    [{ items: text }, "--x.a1=1", { a1: 1 }],
    [{ items: text }, "--x.1a=1", { "1a": 1 }],
    [{ additionalProperties: text }, "--x.0=1", { 0: "1" }],
    [{ items: [number, text] }, "--x.1=1", { 1: "1" }],
  ])("the schema %j decides the type in %s", (schema, flag, value) => {
    expect(fromArgs(merging(schema), [flag])).toEqual(gives(value));
  });

  test("a number that would not keep its digits is an error", () => {
    expect(fromArgs(merging(), ["--x.v=1.10"]).problems).toMatchObject([
      { severity: "error", code: "value-form" },
    ]);
    expect(hintsOf(merging(), ["--x.v=1.10"])).toEqual([expect.stringContaining("double quotes")]);
  });
});

test.each([
  [row, { argv: ["--x=9007199254740993"] }, "too many digits"],
  [row, { ".myrc.json": '{ "x": { "id": 9007199254740993 } }' }, "too many digits"],
  [{ type: z.any() }, { ".myrc.yaml": "x: [-9007199254740993]" }, "too many digits"],
  [
    row,
    { ".myrc.cjs": "const a = {}; a.self = a; module.exports = { x: a };" },
    "x: the value is not plain",
  ],
])("value %# cannot be kept exactly, and is refused", async (x, input, cause) => {
  expect((await resolveIn(tableOf({ x }), input)).diagnostics).toMatchObject([
    { message: expect.stringContaining(cause) },
  ]);
});

test("a large number that is exact, or in quotes, is kept", () => {
  expect(fromYaml(row, '{ a: 9007199254740992, b: "9007199254740997" }')).toEqual(
    gives({ a: 2 ** 53, b: "9007199254740997" }),
  );
});
