// Settings that would be lost or changed without a message.

import { formatDiagnostics, parse, resolve } from "runparams";
import { explain, toArgv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { findings, tableOf } from "../support/tables.js";

const parameters = {
  grep: { type: "string" },
  files: { type: "path", repeatable: true },
  out: { type: "path" },
  map: { type: "map" },
  pairs: { type: "map", separator: "," },
  thresholds: { parameters: { break: { type: "number" }, high: { type: "number" } } },
};
const read = (files, options = {}, env = {}) =>
  resolve(tableOf(parameters, { files: options }), { argv: [], env, cwd: folder(files) });
const messagesOf = (result) => formatDiagnostics(findings(result));

test.each([
  ['"a" or "b"', '"a" or "b"'],
  ["'a' 'b'", "'a' 'b'"],
  ['"a b"', "a b"],
  [`"it's"`, "it's"],
  ["'it's'", "it's"],
  ['"a \\"b\\""', 'a \\"b\\"'],
  ['""a""', '"a"'],
])("the yargs syntax reads %s as %s, and writes it back", (typed, grep) => {
  const table = tableOf(parameters, { syntax: "yargs" });
  const result = parse(table, { argv: ["--grep", typed], env: {} });
  expect(result.config.grep).toBe(grep);
  expect(parse(table, { argv: toArgv(table, result), env: {} }).config.grep).toBe(grep);
});

test.each([
  [".myrc.yaml", "thresholds: { brake: 60 }", "Did you mean thresholds.break?"],
  [".myrc.yaml", "thresholds.hihg: 60", "Did you mean thresholds.high?"],
  [".myrc.yaml", "threshold: { break: 60 }", "Did you mean thresholds?"],
  ["my.config.mjs", "export const config = { grep: 'a' };", 'the export "config" are not read'],
  ["my.config.mjs", "export const ours = { grep: 'a' };", 'the export "ours" are not read'],
  ["my.config.cjs", "exports.config = { grep: 'a' };", 'the export "config" are not read'],
])("%s with %s gets a warning where unknown keys are allowed", async (name, text, message) => {
  for (const unknownKeys of ["keep", "ignore"])
    expect(messagesOf(await read({ [name]: text }, { unknownKeys }))).toContain(message);
});

test.each([
  [".myrc.yaml", "jest: { grep: a }\ngrap: 1\nthresholds: { myPlugin: 1 }"],
  ["my.config.mjs", "export default { config: { grep: 'a' } };"],
  ["my.config.mjs", "export const grep = 'a', plugin = { grep: 'b' };"],
  ["my.config.cjs", "if (process.env.NEVER) module.exports = { grep: 'a' };"],
])("%s with %s gets no warning", async (name, text) => {
  expect((await read({ [name]: text }, { unknownKeys: "keep" })).warnings).toEqual([]);
});

test.each(["module.export = { grep: 'a' };", "exports = { grep: 'a' };"])(
  "%s gets a warning",
  async (text) => {
    expect(messagesOf(await read({ "my.config.cjs": text }))).toContain(
      "the module exports nothing",
    );
  },
);

test("in a list of paths, a leading ! stays in front", async () => {
  const cwd = folder({
    ".myrc.json": '{ "files": ["!src/*.js", "./!a", "!(a|b)", "!"], "out": "!b" }',
  });
  const { config } = await resolve(tableOf(parameters), { argv: [], env: {}, cwd });
  expect(config).toMatchObject({
    files: [`!${cwd}/src/*.js`, `${cwd}/!a`, `${cwd}/!(a|b)`, `${cwd}/!`],
    out: `${cwd}/!b`,
  });
});

test.each([
  ["A=1\nA=2", true],
  ["A=1\nA=2\nA=2", true],
  ["B=1\nB=2\nA=\u0024{B}", true],
  ["A=1\nA=1", false],
  ["A=1\nA=\u0024{A}2", false],
])("a reference to A after %j gets a warning: %s", async (lines, warns) => {
  const result = await read({ ".env": `${lines}\nMY_GREP=\${A}` }, { expand: true });
  expect(result.warnings.map(({ code }) => code)).toEqual(warns ? ["repeated-key"] : []);
});

test.each([
  [{ MY_MAP: '{"a":"x=y"}' }, "error", "MY_MAP=a=x=y"],
  [{ MY_MAP: "{a:x=y}" }, "error", "is JSON"],
  [{ MY_MAP: '["a=b"]' }, "error", "is JSON"],
  [{ MY_PAIRS: '{"a":"x=y","b":"z=w"}' }, "error", "is JSON"],
  [{ MY_MAP: "Cookie: a=b" }, "ok", "MY_MAP=Cookie=a=b"],
])("%j is not split silently", async (env, status, message) => {
  const result = await read({}, {}, env);
  expect([result.status, messagesOf(result)]).toEqual([status, expect.stringContaining(message)]);
});

test.each([
  [{ type: "json" }, '{"a":["hunter22"]}'],
  [{ type: "any" }, '{"a":"hunter22"}'],
  [{ type: "map", separator: "," }, "a=hunter22,b=other"],
])("a part of the secret %j is masked in other values", (spec, text) => {
  const table = tableOf({ ...parameters, key: { ...spec, secret: true } });
  const result = parse(table, { argv: ["--grep=my-hunter22-x"], env: { MY_KEY: text } });
  expect([result.origins.grep.text, explain(table, result).includes("hunter22")]).toEqual([
    "my-***-x",
    false,
  ]);
});

test("secrets that overlap are both masked", () => {
  const table = tableOf({ ...parameters, key: { type: "string", repeatable: true, secret: true } });
  const { origins } = parse(table, {
    argv: ["--key=abcdef", "--key=efghij", "--grep=<abcdefghij>"],
    env: {},
  });
  expect(origins.grep.text).toBe("<***>");
});

test("concurrent calls on config modules share one listener", async () => {
  const before = process.listenerCount("beforeExit");
  const source =
    "export default async () => ({ grep: String(process.listenerCount('beforeExit')) });";
  const results = await Promise.all(
    Array.from({ length: 20 }, () => read({ "my.config.mjs": source })),
  );
  expect(Math.max(...results.map(({ config }) => Number(config.grep)))).toBeLessThanOrEqual(
    before + 1,
  );
  expect(process.listenerCount("beforeExit")).toBe(before);
});
