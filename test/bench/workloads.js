// Work that can be made at any size. Each entry prepares it, and gives the function to time.

import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { defineTable, formatDiagnostics, parse, resolve, resolveSync } from "runparams";
import { boostTest } from "runparams/boost";
import {
  completion,
  envExample,
  explain,
  jsonSchema,
  manPage,
  markdown,
  toArgv,
  toEnv,
} from "runparams/generate";
import { select } from "runparams/select";
import { filtersOf, treeOf } from "./trees.js";

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const shown = (result) => [result.status, formatDiagnostics(result.diagnostics ?? result.warnings)];
const parsing = (argv) => () => shown(parse(boostTest, { argv }));
const selecting = (tree, filters, options) => () =>
  shown(select(tree, parse(boostTest, { argv: ["-t", filters] }).config, options));

function resolving(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return async () => shown(await resolve(boostTest, { argv: [], env: {}, cwd: folder }));
}

const APP = defineTable({
  name: "app",
  envPrefix: "APP_",
  files: { expand: true },
  parameters: {
    name: { type: "string" },
    tags: { type: "string", repeatable: true, merge: true },
    define: { type: "map", short: "D" },
    files: { type: "path", positional: true, repeatable: true },
  },
});

function resolvingApp(folder, files, options) {
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
  return async () => shown(await resolve(APP, { argv: [], env: {}, cwd: folder, ...options }));
}

/** Each file extends the next two, so the ways to the last one double with each file. */
function ladder(size) {
  const nameOf = (n) => (n === 0 ? ".apprc.json" : `./${n}.json`);
  const basesOf = (n) => [n + 1, n + 2].filter((base) => base < size).map(nameOf);
  return range(size, (n) => [nameOf(n), JSON.stringify({ extends: basesOf(n), tags: [`${n}`] })]);
}

/** The command, with a tree file that `write` fills. */
function treeCommand(folder, name, write) {
  const file = openSync(join(folder, name), "w");
  write((text) => writeSync(file, text));
  closeSync(file);
  return ["select", "--tree", join(folder, name), "-t", "*/*/*7"];
}

const KINDS = [
  [{ type: "long", default: 1 }, "2"],
  [{ type: "enum", values: ["a", "b"] }, "b"],
  [{ type: "path", repeatable: true }, "x"],
  [{ type: "string", secret: true }, "hunter2"],
];

/** `use` gets a table of `size` parameters with five commands, and a result in which all are set. */
function withTable(use) {
  const prepare = (size, cwd) => {
    const parameters = range(size, (n) => [`row${n}Name`, { ...KINDS[n % 4][0], help: "Does it" }]);
    const table = defineTable({
      name: "big",
      envPrefix: "BIG_",
      parameters: Object.fromEntries(parameters),
      commands: Object.fromEntries(range(5, (n) => [`do${n}`, {}])),
    });
    const argv = ["do1", ...range(size, (n) => `--row${n}-name=${KINDS[n % 4][1]}`)];
    const result = resolveSync(table, { argv, env: {}, cwd });
    return () => [use(table, result) && result.status, ""];
  };
  return [100, "ok", prepare];
}

const GENERATORS = {
  help: (table) => parse(table, { argv: ["do1", "--help"] }).text,
  completion: (table) =>
    ["bash", "zsh", "fish", "powershell"].map((shell) => completion(table, shell)),
  explain,
  toArgv,
  toEnv,
  jsonSchema,
  markdown,
  manPage,
  envExample,
};

