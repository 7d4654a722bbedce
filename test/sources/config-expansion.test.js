// `${NAME}` in config files. In these tests "%" stands for "$", which the linter mistakes for a typo.

import { Ajv } from "ajv";
import { formatDiagnostics, resolve } from "runparams";
import { explain, jsonSchema } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { findings, tableOf } from "../support/tables.js";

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
  ["url: '%%{A} %A %% %'", { url: dollars("%{A} %A %% %") }],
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

test.each([[{}], [{ expand: true }]])(
  "with files: %j, a whole reference to a set variable gets a warning",
  async (files) => {
    const using = tableOf(parameters, { files });
    const warned = async (yaml) => {
      const result = await read(yaml, { using, env: { A: "1" }, ".env": "B=2" });
      return [result.config.url, result.warnings.length];
    };
    expect(await warned("url: '%{A}'")).toEqual([dollars("%{A}"), 1]);
    expect(await warned("url: '%{B}'")).toEqual([dollars("%{B}"), 1]);
    expect(await warned("url: '%{UNSET}'")).toEqual([dollars("%{UNSET}"), 0]);
    expect(await warned("url: 'a%{A}'")).toEqual([dollars("a%{A}"), 0]);
  },
);

test("the schema allows a reference in place of a number only if the table expands it", () => {
  const isValid = (each) =>
    new Ajv({ strict: false }).validate(jsonSchema(each), { port: dollars("%{A}") });
  expect([isValid(table), isValid(tableOf(parameters))]).toEqual([true, false]);
});
