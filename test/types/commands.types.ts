// Commands, groups and the newer types. Each @ts-expect-error must be an error.

import { type } from "arktype";
import {
  type AnyTable,
  type Config,
  type ConfigFile,
  defineTable,
  type Origin,
  parse,
  type ResultOf,
  resolveOrExit,
  resolveSync,
} from "runparams";
import { jsonSchema, toArgv } from "runparams/generate";
import * as v from "valibot";
import { z } from "zod";

import { same } from "./same.js";

const table = defineTable({
  name: "my",
  parameters: { verbose: { type: "count", short: "v", conflicts: ["open"] } },
  defaultCommand: "run",
  commands: {
    run: {
      parameters: {
        files: { type: "path", positional: true, repeatable: true },
        timeout: { type: "duration", default: "2s", negated: 0, requires: "coverage.provider" },
        config: { type: "path", negated: false },
        projects: { type: "string", variadic: true },
        define: { type: "map", short: "D", default: { a: "b" } },
        port: { type: z.coerce.number().min(1) },
        size: { type: v.pipe(v.string(), v.transform(Number)), default: 1 },
        mode: { type: type("'a' | 'b'"), repeatable: true },
        coverage: {
          parameters: {
            provider: { type: "enum", values: ["v8", "istanbul"], default: "v8" },
            outDir: { type: "path" },
          },
        },
      },
      rules(config, { fail, set, origins }) {
        same<[typeof config.verbose, typeof config.coverage.provider], [number, "v8" | "istanbul"]>(
          true,
        );
        if (origins.coverage.provider.source === "argv") fail("coverage.provider", "no");
        set("coverage.provider", "v8", "verbose");
        // @ts-expect-error: a parameter of another command
        fail("open", "no");
      },
    },
    report: { description: "Print it", aliases: ["r"], parameters: { open: { type: "boolean" } } },
    cache: {
      parameters: { dir: { type: "path", required: true } },
      commands: {
        clear: {
          parameters: { all: { type: "boolean", default: false } },
          rules: (config) =>
            void same<typeof config, { verbose: number; dir: string; all: boolean }>(true),
        },
        list: {},
      },
    },
  },
  rules: (config) => void same<typeof config, { verbose: number }>(true),
});

const result = await resolveOrExit(table);
const { command, config, origins } = result;
same<typeof command, "run" | "report" | "cache clear" | "cache list">(true);
if (command === "run") {
  same<
    typeof config,
    {
      verbose: number;
      files: string[];
      timeout: number;
      config?: string | false;
      projects: string[];
      define: Record<string, string>;
      port?: number;
      size: number;
      mode: ("a" | "b")[];
      coverage: { provider: "v8" | "istanbul"; outDir?: string };
    }
  >(true);
  same<typeof origins.coverage.provider, Origin>(true);
  // @ts-expect-error: a parameter of another command
  config.open;
}
const parsed = parse(table, { argv: [] });
if (parsed.status === "ok" && parsed.command === "cache clear")
  same<typeof parsed.config.all, boolean>(true);
same<typeof config, Config<typeof table>>(true);
toArgv(table, result);
jsonSchema(table);

export default {
  verbose: 2,
  timeout: "1m",
  files: "a.js",
  define: { a: 1 },
  config: false,
  coverage: { provider: "istanbul", out_dir: "x" },
  "coverage.outDir": "x",
  open: null,
  all: true,
} satisfies ConfigFile<typeof table>;
// @ts-expect-error: no such key
({ verbos: 1 }) satisfies ConfigFile<typeof table>;
// @ts-expect-error: no such value
({ coverage: { provider: "c8" } }) satisfies ConfigFile<typeof table>;

const grouped = defineTable({
  name: "x",
  parameters: { db: { parameters: { port: { type: "long", default: 1 } } } },
});
same<Awaited<ReturnType<typeof groupedResult>>["origins"]["db"]["port"], Origin>(true);
const groupedResult = () => resolveOrExit(grouped);

const bare = await resolveOrExit(
  defineTable({ name: "x", commands: { a: { parameters: { n: { type: "count" } } }, b: {} } }),
);
if (bare.command === "a") same<typeof bare.config, { n: number }>(true);

