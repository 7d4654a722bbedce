import { resolve } from "runparams";
import { explain } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { command } from "../../support/processes.js";

const table = {
  name: "my",
  envPrefix: "MY_",
  profileParameter: "profile",
  parameters: {
    profile: { type: "string" },
    token: { type: "string", secret: true },
    url: { type: "string" },
  },
  commands: { build: { parameters: { jobs: { type: "unsigned", default: 1 } } } },
};
const argv = ["build", "--jobs=4", "--profile=ci", "--url=u:hunter22@h"];
const env = { MY_TOKEN: "hunter22" };
const files = {
  "table.json": JSON.stringify(table),
  ".myrc.yaml": "extends: ./base.yaml\nprofiles:\n  ci: { jobs: 3 }",
  "base.yaml": "jobs: 2",
};

test("explain returns the text that the command prints", async () => {
  const cwd = folder(files);
  const text = explain(table, await resolve(table, { argv, env, cwd }), { cwd });
  expect(text).toBe(
    (await command(["explain", "--table=table.json", ...argv], { cwd, env })).stdout,
  );
  expect(text).toMatch(/^command: build\nprofile: ci\n[\s\S]*overrides base\.yaml:1 jobs: 2\n/);
  expect(text).not.toContain("hunter22");
});

test("explain masks a result that was copied, and does not change it", async () => {
  const copy = structuredClone(await resolve(table, { argv, env, cwd: folder(files) }));
  expect(explain(table, copy)).not.toContain("hunter22");
  expect(explain(table, copy)).toContain("base.yaml");
  expect(copy.config).toMatchObject({ token: "hunter22", url: "u:hunter22@h" });
});
