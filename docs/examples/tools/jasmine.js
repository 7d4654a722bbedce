// A part of Jasmine's options. Resolve it with `unknown: "keep"`, to leave other flags to plugins.

import { defineTable } from "runparams";

export default defineTable({
  name: "jasmine",
  prefixes: false,
  configParameter: "config",
  files: { places: [["spec/support/jasmine.json"]], unknownKeys: "keep" },
  parameters: {
    files: { type: "string", positional: true, repeatable: true },
    config: { type: "path", env: "JASMINE_CONFIG_PATH" },
    spec_dir: { type: "string", default: "spec" },
    random: { type: "boolean", default: true },
    reporters: { type: "any", aliases: ["reporter"], repeatable: true, merge: true },
  },
});
