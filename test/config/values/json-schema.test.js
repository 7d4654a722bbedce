import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { parse } from "runparams";
import { jsonSchema } from "runparams/generate";
import { expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";

const tableWith = (schema) => tableOf({ a: { type: "json", schema }, b: { type: "json", schema } });
const read = (schema, value) =>
  parse(tableWith(schema), { argv: [`--a=${JSON.stringify(value)}`] });

const [integer, text] = [{ type: "integer" }, { type: "string" }];
const node = { type: "object", properties: { next: { $ref: "#" } }, additionalProperties: false };

/** A schema, a value that fits it, and one that does not. */
const CASES = [
  [{ type: "array", items: { format: "email" } }, ["a@b.org"], ["a"]],
  [{ prefixItems: [integer, text], items: false }, [1, "a"], [1, 2]],
  [{ items: [integer], additionalItems: false }, [1], [1, 2]],
  [{ allOf: [{ properties: { x: integer } }], unevaluatedProperties: false }, { x: 1 }, { y: 1 }],
  [{ dependentRequired: { x: ["y"] } }, { x: 1, y: 1 }, { x: 1 }],
  [{ $async: true, ...integer }, 1, 1.5],
  [{ $schema: "https://json-schema.org/draft-07/schema#", ...integer }, 1, 1.5],
  [{ $schema: "http://json-schema.org/draft-06/schema#", ...integer }, 1, 1.5],
  [{ $schema: "https://json-schema.org/draft/2019-09/schema", items: [integer] }, [1], [true]],
  [{ $ref: "#/$defs/n", $defs: { n: integer } }, 1, 1.5],
  [{ $ref: "#n", definitions: { n: { $id: "#n", ...integer } } }, 1, 1.5],
  [node, { next: { next: {} } }, { next: { other: 1 } }],
  [
    { ...node, $id: "https://example.org/n", properties: { next: { $ref: "n" } } },
    { next: {} },
    { next: 1 },
  ],
];

test.each(CASES)("%j takes %j and refuses %j", (schema, good, bad) => {
  expect(read(schema, good)).toMatchObject({ config: { a: good }, warnings: [] });
  expect(read(schema, bad).diagnostics[0].message).not.toContain("schema is invalid");
});

test.each(CASES)("the generated schema agrees on %j", (schema, good, bad) => {
  const generated = jsonSchema(tableWith(schema));
  const Validator = generated.$schema.includes("2020") ? Ajv2020 : Ajv;
  const fits = addFormats(new Validator({ strict: false })).compile(generated);
  const configs = (value) => [{ a: value }, { b: value }, { profiles: { ci: { a: value } } }];
  expect(configs(good).map((config) => fits(config))).toEqual([true, true, true]);
  expect(configs(bad).map((config) => fits(config))).toEqual([false, false, false]);
});

test.each([
  [0.01, 19.99, "ok"],
  [0.1, 0.3, "ok"],
  [1e-8, 1e21, "ok"],
  [0.01, 19.991, "error"],
  [3, 1e20, "error"],
])("multipleOf %d with %d: %s", (multipleOf, value, status) => {
  expect(read({ multipleOf }, value).status).toBe(status);
});

const tagged = (kind, more) => ({ type: "object", properties: { kind: { const: kind }, ...more } });

test.each([
  [{ anyOf: [{ type: "null" }, { ...integer, minimum: 5 }] }, 0, /the value must be >= 5$/],
  [{ anyOf: [{ type: "null" }, integer] }, "a", /must be null or a whole number$/],
  [{ const: "on" }, "off", /must be "on"$/],
  [
    { oneOf: [tagged("a"), tagged("b", { n: integer })] },
    { kind: "b", n: "" },
    /--a\.n: the value must be a/,
  ],
  [{ oneOf: [tagged("a"), tagged("b")] }, { kind: "c" }, /kind: the value must be "a" or "b"$/],
])("%j reports the closest alternative for %j", (schema, value, message) => {
  expect(read(schema, value).diagnostics[0].message).toMatch(message);
});

test.each([
  [{ minimun: 5 }, "minimum"],
  [{ properties: { x: { maxlength: 1 } } }, "maxLength"],
  [{ format: "emial" }, "email"],
  [{ descripton: "" }, "description"],
])("%j makes the table invalid", (schema, meant) => {
  expect(() => read(schema, 1)).toThrow(
    expect.objectContaining({
      code: "bad-table",
      message: expect.stringContaining(`use ${meant}`),
    }),
  );
});

test("annotations and property names are not reported as typos", () => {
  const schema = { "x-min": 1, markdownDescription: "a", properties: { minimun: integer } };
  expect(read(schema, 1).warnings).toEqual([]);
});

test.each([
  [{ extends: "./a.json" }, true],
  [{ extends: ["a", "b"], $import: "c" }, true],
  [{ extends: 1 }, false],
  [{ profiles: { ci: { c: 1 } } }, false],
  [{ profiles: { ci: { extends: "a" } } }, false],
])("the generated schema says of %j: %s", (config, fits) => {
  expect(new Ajv({ strict: false }).validate(jsonSchema(tableWith(integer)), config)).toBe(fits);
});
