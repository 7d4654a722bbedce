// A mistake inside an object or a list is reported like one at the top level of a file.

import { formatDiagnostics, parse, resolve } from "runparams";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../support/folders.js";
import { findings, tableOf } from "../../support/tables.js";

const server = {
  type: "object",
  properties: { host: { type: "string" }, port: { type: "integer" } },
  required: ["host"],
  additionalProperties: false,
};
const zodServer = z.strictObject({ host: z.string(), port: z.number().optional() });
const LISTS = {
  "a JSON array": { type: "json", schema: { type: "array", items: server } },
  "a list of JSON objects": { type: "json", schema: server, repeatable: true },
  "a merged JSON array": { type: "json", schema: { type: "array", items: server }, merge: true },
  "a Zod array": { type: z.array(zodServer) },
  "a list of Zod objects": { type: zodServer, repeatable: true },
  "a Valibot array": {
    type: v.array(v.strictObject({ host: v.string(), port: v.optional(v.number()) })),
  },
};

async function read(table, files, argv = []) {
  const cwd = folder(files);
  const result = await resolve(table, { argv, env: {}, cwd });
  return { ...result, text: formatDiagnostics(findings(result)).replaceAll(`${cwd}/`, "") };
}

const yamlWith = (line) => `servers:\n  - host: a\n    port: 1\n  - host: b\n    ${line}\n`;

test.each(Object.entries(LISTS))("a mistake in %s has its line and its key", async (_, servers) => {
  const table = tableOf({ servers });
  const typo = await read(table, { ".myrc.yaml": yamlWith("prot: 2") });
  expect(typo.text).toMatch(/^error: \.myrc\.yaml:5: servers\[1\]\.prot: /);
  expect(typo.text).not.toContain("JSON");
  expect(typo.diagnostics).toMatchObject([{ parameter: "servers", origin: { line: 5 } }]);
  const json = '{ "servers": [\n{ "host": 1 },\n{ "host": "b",\n"port": "x" }] }';
  expect((await read(table, { ".myrc.json": json })).text).toMatch(
    /^error: \.myrc\.json:2: servers\[0\]\.host: .*\nerror: \.myrc\.json:4: servers\[1\]\.port: .*\n$/,
  );
});

test.each([
  {
    name: "a typo gets a suggestion",
    files: { ".myrc.yaml": yamlWith("prot: 2") },
    text: ".myrc.yaml:5: servers[1].prot: unknown key\n  Did you mean port?",
  },
  {
    name: "a missing key is reported at its object",
    files: { ".myrc.yaml": "servers:\n  - host: a\n  - port: 1" },
    text: '.myrc.yaml:3: servers[1]: the value is missing "host"',
  },
  {
    name: "a date",
    files: { ".myrc.yaml": yamlWith("port: 2024-01-01") },
    text: ".myrc.yaml:5: servers[1].port: the value is not plain JSON data",
  },
  {
    name: "an integer with too many digits",
    files: { ".myrc.yaml": yamlWith("port: 12345678901234567891") },
    text: ".myrc.yaml:5: servers[1].port: an integer",
  },
  {
    name: "a key that is merged in has the line of its anchor",
    files: { ".myrc.yaml": "base: &base\n  port: x\nservers:\n  - <<: *base\n    host: a" },
    text: ".myrc.yaml:2: servers[0].port: the value must be a whole number",
  },
  {
    name: "in a profile",
    files: { ".myrc.yaml": "profiles:\n  ci:\n    servers:\n      - host: a\n        port: x" },
    argv: ["--profile=ci"],
    text: ".myrc.yaml:5: profiles.ci.servers[0].port: ",
  },
  {
    name: "in package.json",
    files: { "package.json": '{ "my": {\n"servers": [{\n"host": 1 }] } }' },
    text: "package.json:3: servers[0].host: ",
  },
  {
    name: "in a module",
    files: { ".myrc.cjs": "module.exports = {\nservers: [{ host: 'a',\nport: 'x' }] };" },
    text: ".myrc.cjs:3: servers[0].port: ",
  },
  {
    name: "in a flag",
    argv: ['--servers=[{ "host": 1 }]'],
    text: "--servers[0].host: the value must be text",
  },
])("$name", async ({ files = {}, argv, text }) => {
  const table = tableOf(
    { servers: LISTS["a JSON array"], base: { type: "any" }, profile: { type: "string" } },
    { profileParameter: "profile" },
  );
  expect((await read(table, files, argv)).text).toContain(text);
});

