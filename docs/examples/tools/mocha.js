// A part of Mocha's options, with its files and its variable.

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
