import { spawn } from "node:child_process";
import { join } from "node:path";
import { getDefaultSearchPlaces } from "cosmiconfig";
import { formatDiagnostics, resolve } from "runparams";
import { describe, expect, onTestFinished, test } from "vitest";
import { folder } from "../support/folders.js";
import { CLI, run } from "../support/processes.js";
import { tableOf } from "../support/tables.js";

const rows = { retries: { type: "unsigned", default: 0 }, out: { type: "string" } };

function read(files, { at = ".", choices, env = () => ({}), ...options } = {}) {
  const root = folder({ [`${at}/`]: "", ...files });
  const table = tableOf(rows, choices && { files: choices });
  return resolve(table, { argv: [], env: env(root), cwd: join(root, at), ...options });
}

function contentOf(name) {
  if (name === "package.json") return '{ "my": { "retries": 3 } }';
  if (name === "package.yaml") return "my: { retries: 3 }";
  if (/\.m[jt]s$/.test(name)) return "export default { retries: 3 };";
  return /[jt]s$/.test(name) ? "module.exports = { retries: 3 };" : '{ "retries": 3 }';
}

const OWN_PLACES = ["my.config.jsonc", ".myrc.jsonc", "my.config.mts", ".myrc.cts", "package.yaml"];

test.each([...getDefaultSearchPlaces("my"), ...OWN_PLACES])("%s is found", async (name) => {
  const result = await read({ [name]: contentOf(name) });
  expect(result).toMatchObject({ config: { retries: 3 }, warnings: [] });
});

test.each(["my.config.jsonc", ".config/myrc", "package.yaml"])(
  "%s has lower priority than every name that 0.1.0 read",
  async (name) => {
    const files = { [name]: contentOf(name), "package.json": '{ "my": { "retries": 1 } }' };
    expect(await read(files)).toMatchObject({
      config: { retries: 1 },
      warnings: [{ code: "several-config-files" }],
    });
  },
);

test.each([
  ["my.config.toml", /\.toml format is not supported\n.*my\.config\.json/],
  [".myrc.ini", /\.ini format is not supported/],
  [".config/myrc.json5", /\.json5 format is not supported/],
  ["My.config.json", /case-sensitive\n.*my\.config\.json/],
])("%s is ignored with a warning", async (name, message) => {
  const { warnings } = await read({ [name]: "" });
  expect(warnings).toMatchObject([{ code: "unread-file" }]);
  expect(formatDiagnostics(warnings)).toMatch(message);
});

test.each(["my.config.json.bak", ".myrc.example", "my.config.d.ts", "my.config.ci.json"])(
  "%s is ignored without a warning",
  async (name) => {
    expect((await read({ [name]: "" })).warnings).toEqual([]);
  },
);

describe("in a monorepo", () => {
  const at = "packages/a";
  const files = { ".git/": "", ".myrc": "retries: 3", "packages/a/package.json": "{}" };

  test("a config at the root gets a warning, and its hint works", async () => {
    const { config, warnings } = await read(files, { at });
    expect([config.retries, warnings]).toMatchObject([0, [{ code: "unread-file" }]]);
    const [advised] = /\{ "extends".*?\}/.exec(warnings[0].hint);
    expect(await read({ ...files, "packages/a/my.config.json": advised }, { at })).toMatchObject({
      config: { retries: 3 },
      warnings: [],
    });
  });

  test('search: "repository" reads it, and the .env beside it', async () => {
    const choices = { search: "repository" };
    expect(await read({ ...files, ".env": "MY_OUT=a" }, { at, choices })).toMatchObject({
      config: { retries: 3, out: "a" },
      warnings: [],
    });
  });

  test('search: "repository" ends at the package where there is no .git', async () => {
    const { ".git/": _, ...loose } = files;
    const result = await read(loose, { at, choices: { search: "repository" } });
    expect(result).toMatchObject({ config: { retries: 0 }, warnings: [] });
  });
});

