// A part of Mocha's options, with its files and its variable.
//
// Differences from Mocha 12:
// - Mocha drops duplicates from a list, takes `--package`, and passes Node's flags on. Do these in
//   `rules`, or with `unknown: "keep"`.
// - Mocha ignores files named in `MOCHA_OPTIONS`, and prefers a `.mocharc.js` further up to a
//   nearer `.mocharc.json`.
// - Mocha searches up to the root of the file system. The table stops at the project's root.

import { defineTable } from "runparams";

const list = { type: "string", repeatable: true, merge: "highest-first" };
const extensions = ["cjs", "js", "mjs", "yaml", "yml", "jsonc", "json"];

export default defineTable({
  name: "mocha",
  syntax: "yargs",
  prefixes: false,
  version: "12.0.0",
  versionShort: "V",
  argumentsVariable: "MOCHA_OPTIONS",
  configParameter: "config",
  files: {
    places: [extensions.map((extension) => `.mocharc.${extension}`), ["package.json"]],
    unknownKeys: "keep",
    env: [],
  },
  parameters: {
    spec: { ...list, positional: true },
    require: { ...list, short: "r", separator: "," },
    ignore: { ...list, aliases: ["exclude"] },
    config: { type: "path", negated: false },
    reporter: { type: "string", short: "R", default: "spec" },
    grep: { type: "any", short: "g" },
    retries: { type: "unsigned" },
    bail: { type: "boolean", short: "b" },
    exit: { type: "boolean" },
    "check-leaks": { type: "boolean" },
  },
});