/** Name: [the usual size, the status to expect, how to prepare it]. */
export const GROWTH = {
  Arguments: [1000, "ok", (size) => parsing(range(size, (n) => `--run_test=case_${n}`))],
  "Wrong arguments": [1000, "error", (size) => parsing(range(size, (n) => `--log_levle${n}=all`))],
  Parameters: [
    100,
    "error",
    (size) => () => {
      const parameters = Object.fromEntries(range(size, (n) => [`row_${n}_x`, { type: "long" }]));
      const argv = range(size, (n) => (n % 100 ? `--row-${n}-=1` : `--rwo-${n}-x=1`));
      return shown(parse(defineTable({ name: "big", parameters }), { argv }));
    },
  ],
  ...Object.fromEntries(
    Object.entries(GENERATORS).map(([name, use]) => [`Parameters, in ${name}`, withTable(use)]),
  ),
  "Commands, of 10 parameters each": [
    10,
    "error",
    (size) => () => {
      const parameters = Object.fromEntries(range(10, (n) => [`row${n}`, { type: "long" }]));
      const commands = Object.fromEntries(range(size, (n) => [`do_${n}`, { parameters }]));
      return shown(parse(defineTable({ name: "big", commands }), { argv: ["do_x", "--row1=1"] }));
    },
  ],
  "Pairs of exclusive flags": [
    50,
    "ok",
    (size) => () => {
      const pairs = range(size, (n) => [`a${n}`, `b${n}`]);
      const parameters = Object.fromEntries(
        pairs.flat().map((name) => [name, { type: "boolean" }]),
      );
      const table = defineTable({
        name: "big",
        parameters,
        exclusive: pairs.map((names) => ({ names })),
      });
      return shown(parse(table, { argv: pairs.map(([name]) => `--${name}`) }));
    },
  ],
  "Commands with sections, and ten shared parameters for each": [
    10,
    "ok",
    (size, folder) => {
      const named = (count, make) => Object.fromEntries(range(count, make));
      const sections = named(size, (n) => [`do${n}`, { own: n, [`row${n}`]: 1 }]);
      const shared = named(size * 10, (n) => [`row${n}`, n]);
      writeFileSync(join(folder, ".bigrc.json"), JSON.stringify({ ...shared, ...sections }));
      return async () => {
        const table = defineTable({
          name: "big",
          envPrefix: "BIG_",
          files: { commandSections: true },
          parameters: named(size * 10, (n) => [`row${n}`, { type: "long" }]),
          commands: named(size, (n) => [`do${n}`, { parameters: { own: { type: "long" } } }]),
        });
        return shown(await resolve(table, { argv: ["do7"], env: {}, cwd: folder }));
      };
    },
  ],
  "Paths and map entries": [
    1000,
    "ok",
    (size) => () => {
      const argv = range(size, (n) => (n % 2 ? `test/${n}.js` : `-Dkey${n}=x`));
      return shown(parse(APP, { argv, cwd: "/project" }));
    },
  ],
  "Filters, on 10,000 cases": [
    1000,
    "ok",
    (size) => selecting(treeOf(10_000), filtersOf(size, 10_000)),
  ],
  "Filters that match nothing": [
    1000,
    "error",
    (size) => selecting(treeOf(10_000), range(size, (n) => `gruop_${n}/x`).join(":")),
  ],
  "Characters in a wrong value": [
    100_000,
    "error",
    (size) => parsing([`--logger=HRF,${"x".repeat(size)}`]),
  ],
  "Bytes of JSON config": [
    18_000,
    "ok",
    (size, folder) =>
      resolving(
        folder,
        ".boost-testrc.json",
        JSON.stringify({ run_test: range(size / 20, (n) => `case_${n}`.padEnd(17, "x")) }),
      ),
  ],
  "Bytes of YAML config": [
    18_000,
    "ok",
    (size, folder) =>
      resolving(
        folder,
        ".boost-testrc.yaml",
        `run_test:\n${range(size / 20, (n) => `- case_${n}`.padEnd(19, "x")).join("\n")}`,
      ),
  ],
  "Bytes of .env": [
    18_000,
    "ok",
    (size, folder) =>
      resolving(
        folder,
        ".env",
        `${range(size / 20, (n) => `KEY_${n}=`.padEnd(19, "x")).join("\n")}\nBOOST_TEST_RANDOM=2`,
      ),
  ],
  "Configs that each extend two": [100, "ok", (size, folder) => resolvingApp(folder, ladder(size))],
  Profiles: [
    100,
    "ok",
    (size, folder) => {
      const profiles = Object.fromEntries(range(size, (n) => [`p${n}`, { name: `${n}` }]));
      const files = [[".apprc.json", JSON.stringify({ profiles })]];
      return resolvingApp(folder, files, { profile: "p7" });
    },
  ],
  "Variables that are expanded": [
    900,
    "ok",
    (size, folder) => {
      const uses = range(size, (n) => `\${V${n}}`).join("");
      const lines = [...range(size, (n) => `V${n}=\${UNSET:-x}`), `APP_NAME=${uses}`];
      return resolvingApp(folder, [[".env", lines.join("\n")]]);
    },
  ],
  "Cases, with 1,000 filters": [
    10_000,
    "ok",
    (size) => selecting(treeOf(size), filtersOf(1000, size)),
  ],
  "Cases, in 8 shards": [10_000, "ok", (size) => selecting(treeOf(size), "*", { shard: "3/8" })],
  "Cases in a tree file": [
    10_000,
    0,
    (size, folder) => treeCommand(folder, "t.json", (write) => write(JSON.stringify(treeOf(size)))),
  ],
  "Links of a dependency chain": [
    10_000,
    "ok",
    (size) =>
      selecting(
        {
          name: "",
          children: range(size, (n) => ({
            name: `c${n}`,
            dependsOn: n + 1 < size ? [`c${n + 1}`] : [],
          })),
        },
        "c0",
      ),
  ],
};

const BOMB = `name: r\na0: &a0 x\n${range(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n")}`;

export const REFUSALS = {
  "A config of 5 MiB": [
    5,
    "error",
    (size, folder) => resolving(folder, ".boost-testrc.json", " ".repeat(size * 2 ** 20)),
  ],
  "JSON nested a million deep": [
    1e6,
    "error",
    (size, folder) => resolving(folder, ".boost-testrc.json", "[".repeat(size)),
  ],
  "YAML nested a million deep": [
    1e6,
    "error",
    (size, folder) => resolving(folder, ".boost-testrc.yaml", "[".repeat(size)),
  ],
  "YAML aliases that double 40 times": [
    1,
    2,
    (_, folder) => treeCommand(folder, "t.yaml", (write) => write(BOMB)),
  ],
  "Variables that double 40 times": [
    40,
    "error",
    (size, folder) => {
      const lines = range(size, (n) => `V${n + 1}=\${V${n}}\${V${n}}`);
      const text = ["V0=x", ...lines, `APP_NAME=\${V${size}}`].join("\n");
      return resolvingApp(folder, [[".env", text]]);
    },
  ],
  "A tree file of 257 MiB": [
    257,
    2,
    (size, folder) =>
      treeCommand(folder, "t.json", (write) => range(size, () => write(" ".repeat(2 ** 20)))),
  ],
};
