import { formatDiagnostics, parse } from "runparams";
import { toArgv, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";
import { ACCEPTED, fails, fromText, gives, helpOf, REFUSED, verdicts } from "./read.js";

const row = { type: "enum", values: ["fast", "slow"], synonyms: { quick: "fast", quack: "fast" } };

test.each([
  ["fast", "fast"],
  ["slow", "slow"],
  ["quick", "fast"],
])("%s is %s", (text, value) => {
  expect(fromText(row, text)).toEqual(gives(value));
});

test.each([
  ["FAST", "has the wrong letter case", "fast"],
  ["slwo", "is not one of fast or slow", "slow"],

  ["quck", "is not one of fast or slow", "fast"],
  ["", "is not one of fast or slow", undefined],
  ["toString", "is not one of fast or slow", undefined],
])("%j %s, with the suggestion %s", (text, cause, fix) => {
  expect(fromText(row, text)).toEqual(fails(`"${text}" ${cause}`, fix));
});

test("there is no suggestion if two values are equally close", () => {
  expect(fromText({ type: "enum", values: ["test1", "test2"] }, "test")).toEqual(
    fails('"test" is not one of test1 or test2'),
  );
});

test.each(["fast", "quick"])("the schema and resolve accept the config value %j", (value) => {
  expect(verdicts(row, value)).toEqual(ACCEPTED);
});

test.each(["Fast", "other", true])("the schema and resolve refuse the config value %j", (value) => {
  expect(verdicts(row, value)).toEqual(REFUSED);
});

test.each([
  [{ values: undefined }, /x is missing "values"/],
  [{ values: [] }, /values must be a non-empty array of strings and booleans/],
  [
    { synonyms: { rapid: "swift" } },
    /x\.synonyms\.rapid maps to "swift", which is not an allowed value/,
  ],
  [
    { values: [true, "a"], synonyms: { true: "a" } },
    /x\.values has true as both a boolean and a string/,
  ],
])("an enum cannot declare %j", (field, message) => {
  expect(() => tableOf({ x: { ...row, ...field } })).toThrow(message);
});

test("help lists the values, and gives the first as an example", () => {
  expect(helpOf(row)).toMatch(/fast, slow.*--x=VALUE.*--x=fast/s);
  expect(parse(tableOf({ x: row }), { argv: ["--x=?"] }).diagnostics[0].hint).toContain(
    "Expected one of fast or slow",
  );
});

describe("with booleans among the values", () => {
  const tableWithBooleans = () =>
    tableOf({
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
    const table = tableWithBooleans();
    const result = parse(table, { argv: [arg] });
    expect(result.config).toEqual(config);
    expect(parse(table, { argv: toArgv(table, result) }).config).toEqual(config);
    expect(parse(table, { argv: [], env: toEnv(table, result) }).config).toEqual(config);
  });

  test("a boolean that is not listed is an error", () => {
    const { diagnostics } = parse(tableWithBooleans(), { argv: ["--cache=true"] });
    expect(formatDiagnostics(diagnostics)).toContain('"true" is not one of false, disk or no');
  });

  test("a value cannot be listed as both a boolean and a string", () => {
    expect(() => tableOf({ a: { type: "enum", values: [true, "true"] } })).toThrow(
      /both a boolean and a string/,
    );
  });

  test.each([
    [
      [true, false, "inline"],
      [true, false, "inline", "true", "No"],
      ["disk", 0, 2],
    ],
    [
      [false, "disk", "no"],
      [false, "no", "No", "disk"],
      [true, "true", "other"],
    ],
    [[true], [true, "YES"], [false, "", "no"]],
  ])("the schema and resolve agree on the values of %j", (values, accepted, refused) => {
    const verdictsOn = (value) => verdicts({ type: "enum", values }, value);
    expect(accepted.map(verdictsOn)).toEqual(accepted.map(() => ACCEPTED));
    expect(refused.map(verdictsOn)).toEqual(refused.map(() => REFUSED));
  });

  test("a declared value must be the boolean, not its spelling", () => {
    expect(() => tableOf({ x: { type: "enum", values: [true, "a"], default: "yes" } })).toThrow(
      /default/,
    );
  });
});
