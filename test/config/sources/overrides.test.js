// The option `overrides` of `resolve`.

import { join } from "node:path";
import { defineTable, formatDiagnostics, resolve, resolveSync } from "runparams";
import { explain, toArgv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { findings } from "../../support/tables.js";

const table = defineTable({
  name: "my",
  envPrefix: "MY_",
  configParameter: "config",
  profileParameter: "profile",
  defaultCommand: "run",
  files: { expand: "all", commandSections: true },
  parameters: {
    config: { type: "path", negated: false },
    profile: { type: "string" },
    timeout: { type: "duration", default: "1m", nullable: true },
    title: { type: "string" },
    out: { type: "path" },
    ci: { type: "boolean", sources: ["env"] },
    tags: { type: "string", repeatable: true, merge: true },
    headers: { type: "map" },
    token: { type: "string", secret: true },
    servers: { type: "json", schema: { items: { properties: { port: { type: "integer" } } } } },
  },
  commands: {
    run: {},
    list: { parameters: { long: { type: "boolean" } } },
    init: { standalone: true, parameters: { force: { type: "boolean" } } },
  },
});
const read = (overrides, { argv = [], env = {}, ...files } = {}) =>
  resolveSync(table, { argv, env, cwd: folder(files), overrides });

test("they win over every source, and their origin has a key and no index", async () => {
  const options = {
    argv: ["--timeout=3s"],
    env: { MY_TIMEOUT: "2s" },
    overrides: { timeout: "4s" },
  };
  const result = await resolve(table, { ...options, cwd: folder({ ".myrc.yaml": "timeout: 1s" }) });
  expect(result.config.timeout).toBe(4000);
  expect(result.origins.timeout).toEqual({
    source: "argv",
    key: "timeout",
    text: "4s",
    overrode: ["argv", "env", "config-file"].map((source) => expect.objectContaining({ source })),
  });
  expect(explain(table, result)).toMatch(
    /^timeout +4000 +set by the program as timeout: 4s\n +overrides argument/m,
  );
});

test.each([
  ["sources is ignored", { ci: true }, { ci: true }],
  ["nothing is expanded", { title: `"\${A}" $B` }, { title: `"\${A}" $B` }],
  [
    "undefined is skipped",
    { timeout: undefined, nope: undefined, headers: { a: undefined, b: 1 } },
    { timeout: 1000, headers: { b: "1" } },
  ],
  [
    "null is a value where it is nullable",
    { timeout: null, title: null },
    { timeout: null, title: "file" },
  ],
  ["keys have the spellings of a file", { TIMEOUT: 5 }, { timeout: 5 }],
  ["the keys of other commands are ignored", { long: true, force: true }, { timeout: 1000 }],
  [
    "sections apply to their command",
    { timeout: 1, run: { timeout: 2 }, list: { timeout: 3 } },
    { timeout: 2 },
  ],
  ["they select the profile", { profile: "ci" }, { title: "profile" }],
  ["they select the config file", { config: "other.yaml" }, { title: "other" }],
  ["they turn the config file off", { config: false }, { timeout: 60_000 }],
])("%s", (_, overrides, config) => {
  const result = read(overrides, {
    env: { A: "a" },
    ".myrc.yaml": "timeout: 1s\ntitle: file\nprofiles: { ci: { title: profile } }",
    "other.yaml": "title: other",
  });
  expect(result).toMatchObject({ config, warnings: [] });
});

test("a path is relative to cwd, and a merged list has them last", () => {
  const cwd = folder();
  const result = resolveSync(table, {
    argv: ["--tags=a"],
    env: {},
    cwd,
    overrides: { out: "x", tags: ["b", "c"] },
  });
  expect(toArgv(table, result)).toEqual([
    "run",
    `--out=${join(cwd, "x")}`,
    "--tags=a",
    "--tags=b",
    "--tags=c",
  ]);
});

test("they reach a standalone command", () => {
  expect(read({ force: true, title: "a" }, { argv: ["init"] }).config).toEqual({ force: true });
});

test.each([
  [{ timout: 1 }, 'error: overrides: unknown key "timout"\n  Did you mean timeout?\n'],
  [{ timeout: "5 sec" }, 'error: overrides: timeout: "5 sec" is not a duration\n'],
  [
    { servers: [{ port: "x" }] },
    "error: overrides: servers[0].port: the value must be a whole number\n",
  ],
  [
    { extends: "./a.json" },
    'error: overrides: "extends" is not allowed in overrides\n  Move it to the top level of the config file.\n',
  ],
  [[1], "error: overrides must be an object of settings\n"],
])("%j is reported like a mistake in a file", (overrides, text) => {
  expect(formatDiagnostics(findings(read(overrides, { argv: ["run"] })))).toContain(text);
});

test("a secret among them is masked", () => {
  const result = read({ token: "hunter2", title: "u:hunter2" });
  expect(explain(table, result) + JSON.stringify(result.origins)).not.toContain("hunter2");
});
