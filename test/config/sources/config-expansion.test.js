// `${NAME}` in config files. In these tests "%" stands for "$", which the linter mistakes for a typo.

import { Ajv } from "ajv";
import { load } from "js-yaml";
import { formatDiagnostics, parse, resolve } from "runparams";
import { explain, jsonSchema, toArgv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folder } from "../../support/folders.js";
import { findings, messagesOf, tableOf } from "../../support/tables.js";

const parameters = {
  url: { type: "string" },
  port: { type: "long" },
  tags: { type: "string", repeatable: true },
  headers: { type: "map" },
  data: { type: "json" },
  token: { type: "string", secret: true, envFromFile: true },
};
const table = tableOf(parameters, { files: { expand: "all" } });
const dollars = (text) => text.replaceAll("%", "$");

function read(yaml, { env = {}, using = table, profile, ...files } = {}) {
  const texts = Object.entries({ ".myrc.yaml": yaml, ...files }).map(([name, text]) => [
    name,
    dollars(text),
  ]);
  return resolve(using, { argv: [], env, profile, cwd: folder(Object.fromEntries(texts)) });
}

test.each([
  ["url: a%{A}b%{B}", { url: "a1b2" }],
  ["port: %{A}", { port: 1 }],
  ["port: %{UNSET:-8}", { port: 8 }],
  ["url: '%%{A} %%A pa%word %1 %% %'", { url: dollars("%{A} %%A pa%word %1 %% %") }],
  ["url: '%{A:?needed}%{B?%{UNSET}}'", { url: "12" }],
  ["data: { %ref: a, '%%{A}': b }", { data: { $ref: "a", [dollars("%%{A}")]: "b" } }],
  ["url: %{NESTED}", { url: dollars("%{A}") }],
  ["tags: ['%{A}', '%{B}']", { tags: ["1", "2"] }],
  ["headers: { a: '%{A}' }", { headers: { a: "1" } }],
  ["data: { a: [{ b: '%{B}' }] }", { data: { a: [{ b: "2" }] } }],
])("%s is expanded from the environment and then .env", async (yaml, config) => {
  const result = await read(yaml, { env: { A: "1", NESTED: dollars("%{A}") }, ".env": "A=0\nB=2" });
  expect(result).toMatchObject({ config, warnings: [] });
});

test("variables are expanded in extends, in the files that it names and in profiles", async () => {
  const result = await read("extends: ./%{A}.json\nprofiles: { ci: { url: '%{A}' } }", {
    env: { A: "base", B: "2" },
    profile: "ci",
    "base.json": '{ "port": "%{B}" }',
  });
  expect(result.config).toMatchObject({ url: "base", port: 2 });
});

test("a variable that is not set is an error that names it, the file and the line", async () => {
  const { diagnostics } = await read("port: 1\nurl: http://%{HOST}/");
  expect(formatDiagnostics(diagnostics)).toMatch(/^error: .*\.myrc\.yaml:2.*HOST.*not set/);
});

test("a variable in a profile that is not selected need not be set", async () => {
  expect(await read("profiles: { ci: { url: '%{HOST}', port: '%{PORT}' } }")).toMatchObject({
    status: "ok",
    warnings: [],
  });
});

test.each([
  ["url: u:%{MY_TOKEN}@h", { env: { MY_TOKEN: "hunter22" } }],
  ["port: '%{MY_TOKEN}'", { ".env": "MY_TOKEN=hunter22" }],
  ["token: '%{KEY}'\nurl: u:%{KEY}@h", { env: { KEY: "hunter22" } }],
  ["token: Bearer %{KEY}\ndata: { a: ['%{KEY}'] }", { env: { KEY: "hunter22" } }],
  ["token: '%{A}'\nurl: '%{B}'", { ".env": "B=hunter22\nA=x%{B}" }],
  ["extends: ./%{MY_TOKEN}.json", { env: { MY_TOKEN: "hunter22" } }],
])("a secret that is expanded into %j is not shown", async (yaml, input) => {
  const result = await read(yaml, input);
  const shown = [
    findings(result),
    result.origins,
    result.status === "ok" && explain(table, result),
  ];
  expect(JSON.stringify(shown)).toContain(".myrc.yaml");
  expect(JSON.stringify(shown)).not.toContain("hunter22");
});

