// The example tables of the manual, on what the users of each tool have.

import { join } from "node:path";
import { resolveSync } from "runparams";
import { expect, test } from "vitest";
import ava from "../../docs/examples/tools/ava.js";
import c8 from "../../docs/examples/tools/c8.js";
import cucumber from "../../docs/examples/tools/cucumber.js";
import jasmine from "../../docs/examples/tools/jasmine.js";
import { folder } from "../support/folders.js";

const read = (table, argv, files = {}, options = {}) =>
  resolveSync(table, { argv, env: {}, cwd: folder(files), ...options });

test("c8 parses its flags, and passes the command through", () => {
  const argv = [
    "--check-coverage",
    "true",
    "--lines",
    "100",
    '--exclude="test/*.js"',
    "-x=a",
    "--100",
    "npm",
    "test",
    "--lines",
  ];
  expect(read(c8, argv)).toMatchObject({
    config: { "check-coverage": true, lines: 100, exclude: ["test/*.js", "a"], 100: true },
    rest: ["npm", "test", "--lines"],
    warnings: [],
  });
});

test("c8 reads the first of its files, which overrides package.json", () => {
  const { config, warnings } = read(c8, [], {
    ".c8rc.json": '{ "extends": "./base.json", "lines": 1, "watermarks": { "lines": [1, 2] } }',
    ".nycrc": '{ "lines": 2 }',
    "base.json": '{ "watermarks": { "lines": [3, 4], "branches": [5, 6] } }',
    "package.json": '{ "c8": { "lines": 3, "checkCoverage": true } }',
  });
  expect(config).toMatchObject({
    lines: 1,
    "check-coverage": true,
    watermarks: { lines: [1, 2], branches: [5, 6] },
  });
  expect(warnings).toMatchObject([{ code: "several-config-files" }]);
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

test("Jasmine keeps instances, and can leave other flags to plugins", () => {
  const files = { "own.cjs": "module.exports = { reporters: [new Map()], jsLoader: 'import' };" };
  expect(
    read(jasmine, ["--config=own.cjs", "--report=mine"], files, { unknown: "keep" }),
  ).toMatchObject({
    config: { reporters: [new Map()] },
    rest: ["--report=mine"],
    unknown: { jsLoader: "import" },
    warnings: [],
  });
});

// The differences from each tool that the manual lists.
test.each([
  [
    "c8 extends",
    c8,
    [],
    { ".c8rc": '{ "extends": "./a.json" }', "a.json": '{ "lines": 1 }' },
    { config: { lines: 1 } },
  ],
  [
    "c8 package.json",
    c8,
    [],
    { "package.json": '{ "c8": { "lines": 1 } }', "sub/package.json": "{}" },
    { config: { lines: 1 } },
  ],
  ["cucumber-js profile", cucumber, ["-p", "ci"], {}, { status: "error" }],
  ["Jasmine random", jasmine, ["--random=yes"], {}, { config: { env: { random: true } } }],
  [
    "Jasmine key",
    jasmine,
    [],
    { "sub/spec/support/jasmine.json": '{ "random": false }' },
    { diagnostics: [{ code: "wrong-source" }] },
  ],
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
