import { defineTable, formatDiagnostics, resolve } from "runparams";
import { completion, jsonSchema, toArgv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";

const table = defineTable({
  name: "my",
  envPrefix: "MY_",
  version: "1.0",
  configParameter: "config",
  profileParameter: "profile",
  argumentsVariable: "MY_OPTIONS",
  parameters: {
    host: { type: "string", short: "H", required: true },
    port: { type: "long" },
    config: { type: "path" },
    profile: { type: "string" },
  },
  rules: (_config, { fail }) => fail("host", "the rule of the table ran"),
  commands: {
    deploy: {},
    init: {
      standalone: true,
      parameters: { force: { type: "boolean" }, profile: { type: "string", short: "H" } },
    },
    auth: {
      standalone: true,
      parameters: { user: { type: "string" } },
      commands: { login: {} },
    },
  },
});
const read = (line, { env = {}, options, ...files } = {}) =>
  resolve(table, { argv: line.split(" "), env, cwd: folder(files), ...options });

test("nothing that is wrong with the other commands' settings blocks a standalone command", async () => {
  const result = await read("init -H new", {
    env: { MY_PORT: "x", MY_CONFIG: "missing.json", MY_OPTIONS: "--port=1" },
    options: { configFile: "missing.json", profile: "missing" },
    ".myrc.json": "{",
    ".env": "MY_FORCE=yes",
  });
  expect(result).toMatchObject({
    command: "init",
    warnings: [],
    files: [expect.stringMatching(/\.env$/)],
  });
  expect(result.config).toEqual({ force: true, profile: "new" });
  expect(toArgv(table, result)).toEqual(["init", "--force=yes", "--profile=new"]);
});

test("the commands below it inherit from it alone", async () => {
  expect((await read("auth --user=a login", { ".myrc.json": "{" })).config).toEqual({ user: "a" });
});

test.each(["init --host=a", "--host=a init", "--host a auth login"])(
  "`%s` is an error, not a lost flag",
  async (line) => {
    const { diagnostics } = await read(line);
    expect(formatDiagnostics(diagnostics)).toMatch(
      /^error: --host is not a flag of (init|auth)\n.*\n.*\n {2}Remove it\.\n$/,
    );
  },
);

test("its parameters are not keys of the config file", async () => {
  const { diagnostics } = await read("deploy --host=a", { ".myrc.yaml": "force: true" });
  expect(diagnostics).toMatchObject([{ code: "unknown-key" }]);
  expect(JSON.stringify(jsonSchema(table))).not.toContain("force");
  expect((await read("init --help=force")).text).not.toContain("Config key");
});

test("help and completion have only its own flags", async () => {
  const { text } = await read("--help init");
  expect(text).toContain("--force");
  expect(text).not.toMatch(/--host|my\.config|MY_OPTIONS/);
  expect((await read("--version init")).text).toBe("my 1.0\n");
  expect(completion(table, "bash").match(/^.*--force.*$/m)[0]).not.toContain("--host");
});

test("a parameter that only a config file can set makes it invalid", () => {
  const parameters = { a: { type: "long", sources: ["config-file"] } };
  expect(() =>
    defineTable({ name: "my", commands: { init: { standalone: true, parameters } } }),
  ).toThrow("table.commands.init.parameters.a can only be set in a config file");
});