test.each([
  [{}, "url: '%{A}'", "value-form"],
  [{ expand: true }, "url: '%{B}'", "value-form"],
  [{}, "data: { a: ['%{A}'] }", "value-form"],
  [{}, "url: '%{UNSET}'", undefined],
  [{}, "url: '%{lower}'", undefined],
  [{}, "url: 'a%{A}'", undefined],
  [{ expand: false }, "url: '%{A}'", undefined],
  [{ unknownKeys: "keep" }, "plugin: '%{A}'", undefined],
])("with files: %j, which expands no config file, %j gives %s", async (files, yaml, code) => {
  const using = tableOf(parameters, { files });
  const result = await read(yaml, { using, env: { A: "1", lower: "1" }, ".env": "B=2" });
  expect(result.diagnostics?.[0].code).toBe(code);
  expect(result.warnings ?? []).toEqual([]);
});

test("the schema allows a reference in place of a boolean only if the table expands it", () => {
  const isValid = (each) =>
    new Ajv({ strict: false }).validate(jsonSchema(each), { on: dollars("%{A}") });
  const rows = { on: { type: "boolean" } };
  expect(isValid(expanding(rows))).toBe(true);
  expect(isValid(tableOf(rows))).toBe(false);
});

const expanding = (rows, head = {}) =>
  tableOf(rows, { ...head, files: { expand: "all", ...head.files } });

describe("a variable inside an object", () => {
  const port = { type: "integer", maximum: 65535 };
  const objectOf = (properties) => ({ type: "object", properties });
  const kind = (name) => objectOf({ kind: { const: name }, [`n${name}`]: port });
  const env = { N: "80", ON: "true", LIST: "[1]", TWO: "2" };

  test.each([
    [objectOf({ port }), "{ port: '%{PORT:-5432}' }", { port: 5432 }],
    [
      objectOf({ port, pin: { type: "string" } }),
      "{ port: '%{N}', pin: '%{N}' }",
      { port: 80, pin: "80" },
    ],
    [
      objectOf({ on: { type: "boolean" }, all: { type: "array" } }),
      "{ on: '%{ON}', all: '%{LIST}' }",
      { on: true, all: [1] },
    ],
    [
      { items: { $ref: "#/$defs/s" }, $defs: { s: objectOf({ port }) } },
      "[{ port: '%{N}' }]",
      [{ port: 80 }],
    ],
    [objectOf({ n: { type: ["string", "integer"] } }), "{ n: '%{N}' }", { n: "80" }],
    [{ additionalProperties: { enum: [80, 443] } }, "{ a: '%{N}' }", { a: 80 }],
    [{ oneOf: [kind(1), kind(2)] }, "{ kind: '%{TWO}', n2: '%{N}' }", { kind: 2, n2: 80 }],
  ])(
    "gets the type that %j wants, and the generated schema accepts it",
    async (schema, yaml, db) => {
      for (const merge of [false, true]) {
        const using = expanding({ db: { type: "json", schema, merge } });
        const result = await read(`db: ${yaml}`, { using, env });
        expect({ db: result.config?.db, said: messagesOf(result) }).toEqual({ db, said: "" });
        expect(parse(using, { argv: toArgv(using, result) }).config.db).toEqual(db);
        const isValid = new Ajv({ strict: false }).compile(jsonSchema(using));
        expect(isValid(load(dollars(`db: ${yaml}`)))).toBe(true);
      }
    },
  );

  test.each([
    z.object({ port: z.number(), pin: z.string() }),
    z.object({ port: z.literal([80, 443]), pin: z.string() }),
    z.union([z.object({ url: z.string() }), z.object({ port: z.number(), pin: z.string() })]),
  ])("gets the type that validator %# wants", async (type) => {
    const result = await read("db: { port: '%{N}', pin: '%{N}' }", {
      using: expanding({ db: { type } }),
      env,
    });
    expect(result.config?.db).toEqual({ port: 80, pin: "80" });
  });

  test.each([
    ["port: '80'", /:2: db\.port: the value must be a whole number/],
    ["port: '%{N}000'", /:2: db\.port: the value must be <= 65535/],
    ["pin: '%{N}'", /:2: db\.pin: .*fewer than 4/],
    ["port: '%{UNSET}'", /:2: db\.port: .*UNSET.* is not set/],
  ])("%s is an error at its own line", async (line, message) => {
    const schema = objectOf({ port, pin: { type: "string", minLength: 4 } });
    const using = expanding({ db: { type: "json", schema } });
    expect(messagesOf(await read(`db:\n  ${line}`, { using, env }))).toMatch(message);
    const isValid = new Ajv({ strict: false }).compile(jsonSchema(using));
    expect(isValid({ db: { port: "80" } })).toBe(false);
  });
});

