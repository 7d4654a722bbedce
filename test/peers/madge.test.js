// Compares the madge table with what the command of madge passes to its library, on random projects.

import { basename } from "node:path";
import fc from "fast-check";
import { test } from "vitest";
import table from "../../docs/examples/tools/madge.js";
import {
  commandOf,
  expectAgreement,
  filesOf,
  lineOf,
  listOf,
  maybe,
  one,
  someOf,
  textsOf,
} from "./layouts.js";

const keys = {
  baseDir: one("src", "lib"),
  excludeRegExp: listOf(one("a", "^b{1,2}")),
  fileExtensions: one(["ts"], ["js", "jsx"]),
  includeNpm: fc.boolean(),
  layout: one("neato", "fdp"),
  fontName: one("Arial", "Serif"),
};
const detectiveOptions = someOf({
  ts: someOf({ skipTypeImports: fc.boolean(), jsx: fc.boolean() }),
});
const settings = someOf({ ...keys, rankdir: one("TB", "RL"), detectiveOptions });
const FILES = [
  ".madgerc",
  "repo/.madgerc",
  "home/.madgerc",
  "home/.madge/config",
  "home/.config/madge/config",
];

const layout = fc
  .record({
    files: filesOf(FILES, settings, 4),
    manifest: someOf(keys),
    variable: maybe(one("madge_rankdir", "MADGE_rankdir")),
    exclude: one([], ["-x", "c"], ["--exclude=d"]),
    line: lineOf(
      "b.js",
      "-c",
      "-b app",
      "--basedir=o",
      "--extensions ts,tsx",
      "--include-npm",
      "-l circo",
      "--rankdir=BT",
      "--ts-config t.json",
    ),
  })
  .map(({ files, manifest, variable, exclude, line }) => ({
    files: textsOf({
      ...files,
      "repo/app/package.json": { madge: manifest },
      "repo/.git/HEAD": "",
    }),
    below: "repo/app",
    argv: ["a.js", ...exclude, ...line],
    env: { HOME: "home", ...(variable && { [variable]: "LR" }) },
  }));

const DEFAULTS = {
  excludeRegExp: [],
  fileExtensions: ["js"],
  includeNpm: false,
  layout: "dot",
  rankdir: "LR",
};
const KEYS = [...Object.keys(keys), "rankdir", "detectiveOptions", "tsConfig"];

const loader = () => `${commandOf("madge@8", "madge/bin/cli.js")}
  async function load({ argv, env }) {
    const [src, config] = await runCommand(argv, env, "madge/lib/api.js");
    const all = { ...${JSON.stringify(DEFAULTS)}, ...config };
    return { src, ...Object.fromEntries(${JSON.stringify(KEYS)}.map((key) => [key, all[key]])) };
  }`;

test("random files, variables and arguments give the same result as madge", () =>
  expectAgreement({
    table,
    layouts: fc.sample(layout, 300),
    loader: loader(),
    view: ({ config: { circular, baseDir, tsConfig, ...config }, unknown }) => ({
      ...config,
      ...unknown,
      baseDir: baseDir && basename(baseDir),
      tsConfig: tsConfig && basename(tsConfig),
    }),
  }));
