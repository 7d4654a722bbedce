// The example tables of the manual, on what the users of each tool have.

import { join } from "node:path";
import { resolveSync } from "runparams";
import { expect, test } from "vitest";
import ava from "../../docs/examples/tools/ava.js";
import cucumber from "../../docs/examples/tools/cucumber.js";
import knex from "../../docs/examples/tools/knex.js";
import madge from "../../docs/examples/tools/madge.js";
import { folder } from "../support/folders.js";

const read = (table, argv, files = {}, options = {}) =>
  resolveSync(table, { argv, env: {}, cwd: folder(files), ...options });

test("knex finds the settings of its environment from another directory", () => {
  const files = {
    "app/knexfile.js":
      'module.exports = { test: { client: "pg", migrations: { directory: "db" } } };',
    "app/src/": "",
  };
  const { config } = read(knex, ["migrate:up", "--cwd=app/src"], files, {
    env: { NODE_ENV: "test" },
  });
  expect(config).toMatchObject({ client: "pg", "migrations.directory": join(config.cwd, "../db") });
});

test("madge merges the files of the project and of the home directory", () => {
  const HOME = folder({ ".madgerc": '{ "layout": "fdp", "rankdir": "TB" }' });
  const { config } = read(
    madge,
    ["a.js"],
    { ".madgerc": '{ "layout": "neato" }' },
    { env: { HOME } },
  );
  expect(config).toMatchObject({ layout: "neato", rankdir: "TB" });
});

const PROFILES = {
  default: { retry: 1 },
  a: `--retry 2 -f "html:my report.html" --world-parameters '{"db":{"a":1}}' a.feature`,
  b: { retry: 3, format: ["dots"], worldParameters: { db: { b: 2 } } },
};
const json = JSON.stringify(PROFILES);
const exported = Object.entries(PROFILES).map(
  ([name, value]) =>
    `export ${name === "default" ? name : `const ${name} =`} ${JSON.stringify(value)};`,
);

test.each([
  ["cucumber.json", json],
  ["cucumber.js", `module.exports = ${json};`],
  ["cucumber.mjs", exported.join("\n")],
  ["cucumber.mjs", `export default () => (${json});`],
])("cucumber-js finds its profiles in %s (%#)", (file, text) => {
  const configOf = (...argv) => read(cucumber, argv, { [file]: text }).config;
  expect(configOf().retry).toBe(1);
  expect(configOf("-p", "b", "-p", "a").retry).toBe(2);
  expect(configOf("-p", "a", "-p", "b", "-f", "json")).toMatchObject({
    retry: 3,
    format: ["html:my report.html", "dots", "json"],
    paths: ["a.feature"],
    worldParameters: { db: { a: 1, b: 2 } },
  });
});

test("a file with only a default profile is not unwrapped, and a moved key keeps its line", () => {
  expect(
    read(cucumber, [], { "cucumber.js": "module.exports = { default: { retry: 4 } };" }).config
      .retry,
  ).toBe(4);
  const { origins } = read(cucumber, ["-p", "ci"], {
    "cucumber.yaml": "default: {}\nci:\n  retry: 2",
  });
  expect(origins.retry).toMatchObject({ line: 3, profile: "ci" });
});

// The differences from each tool that the manual lists.
test.each([
  [
    "knex --knexfile",
    knex,
    ["migrate:up", "--client=pg", "--knexfile=missing.js"],
    {},
    { status: "error" },
  ],
  ["madge --exclude", madge, ["a", "-xb", "-xc"], {}, { config: { excludeRegExp: ["b", "c"] } }],
  [
    "madge package.json",
    madge,
    ["a"],
    { "package.json": '{ "madge": { "layout": "fdp" } }', "sub/package.json": "{}" },
    { config: { layout: "fdp" } },
  ],
  ["cucumber-js profile", cucumber, ["-p", "ci"], {}, { status: "error" }],
  [
    "AVA package.json",
    ava,
    [],
    { "package.json": '{ "ava": { "serial": true } }', "sub/package.json": "{}" },
    { config: { serial: true } },
  ],
  [
    "AVA subdirectory",
    ava,
    [],
    { "package.json": "{}", "sub/ava.config.cjs": "exports.timeout = 5;" },
    { config: { timeout: 5 } },
  ],
  ["AVA --config", ava, ["--config=missing.js"], {}, { status: "error" }],
  ["AVA run", ava, ["run"], {}, { config: { patterns: [] } }],
])("a listed difference holds: %s", (_, table, argv, files, result) => {
  const cwd = join(folder({ ".git/": "", "sub/": "", ...files }), "sub");
  expect(resolveSync(table, { argv, env: {}, cwd })).toMatchObject(result);
});
