// Defines no table while it loads. Stryker counts a mutant as survived if all that it breaks is the
// loading of the test files.

import { defineTable, parse } from "runparams";
import { completion } from "runparams/generate";
import { expect, test } from "vitest";

const tableWith = (x) => defineTable({ name: "my", envPrefix: "MY_", parameters: { x } });

test.each([
  { type: "string", file: true, default: "a" },
  { type: "boolean", default: true },
  { type: "boolean", default: false },
  { type: "enum", values: ["a", "b"], synonyms: { c: "a" }, default: "a" },
  { type: "enum", values: [true, "a"], default: true },
  { type: "unsigned", min: 1, max: 1, default: 1 },
  { type: "long", default: -1 },
  { type: "number", default: -0.5 },
  { type: "count", default: 2 },
  { type: "duration", default: 5 },
])("%j is valid, and its default can also be typed", (row) => {
  const table = tableWith(row);
  expect(parse(table, { argv: [] }).config.x).toBe(row.default);
  expect(parse(table, { argv: [`--x=${row.default}`] }).config.x).toBe(row.default);
});

test.each([
  { type: "string", default: 1 },
  { type: "boolean", default: "yes" },
  { type: "enum", values: ["a"], default: "b" },
  { type: "long", default: "1" },
  { type: "map", default: { a: 1 } },
])("the default of %j is invalid", (row) => {
  expect(() => tableWith(row)).toThrow(/default/);
});

test("Boost.Test's table, which has an enum with synonyms and loggers, is valid", async () => {
  const { boostTest } = await import("runparams/boost");
  const { config } = parse(boostTest, { argv: ["--log_level=success", "--build_info"] });
  expect(config).toMatchObject({ log_level: "all", build_info: true });
});

test("completion offers yes and no for a boolean", () => {
  expect(completion(tableWith({ type: "boolean" }), "zsh")).toMatch(/yes'? '?no/);
});

test.each([
  [{ type: "json" }, '"a"', "a"],
  [{ type: "map" }, '"a=b"', { '"a': 'b"' }],
  [{ type: "any", merge: true }, '"a"', '"a"'],
])("quotes in a variable belong to a value of %j", (row, text, x) => {
  expect(parse(tableWith(row), { argv: [], env: { MY_X: text } })).toMatchObject({
    config: { x },
    warnings: [],
  });
});
