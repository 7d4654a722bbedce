// The `sources` field of a parameter.

import { Ajv } from "ajv";
import { defineTable, formatDiagnostics, parse, resolve } from "runparams";
import { completion, jsonSchema, markdown, toArgv, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { findings, tableOf } from "../../support/tables.js";

const table = tableOf(
  {
    showConfig: { type: "boolean", sources: ["argv"] },
    home: { type: "string", sources: ["env"], secret: true },
    limits: {
      sources: ["config-file"],
      parameters: {
        lines: { type: "number", help: "Lowest line coverage" },
        depth: { type: "long", sources: ["argv", "config-file"] },
      },
    },
    shared: { type: "string", sources: ["env", "config-file"] },
  },
  { argumentsVariable: "MY_OPTIONS" },
);

const read = ({ argv = [], env = {}, ...files }, options) =>
  resolve(table, { argv, env, cwd: folder(files), ...options });

test("each parameter is read from the sources that it allows", async () => {
  const result = await read({
    argv: ["--show-config", "--limits.depth=2"],
    env: { MY_SHARED: "env" },
    ".env": "MY_HOME=h",
    ".myrc.json": '{ "limits": { "lines": 80 }, "shared": "file" }',
  });
  expect(result).toMatchObject({
    config: { showConfig: true, home: "h", limits: { lines: 80, depth: 2 }, shared: "env" },
    warnings: [],
  });
});

test.each([
  [{ argv: ["--limits.lines=1"] }, "error", "Set it with the key limits.lines in a config file."],
  [{ argv: ["--limits.lines", "1"] }, "error", "limits.lines cannot be set on the command line"],
  [
    { argv: ["--shared=1"] },
    "error",
    "variable MY_SHARED or with the key shared in a config file.",
  ],
  [{ ".myrc.yaml": "show-config: true" }, "error", "Set it with the flag --show-config."],
  [{ ".myrc.yaml": "home: hunter22" }, "error", "home cannot be set in a config file"],
  [{ argv: ["--home", "hunter22"] }, "error", "Set it with the environment variable MY_HOME."],
  [{ env: { MY_SHOW_CONFIG: "1" } }, "ok", "ignored because showConfig cannot be set in the env"],
  [{ ".env": "MY_LIMITS_LINES=1" }, "ok", "limits.lines cannot be set in the environment"],
  [{ env: { MY_OPTIONS: "--show-config" } }, "ok", "showConfig cannot be set in the environment"],
])("%j is reported with the place where it belongs", async (input, status, message) => {
  const result = await read(input);
  expect(result.status).toBe(status);
  expect(findings(result).map(({ code }) => code)).toEqual(["wrong-source"]);
  expect(formatDiagnostics(findings(result))).toContain(message);
  expect(JSON.stringify(result)).not.toContain("hunter22");
  if (status === "ok") expect(result.config).toEqual({ limits: {} });
});

test("a parameter without a flag does not make a prefix ambiguous, and is not suggested", () => {
  expect(parse(table, { argv: ["--sh"] }).config.showConfig).toBe(true);
  expect(formatDiagnostics(parse(table, { argv: ["--sharde"] }).diagnostics)).not.toContain(
    "--shared",
  );
});

test('with unknown: "keep", the name of a parameter without a flag is passed on', async () => {
  expect(await read({ argv: ["--shared=1"] }, { unknown: "keep" })).toMatchObject({
    rest: ["--shared=1"],
  });
});

test("help and completion list only flags, while help for a name and the Markdown describe the rest", () => {
  const help = (...argv) => parse(table, { argv }).text;
  expect(help("--help")).toContain("--limits.depth");
  for (const text of [help("--help"), completion(table, "bash"), markdown(table)])
    expect(text).not.toMatch(/--limits\.lines|--shared|--home/);
  expect(help("--help=limits.lines")).toContain("Lowest line coverage");
  expect(help("--help=limits.lines")).not.toMatch(/MY_LIMITS|--limits/);
  expect(help("--help=show-config")).not.toMatch(/MY_SHOW|config key/i);
  expect(markdown(table)).toContain("Lowest line coverage");
});

test("the schema allows only the keys that a config file may have", () => {
  const isValid = new Ajv({ strict: false }).compile(jsonSchema(table));
  const files = [{ limits: { lines: 1 } }, { shared: "a" }, { showConfig: true }, { home: "a" }];
  expect(files.map((file) => isValid(file))).toEqual([true, true, false, false]);
});

test("toArgv and toEnv throw for a value that they cannot pass on", async () => {
  const result = await read({ argv: ["--show-config"], env: { MY_SHARED: "a" } });
  expect(() => toArgv(table, result)).toThrow(/shared/);
  expect(() => toEnv(table, result)).toThrow(/showConfig/);
});

test("a missing required setting lists only the allowed sources", () => {
  const strict = tableOf({ key: { type: "string", required: true, sources: ["env"] } });
  expect(formatDiagnostics(parse(strict, { argv: [] }).diagnostics)).toBe(
    "error: missing required setting key\n  Set it with the environment variable MY_KEY.\n",
  );
});

test.each([
  [{ sources: [] }, /parameters\.a\.sources/],
  [{ sources: ["file"] }, /"argv", "env"/],
  [{ sources: ["env"], short: "a" }, /a\.short .*without "argv" in sources/],
  [{ sources: ["env"], positional: true }, /a\.positional .*without "argv" in sources/],
  [{ sources: ["argv"], env: "A" }, /a\.env .*without "env" in sources/],
  [{ sources: ["env"] }, /has no variable; set env, or the table's envPrefix/],
  [{ envFromFile: true }, /a\.envFromFile requires an environment variable/],
  [{ required: true, defaultText: "none" }, /a\.defaultText .*required/],
])("a parameter with %j is an invalid table", (fields, message) => {
  const define = () =>
    defineTable({ name: "my", parameters: { a: { type: "string", ...fields } } });
  expect(define).toThrow(
    expect.objectContaining({ code: "bad-table", message: expect.stringMatching(message) }),
  );
});

test("arguments in a variable or a profile count as that source", async () => {
  const rows = {
    a: { type: "long", sources: ["env"] },
    b: { type: "long", sources: ["config-file"] },
  };
  const table = tableOf(rows, { argumentsVariable: "MY_OPTS" });
  const cwd = folder({ "my.config.json": '{ "profiles": { "ci": "--b=2" } }' });
  const result = await resolve(table, { argv: [], env: { MY_OPTS: "--a=1" }, cwd, profile: "ci" });
  expect(result).toMatchObject({ config: { a: 1, b: 2 }, warnings: [] });
  expect(parse(table, { argv: [], env: { MY_OPTS: "--b=1" } }).status).toBe("error");
});
