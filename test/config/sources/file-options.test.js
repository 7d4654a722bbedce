// `files.search: "cwd"`, `files.functionArgument` and `result.files`.

import { join } from "node:path";
import { formatDiagnostics, parse, resolve, resolveSync } from "runparams";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { tableOf } from "../../support/tables.js";

const parameters = { name: { type: "string" }, seen: { type: "json" } };

test('search: "cwd" does not look in parent directories', async () => {
  const root = folder({
    "package.json": '{ "my": { "name": "a" } }',
    ".env": "MY_SEEN=1",
    "sub/": "",
  });
  const read = (cwd) =>
    resolve(tableOf(parameters, { files: { search: "cwd" } }), { argv: [], env: {}, cwd });
  expect((await read(root)).config).toEqual({ name: "a", seen: 1 });
  expect(await read(join(root, "sub"))).toMatchObject({ config: {}, files: [] });
});

test.each([
  ["my.config.mjs", "export default async (seen) => ({ seen });", resolve],
  ["my.config.cjs", "module.exports = (seen) => ({ seen });", resolveSync],
])("the function in %s gets the table's argument", async (name, text, read) => {
  const cwd = folder({ [name]: text, ".env": "A=file\nB=file" });
  const functionArgument = ({ env, ...context }) => ({ ...context, a: env.A, b: env.B });
  const table = tableOf(parameters, {
    files: { functionArgument },
    commands: { cache: { commands: { clear: {} } } },
  });
  const { config } = await read(table, { argv: ["cache", "clear"], env: { A: "env" }, cwd });
  expect(config.seen).toEqual({
    cwd,
    file: join(cwd, name),
    command: "cache clear",
    a: "env",
    b: "file",
  });
});

test("without functionArgument the function gets no argument", async () => {
  const cwd = folder({ "my.config.mjs": "export default (...seen) => ({ seen });" });
  expect((await resolve(tableOf(parameters), { argv: [], env: {}, cwd })).config.seen).toEqual([]);
});

test("an error in the function names the file", async () => {
  const cwd = folder({ "my.config.mjs": "export default ({ a }) => ({ name: a.b });" });
  const table = tableOf(parameters, { files: { functionArgument: () => ({}) } });
  const { diagnostics } = await resolve(table, { argv: [], env: {}, cwd });
  expect(formatDiagnostics(diagnostics)).toMatch(/my\.config\.mjs.*reading 'b'/);
});

test.each([
  [{ functionArgument: {} }, /files\.functionArgument .*function/],
  [{ search: "here" }, /files\.search .*cwd/],
  [{ expand: "config" }, /files\.expand .*all/],
])("files: %j is an invalid table", (files, message) => {
  expect(() => tableOf(parameters, { files })).toThrow(message);
});

test("result.files lists the files that were read, highest priority first", async () => {
  const cwd = folder({
    ".env": "",
    ".myrc.json": '{ "extends": ["./a.json", "./b.json"] }',
    "a.json": "{}",
    "b.json": "{}",
  });
  const { files } = await resolve(tableOf(parameters), { argv: [], env: {}, cwd });
  expect(files).toEqual([".env", ".myrc.json", "b.json", "a.json"].map((name) => join(cwd, name)));
  expect(parse(tableOf(parameters), { argv: [] })).not.toHaveProperty("files");
});
