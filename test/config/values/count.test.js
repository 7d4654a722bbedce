import { expect, test } from "vitest";
import { tableOf } from "../../support/tables.js";
import { ACCEPTED, fails, fromArgs, fromText, gives, helpOf, refusalOf, verdicts } from "./read.js";

const row = { type: "count", short: "x" };

test.each([
  [[], 0],
  [["-x"], 1],
  [["-xxx"], 3],
  [["--x=5"], 5],
  [["--x=5", "-xx"], 7],
  [["-xx", "--x=5"], 5],
  [["-x", "--x=2", "-x", "--x=5", "-x"], 6],
])("%j counts %i", (argv, value) => {
  expect(fromArgs(row, argv)).toEqual(gives(value));
});

test("the flag adds to the default", () => {
  expect(fromArgs({ ...row, default: 2 }, ["-xx"])).toEqual(gives(4));
});

test("a count is not negative", () => {
  expect(fromText(row, "-1")).toEqual(fails('"-1" is less than the minimum of 0'));
});

test.each([0, 3, "3"])("the schema and resolve accept the config value %j", (value) => {
  expect(verdicts(row, value)).toEqual(ACCEPTED);
});

test.each([-1, 1.5, "many"])("resolve, and for a native value the schema, refuse %j", (value) => {
  expect(verdicts(row, value)).toEqual(refusalOf(value));
});

test.each([
  { repeatable: true },
  { separator: "," },
  { variadic: true },
  { merge: true },
  { implicit: 1 },
  { positional: true },
])("a count cannot declare %j", (field) => {
  expect(() => tableOf({ x: { type: "count", ...field } })).toThrow(
    new RegExp(`${Object.keys(field)} .*count`),
  );
});

test("help says that the flag can be repeated", () => {
  expect(helpOf(row)).toContain("a whole number, or the flag repeated that many times");
});
