// A tool that ships as one file must work far from any node_modules.

import { cpSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { succeed, tarball } from "../support/npm.js";
import { node } from "../support/processes.js";

const TOOL = `import { defineTable, resolveOrExit, resolveSync } from "runparams";
import { boostTest } from "runparams/boost";
import { toEnv } from "runparams/generate";
import { select } from "runparams/select";

const table = defineTable({
  name: "app",
  envPrefix: "APP_",
  files: { expand: true },
  parameters: {
    run_test: boostTest.parameters.run_test,
    name: { type: "string" },
    wait: { type: "duration" },
    out: { type: "path" },
    mail: { type: "json", schema: { type: "string", format: "email" }, env: false },
    pair: { type: "json", schema: { prefixItems: [{ type: "integer" }] }, env: false },
  },
});
const atOnce = resolveSync(table).config?.name;
resolveOrExit(table).then((result) => {
  const variables = result.config.name ? toEnv(table, result) : {};
  console.log(JSON.stringify({ ...result.config, variables, atOnce, select: typeof select }));
});`;

const esbuild = (format, file) => [
  "esbuild",
  [
    "tool.mjs",
    "--bundle",
    "--platform=node",
    "--minify",
    `--format=${format}`,
    `--outfile=${file}`,
  ],
];
const webpack = ["--target=node", "--mode=production", "--entry=./tool.mjs", "--fail-on-warnings"];

/** By the file that each makes. */
const BUNDLERS = {
  "esm/tool.mjs": esbuild("esm", "esm/tool.mjs"),
  "cjs/tool.cjs": esbuild("cjs", "cjs/tool.cjs"),
  "webpack/main.js": ["webpack", [...webpack, "--output-path=webpack"]],
  "ncc/index.mjs": ["ncc", ["build", "tool.mjs", "--out", "ncc"]],
};

const SOURCES = [
  { ".env": `HERE=x\nAPP_NAME=\${HERE}` },
  { ".apprc.json": '{ "extends": "./base.yaml" }', "base.yaml": "name: x" },
  { "package.json": '{ "app": { "name": "x" } }' },
  { "app.config.mjs": 'export default async () => ({ name: "x" });' },
  { "app.config.cjs": 'module.exports = { name: require("node:path").basename("/x") };' },
  {
    "package.json": "{}",
    ".apprc": "extends: preset",
    "node_modules/preset/index.js": 'exports.name = "x";',
  },
];

function projectWith(tool) {
  const cwd = folder({ "package.json": "{}", "tool.mjs": tool });
  const packages = ["esbuild", "webpack", "webpack-cli", "@vercel/ncc"];
  succeed("npm", ["install", "--no-audit", tarball(), ...packages], cwd);
  return cwd;
}

test("a bundle that only parses has no reader of files", () => {
  const cwd = projectWith(`import { defineTable, parse } from "runparams";
    import { toEnv } from "runparams/generate";
    const table = defineTable({ name: "app", envPrefix: "APP_", parameters: { n: { type: "long" } } });
    const result = parse(table, { argv: process.argv.slice(2) });
    console.log(result.text ?? toEnv(table, result));`);
  for (const output of ["esm/tool.mjs", "webpack/main.js"]) {
    succeed(...BUNDLERS[output], cwd);
    expect(readFileSync(join(cwd, output), "utf8")).not.toMatch(/YAMLException|DOTENV_|createJiti/);
    expect(statSync(join(cwd, output)).size).toBeLessThan(310_000);
    expect(node([output, "--n=1"], { cwd }).stdout).toContain("APP_N: '1'");
    expect(node([output, "--help"], { cwd }).stdout).toContain("Usage: app");
  }
});

test("every source and value type works from esbuild, webpack and ncc", () => {
  const cwd = projectWith(TOOL);
  const withTypeScript = folder({
    "package.json": '{ "type": "commonjs" }',
    "app.config.ts": 'enum Name { X = "x" }\nexport default { name: Name.X };',
  });
  const compiler = "node_modules/jiti";
  cpSync(join(cwd, compiler), join(withTypeScript, compiler), { recursive: true });

  for (const [output, [bundler, args]] of Object.entries(BUNDLERS)) {
    succeed(bundler, args, cwd);
    // jiti alone has more than a megabyte.
    expect(statSync(join(cwd, output)).size).toBeLessThan(1_200_000);
    const shipped = join(folder(), output);
    cpSync(join(cwd, output), shipped);
    const configOf = (argv, place) => {
      const { code, stdout, stderr } = node([shipped, ...argv], { cwd: place });
      expect(code, JSON.stringify(output)).toBe(0);
      expect(stderr, JSON.stringify(output)).toBe("");
      return JSON.parse(stdout);
    };

    for (const place of [...SOURCES.map((files) => folder(files)), withTypeScript]) {
      expect(configOf([], place)).toMatchObject({ name: "x", variables: { APP_NAME: "x" } });
    }
    expect(configOf([], folder({ ".apprc.mjs": 'export const name = "x";' })).atOnce).toBe("x");
    const place = folder();
    const argv = ["--wait=2s", "--out=o", '--mail="a@b.example"', "--pair=[1]", "--run_test=a/b"];
    expect(configOf(argv, place)).toMatchObject({
      wait: 2000,
      out: join(place, "o"),
      mail: "a@b.example",
      pair: [1],
      select: "function",
    });
    expect(node([shipped, "--pair=[0.5]", "--nmae"])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/(?=.*must be a whole number)(?=.*--name)/s),
    });
    expect(node([shipped, "--help"]).stdout).toContain("--wait");
  }
}, 600_000);
