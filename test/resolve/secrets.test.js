// Plants a secret in right and wrong input of every source, and looks for it in all that is shown.

import fc from "fast-check";
import { formatDiagnostics, resolve } from "runparams";
import { toEnv } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { command } from "../support/processes.js";
import { thinned } from "../support/runs.js";
import { findings } from "../support/tables.js";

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
    const runs = [[], ["--print=json"]].map((form) =>
      command(["explain", "--table=t.json", ...form, ...argv], { cwd, env }),
    );
    for (const { stdout, stderr } of await Promise.all(runs))
      expect(stdout + stderr).toMatch(/^(?![\s\S]*unter2)[\s\S]+/);
  },
);

test("a value that contains a secret is unmasked in the config and in toArgv", async () => {
  const result = await resolve(table, {
    argv: [],
    env: { MY_TOKEN: "hunter2", MY_URL: "u:hunter2@h" },
    cwd: folder(),
  });
  expect([result.origins.url.text, result.config.url, toEnv(table, result).MY_URL]).toEqual([
    "u:***@h",
    "u:hunter2@h",
    "u:hunter2@h",
  ]);
});
