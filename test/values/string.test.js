import { parse, resolve } from "runparams";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { resolveIn, tableOf } from "../support/tables.js";
import { ACCEPTED, fails, fromText, fromYaml, gives, helpOf, verdicts } from "./read.js";

test.each([" a=b\n", ""])("the string %j is kept as it is", (text) => {
  expect(fromText({ type: "string" }, text).value).toBe(text);
});

test("a path is made absolute, and must not be empty", () => {
  expect(fromYaml({ type: "path" }, "a/../b").value).toMatch(/^\/.*runparams-\w+\/b$/);
  expect(fromText({ type: "path" }, "")).toEqual(fails("the path is empty"));
  expect(verdicts({ type: "path" }, "ab")).toEqual(ACCEPTED);
  expect(verdicts({ type: "path" }, "").schema).toBe(false);
});

test.each(["string", "path"])("a number in a config file is not a %s", (type) => {
  expect(fromYaml({ type }, "1.10")).toEqual(fails("a number is not allowed here"));
});

test.each(["string", "path", "filters"])(
  "stray quotes around a value of the type %s get a warning",
  (type) => {
    expect(
      parse(tableOf({ x: { type } }), { argv: [], env: { MY_X: '"a"' } }).warnings,
    ).toMatchObject([{ code: "stray-quotes" }]);
  },
);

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
  ["$HOME/x", "not expanded"],
  ["https://example.test/a", "is not a local file"],
])("the path %s gets a warning", (text, cause) => {
  expect(fromYaml({ type: "path" }, text).problems).toMatchObject([
    { severity: "warning", message: expect.stringContaining(cause) },
  ]);
});

test("a list in a config file is not split again, and JSON in a variable gets a hint", async () => {
  const row = { type: "string", separator: "," };
  expect(fromYaml(row, '["src/*.{js,ts}"]')).toEqual(gives(["src/*.{js,ts}"]));
  const { warnings } = await resolveIn(tableOf({ x: row }), { env: { MY_X: '["a","b"]' } });
  expect(warnings).toMatchObject([{ hint: "Try: MY_X=a,b" }]);
});
