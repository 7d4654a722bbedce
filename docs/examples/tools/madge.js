// Some of madge's options. Its settings merge from the project, the home directory and /etc.
//
// Differences from madge 8:
// - madge reads only the working directory's `package.json`, which wins over its variables. The
//   table reads the nearest that has a `madge` key, and variables win.
// - madge also reads INI, `--config`, and a variable for every key, in any mix of cases.
// - madge keeps only the last `--exclude`. Here each adds a pattern.
// - madge leaves `baseDir` and `tsConfig` as written. Here they are relative to their file.

import { defineTable } from "runparams";

const variablesFor = (key) => [`MADGE_${key}`, `madge_${key}`];
const LAYOUTS = ["dot", "neato", "fdp", "sfdp", "twopi", "circo"];

export default defineTable({
  name: "madge",
  prefixes: false,
  exitCode: 1,
  files: {
    places: [
      ["package.json"],
      [".madgerc"],
      ["~/.madgerc"],
      ["~/.madge/config"],
      ["~/.config/madge", "~/.config/madge/config"],
      ["/etc/madgerc"],
      ["/etc/madge/config"],
    ],
    search: "root",
    env: [],
    unknownKeys: "keep",
  },
  parameters: {
    src: { type: "string", positional: true, repeatable: true, required: true, sources: ["argv"] },
    circular: { type: "boolean", short: "c", sources: ["argv"], help: "Show cycles" },
    baseDir: { type: "path", short: "b", aliases: ["basedir"], help: "The root of all paths" },
    excludeRegExp: { type: "string", short: "x", aliases: ["exclude"], repeatable: true },
    fileExtensions: { type: "string", aliases: ["extensions"], separator: ",", default: ["js"] },
    includeNpm: { type: "boolean", default: false, help: "Show packages too" },
    tsConfig: { type: "path", help: "The tsconfig.json for aliases" },
    layout: {
      type: "enum",
      values: LAYOUTS,
      short: "l",
      default: "dot",
      env: variablesFor("layout"),
    },
    rankdir: { type: "string", default: "LR", env: variablesFor("rankdir") },
    detectiveOptions: { type: "json", merge: true, sources: ["config-file"] },
  },
});
