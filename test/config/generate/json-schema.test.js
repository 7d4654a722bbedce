import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { resolve } from "runparams";
import { boostTest } from "runparams/boost";
import { jsonSchema } from "runparams/generate";
import { testToolBox } from "runparams/ttb";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { runs } from "../../support/runs.js";
import { gnu, newerRows, tableOf } from "../../support/tables.js";

const tree = { type: "object", properties: { next: { $ref: "#" } }, additionalProperties: false };
const others = tableOf({
  small: { type: "long", min: -300, max: -2 },
  flags: { type: "boolean", repeatable: true },
  kinds: { type: "enum", values: ["a+", "b"], separator: "|" },
  tree: { type: "json", schema: tree },
  trees: { type: "json", schema: tree, repeatable: true },
});

// No schema can speak for a validator.
const { port: _, old, ...described } = newerRows;
const newer = tableOf({
  ...described,
  old: { ...old, conflicts: undefined },
  "a.b": { type: "long" },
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
  glued(..."1.=a ", "s", "ms", "h"),
  glued("HRF", "JUNIT", "all", ...",,::/x"),
  fc.constantFrom(
    {},
    { next: {} },
    { next: 1 },
    { max_size: 1 },
    { maxSize: "x" },
    { b: 1 },
    { b: null },
    { action: "select", label: "a" },
    { action: "enable", path: [["a"]] },
    { action: "x", label: "a" },
    { action: "select", path: [[]] },
    { format: "XML" },
    { format: "XML", level: "loud" },
    { format: "HRF", sink: "a,b" },
  ),
);

test.each([[boostTest], [testToolBox], [gnu], [others], [newer]])(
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
      fc.constantFrom(...spellings, "$schema", "a", "db.maxSize"),
      fc.oneof(item, item, item, fc.array(item, { maxLength: 2 })),
    );
    const cwd = folder();
    const verdicts = new Set();
    await fc.assert(
      fc.asyncProperty(
        fc.array(entry, { minLength: 1, maxLength: 2, size: "xsmall" }),
        async (entries) => {
          // A schema cannot see that a nested key and a dotted one are the same.
          fc.pre(entries.length < 2 || !entries.some(([key]) => /\./.test(key)));
          // Nor can it hold the text of a duration to a range.
          fc.pre(!entries.some(([key, value]) => /wait/i.test(key) && /\d{16}/.test(value)));
          const data = Object.fromEntries(entries);
          writeFileSync(join(cwd, "c.json"), JSON.stringify(data));
          const { status } = await resolve(table, { argv: [], env: {}, cwd, configFile: "c.json" });
          verdicts.add(status);
          // The schema does not parse strings, and a choice must be written exactly.
          const text = JSON.stringify(entries.map(([, value]) => value));
          if (!/"[,\]}]/.test(text) || (status === "ok" && !/ |""/.test(text)))
            expect(validate(data)).toBe(status === "ok");
        },
      ),
      { numRuns: runs(4000) },
    );
    expect(verdicts.size).toBe(2);
  },
);

test("editors get descriptions, choices and defaults", () => {
  expect(jsonSchema(boostTest).properties.log_level).toMatchObject({
    description: expect.stringContaining("Log verbosity"),
    default: "error",
    enum: expect.arrayContaining(["all", "success"]),
  });
});

test("one schema serves all commands, nests groups and offers no hidden parameter", () => {
  const commands = {
    a: { parameters: newerRows },
    b: { parameters: { wait: { type: "boolean" } } },
  };
  const schema = jsonSchema(tableOf({}, { commands }));
  const validate = new Ajv().compile(schema);
  expect(
    [{ wait: "1s" }, { wait: true }, { old: 1 }, { wait: [] }].map((data) => validate(data)),
  ).toEqual([true, true, true, false]);
  expect(Object.keys(schema.properties.db.properties)).toEqual(["maxSize"]);
  expect("old" in schema.properties).toBe(false);
});
