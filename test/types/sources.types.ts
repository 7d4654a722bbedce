// Compiled by types.test.js against the built package. Each @ts-expect-error must be an error.

import {
  type Config,
  type ConfigFile,
  defineTable,
  parse,
  resolve,
  resolveOrExit,
} from "runparams";
import { explain } from "runparams/generate";
import { same } from "./same.js";

const table = defineTable({
  name: "pack",
  envPrefix: "PACK_",
  flagCase: "camel",
  examples: [{ command: "pack a.ts", help: "Build one entry" }],
  files: { search: "cwd", functionArgument: ({ cwd, env }) => ({ projectDir: cwd, ci: env.CI }) },
  parameters: {
    showConfig: { type: "boolean", sources: ["argv"] },
    limits: {
      sources: ["argv"],
      parameters: { depth: { type: "long" }, lines: { type: "number", sources: ["config-file"] } },
    },
    sourcemap: { type: "enum", values: [true, false, "inline"], implicit: true, default: false },
    token: { type: "string", secret: true, envFromFile: true },
    jobs: { type: "unsigned", defaultText: "one per core" },
  },
});
same<Config<typeof table>["sourcemap"], boolean | "inline">(true);

const result = await resolveOrExit(table);
same<typeof result.files, string[]>(true);
same<ReturnType<typeof explain<typeof table>>, string>(true);
explain(table, result, { cwd: "." });
const outcome = await resolve(table);
if (outcome.status === "ok") same<typeof outcome.files, string[]>(true);
// @ts-expect-error: it may be help or an error
explain(table, outcome);
const parsed = parse(table, { argv: [] });
if (parsed.status === "ok") explain(table, parsed);

({ sourcemap: "inline", limits: { lines: 1 }, "limits.lines": 1 }) satisfies ConfigFile<
  typeof table
>;
// @ts-expect-error: it is only a flag
({ showConfig: true }) satisfies ConfigFile<typeof table>;
// @ts-expect-error: its group is only for flags
({ limits: { depth: 1 } }) satisfies ConfigFile<typeof table>;
// @ts-expect-error: this table does not expand variables
({ jobs: `\${JOBS}` }) satisfies ConfigFile<typeof table>;

const expanding = defineTable({
  name: "x",
  files: { expand: "all" },
  parameters: { jobs: { type: "unsigned" }, ports: { type: "unsigned", repeatable: true } },
});
({ jobs: `\${JOBS:-2}`, ports: [80, `\${PORT}`] }) satisfies ConfigFile<typeof expanding>;
// @ts-expect-error: a string without a variable
({ jobs: "two" }) satisfies ConfigFile<typeof expanding>;

const withCommands = defineTable({
  name: "x",
  commands: { build: {}, debug: { hidden: true, footer: "" } },
});
explain(withCommands, await resolveOrExit(withCommands));

// A parameter that has no variable leaves its name to another.
defineTable({
  name: "x",
  envPrefix: "X_",
  parameters: { a: { type: "long", sources: ["argv"] }, b: { type: "long", env: "X_A" } },
});

// Data of an unknown shape is checked at run time.
defineTable({ name: "x", parameters: JSON.parse("{}") });
defineTable({ name: "x", parameters: { a: { type: JSON.parse('"string"') } } });

// @ts-expect-error: not a source
defineTable({ name: "x", parameters: { a: { type: "long", sources: ["file"] } } });
const values = [true, "a"] as const;
// @ts-expect-error: not one of the values
defineTable({ name: "x", parameters: { a: { type: "enum", values, default: false } } });
// @ts-expect-error: no such option
defineTable({ name: "x", parameters: {}, files: { expands: true } });
// @ts-expect-error: no such field
defineTable({ name: "x", parameters: {}, footers: "" });
