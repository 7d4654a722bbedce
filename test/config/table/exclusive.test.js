import { formatDiagnostics, parse, resolve } from "runparams";
import { explain, markdown, toArgv, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { findings, tableOf } from "../../support/tables.js";

const parameters = {
  tag: { type: "string" },
  sha: { type: "string" },
  back: { type: "unsigned", default: 0 },
  latest: { type: "boolean" },
  file: { parameters: { name: { type: "string" }, line: { type: "long" } } },
};
const names = Object.keys(parameters);
const table = tableOf(parameters, { exclusive: [{ names, required: true }] });

function read({ line = "", env = {}, using = table, overrides, ...files }) {
  return resolve(using, {
    argv: line.split(" ").filter(Boolean),
    env,
    overrides,
    cwd: folder(files),
  });
}

test.each([
  [{ line: "--sha=b", env: { MY_TAG: "a" } }, { sha: "b" }],
  [{ env: { MY_SHA: "b" }, ".env": "MY_TAG=a", ".myrc.yaml": "back: 3" }, { sha: "b" }],
  [{ ".myrc.yaml": "extends: ./base.yaml\nsha: b", "base.yaml": "tag: a" }, { sha: "b" }],
  [{ line: "--tag=a", overrides: { sha: "b" } }, { sha: "b" }],
  [
    { line: "--no-latest", env: { MY_TAG: "a" } },
    { latest: false, tag: "a" },
  ],
  [
    { line: "--no-latest", env: { MY_LATEST: "1" }, ".myrc.yaml": "tag: a" },
    { latest: false, tag: "a" },
  ],
  [{ ".myrc.yaml": "latest: false\ntag: a\nsha: null" }, { latest: false, tag: "a" }],
  [
    { line: "--file.name=a", env: { MY_TAG: "a" }, ".myrc.yaml": "file: { line: 1 }" },
    { file: { name: "a", line: 1 } },
  ],
])("with %j, the highest source wins", async (input, config) => {
  const result = await read(input);
  expect({ config: result.config, messages: findings(result) }).toEqual({
    config: { back: 0, file: {}, ...config },
    messages: [],
  });
  const env = { ...input.env, ...toEnv(table, result) };
  expect(parse(table, { argv: [], env }).config).toEqual(result.config);
  expect(parse(table, { argv: toArgv(table, result), env: input.env }).config).toEqual(
    result.config,
  );
});

test("explain shows what was displaced, in order of priority", async () => {
  const result = await read({ line: "--sha=c", env: { MY_TAG: "a" }, ".env": "MY_SHA=b" });
  expect(result.origins.tag).toEqual({ source: "default", overrode: [] });
  expect(explain(table, result)).toMatch(
    /^sha +c +argument --sha=c\n +overrides variable MY_TAG=a\n +overrides .*MY_SHA=b\n/m,
  );
});

test.each([
  [{ line: "--tag=a --sha=b" }, /^error: --sha: cannot be used with --tag\n/],
  [{ env: { MY_TAG: "a", MY_LATEST: "1" } }, /^error: MY_LATEST: cannot be used with MY_TAG\n/],
  [{ ".myrc.yaml": "tag: a\nsha: b" }, /^error: .*:2: sha: cannot be used with .*:1: tag\n/],
  [
    { line: "--latest", ".myrc.yaml": "tag: a\nsha: b" },
    /^warning: .*:2: sha: cannot be used with/,
  ],
  [
    { line: "--sha=b", env: { MY_BACK: "x" } },
    /^warning: MY_BACK: .*not used, because --sha overrides it/,
  ],
  [{}, /^error: one of --tag, --sha, --back, --latest or file is required\n/],
  [{ line: "--no-latest" }, /^error: one of /],
  [{ line: "--tagg=a" }, /^error: unknown flag --tagg\n(?![\s\S]*required)/],
])("%j is reported", async (input, message) => {
  expect(formatDiagnostics(findings(await read(input)))).toMatch(message);
});

test("a displaced member displaces nothing itself", async () => {
  const exclusive = [{ names: ["sha", "back"] }, { names: ["tag", "sha"] }];
  const input = { line: "--tag=a", env: { MY_SHA: "b" }, ".myrc.yaml": "back: 3" };
  const { config } = await read({ ...input, using: tableOf(parameters, { exclusive }) });
  expect(config).toEqual({ tag: "a", back: 3, file: {} });
});

test("commands inherit the entries, unless they are standalone", async () => {
  const commands = { run: {}, init: { standalone: true } };
  const using = tableOf(parameters, { exclusive: [{ names, required: true }], commands });
  expect((await read({ line: "run", using })).diagnostics).toMatchObject([{ code: "required" }]);
  expect((await read({ line: "init", using })).status).toBe("ok");
});

test("help and the reference show the rule", () => {
  const using = tableOf(parameters, {
    exclusive: [{ names: ["tag", "sha"], required: true }, { names: ["back", "latest"] }],
  });
  const helpOf = (flag) => parse(using, { argv: [flag] }).text;
  expect(helpOf("--help")).toContain(
    "\nSet exactly one of --tag and --sha.\nSet at most one of --back and --latest.\n",
  );
  expect(helpOf("--help=sha")).toMatch(/Exclusive: +Set exactly one of --tag and --sha\.\n/);
  expect(markdown(using)).toContain("\nSet at most one of --back and --latest.\n");
});

test.each([
  [
    [{ names: ["tag", "shaa"] }],
    'table.exclusive.0.names refers to the unknown parameter "shaa"; use sha',
  ],
  [[{ names: ["file", "file.name"] }], "includes file.name twice"],
  [[{ names: ["tag", "host"] }], "includes host, which is required"],
  [[{ names: ["tag"] }], "table.exclusive must be an array of objects"],
  [[["tag", "sha"]], "table.exclusive must be an array of objects"],
  [[{ names: ["tag", "sha"], require: true }], "table.exclusive must be an array of objects"],
])("%j makes the table invalid", (exclusive, message) => {
  const rows = { ...parameters, host: { type: "string", required: true } };
  expect(() => tableOf(rows, { exclusive })).toThrow(message);
});

test("two members in one source are an error, and only a warning if a higher source displaces one", async () => {
  const conflict = { code: "conflict", hint: "Remove one of them." };
  expect(findings(await read({ line: "--tag=a --sha=b" }))).toMatchObject([
    { ...conflict, severity: "error" },
  ]);
  for (const yaml of ["tag: a\nfile: { line: 1 }", "file: { line: 1 }\ntag: a"])
    expect(findings(await read({ line: "--file.name=a", ".myrc.yaml": yaml }))).toMatchObject([
      { ...conflict, severity: "warning" },
    ]);
});

describe("a member that is a list", () => {
  const list = { type: "string", repeatable: true, negated: ["none"] };
  const tableWith = (fields) =>
    tableOf(
      { list: { ...list, ...fields }, tag: { type: "string" } },
      { exclusive: [{ names: ["list", "tag"] }] },
    );
  const files = (higher) => ({
    ".myrc.yaml": `extends: ./b.yaml\n${higher}`,
    "b.yaml": "extends: ./c.yaml\nlist: [b]",
    "c.yaml": "tag: c",
  });

  test.each([
    ["an empty list turns it off", {}, "list: []", { list: [], tag: "c" }],
    ["an empty list adds nothing to a merged one", { merge: true }, "list: []", { list: ["b"] }],
    [
      "null turns a merged one off",
      { merge: true, nullable: true },
      "list: null",
      { list: null, tag: "c" },
    ],
    ["items turn a merged one on", { merge: true }, "list: [a]", { list: ["b", "a"] }],
  ])("%s", async (_, fields, higher, config) => {
    expect((await read({ using: tableWith(fields), ...files(higher) })).config).toEqual(config);
  });

  test("a merged list displaces a lower member by itself", async () => {
    const { config } = await read({
      using: tableWith({ merge: true }),
      line: "--list=a",
      env: { MY_TAG: "b" },
    });
    expect(config).toEqual({ list: ["a"] });
  });

  test("a negation does not set it, whatever its value", async () => {
    const { config } = await read({ using: tableWith(), line: "--no-list", env: { MY_TAG: "b" } });
    expect(config).toEqual({ list: ["none"], tag: "b" });
  });
});

test.each([
  [["--a="], { a: [], b: "low" }],
  [["--a=,"], { a: [], b: "low" }],
  [["--a=x", "--a="], { a: ["x"] }],
])("an empty list displaces no other member: %j", (argv, config) => {
  const table = tableOf(
    { a: { type: "string", separator: ",", repeatable: true }, b: { type: "string" } },
    { exclusive: [{ names: ["a", "b"] }] },
  );
  expect(parse(table, { argv, env: { MY_B: "low" } }).config).toEqual(config);
});