test("files.names come after the standard names", async () => {
  const choices = { names: [".nycrc"] };
  expect((await read({ ".nycrc": '{"retries": 3}' }, { choices })).config.retries).toBe(3);
  const both = { ".nycrc": '{"retries": 3}', ".myrc": "retries: 1" };
  expect((await read(both, { choices })).config.retries).toBe(1);
});

describe("the user's file", () => {
  const files = { "home/.config/my/config.yaml": "retries: 1\nout: user", "app/.myrc": "out: app" };
  const options = { at: "app", choices: { user: true } };

  test.each([
    ["HOME", "home"],
    ["XDG_CONFIG_HOME", "home/.config"],
  ])("is found by %s, below the project's", async (variable, path) => {
    const env = (root) => ({ [variable]: join(root, path) });
    expect((await read(files, { ...options, env })).config).toEqual({ retries: 1, out: "app" });
  });

  test.each([
    ["unless the table asks for it", { choices: undefined }],
    ["when config files are off", { configFile: false }],
  ])("is not read %s", async (_, change) => {
    const env = (root) => ({ HOME: join(root, "home") });
    expect((await read(files, { ...options, env, ...change })).config.retries).toBe(0);
  });
});

test.each([
  ["files.env", { choices: { env: [".env.local", ".env.absent", ".env"] } }],
  ["the envFile option", { envFile: [".env.local", ".env"] }],
])("%s lists .env files by priority", async (_, options) => {
  const files = { ".env.local": "MY_OUT=local", ".env": "MY_OUT=all\nMY_RETRIES=2" };
  expect(await read(files, options)).toMatchObject({
    config: { retries: 2, out: "local" },
    origins: { out: { overrode: [{ source: "env-file", text: "all" }] } },
  });
});

test.each([
  ["error", "error", ["error"]],
  ["warn", "ok", ["warning"]],
  ["ignore", "ok", []],
])("unknownKeys: %s", async (unknownKeys, status, severities) => {
  const result = await read({ ".myrc": "theirs: 1\nretries: 2" }, { choices: { unknownKeys } });
  const found = (result.diagnostics ?? result.warnings).map(({ severity }) => severity);
  expect([result.status, found]).toEqual([status, severities]);
});

describe("pipes", () => {
  const shell = (script, cwd) =>
    run("bash", ["-c", `runparams() { node "${CLI}" "$@"; }; ${script}`], { cwd });

  test("a .env that is a named pipe is read", async () => {
    const cwd = folder();
    run("mkfifo", [".env"], { cwd });
    const writer = spawn("sh", ["-c", "echo MY_RETRIES=3 > .env"], { cwd });
    onTestFinished(() => writer.kill());
    expect((await resolve(tableOf(rows), { argv: [], env: {}, cwd })).config.retries).toBe(3);
  });

  test.each([
    'echo "$C" | runparams $T --config-file /dev/stdin',
    'runparams $T --config-file <(echo "$C")',
    '(sleep 0.5; echo "$C") | runparams $T --config-file /dev/stdin',
  ])("every table gets the config of: %s", (line) => {
    const head = `T="--table boost-test --table ttb"; C='{"random": 7, "selectTestFunc": "a"}'`;
    const { stdout, stderr } = shell(`${head}; ${line}`);
    expect(stderr).toBe("");
    expect(JSON.stringify(JSON.parse(stdout))).toMatch(/"random":7.*"selectTestFunc":\[?"a"/);
  });

  test("a non-blocking stdin waits for a slow writer", () => {
    const cwd = folder({ "touch.cjs": "process.stdin;" });
    const reader = `node -r ./touch.cjs "${CLI}" --config-file /dev/stdin`;
    const { stdout } = shell(`(sleep 0.7; echo "random: 7") | ${reader}`, cwd);
    expect(JSON.parse(stdout).random).toBe(7);
  });
});