describe("a value that expands to nothing", () => {
  const env = { T: "" };

  test.each(["%{T}", "%{UNSET:-}", "%{T}%{T}"])("%s does not satisfy required", async (text) => {
    const using = expanding({ token: { type: "string", required: true } });
    const { diagnostics } = await read(`token: ${text}`, { using, env });
    expect(diagnostics).toMatchObject([{ code: "required" }]);
  });

  test("leaves the parameter to a lower source, unlike an empty string", async () => {
    const yaml = "extends: ./base.yaml\nport: %{T}\ntags: %{T}\nurl: ''";
    const { config } = await read(yaml, { env, "base.yaml": "port: 1\ntags: a\nurl: b" });
    expect(config).toMatchObject({ port: 1, tags: ["a"], url: "" });
  });

  test("is a flag without a value in Boost.Test's syntax", async () => {
    const using = expanding({ seed: { type: "long", implicit: 7 } }, { syntax: "boost" });
    const result = await read("seed: %{T}", { using, env });
    expect(toArgv(using, result)).toEqual(["--seed=7"]);
  });
});

describe("a variable whose value is in a file", () => {
  const files = { token: "from-file\n", "sub/token": "from-sub" };

  test.each([
    [{ env: { MY_TOKEN_FILE: "token" } }, "from-file"],
    [{ env: { MY_TOKEN_FILE: "token", MY_TOKEN: "" } }, "from-file"],
    [{ env: { MY_TOKEN_FILE: "token" }, ".env": "MY_TOKEN=lower" }, "from-file"],
    [{ env: { MY_TOKEN: "higher" }, ".env": "MY_TOKEN_FILE=token" }, "higher"],
    [{ env: { DIR: "sub" }, ".env": "MY_TOKEN_FILE=%{DIR}/token" }, "from-sub"],
    [{ env: { MY_TOKEN_FILE: "" } }, "dev"],
  ])("with %j, a reference gives the value of the parameter", async (input, url) => {
    const { config } = await read("url: %{MY_TOKEN:-dev}", { ...files, ...input });
    expect(config).toMatchObject({ url, ...(url !== "dev" && { token: url }) });
  });

  test("is visible in .env and to functionArgument", async () => {
    const using = expanding(parameters, { files: { functionArgument: ({ env }) => env } });
    const cwd = folder({
      ...files,
      ".env": dollars("MY_URL=%{MY_TOKEN}"),
      ".myrc.cjs": "module.exports = (env) => ({ tags: env.MY_TOKEN });",
    });
    const { config } = await resolve(using, { argv: [], env: { MY_TOKEN_FILE: "token" }, cwd });
    expect(config).toMatchObject({ url: "from-file", tags: ["from-file"] });
  });
});

test.each([
  [
    "({ url: env.TITLE, data: { a: [env.TITLE] } })",
    { url: "%{KEY}", data: { a: ["%{KEY}"] } },
    undefined,
  ],
  ["({ url: '%{KEY}' })", undefined, "value-form"],
])("what the function %s returns is not expanded", async (body, config, code) => {
  const using = expanding(parameters, { files: { functionArgument: ({ env }) => env } });
  const cwd = folder({ ".myrc.cjs": dollars(`module.exports = async (env) => ${body};`) });
  const result = await resolve(using, {
    argv: [],
    env: { TITLE: dollars("%{KEY}"), KEY: "k" },
    cwd,
  });
  expect(result.diagnostics?.[0].code).toBe(code);
  if (config) expect(result.config).toMatchObject(JSON.parse(dollars(JSON.stringify(config))));
});

test.each([
  [{ ".myrc.yaml": "url: '%{A:?set it in CI}'" }, /A\} is not set: set it in CI/],
  [{ ".myrc.yaml": "url: '%{EMPTY:?}'" }, /EMPTY\} is empty/],
  [{ ".env": "MY_URL=%{A?set it in CI}" }, /A\} is not set: set it in CI/],
])("%j is an error with its message", async (files, message) => {
  const result = await read("{}", { env: { EMPTY: "" }, ...files });
  expect(result.diagnostics).toMatchObject([
    { code: "unset-variable", message: expect.stringMatching(message) },
  ]);
});

test.each([
  ["url: http://%HOST/", "env-dialect", 1],
  ["data:\n  a:\n    - %lower", "env-dialect", 3],
  ["headers: { '%{HOST}': a }", "value-form", 1],
  ["data:\n  a: { 'x%{HOST}': 1 }", "value-form", 2],
  ["'%{HOST}': 1", "value-form", 1],
  ["url: http://%UNSET/%(a)", undefined, undefined],
])("%j is not expanded, and gives %s", async (yaml, code, line) => {
  const using = expanding(parameters, { files: { unknownKeys: "keep" } });
  const [error] = findings(await read(yaml, { using, env: { lower: "1", HOST: "h" } }));
  expect([error?.code, error?.origin.line]).toEqual([code, line]);
});
