import { expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";
import {
  ACCEPTED,
  BOOST,
  codesOf,
  fails,
  fromText,
  fromYaml,
  gives,
  helpOf,
  REFUSED,
  verdicts,
} from "./read.js";

const [unsigned, long, number] = ["unsigned", "long", "number"].map((type) => ({ type }));

test.each([
  ["007", 7],
  ["08", 8],
  ["0o744", 484],
  ["7 ", 7],
  ["+7", 7],
  [" \t 7", 7],
  ["0x1F", 31],
  ["0b101", 5],
  ["1'000", 1000],
  ["5ul", 5],
  ["5u", 5],
  ["5l", 5],
  ["5LLU", 5],
  ["-0", 0],
  ["-0x10", -16],
  ["9007199254740991", 2 ** 53 - 1],
])("the whole number %j is %d", (text, value) => {
  expect(fromText(long, text)).toEqual(gives(value));
});

test.each(["1,000", "1_000", "1 000", "1.000", "1e3", "1''0", "1'", "0x", "5uu", ""])(
  "%j is not a whole number",
  (text) => {
    expect(fromText(long, text)).toEqual(fails(`"${text}" is not a whole number`));
  },
);

test.each([
  ["-17.2", -17.2],
  [".5", 0.5],
  ["1e3", 1000],
  ["-0", 0],
])("the number %s is %d", (text, value) => {
  expect(fromText(number, text)).toEqual(gives(value));
});

test.each(["1,5", "1_000.5", "0x10", "Infinity", ""])("%j is not a number", (text) => {
  expect(fromText(number, text)).toEqual(fails(`"${text}" is not a number`));
});

test.each([
  [unsigned, "-1", "less than the minimum of 0"],
  [unsigned, "4294967296", "greater than the maximum of 4294967295"],
  [long, "9007199254740992", "greater than the maximum of 9007199254740991"],
  [long, "-9007199254740992", "less than the minimum of -9007199254740991"],
  [number, "-1e999", `less than the minimum of ${-Number.MAX_VALUE}`],
  [{ ...long, min: 2 }, "1", "less than the minimum of 2"],
  [{ ...long, max: 2 }, "3", "greater than the maximum of 2"],
  [{ ...unsigned, min: -5 }, "-1", "less than the minimum of 0"],
])("%j refuses %s", (row, text, cause) => {
  expect(fromText(row, text)).toEqual(fails(`"${text}" is ${cause}`));
});

test("the bounds are valid values", () => {
  expect(fromText({ ...long, min: 1000, max: 1000 }, "1000")).toEqual(gives(1000));
});

test("a min above the max is an invalid table", () => {
  expect(() => tableOf({ x: { ...long, min: 2, max: 1 } })).toThrow(
    /parameters\.x has no valid value between/,
  );
});

test("a list of numbers skips empty items, and checks the others", () => {
  const row = { ...unsigned, separator: "," };
  expect(fromText(row, "1,,0x2")).toEqual(gives([1, 2]));
  expect(fromText(row, "1,x").problems).toMatchObject([{ severity: "error" }]);
});

test("a boolean in a config file is of the wrong type", () => {
  expect(fromYaml(long, "true")).toEqual(fails("a boolean is not allowed here"));
});

test.each([
  [unsigned, 1, ACCEPTED],
  [unsigned, 1.5, REFUSED],
  [unsigned, -1, REFUSED],
  [number, 1.5, ACCEPTED],
  [number, "1.5", ACCEPTED],
  [number, true, REFUSED],
  [{ ...number, max: 1 }, 1.5, REFUSED],
])("for %j, the schema and resolve agree on %j", (row, value, expected) => {
  expect(verdicts(row, value)).toEqual(expected);
});

test.each([
  [long, "a whole number"],
  [{ ...long, min: 1 }, "a whole number, at least 1"],
  [{ ...number, max: 1 }, "a number, at most 1"],
  [unsigned, "a whole number from 0 to 4294967295"],
])("help describes %j as %s", (row, text) => {
  expect(helpOf(row)).toMatch(new RegExp(`Accepts: +${text}\\n.*--x=N\\n`, "s"));
});

test.each([unsigned, long, number, { type: "count" }])(
  "%j refuses a zero that may mean octal",
  (row) => {
    expect(codesOf(fromText(row, "0744"))).toEqual(["error invalid-value"]);
    expect(codesOf(fromYaml(row, "0744"))).toEqual(["error invalid-value"]);
    expect(fromYaml(row, "0o744")).toEqual(gives(484));
  },
);

test("in Boost's syntax, 010 is ten, and neither 0o10 nor a trailing space is valid", () => {
  expect(fromText(long, "010", BOOST)).toEqual(gives(10));
  expect(fromYaml(long, "010", [], BOOST)).toEqual(gives(10));
  for (const text of ["0o10", "7 "])
    expect(codesOf(fromText(long, text, BOOST))).toEqual(["error invalid-value"]);
});

test.each([
  [number, "9007199254740993"],
  [number, "0x20000000000001"],
  [{ type: "json" }, "{ id: 0x20000000000001 }"],
  [{ type: "any" }, "[0o400000000000000001]"],
  [{ type: "json" }, "{ mode: 0744 }"],
])("%j refuses %s, which would change its value", (row, yaml) => {
  expect(codesOf(fromYaml(row, yaml))).toEqual(["error invalid-value"]);
});
