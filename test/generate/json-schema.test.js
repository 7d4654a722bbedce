import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { resolve } from "runparams";
import { boostTest } from "runparams/boost";
import { jsonSchema } from "runparams/generate";
import { testToolBox } from "runparams/ttb";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { gnu, tableOf } from "../support/tables.js";

const tree = { type: "object", properties: { next: { $ref: "#" } }, additionalProperties: false };
const others = tableOf({
  small: { type: "long", min: -300, max: -2 },
  flags: { type: "boolean", repeatable: true },
  kinds: { type: "enum", values: ["a+", "b"], separator: "|" },
  tree: { type: "json", schema: tree },
  trees: { type: "json", schema: tree, repeatable: true },
});

const glued = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
const item = fc.oneof(
  fc.constantFrom(
    null,
    true,
    false,
    0,
    1,
    2,
    1.5,
    -3,
    300,
    301,
    2 ** 32,
    2 ** 53,
    "",
    " YES ",
    "n",
    "all",
    "success",
    "CLF",
    "dots",
    "VERBOSE",
    "4294967295",
    "4294967296",
    "0xffffffff",
    "0x100000000",
    "9007199254740992",
  ),
  glued(..."00123'-+ ,", "0x", "0b", "f", "u", "L", "30"),
  glued(..."a!+@/,:*|", "a+", "b"),
  glued("HRF", "JUNIT", "all", ...",,::/x"),
  fc.constantFrom(
    {},
    { next: {} },
    { next: 1 },
    { action: "select", label: "a" },
    { action: "enable", path: [["a"]] },
    { action: "x", label: "a" },
    { action: "select", path: [[]] },
    { format: "XML" },
    { format: "XML", level: "loud" },
    { format: "HRF", sink: "a,b" },
  ),
);

test.each([[boostTest], [testToolBox], [gnu], [others]])(
  "schema and resolver agree on what they accept (%#)",
  async (table) => {
    const validate = new Ajv({ strict: true, strictRequired: false }).compile(jsonSchema(table));
    // No expression can hold a decimal's text to a range.
    const names = Object.keys(table.parameters).filter((name) => name !== "ratio");
    const spellings = names.flatMap((name) => [
      name,
      name,
      name.toUpperCase(),
      name.replaceAll("_", "-"),
      name.slice(0, -1),
    ]);
    const entry = fc.tuple(
      fc.constantFrom(...spellings, "$schema"),
      fc.oneof(item, item, item, fc.array(item, { maxLength: 2 })),
    );
    const cwd = folder();
    const verdicts = new Set();
    await fc.assert(
      fc.asyncProperty(
        fc.array(entry, { minLength: 1, maxLength: 2, size: "xsmall" }),
        async (entries) => {
          const data = Object.fromEntries(entries);
          writeFileSync(join(cwd, "c.json"), JSON.stringify(data));
          const { status } = await resolve(table, { argv: [], env: {}, cwd, configFile: "c.json" });
          verdicts.add(status);
          expect(validate(data)).toBe(status === "ok");
        },
      ),
      { numRuns: 4000 },
    );
    expect(verdicts.size).toBe(2);
  },
);

test("editors get descriptions, choices and defaults", () => {
  expect(jsonSchema(boostTest).properties.log_level).toMatchObject({
    description: expect.stringContaining("log"),
    default: "error",
    enum: expect.arrayContaining(["all", "success"]),
  });
});
