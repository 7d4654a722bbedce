// A small tool, for counting the work of the type checker.

import { type Config, defineTable, resolveOrExit } from "runparams";

const table = defineTable({
  name: "pack",
  version: "1.0.0",
  envPrefix: "PACK_",
  configParameter: "config",
  parameters: {
    config: { type: "path", short: "c", help: "The config file" },
    verbose: { type: "count", short: "v", help: "Say more" },
    color: { type: "boolean", default: true, help: "Use colour" },
    token: { type: "string", secret: true, help: "For the registry" },
  },
  commands: {
    build: {
      description: "Build the entries",
      parameters: {
        entries: { type: "path", positional: true, repeatable: true },
        outDir: { type: "path", short: "o", default: "dist" },
        format: { type: "enum", values: ["esm", "cjs"], default: "esm" },
        jobs: { type: "unsigned", min: 1, default: 2 },
      },
    },
    serve: {
      description: "Serve the output",
      parameters: {
        port: { type: "unsigned", short: "p", default: 3000 },
        timeout: { type: "duration", default: "30s" },
        open: { type: "boolean" },
      },
    },
  },
});

export const all: Config<typeof table>[] = [];
const { command, config } = await resolveOrExit(table);
export const answer: string | number = command === "build" ? config.format : config.port;
