// A parameter with several environment variables, and a variable with the name of a group.

import { parse } from "runparams";
import { envExample, toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { messagesOf, resolveIn, tableOf } from "../../support/tables.js";

const table = tableOf({
  mode: { type: "enum", values: ["dev", "prod"], env: ["APP_ENV", "NODE_ENV"] },
  tags: { type: "string", separator: ",", merge: true, env: ["TAGS", "LABELS"] },
  token: { type: "string", envFromFile: true, env: ["TOKEN", "GITHUB_TOKEN"] },
  note: { type: "string" },
});

test.each([
  [{ NODE_ENV: "prod" }, "", { mode: "prod" }],
  [{ NODE_ENV: "test", APP_ENV: "dev" }, "", { mode: "dev" }],
  [{ APP_ENV: "", NODE_ENV: "prod" }, "", { mode: "prod" }],
  [{ NODE_ENV: "prod" }, "APP_ENV=dev", { mode: "prod" }],
  [{}, "APP_ENV=dev\nNODE_ENV=prod", { mode: "dev" }],
  [{ LABELS: "a", TAGS: "b" }, "LABELS=c", { tags: ["c", "b"] }],
  [{ GITHUB_TOKEN_FILE: "secret" }, "", { token: "from-file" }],
  [{ GITHUB_TOKEN: "other", TOKEN_FILE: "secret" }, "", { token: "from-file" }],
  [{ GITHUB_TOKEN_FILE: "missing", TOKEN: "first" }, "", { token: "first" }],
  [
    { GITHUB_TOKEN_FILE: "secret" },
    `MY_NOTE=\${TOKEN:-no} \${GITHUB_TOKEN}`,
    { note: "no from-file" },
  ],
])("the variables %j and the .env %j give %j", async (env, text, config) => {
  const result = await resolveIn(table, { env, ".env": text, secret: "from-file" });
  expect(result).toMatchObject({ config, warnings: [] });
});

test("an error names the variable that was read", () => {
  expect(messagesOf(parse(table, { argv: [], env: { NODE_ENV: "test" } }))).toMatch(
    /^error: NODE_ENV: /,
  );
});

test("a secret in the variable that lost is masked too", async () => {
  const env = { TOKEN: "first-secret", GITHUB_TOKEN: "second-secret" };
  const { origins } = await resolveIn(table, { env, ".env": `MY_NOTE=\${GITHUB_TOKEN}` });
  expect(JSON.stringify(origins)).not.toContain("-secret");
});

test("toEnv writes the first, and clears the others", () => {
  const result = parse(table, { argv: ["--token=x"], env: { NODE_ENV: "prod" } });
  expect(toEnv(table, result)).toEqual({
    APP_ENV: "prod",
    NODE_ENV: "",
    TOKEN: "x",
    TOKEN_FILE: "",
    GITHUB_TOKEN: "",
    GITHUB_TOKEN_FILE: "",
  });
});

test("help and the example file show all", () => {
  expect(parse(table, { argv: ["--help=mode"] }).text).toContain("APP_ENV, NODE_ENV");
  expect(envExample(table)).toMatch(/NODE_ENV is used.\n# APP_ENV=\n/);
});

test.each([[[]], [["A", "A"]], [["A", "MY_B"]], [["a b"]]])(
  "env: %j is an invalid table",
  (env) => {
    expect(() => tableOf({ a: { type: "string", env }, b: { type: "string" } })).toThrow(
      expect.objectContaining({ code: "bad-table" }),
    );
  },
);

const db = {
  parameters: { host: { type: "string" }, pool: { parameters: { maxSize: { type: "long" } } } },
};

test.each([
  ["MY_", { env: { MY_DB: '{"host":"x"}' } }, "Set MY_DB_HOST or MY_DB_POOL_MAX_SIZE."],
  ["MY_", { ".env": "MY_DB_POOL=5" }, "Set MY_DB_POOL_MAX_SIZE."],
  ["", { env: { DB: '{"host":"x"}' } }, "Set DB_HOST or DB_POOL_MAX_SIZE."],
  ["", { env: { DB: "postgres" } }, undefined],
  ["MY_", { env: { MY_DB: "" } }, undefined],
])("with the prefix %j, %j gets the hint %s", async (envPrefix, sources, hint) => {
  const { warnings } = await resolveIn(tableOf({ db }, { envPrefix }), sources);
  expect(warnings).toMatchObject(hint ? [{ code: "unknown-variable", hint }] : []);
});
