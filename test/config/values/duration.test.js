import { expect, test } from "vitest";
import {
  ACCEPTED,
  fails,
  fromArgs,
  fromText,
  fromYaml,
  gives,
  helpOf,
  refusalOf,
  verdicts,
} from "./read.js";

const row = { type: "duration" };

test.each([
  ["250", 250],
  ["12345678", 12_345_678],
  ["0.25", 0.25],
  ["25ms", 25],
  ["2s", 2000],
  ["2m", 120_000],
  ["2h", 7_200_000],
  ["2d", 172_800_000],
  ["1.1s", 1100],
  [".5s", 500],
  ["1h30m", 5_400_000],
  ["1m 2s 3ms", 62_003],
  ["1s".repeat(50), 50_000],
])("%s is %d ms", (text, value) => {
  expect(fromText(row, text)).toEqual(gives(value));
});

test.each(["5 ms", "5MS", "5sec", "1 5s", "-5s", "x5", "5s!"])("%j is refused", (text) => {
  expect(fromText(row, text)).toEqual(fails(`"${text}" is not a duration`));
});

test("a text of more than 100 characters is refused", () => {
  expect(fromText(row, `${"1s".repeat(50)}1s`)).toEqual(
    fails(expect.stringContaining("is not a duration")),
  );
});

test.each([
  ["999", fails('"999" is less than the minimum of 1000ms')],
  ["1s", gives(1000)],
  ["2s", gives(2000)],
  ["2001", fails('"2001" is greater than the maximum of 2000ms')],
])("%s is checked against a min and a max in milliseconds", (text, result) => {
  expect(fromText({ ...row, min: 1000, max: 2000 }, text)).toEqual(result);
});

test.each([
  ["2s", 2000],
  [30, 30],
])("the default %j is %d ms", (declared, value) => {
  expect(fromArgs({ ...row, default: declared }, [])).toEqual(gives(value));
});

test("a boolean in a config file is of the wrong type", () => {
  expect(fromYaml(row, "true")).toEqual(fails("a boolean is not allowed here"));
});

test.each([0, 1.5, "1.5s", "1h 30m"])(
  "the schema and resolve accept the config value %j",
  (value) => {
    expect(verdicts(row, value)).toEqual(ACCEPTED);
  },
);

test.each([-1, "5 s", "soon"])("resolve, and for a native value the schema, refuse %j", (value) => {
  expect(verdicts(row, value)).toEqual(refusalOf(value));
});

test.each([
  [{}, "1.5s"],
  [{ min: 1500, max: 1500 }, "1.5s"],
  [{ min: 2000 }, "2000ms"],
  [{ max: 1000 }, "0ms"],
])("with %j, help gives the valid example %s", (range, example) => {
  expect(helpOf({ ...row, ...range })).toMatch(
    new RegExp(`with the units ms, s, m, h or d.*--x=DURATION.*--x=${example}`, "s"),
  );
});
