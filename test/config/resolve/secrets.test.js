// Plants a secret in right and wrong input of every source, and looks for it in all that is shown.

import fc from "fast-check";
import { formatDiagnostics, parse, resolve } from "runparams";
import { explain, toEnv } from "runparams/generate";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { command } from "../../support/processes.js";
import { runs, thinned } from "../../support/runs.js";
import { findings, tableOf } from "../../support/tables.js";

const table = {
  name: "my",
  envPrefix: "MY_",
  files: { expand: true },
  parameters: {
    token: { type: "string", secret: true, short: "t" },
    pin: { type: "long", secret: true },
    name: { type: "string" },
    url: { type: "string" },
    port: { type: "long" },
    db: { parameters: { password: { type: "string", secret: true } } },
  },
};
const TOKEN = "$".concat("{MY_TOKEN}");

/** Each gives the arguments, the variables or the files that hold a secret. */
const PLANTS = [
  (s) => ({ argv: [`--token=${s}`] }),
  (s) => ({ argv: ["--token", `-${s}`] }),
  (s) => ({ argv: ["-t", `--${s}`] }),
  (s) => ({ argv: ["--tokn", s] }),
  (s) => ({ argv: [`--pin=${s}`] }),
  (s) => ({ argv: [`--db.password=${s}`, `--port=${"x".repeat(90)}${s}`] }),
  (s) => ({ argv: [`--token=${s}`, `--port=${s}`, "--help"] }),
  (s) => ({ env: { MY_TOKEN: s, MY_URL: `u:${s}@h` } }),
  (s) => ({ env: { MY_TOKN: s } }),
  (s) => ({ ".env": `MY_TOKEN=${s}\nMY_URL=https://u:${TOKEN}@h` }),
  (s) => ({ env: { MY_TOKEN: s }, ".env": `MY_PORT=${TOKEN}` }),
  (s) => ({ ".env": `export MY_NAME=a MY_TOKEN=${s}` }),
  (s) => ({ ".env": `MY_TOKEN="${s}\nMY_PIN=${s}#1` }),
  (s) => ({ ".myrc.yaml": `db: {password:${s}}` }),
  (s) => ({ ".myrc.yaml": `token: !${s}` }),
  (s) => ({ ".myrc.yaml": `profiles: { ci: { pin: ${s}, token=${s} } }` }),
  (s) => ({ ".myrc.json": `{ "token": ${s} }` }),
  (s) => ({ ".myrc.json": `{ "token": ["${s}"], "db": { "password": "${s}" }, "port": "${s}" }` }),
];
const secrets = fc.stringMatching(/^hunter2[a-zA-Z0-9_.]{0,120}$/);

test("no message, origin or help shows a secret", async () => {
  const property = fc.asyncProperty(
    secrets,
    fc.constantFrom(...PLANTS),
    fc.constantFrom(...PLANTS),
    async (secret, ...plants) => {
      const {
        argv = [],
        env = {},
        ...files
      } = Object.assign(...plants.map((plant) => plant(secret)));
      const result = await resolve(table, { argv, env, cwd: folder(files) });
      const { config: _, ...shown } = result;
      expect(JSON.stringify(shown) + formatDiagnostics(findings(result) ?? [])).not.toContain(
        "unter2",
      );
    },
  );
  await fc.assert(property);
});

test.each(thinned(PLANTS).map((plant) => plant("hunter2")))(
  "explain shows no secret of %j",
  async ({ argv = [], env, ...files }) => {
    const cwd = folder({ ...files, "t.json": JSON.stringify(table) });
    const started = [[], ["--print=json"]].map((form) =>
      command(["explain", "--table=t.json", ...form, ...argv], { cwd, env }),
    );
    for (const { stdout, stderr } of await Promise.all(started))
      expect(stdout + stderr).toMatch(/^(?![\s\S]*unter2)[\s\S]+/);
  },
);

test("a value that contains a secret is unmasked in the config and in toArgv", async () => {
  const result = await resolve(table, {
    argv: [],
    env: { MY_TOKEN: "hunter2", MY_URL: "u:hunter2@h" },
    cwd: folder(),
  });
  expect({
    text: result.origins.url.text,
    url: result.config.url,
    MY_URL: toEnv(table, result).MY_URL,
  }).toEqual({ text: "u:***@h", url: "u:hunter2@h", MY_URL: "u:hunter2@h" });
});

