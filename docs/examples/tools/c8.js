// A part of c8's options. The first word starts the command that it measures.

import { defineTable } from "runparams";

export default defineTable({
  name: "c8",
  syntax: "yargs",
  prefixes: false,
  passthrough: "from-first-word",
  files: {
    places: [[".c8rc", ".c8rc.json", ".nycrc", ".nycrc.json"], ["package.json"]],
    unknownKeys: "ignore",
  },
  parameters: {
    "check-coverage": { type: "boolean", default: false },
    100: { type: "boolean", default: false },
    lines: { type: "number", default: 90 },
    exclude: { type: "string", short: "x", repeatable: true },
    watermarks: { type: "json", merge: true },
  },
});
