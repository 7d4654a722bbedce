// A part of cucumber-js's options. Each key or export at the top of its file is a profile.

import { defineTable } from "runparams";

export default defineTable({
  name: "cucumber",
  prefixes: false,
  profileParameter: "profile",
  files: {
    places: [["js", "cjs", "mjs", "json", "yaml", "yml"].map((each) => `cucumber.${each}`)],
    // A default export that is a function gives all the profiles.
    transform: (data, { exports = data }) => ({
      profiles: typeof exports.default === "function" ? data : exports,
    }),
  },
  parameters: {
    paths: { type: "string", positional: true, repeatable: true, merge: true },
    profile: { type: "string", short: "p", repeatable: true, default: ["default"] },
    format: { type: "string", short: "f", repeatable: true, merge: true },
    retry: { type: "unsigned", default: 0 },
    failFast: { type: "boolean", default: false },
    worldParameters: { type: "json", merge: true, default: {} },
  },
});
