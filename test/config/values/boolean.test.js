import { expect, test } from "vitest";
import { messagesOf, resolveIn, tableOf } from "../../support/tables.js";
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

const row = { type: "boolean" };

test.each(["yes", "Y", " TRUE ", "1"])("%j is true", (text) => {
  expect(fromText(row, text)).toEqual(gives(true));
});

test.each(["nO", "n", "false", "0"])("%j is false", (text) => {
  expect(fromText(row, text)).toEqual(gives(false));
});

test.each([
  ...["yess", "ture", "on", "enable", "enabled", "always"].map((text) => [text, "yes"]),
  ...["noo", "flase", "off", "disable", "disabled", "never", "none"].map((text) => [text, "no"]),
  ["2", undefined],
])("%j is refused, with the suggestion %s", (text, fix) => {
  expect(fromText(row, text)).toEqual(fails(`"${text}" is not yes or no`, fix));
});

test.each(["", " "])("%j is an error, except in the boost syntax, where it is true", (text) => {
  expect(fromText(row, text)).toEqual(fails("the value is empty, but must be yes or no"));
  expect(fromYaml(row, `"${text}"`, [], { syntax: "boost" })).toEqual(gives(true));
  expect(fromYaml(row, '"no"', [], { syntax: "boost" })).toEqual(gives(false));
  expect(verdicts(row, text)).toEqual(REFUSED);
});

test("the flag alone is true, and its negation is false", () => {
  expect(fromArgs(row, ["--x"])).toEqual(gives(true));
  expect(fromArgs(row, ["--no-x"])).toEqual(gives(false));
});

test.each([
  ["true", true],
  ["false", false],
  ["1", true],
  ["0", false],
])("%s in a config file is %s", (yaml, value) => {
  expect(fromYaml(row, yaml)).toEqual(gives(value));
});

test("another number in a config file is of the wrong type", () => {
  expect(fromYaml(row, "2")).toEqual(fails("a number is not allowed here"));
});

test.each([true, false, 0, 1, "YES", "No", "0"])(
  "the schema and resolve accept the config value %j",
  (value) => {
    expect(verdicts(row, value)).toEqual(ACCEPTED);
  },
);

test.each([2, "on", "yess", " "])("the schema and resolve refuse the config value %j", (value) => {
  expect(verdicts(row, value)).toEqual(REFUSED);
});

test.each([
  [{ negated: false }, /negated/],
  [{ variadic: true }, /variadic/],
  [{ negatable: "yes" }, /negatable must be true or false/],
])("a boolean cannot declare %j", (field, message) => {
  expect(() => tableOf({ x: { ...row, ...field } })).toThrow(message);
});

test("help lists the spellings, with an example", () => {
  expect(helpOf(row)).toMatch(/yes or no \(also y, n, true, false, 1, 0, in any case\).*--x=yes/s);
});

test.each([{ env: { MY_X: " " } }, { ".myrc.json": '{ "x": "" }' }])(
  "the blank value in %j is an error",
  async (input) => {
    const result = await resolveIn(tableOf({ x: row }), input);
    expect(result.status).toBe("error");
    expect(messagesOf(result)).toContain("is empty");
  },
);