describe("with commands, expansion and nested values", () => {
  const ref = (name) => `\${${name}}`;
  const db = { type: "object", properties: { port: { type: "integer" } } };
  const nested = tableOf(
    {
      key: { type: "string", secret: true, envFromFile: true },
      url: { type: "string" },
      tags: { type: "string", separator: "," },
      ports: { type: "long", separator: "," },
      only: { type: "filters" },
      headers: { type: "map" },
      dir: { type: "path" },
      db: { type: "json", merge: true, schema: db },
      upper: { type: { parse: (text) => text.toUpperCase() } },
      profile: { type: "string", default: "ci" },
    },
    {
      profileParameter: "profile",
      files: { expand: "all", unknownKeys: "keep" },
      commands: {
        build: {},
        deploy: { parameters: { token: { type: "string", secret: true, envFromFile: true } } },
      },
    },
  );

  /** Each makes the variable `name` a secret. */
  const OWNERS = [
    (s) => ({ name: "MY_KEY", env: { MY_KEY: s } }),
    (s) => ({ name: "MY_KEY", env: { MY_KEY_FILE: "file" }, file: s }),
    (s) => ({ name: "MY_TOKEN", env: { MY_TOKEN: s } }),
    (s) => ({ name: "MY_TOKEN", env: { MY_TOKEN_FILE: "file" }, file: s }),
    (s) => ({ name: "MY_TOKEN", ".env": `MY_TOKEN='${s}'` }),
    (s) => ({ name: "MY_TOKEN", ".env": "MY_TOKEN_FILE=file", file: s }),
    (s) => ({ name: "K", env: { K: s }, ".env": `MY_TOKEN=a${ref("K")}` }),
    (s) => ({ name: "K", env: { K: s }, yaml: `token: Bearer ${ref("K")}` }),
    (s) => ({ name: "K", env: { K: s }, yaml: `profiles: { other: { token: "${ref("K")}" } }` }),
    (s) => ({ name: "K", env: { K: s }, yaml: `profiles: { ci: "--key=a${ref("K")}" }` }),
    (s) => ({ name: "K", env: { K: s }, yaml: `token: "${s}"` }),
  ];
  const USES = [
    ...["url", "tags", "ports", "only", "headers", "dir", "upper", "other"].map(
      (key) => (text) => `${key}: "${text}"`,
    ),
    (text) => `tags: "a,b${text}c"`,
    (text) => `headers: { a: "${text}" }`,
    (text) => `db: { a: [{ b: "${text}" }] }`,
    (text) => `db: { port: "${text}" }`,
  ];
  const piece = fc.stringMatching(/^zq[a-z0-9]{0,8}$/);
  const cuttable = fc
    .tuple(piece, fc.constantFrom("", ",", "=", ":", "//", " "), piece)
    .map((parts) => parts.join(""));

  test("nothing that is shown has a piece of the secret, even for a copy of the result", async () => {
    const property = fc.asyncProperty(
      cuttable,
      fc.constantFrom(...OWNERS),
      fc.constantFrom(...USES),
      fc.constantFrom("build", "deploy"),
      async (secret, owner, use, chosen) => {
        const { name, env = {}, yaml = "", ...files } = owner(secret);
        const cwd = folder({ ...files, ".myrc.yaml": `${use(ref(name))}\n${yaml}` });
        const result = await resolve(nested, { argv: [chosen], env, cwd });
        const texts =
          result.status === "ok" &&
          [result, structuredClone(result)].map((each) => explain(nested, each));
        const shown = JSON.stringify([findings(result), result.origins, texts]);
        expect(shown.replaceAll(cwd, "")).not.toMatch(/zq/i);
      },
    );
    await fc.assert(property, { numRuns: runs(1500) });
  });
});

test.each([
  [{ type: "json" }, "--key=null"],
  [{ type: "string", negated: null }, "--no-key"],
  [{ type: "any", default: null }, "--other=a"],
])("explain masks the secret %j that is null, and nothing else", (spec, flag) => {
  const own = tableOf({
    key: { ...spec, secret: true },
    other: { type: "string" },
    sink: { type: "string" },
  });
  const text = explain(own, parse(own, { argv: [flag, "--sink=/dev/null"] }));
  expect(text).toMatch(/^key +\*{3} [\s\S]*^sink +\/dev\/null /m);
});
