import { expect, test } from "vitest";
import { messagesOf, resolveIn, tableOf } from "../support/tables.js";
import {
  ACCEPTED,
  fails,
  fromArgs,
  fromText,
  gives,
  helpOf,
  passedOn,
  REFUSED,
  verdicts,
  warning,
} from "./read.js";

const row = { type: "map" };

test.each([
  [["--x=a=1", "--x=b=", "--x=a=2"], { a: "2", b: "" }],
  [["--x=a=b=c"], { a: "b=c" }],
  [['--x=a={"b":1}'], { a: '{"b":1}' }],
  [["--x=a=b: c"], { a: "b: c" }],
  [["--x=a:b=c"], { "a:b": "c" }],
])("%j is %j", (argv, value) => {
  expect(fromArgs(row, argv)).toEqual(gives(value));
});

test.each([
  ['{"a":"x=y"}', "a=x=y"],
  ['{"a":"b","c":"d"}', undefined],
  ['{"a":1}', undefined],
  ["{a:x=y}", undefined],
  ['["a=b"]', undefined],
])("the JSON %s is refused, with the suggestion %s", (text, fix) => {
  expect(fromText(row, text)).toEqual(
    fails(expect.stringContaining("is JSON, but this parameter takes key=value pairs"), fix),
  );
});

test("JSON is not split at the separator", () => {
  expect(
    fromText({ ...row, separator: "," }, '{"a":"x=y","b":"z=w"}').problems[0].message,
  ).toContain("is JSON");
});

test.each([
  ["=a", 'has no key before "="', undefined],
  ["key", 'has no "=" between a key and a value', undefined],
  ["key:a", 'has no "=" between a key and a value', "key=a"],
  ["key:  a", 'has no "=" between a key and a value', "key=a"],
  ["a key: b", 'has no "=" between a key and a value', undefined],
])("%j %s", (text, cause, fix) => {
  expect(fromText(row, text)).toEqual(fails(`"${text}" ${cause}`, fix));
});

test("a header with = in its value gets a warning", () => {
  expect(fromText(row, "Cookie:  a=b").problems).toEqual([
    warning("value-form", 'the key is "Cookie:  a", because only "=" ends a key', "Cookie=a=b"),
  ]);
});

test("pairs are passed on one by one", () => {
  expect(passedOn(row, ["--x=a=1", "--x=b=2"])).toEqual(["--x=a=1", "--x=b=2"]);
});

test.each(["a=b", { a: "b" }])("the schema and resolve accept the config value %j", (value) => {
  expect(verdicts(row, value)).toEqual(ACCEPTED);
});

test.each(["a", "=b", '{"a":"b=c"}', 1])(
  "the schema and resolve refuse the config value %j",
  (value) => {
    expect(verdicts(row, value)).toEqual(REFUSED);
  },
);

test("help shows the form of a pair", () => {
  expect(helpOf(row)).toMatch(/Accepts: +key=value.*--x=KEY=VALUE.*--x=key=value/s);
});

test("commas in a variable get a warning, without a separator", async () => {
  expect(messagesOf(await resolveIn(tableOf({ x: row }), { env: { MY_X: "a=1,b=2" } }))).toContain(
    "not as more pairs",
  );
});

test.each([
  ['{"a":"x=y"}', "error", "MY_X=a=x=y"],
  ["Cookie: a=b", "ok", "MY_X=Cookie=a=b"],
])("the variable %s gets a corrected variable as its hint", async (MY_X, status, hint) => {
  const result = await resolveIn(tableOf({ x: row }), { env: { MY_X } });
  expect(result.status).toBe(status);
  expect(messagesOf(result)).toContain(hint);
});
