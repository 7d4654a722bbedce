// Compiled by types.test.js against the built package. Each @ts-expect-error must be an error.

import {
  type AnyTable,
  type CommandSpec,
  type ConfigFile,
  defineTable,
  parse,
  type ResolveOptions,
  resolve,
  resolveOrExit,
  resolveSync,
} from "runparams";
import { same } from "./same.js";

const table = defineTable({
  name: "ship",
  configParameter: "config",
  profileParameter: "stage",
  files: { commandSections: true, expand: "all" },
  parameters: {
    config: { type: "path", short: "c", repeatable: true },
    stage: { type: "enum", values: ["development", "test", "production"], env: "NODE_ENV" },
    host: { type: "string", required: true },
    timeout: { type: "duration", default: "1m", nullable: true },
    limit: { type: "long", nullable: true, default: null },
    dry: { type: "boolean", sources: ["argv"] },
    nodeArgs: { type: "string", allowHyphenValues: true },
    plugins: { type: "any", merge: true },
    db: { type: "json", schema: { type: "object", properties: { port: { type: "integer" } } } },
  },
  commands: {
    init: {
      standalone: true,
      parameters: { host: { type: "long", short: "c", default: 1 } },
      rules(config) {
        same<typeof config, { host: number }>(true);
      },
    },
    deploy: {
      parameters: { tag: { type: "string" }, sha: { type: "string" } },
      rules(config) {
        same<typeof config.host, string>(true);
      },
    },
    data: { commands: { migrate: { parameters: { steps: { type: "long" } } } } },
  },
});

const result = await resolveOrExit(table, {
  overrides: { timeout: "5s", dry: true, limit: null, tag: undefined },
});
if (result.command === "init") same<typeof result.config, { host: number }>(true);
if (result.command === "deploy") {
  same<typeof result.config.timeout, number | null>(true);
  same<typeof result.config.limit, number | null>(true);
}

resolveSync(table, { overrides: { data: { migrate: { steps: 1 } }, plugins: { a() {} } } });
// @ts-expect-error: not a parameter
await resolve(table, { overrides: { timout: "5s" } });
// @ts-expect-error: not a number
await resolve(table, { overrides: { steps: "many" } });
// @ts-expect-error: overrides are not expanded
await resolve(table, { overrides: { steps: `\${STEPS}` } });
// @ts-expect-error: only a file can extend another
await resolve(table, { overrides: { extends: "./a.json" } });
// @ts-expect-error: it takes no overrides
parse(table, { argv: [], overrides: {} });

const forAnyTable: ResolveOptions = { configFile: ["a", "b"] };
const forThisTable: ResolveOptions<typeof table> = { overrides: { host: "a" } };
await Promise.all([resolve(table, forAnyTable), resolve(table, forThisTable)]);
export const generic = <T extends AnyTable>(each: T, options: ResolveOptions) =>
  resolve(each, options);
await resolve(table as AnyTable, { overrides: { anything: 1 } });

({
  timeout: "30s",
  db: { port: `\${PORT}` },
  deploy: { tag: "a", timeout: null },
  data: { steps: 1, migrate: { timeout: "1h" } },
  profiles: { test: { deploy: { host: "a" } } },
}) satisfies ConfigFile<typeof table>;
// @ts-expect-error: it is a parameter of another command
({ data: { tag: "a" } }) satisfies ConfigFile<typeof table>;
// @ts-expect-error: it reads no config file
({ init: {} }) satisfies ConfigFile<typeof table>;

const plain = defineTable({
  name: "x",
  files: { commandSections: false },
  commands: { a: { parameters: { b: { type: "long" } } } },
});
// @ts-expect-error: this table has no sections
({ a: { b: 1 } }) satisfies ConfigFile<typeof plain>;
// @ts-expect-error: it is not nullable
defineTable({ name: "x", parameters: { a: { type: "long", default: null } } });
const parameters = { a: { type: "string" } } as const;

const declared: Omit<CommandSpec, "rules" | "commands"> = { standalone: true, parameters };
defineTable({ name: "x", commands: { declared, group: { commands: { declared } } } });

const pair = { a: { type: "string" }, b: { parameters: { c: { type: "long" } } } } as const;
defineTable({
  name: "x",
  parameters: pair,
  exclusive: [{ names: ["a", "b.c"] }],
  commands: {
    run: {
      parameters: { d: { type: "long" } },
      exclusive: [{ names: ["b", "d"], required: true }],
    },
  },
});

// @ts-expect-error: rules must be synchronous
defineTable({ name: "x", parameters: {}, async rules() {} });
