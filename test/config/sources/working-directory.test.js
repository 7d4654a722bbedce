// The `cwdParameter`.

import { join } from "node:path";
import { parse, resolve, resolveSync } from "runparams";
import { jsonSchema, toArgv, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { findings, tableOf } from "../../support/tables.js";

const cwd = { type: "path", short: "C" };
const rows = {
  cwd,
  config: { type: "path" },
  input: { type: "path" },
  out: { type: "path", default: "dist" },
  name: { type: "string" },
  mode: { type: "string" },
};
const table = tableOf(rows, { cwdParameter: "cwd", configParameter: "config" });
const FILES = {
  ".myrc": "name: outer",
  ".env": "MY_MODE=outer",
  "app/package.json": "{}",
  "app/.myrc": "name: inner",
  "app/.env": "MY_MODE=inner",
  "app/other.yaml": "name: other",
};

test.each([
  { argv: ["--input=a", "-C", "app"] },
  { argv: ["-C", "nowhere", "--cwd=app"], env: { MY_INPUT: "a", MY_CWD: "nowhere" } },
  { argv: ["--input=a"], env: { MY_CWD: "app" } },
  { argv: ["--cwd=nowhere"], overrides: { cwd: "app", input: "a" } },
])("with %j, the files and the other paths are those of that directory", (options) => {
  const [root, before] = [folder(FILES), process.cwd()];
  const result = resolveSync(table, { env: {}, cwd: root, ...options });
  const at = (name) => join(root, "app", name);
  expect(result.config).toEqual({
    cwd: at(""),
    input: at("a"),
    out: at("dist"),
    name: "inner",
    mode: "inner",
  });
  expect(process.cwd()).toBe(before);
  const child = { env: {}, cwd: root };
  expect(resolveSync(table, { ...child, argv: toArgv(table, result) }).config).toEqual(
    result.config,
  );
  expect(resolveSync(table, { ...child, argv: [], env: toEnv(table, result) }).config).toEqual(
    result.config,
  );
});

test("a named config file is relative to it", async () => {
  const argv = ["--config=other.yaml", "-Capp"];
  expect((await resolve(table, { argv, env: {}, cwd: folder(FILES) })).config.name).toBe("other");
});

test("its default applies too, and so does a standalone command's flag", () => {
  const commands = { run: {}, init: { standalone: true, parameters: { cwd, out: rows.out } } };
  const other = tableOf(
    { ...rows, cwd: { ...cwd, default: "app" } },
    { cwdParameter: "cwd", commands },
  );
  const root = folder(FILES);
  const configOf = (...argv) => resolveSync(other, { argv, env: {}, cwd: root }).config;
  expect(configOf("run")).toMatchObject({ cwd: join(root, "app"), name: "inner" });
  expect(configOf("init", "-C", "app").out).toBe(join(root, "app/dist"));
});

test("parse applies it if it has a directory to start from", () => {
  const [argv, root] = [["-Capp", "--input=a"], folder()];
  expect(parse(table, { argv, cwd: root }).config.input).toBe(join(root, "app/a"));
  expect(parse(table, { argv }).config).toMatchObject({ cwd: "app", input: "a" });
});

test.each([
  [["--cwd=nowhere"], {}, "missing-file", "argv"],
  [["--cwd=file"], { file: "" }, "missing-file", "argv"],
  [[], { ".env": "MY_CWD=app" }, "wrong-source", "env-file"],
  [[], { ".myrc": "cwd: app" }, "wrong-source", "config-file"],
  [[], { ".myrc": "profiles: { p: --cwd=app }" }, "wrong-source", "config-file"],
])("%j with the files %j is the error %s", (argv, files, code, source) => {
  const profile = files[".myrc"]?.includes("profiles") ? "p" : undefined;
  const result = resolveSync(table, {
    argv,
    env: {},
    profile,
    cwd: folder({ "app/": "", ...files }),
  });
  expect(findings(result)).toMatchObject([
    { severity: "error", code, parameter: "cwd", origin: { source } },
  ]);
});

test("the schema of the config file does not offer it", () => {
  expect(Object.keys(jsonSchema(table).properties)).not.toContain("cwd");
});

test.each([{}, { cwd: { type: "long" } }, { cwd: { ...cwd, repeatable: true } }])(
  "the parameters %j make the table invalid",
  (parameters) => {
    expect(() => tableOf(parameters, { cwdParameter: "cwd" })).toThrow(/cwdParameter/);
  },
);
