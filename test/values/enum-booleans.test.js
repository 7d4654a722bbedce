import { Ajv } from "ajv";
import { formatDiagnostics, parse, resolve } from "runparams";
import { jsonSchema, toArgv, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { tableOf } from "../support/tables.js";

const table = tableOf({
  map: { type: "enum", values: [true, false, "inline"], implicit: true, negated: false },
  cache: { type: "enum", values: [false, "disk", "no"] },
});

test.each([
  ["--map", { map: true }],
  ["--no-map", { map: false }],
  ["--map=false", { map: false }],
  ["--map=yes", { map: true }],
  ["--map=inline", { map: "inline" }],
  ["--cache=0", { cache: false }],
  ["--cache=no", { cache: "no" }],
])("%s gives %j, which toArgv and toEnv pass on", (arg, config) => {
  const result = parse(table, { argv: [arg] });
  expect(result.config).toEqual(config);
  expect(parse(table, { argv: toArgv(table, result) }).config).toEqual(config);
  expect(parse(table, { argv: [], env: toEnv(table, result) }).config).toEqual(config);
});

test("a boolean that is not listed is an error", () => {
  const { diagnostics } = parse(table, { argv: ["--cache=true"] });
  expect(formatDiagnostics(diagnostics)).toContain('"true" is not one of false, disk or no');
});

test.each([true, false, "inline", "true", "No", "disk", "no", "other", 0, 1, 2])(
  "the schema agrees with resolve on the config value %j",
  async (value) => {
    const isValid = new Ajv({ strict: false }).compile(jsonSchema(table));
    for (const data of [{ map: value }, { cache: value }]) {
      const cwd = folder({ ".myrc.json": JSON.stringify(data) });
      const { status } = await resolve(table, { argv: [], env: {}, cwd });
      expect([data, isValid(data)]).toEqual([data, status === "ok"]);
    }
  },
);

test("a value cannot be listed as both a boolean and a string", () => {
  expect(() => tableOf({ a: { type: "enum", values: [true, "true"] } })).toThrow(
    /both a boolean and a string/,
  );
});
