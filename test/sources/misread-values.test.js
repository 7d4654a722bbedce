// Input that could be misread in silence, or rejected although it is right.

import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { formatDiagnostics, parse, resolve } from "runparams";
import { toArgv, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../support/folders.js";
import { cli } from "../support/processes.js";
import { findings, tableOf } from "../support/tables.js";

const rows = {
  force: { type: "boolean", conflicts: ["list", "wait"] },
  list: { type: "string", separator: "," },
  map: { type: "map" },
  data: { type: "json" },
  out: { type: "path" },
  wait: { type: "duration", negated: 0 },
  reporter: { type: "string", short: "R" },
  profile: { type: "string" },
  plugin: { type: z.any() },
  ui: { parameters: { color: { type: "string" } } },
};
const table = tableOf(rows, { profileParameter: "profile" });
const read = ({ argv = [], env = {}, ...files }, own = table) =>
  resolve(own, { argv, env, cwd: folder(files) });
const said = (result) => formatDiagnostics(findings(result));

test.each([
  [{ ".myrc.json": '{ "list": ["src/*.{js,ts}"] }' }, { list: ["src/*.{js,ts}"] }],
  [
    { ".myrc.yaml": "map: { 3.10: a, 3.1: b, 007: c }" },
    { map: { "3.10": "a", 3.1: "b", "007": "c" } },
  ],
  [
    { ".myrc.yaml": "profiles:\n  3.10:\n    reporter: a", argv: ["--profile=3.10"] },
    { reporter: "a" },
  ],
  [{ ".myrc.yaml": "list: #none yet\nui: #for later\n" }, { list: [] }],
  [
    { ".myrc.json": '{ "data": { "a": 9007199254740992, "b": "9007199254740997" } }' },
    { data: { a: 2 ** 53 } },
  ],
  [{ argv: ["--out=-"] }, { out: "-" }],
  [{ argv: ["--out=file:///srv/a%20b"] }, { out: "/srv/a b" }],
  [
    { argv: ["--force", "--no-wait"], ".myrc.json": '{ "list": [] }' },
    { force: true, wait: 0 },
  ],
  [
    { ".myrc.cjs": "const a = { n: 1 }; a.self = a; module.exports = { plugin: a };" },
    { plugin: { n: 1 } },
  ],
])("%j is read as intended", async (input, config) => {
  expect(await read(input)).toMatchObject({ config, warnings: [] });
});

test.each([
  [{ argv: ["--force="] }, "error", "is empty"],
  [{ env: { MY_FORCE: " " } }, "error", "is empty"],
  [{ ".myrc.json": '{ "force": "" }' }, "error", "is empty"],
  [{ ".myrc.json": '{ "data": { "id": 9007199254740993 } }' }, "error", "too many digits"],
  [{ ".myrc.yaml": "plugin: [-9007199254740993]" }, "error", "too many digits"],
  [{ argv: ["--data=9007199254740993"] }, "error", "too many digits"],
  [{ ".myrc.yaml": "ui.color: #ff0000" }, "error", "'#ff0000'"],
  [{ ".myrc.yaml": "reporter: #1 fan" }, "error", "'#1 fan'"],
  [
    { ".myrc.cjs": "const a = {}; a.self = a; module.exports = { data: a };" },
    "error",
    "data: the value is not plain",
  ],
  [{ env: { MY_LIST: '["a","b"]' } }, "ok", "Try: MY_LIST=a,b"],
  [{ env: { MY_MAP: "a=1,b=2" } }, "ok", "not as more pairs"],
  [{ ".myrc.json": '{ "out": "$HOME/x" }' }, "ok", "not expanded"],
  [{ argv: ["--out=https://example.test/a"] }, "ok", "is not a local file"],
])("%j gets a message", async (input, status, text) => {
  const result = await read(input);
  expect([result.status, said(result)]).toEqual([status, expect.stringContaining(text)]);
});

test("a hint does not join separate numbers", () => {
  const hints = ["1 5s", "1 h 30 min"].map((text) =>
    said(parse(table, { argv: [`--wait=${text}`] })),
  );
  expect(hints.map((text) => /Try: (.*)/.exec(text)?.[1])).toEqual([undefined, "--wait=1h30m"]);
});

test("toArgv needs no profile, and does not split an item", async () => {
  const result = await read({
    ".myrc.yaml": "profiles: { ci: { reporter: a } }",
    argv: ["--profile=ci"],
  });
  expect([toArgv(table, result), toEnv(table, result)]).toEqual([
    ["--reporter=a"],
    { MY_REPORTER: "a" },
  ]);
  const whole = await read({ ".myrc.yaml": "list: ['a,b']" });
  expect(() => toArgv(table, whole)).toThrow("only be set in a config file");
});

test("help names only the sources that are read", async () => {
  const argv = ["--help"];
  expect(parse(table, { argv }).text).not.toMatch(/\.env|config file/);
  expect((await read({ argv }, tableOf(rows, { files: { env: [] } }))).text).toMatch(
    /are\s+also\s+read\.\s+Settings/,
  );
});

test("the table's own short flag is not passed through", () => {
  expect(said(parse(table, { argv: ["-R=dot"], unknown: "keep" }))).toContain(
    "Try: --reporter=dot",
  );
  expect(parse(table, { argv: ["-x=dot"], unknown: "keep" }).rest).toEqual(["-x=dot"]);
});

test.each([
  [{ "my.config.mjs": "const config = { force: true };" }, "the module exports nothing"],
  [{ "my.config.cjs": "const config = { force: true };" }, "the module exports nothing"],
  [{ "my.config.cjs": 'module.exports = { default: "x" };' }, 'unknown key "default"'],
])("%j is rejected with its cause", async (input, text) => {
  expect(said(await read(input))).toContain(text);
});

test("a parameter named extends keeps its key only in its own command", async () => {
  const own = tableOf(rows, {
    commands: { a: { parameters: { extends: { type: "string" } } }, b: {} },
  });
  const files = { ".myrc.yaml": "extends: ./base.yaml", "base.yaml": "reporter: base" };
  const [a, b] = await Promise.all(["a", "b"].map((word) => read({ ...files, argv: [word] }, own)));
  expect([a.config.extends, a.config.reporter, b.config.reporter]).toEqual([
    "./base.yaml",
    undefined,
    "base",
  ]);
});

test("the default of a configParameter may be in the home directory", async () => {
  const own = tableOf(
    { ...rows, config: { type: "string", default: "~/c.yaml" } },
    { configParameter: "config" },
  );
  expect(
    (await read({ env: { HOME: folder({ "c.yaml": "reporter: a" }) } }, own)).config.reporter,
  ).toBe("a");
});

test("extends in a symbolic link is relative to the real file", async () => {
  const cwd = folder({
    "real/c.json": '{ "extends": "./base.json" }',
    "real/base.json": '{ "reporter": "a" }',
  });
  symlinkSync("real/c.json", join(cwd, ".myrc.json"));
  expect((await resolve(table, { argv: [], env: {}, cwd })).config.reporter).toBe("a");
});

test.each([
  ["MY_REPORTER=a", ["unread-file"]],
  ["OTHER=a", []],
])("a .env with %s above a package gets the warnings %j", async (text, codes) => {
  const cwd = join(folder({ ".git/": "", ".env": text, "app/package.json": "{}" }), "app");
  expect(
    (await resolve(table, { argv: [], env: {}, cwd })).warnings.map(({ code }) => code),
  ).toEqual(codes);
});

test("an ES module in a package without a type causes no Node warning", () => {
  const cwd = folder({
    "package.json": "{}",
    "boost-test.config.js": "export default { random: 7 };",
  });
  expect(cli(["--print=argv"], { cwd })).toEqual({ code: 0, stdout: "--random=7\n", stderr: "" });
});
