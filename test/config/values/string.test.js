import { resolve } from "runparams";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { resolveIn, tableOf } from "../../support/tables.js";
import {
  ACCEPTED,
  codesOf,
  fails,
  fromText,
  fromVariable,
  fromYaml,
  gives,
  helpOf,
  verdicts,
} from "./read.js";

test.each([" a=b\n", ""])("the string %j is kept as it is", (text) => {
  expect(fromText({ type: "string" }, text).value).toBe(text);
});

test("a path is made absolute, and must not be empty", () => {
  expect(fromYaml({ type: "path" }, "a/../b").value).toMatch(/^\/.*runparams-\w+\/b$/);
  expect(fromText({ type: "path" }, "")).toEqual(fails("the path is empty"));
  expect(verdicts({ type: "path" }, "ab")).toEqual(ACCEPTED);
  expect(verdicts({ type: "path" }, "").resolve).toBe(false);
});

test.each(["string", "path"])("a number in a config file is not a %s", (type) => {
  expect(fromYaml({ type }, "1.10")).toEqual(fails("a number is not allowed here"));
});

test.each([
  ["string", "gnu", []],
  ["path", "gnu", ["error stray-quotes"]],
  ["string", "boost", ["warning stray-quotes"]],
  ["filters", "boost", ["warning stray-quotes"]],
])("quotes around a %s in the %s syntax give %j", (type, syntax, codes) => {
  expect(codesOf(fromVariable({ type }, '"a"', { syntax }))).toEqual(codes);
});

test.each([
  [{ type: "string" }, " a ", " a "],
  [{ type: "path" }, "a ", "a"],
  [{ type: "enum", values: ["a"] }, " a\r", "a"],
  [{ type: "enum", values: [" ", "a"] }, " ", " "],
  [{ type: "duration" }, " 2s ", 2000],
  [{ type: "number" }, "1.5 ", 1.5],
])("for %j, the variable %j is %j", (row, text, value) => {
  expect(fromVariable(row, text)).toEqual(gives(value));
});

test.each([true, false, "sink"])("a string can declare file: %j", (file) => {
  expect(fromText({ type: "string", file }, "a")).toEqual(gives("a"));
});

test.each([
  ["string", /any text.*--x=TEXT/s],
  ["path", /the path of a file or directory.*--x=PATH/s],
])("help describes a %s", (type, text) => {
  expect(helpOf({ type })).toMatch(text);
});

test("in a list of paths, a leading ! stays in front", async () => {
  const cwd = folder({
    ".myrc.json": '{ "files": ["!src/*.js", "./!a", "!(a|b)", "!"], "out": "!b" }',
  });
  const { config } = await resolve(
    tableOf({ files: { type: "path", repeatable: true }, out: { type: "path" } }),
    { argv: [], env: {}, cwd },
  );
  expect(config).toMatchObject({
    files: [`!${cwd}/src/*.js`, `${cwd}/!a`, `${cwd}/!(a|b)`, `${cwd}/!`],
    out: `${cwd}/!b`,
  });
});

test.each([
  ["-", "-"],
  ["file:///srv/a%20b", "/srv/a b"],
])("the path %s is %s", async (text, x) => {
  expect(
    await resolveIn(tableOf({ x: { type: "path" } }), { argv: [`--x=${text}`] }),
  ).toMatchObject({ config: { x }, warnings: [] });
});

test.each([
  "$HOME/x",
  "$HOME",
  `a/\${HOME}`,
  "%TEMP%/x",
  "~user/x",
  "https://example.test/a",
  "file://host/a",
])("the path %s is an error", (text) => {
  expect(codesOf(fromText({ type: "path" }, text))).toEqual(["error value-form"]);
});

test.each(["$id.tsx", "$lib/a", "~backup", "./$HOME", "C://a"])("%s is a path", (text) => {
  expect(fromText({ type: "path" }, text)).toEqual(gives(text));
});

test.each([
  [{ type: "string", separator: "," }, '["a,b", ""]', ["a,b", ""]],
  [{ type: "string", repeatable: true, default: ["a"] }, " []", []],
  [{ type: "duration", variadic: true }, '[5, "1s"]', [5, 1000]],
  [{ type: "json", repeatable: true }, '[{"a":1},[2]]', [{ a: 1 }, [2]]],
  [{ type: "string", repeatable: true }, "[abc]", ["[abc]"]],
  [{ type: "string" }, '["a"]', '["a"]'],
])("for %j, a variable that holds %s is %j", (row, text, value) => {
  expect(fromVariable(row, text)).toEqual(gives(value));
});

test("an invalid item of a variable's JSON array is named", () => {
  expect(fromVariable({ type: "long", repeatable: true }, '[1, "x"]').problems).toMatchObject([
    { code: "invalid-value", message: expect.stringMatching(/^\[1\]: "x"/) },
  ]);
});

test("a flag's JSON array is one item, or an error if a separator would cut it", () => {
  expect(fromText({ type: "string", repeatable: true }, "[1,2]")).toEqual(gives(["[1,2]"]));
  expect(codesOf(fromText({ type: "string", separator: "," }, "[1,2]"))).toEqual([
    "error value-form",
  ]);
});
