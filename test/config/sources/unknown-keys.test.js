import { expect, test } from "vitest";
import { messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const parameters = {
  grep: { type: "string" },
  thresholds: { parameters: { break: { type: "number" }, high: { type: "number" } } },
};
const read = (files, options) => resolveIn(tableOf(parameters, { files: options }), files);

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

test.each([
  ["error", "error", ["error"]],
  ["warn", "ok", ["warning"]],
  ["ignore", "ok", []],
])("unknownKeys: %s", async (unknownKeys, status, severities) => {
  const result = await read({ ".myrc": "theirs: 1\ngrep: a" }, { unknownKeys });
  const found = (result.diagnostics ?? result.warnings).map(({ severity }) => severity);
  expect({ status: result.status, found }).toEqual({ status, found: severities });
});
