// Some of c8's options. The first positional argument starts the command that it measures.
//
// Differences from c8 12:
// - c8 searches up to the root of the file system. The table stops at the repository's root.
// - c8 reads only the nearest `package.json`. The table reads the nearest one that has a `c8` key.
// - In c8, `extends` is relative to the working directory. Here it is relative to the file.
// - c8 makes a list of a repeated `--lines` or `--reports-dir`. Here the last one wins.

import { defineTable } from "runparams";

const THRESHOLDS = ["lines", "branches"];

export default defineTable({
  name: "c8",
  syntax: "yargs",
  prefixes: false,
  passthrough: "from-first-word",
  configParameter: "config",
  files: {
    places: [[".c8rc", ".c8rc.json", ".nycrc", ".nycrc.json"], ["package.json"]],
    search: "repository",
    env: [],
    unknownKeys: "ignore",
  },
  parameters: {
    config: { type: "path", short: "c", sources: ["argv"] },
    "check-coverage": { type: "boolean", default: false },
    100: { type: "boolean", default: false },
    lines: { type: "number", default: 90 },
    branches: { type: "number", default: 0 },
    reporter: { type: "string", short: "r", repeatable: true, default: ["text"] },
    "reports-dir": { type: "string", short: "o", aliases: ["report-dir"], default: "./coverage" },
    exclude: { type: "string", short: "x", repeatable: true },
    watermarks: { type: "json", merge: true },
  },
  rules(config, { set }) {
    if (!config[100]) return;
    set("check-coverage", true, "100");
    for (const name of THRESHOLDS) set(name, 100, "100");
  },
});
