// Some of cucumber-js's options. Each top-level key or export of its config file is a profile.
//
// Differences from cucumber-js 12:
// - cucumber-js ignores `--profile` when there is no config file. Here it is an error.
// - cucumber-js applies a profile twice if it is named twice, and crashes on an ES module without a
//   default export.
// - A mistake in a profile that is not selected gets a warning here.
// - `tags` is a list. Join it with `and` to get cucumber-js's expression.

import { defineTable } from "runparams";

export default defineTable({
  name: "cucumber",
  prefixes: false,
  configParameter: "config",
  profileParameter: "profile",
  files: {
    places: [["js", "cjs", "mjs", "json", "yaml", "yml"].map((each) => `cucumber.${each}`)],
    search: "cwd",
    env: [],
    unknownKeys: "keep",
    // A default export that is a function returns all the profiles. "default" always exists.
    transform: (data, { exports = data }) => ({
      profiles: { default: {}, ...(typeof exports.default === "function" ? data : exports) },
    }),
  },
  parameters: {
    paths: { type: "string", positional: true, repeatable: true, merge: true },
    config: { type: "path", short: "c", sources: ["argv"] },
    profile: {
      type: "string",
      short: "p",
      repeatable: true,
      default: ["default"],
      sources: ["argv"],
    },
    format: { type: "string", short: "f", repeatable: true, merge: true },
    require: { type: "string", short: "r", repeatable: true, merge: true },
    tags: { type: "string", short: "t", repeatable: true, merge: true, help: "All must match" },
    retry: { type: "unsigned", default: 0 },
    strict: { type: "boolean", default: true },
    failFast: { type: "boolean", default: false },
    worldParameters: { type: "json", merge: true, default: {} },
  },
});