test("a value that a transform has moved keeps its lines", async () => {
  const files = { transform: ({ old }) => ({ servers: old.servers }) };
  const yaml = "old:\n  servers:\n    - host: a\n      port: x";
  const result = await read(tableOf({ servers: LISTS["a JSON array"] }, { files }), {
    ".myrc.yaml": yaml,
  });
  expect(result.text).toContain(".myrc.yaml:4: servers[0].port: ");
});

test("a mistake in a merged object is reported in the source that made it", async () => {
  const table = tableOf({ db: { type: "json", schema: server, merge: true } });
  const files = {
    ".myrc.yaml": "extends: ./base.yaml\ndb: { host: a }",
    "base.yaml": "db:\n  prot: 1",
  };
  expect((await read(table, files, ["--db.port=x"])).text).toMatch(
    /^error: --db\.port: the value must be a whole number\n[\s\S]*error: base\.yaml:2: db\.prot: unknown key/,
  );
});

test("a mistake in a secret has its line, but not its key", async () => {
  const table = tableOf({ db: { type: "json", schema: server, secret: true } });
  const { text } = await read(table, { ".myrc.yaml": "db:\n  host: a\n  hunter2: b" });
  expect(text).toMatch(/^error: \.myrc\.yaml:3: db: /);
  expect(text).not.toContain("hunter2");
});

describe("a flag that sets one key of a merged value", () => {
  const item = { type: "object", properties: { secret: { type: "string" } }, required: ["secret"] };
  const table = tableOf({
    list: { type: "json", merge: true },
    checked: { type: "json", merge: true, schema: { type: "array", items: item } },
    preset: { type: "json", merge: true, default: { inner: [1, 2] } },
  });

  test.each([
    [
      "list: [{ id: a }, { id: b }]",
      "--list.0.secret=x",
      { list: [{ id: "a", secret: "x" }, { id: "b" }] },
    ],
    ["list: { a: [[1, 2], 3] }", "--list.a.0.1=5 --list.a.1=6", { list: { a: [[1, 5], 6] } }],
    ["list: [1, 2]", '--list={"0":3}', { list: { 0: 3 } }],
    ["list: { 0: a }", "--list.1=b", { list: { 0: "a", 1: "b" } }],
    ["checked: [{ id: a }]", "--checked.0.secret=123", { checked: [{ id: "a", secret: "123" }] }],
  ])("with %s, %s sets only that", async (yaml, line, config) => {
    const result = await read(table, { ".myrc.yaml": yaml }, line.split(" "));
    expect(result.config).toEqual({ preset: { inner: [1, 2] }, ...config });
  });

  test("does not prevent help, which reads no files", async () => {
    expect((await resolve(table, { argv: ["--checked.0.id=a", "--help"] })).status).toBe("help");
  });

  test.each([
    ["list: [a, b]", "--list.2=c", '--list[2]: the list has no item "2"'],
    ["list: [a, b]", "--list.length=1", 'the list has no item "length"'],
    ["list: { a: [] }", "--list.a.b.c=1", '--list.a.b.c: the list has no item "b"'],
    ["checked: [{}, {}]", "--checked.0.secret=x", 'checked[1]: the value is missing "secret"'],
  ])("with %s, %s is an error", async (yaml, flag, message) => {
    const result = await read(table, { ".myrc.yaml": yaml }, [flag]);
    expect(result).toMatchObject({ status: "error", text: expect.stringContaining(message) });
  });
});

test.each([
  ["1.10", ["value-form"]],
  ["1e3", ["value-form"]],
  ["1.1", []],
  ['"1.10"', []],
])("--p.version=%s without a schema gives the errors %j", (text, codes) => {
  const { diagnostics = [] } = parse(tableOf({ p: { type: "json", merge: true } }), {
    argv: [`--p.version=${text}`],
  });
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
});

describe.each(["json", "any"])("a flag for one key of a value of the type %s", (type) => {
  const fallback = { host: "h", port: 1, pool: { sizes: [1, 2] } };
  const table = tableOf({ db: { type, merge: true, default: fallback } });

  test.each([
    [["--db.port=2"], "{}", { ...fallback, port: 2 }],
    [["--db.pool.sizes.0=3", "--db.a=b"], "{}", { ...fallback, a: "b", pool: { sizes: [3, 2] } }],
    [["--db.port=2"], "db: { user: u }", { user: "u", port: 2 }],
    [['--db={"port":2}'], "{}", { port: 2 }],
  ])("changes the value that would apply without it: %j with %s", async (argv, yaml, db) => {
    const { config } = await read(table, { ".myrc.yaml": yaml }, argv);
    expect(config).toEqual({ db });
    expect(config.db.pool ?? {}).not.toBe(fallback.pool);
  });
});
