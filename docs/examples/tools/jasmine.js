// Some of Jasmine's options. Its flags and its config keys have different names.
//
// Differences from Jasmine 7:
// - Jasmine ignores a top-level `random` key. Here it is an error, as are other keys that are only
//   flags.
// - Jasmine reads every value of `--random` but `true` as false. Here `yes` and `1` are true.
// - Jasmine sets environment variables from arguments such as `NAME=value`, and has commands such
//   as `init`. The table takes both as files.
// - The table also accepts `--helpers` and `--requires`, and calls a config module that exports a
//   function.

import { defineTable } from "runparams";

export default defineTable({
  name: "jasmine",
  prefixes: false,
  configParameter: "config",
  files: {
    places: [["mjs", "json", "js"].map((each) => `spec/support/jasmine.${each}`)],
    search: "cwd",
    env: [],
    unknownKeys: "keep",
  },
  parameters: {
    files: { type: "string", positional: true, repeatable: true, sources: ["argv"] },
    config: { type: "path", env: "JASMINE_CONFIG_PATH", sources: ["argv", "env"] },
    helper: { type: "string", aliases: ["helpers"], repeatable: true, merge: true },
    require: { type: "string", aliases: ["requires"], repeatable: true, merge: true },
    reporter: { type: "string", sources: ["argv"] },
    random: { type: "boolean", sources: ["argv"] },
    failFast: { type: "boolean", sources: ["argv"] },
    spec_dir: { type: "string", default: "", sources: ["config-file"] },
    spec_files: { type: "string", repeatable: true, sources: ["config-file"] },
    reporters: { type: "any", repeatable: true, sources: ["config-file"] },
    env: {
      sources: ["config-file"],
      parameters: {
        random: { type: "boolean", default: true },
        stopOnSpecFailure: { type: "boolean", default: false },
      },
    },
  },
  rules({ random, failFast }, { set }) {
    if (random !== undefined) set("env.random", random, "random");
    if (failFast) set("env.stopOnSpecFailure", true, "failFast");
  },
});
