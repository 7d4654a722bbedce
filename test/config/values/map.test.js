import { expect, test } from "vitest";
import {
  ACCEPTED,
  codesOf,
  fails,
  fromArgs,
  fromText,
  fromVariable,
  gives,
  helpOf,
  passedOn,
  refusalOf,
  verdicts,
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

test.each(['{"a":"x=y"}', "{a:x=y}", '["a=b"]'])("a flag refuses the JSON %s", (text) => {
  expect(fromText(row, text)).toEqual(fails(expect.stringContaining("is JSON")));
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

test("a header with = in its value is an error that keeps every pair in its fix", () => {
  expect(fromText({ ...row, separator: "," }, "Cookie: a=1,X=2,Y=3").problems).toMatchObject([
    { severity: "error", code: "value-form", fix: "Cookie=a=1,X=2,Y=3" },
  ]);
});

test("pairs are passed on one by one", () => {
  expect(passedOn(row, ["--x=a=1", "--x=b=2"])).toEqual(["--x=a=1", "--x=b=2"]);
});

test.each(["a=b", { a: "b" }])("the schema and resolve accept the config value %j", (value) => {
  expect(verdicts(row, value)).toEqual(ACCEPTED);
});

test.each(["a", "=b", '{"a":"b=c"}', 1])(
  "resolve, and for a native value the schema, refuse %j",
  (value) => {
    expect(verdicts(row, value)).toEqual(refusalOf(value));
  },
);

test("help shows the form of a pair", () => {
  expect(helpOf(row)).toMatch(/Accepts: +key=value.*--x=KEY=VALUE.*--x=key=value/s);
});

test.each(["a=1,b=2", "a=x y, b=2", "a=1;b=2", "a=1 b=2"])(
  "the variable %s needs a separator",
  (text) => {
    expect(codesOf(fromVariable(row, text))).toEqual(["error value-form"]);
    expect(fromText(row, text)).toEqual(gives({ a: text.slice(2) }));
  },
);

test.each([
  ['{"a":"x=y,z","n":1}', { a: "x=y,z", n: "1" }],
  ["{}", {}],
  ["a=1,2", { a: "1,2" }],
  ["dn=cn=x,dc=y", { dn: "cn=x,dc=y" }],
])("the variable %s is the map %j", (text, value) => {
  expect(fromVariable(row, text)).toEqual(gives(value));
});