// A function over any table.
export const wrapped = <T extends AnyTable>(any: T): ResultOf<T> => parse(any, { argv: [] });

// A parse function needs no annotation.
const unannotated = defineTable({
  name: "x",
  parameters: {
    n: { type: "long", default: 1 },
    when: { type: { parse: (text) => new Date(text) } },
  },
  rules: (config) => void same<typeof config, { n: number; when?: Date }>(true),
});
same<Config<typeof unannotated>, { n: number; when?: Date }>(true);
const inCommand = defineTable({
  name: "x",
  commands: { a: { parameters: { when: { type: { parse: (text) => text.length } } } } },
});
same<Config<typeof inCommand>, { when?: number }>(true);

const name = "x";
const a = { type: "string" } as const;
// @ts-expect-error: an unknown default command
defineTable({ name, defaultCommand: "y", commands: { x: {} } });
// @ts-expect-error: a wrong default in a group
defineTable({ name, parameters: { g: { parameters: { a: { type: "count", default: "1" } } } } });
// @ts-expect-error: a wrong type in a command
defineTable({ name, commands: { x: { parameters: { a: { type: "text" } } } } });
// @ts-expect-error: a misspelled field of a command
defineTable({ name, commands: { x: { descripton: "y" } } });
// @ts-expect-error: a misspelled field of the table
defineTable({ name, parameters: { a }, envPrefx: "X_" });
// @ts-expect-error: a misspelled choice about files
defineTable({ name, files: { serach: "repository" }, parameters: { a } });

const shared = defineTable({
  name,
  profileParameter: "a",
  files: { user: true },
  parameters: { a },
});
({ extends: ["./base.json"], profiles: { ci: { a: "b" } } }) satisfies ConfigFile<typeof shared>;
// @ts-expect-error: a wrong value in a profile
({ profiles: { ci: { a: 1 } } }) satisfies ConfigFile<typeof shared>;

// A tool's own files.
const moved = defineTable({
  name: "moved",
  syntax: "yargs",
  profileParameter: "profile",
  files: {
    places: [[".movedrc"], ["package.json"]],
    loaders: { ".ini": (file, text) => ({ [file]: text.trim() }) },
    transform: (data, { file, exports }) => ({ ...data, ...exports, file }),
    unknownKeys: "keep",
  },
  parameters: {
    100: { type: "boolean", default: false },
    bail: { type: "boolean", short: "b", conflicts: "100" },
    profile: { type: "string", repeatable: true, merge: "highest-first" },
    plugin: { type: "any" },
    world: {
      type: "json",
      merge: true,
      schema: { type: "object", properties: { a: { type: "number" } }, required: ["a"] },
    },
  },
});
const ofMoved = resolveSync(moved);
if (ofMoved.status === "ok") {
  ofMoved.unknown.import satisfies unknown;
  ofMoved.config[100] satisfies boolean;
  ofMoved.config.world?.a satisfies number | undefined;
  // @ts-expect-error: a value of any kind must be looked at before it is used
  ofMoved.config.plugin.length;
}
export const movedFile = {
  b: true,
  "no-bail": true,
  100: true,
  world: {},
  other: 1,
  profiles: { ci: "--bail" },
} satisfies ConfigFile<typeof moved>;
// @ts-expect-error: a letter has the type of its parameter
export const wrongLetter = { b: [] } satisfies ConfigFile<typeof moved>;

const nested = defineTable({
  name: "my",
  parameters: { verbose: { type: "count" } },
  commands: {
    db: { commands: { migrate: { parameters: { to: { type: "long" } } }, seed: {} } },
    dbx: { standalone: true, parameters: { force: { type: "boolean", default: false } } },
  },
});
same<Config<typeof nested, "db migrate">, { verbose: number; to?: number }>(true);
same<Config<typeof nested, "dbx">, { force: boolean }>(true);
same<Config<typeof nested, "db">, { verbose: number; to?: number } | { verbose: number }>(true);
// @ts-expect-error: there is no such command
export type Misspelt = Config<typeof nested, "db migrat">;
