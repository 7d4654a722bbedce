// Compiled by types.test.js against the built package. Each @ts-expect-error must be an error.

import {
  type Config,
  defineTable,
  type Filter,
  type Logger,
  parse,
  resolveOrExit,
} from "runparams";
import { boostTest } from "runparams/boost";
import { jsonSchema, toEnv } from "runparams/generate";
import { select, type Unit } from "runparams/select";
import { selectTestFunctions, testToolBox } from "runparams/ttb";

import { same } from "./same.js";

const table = defineTable({
  name: "my",
  envPrefix: "MY_",
  parameters: {
    retries: { type: "unsigned", short: "r", default: 0 },
    reporter: { type: "enum", values: ["dot", "tap"], default: "dot" },
    only: { type: "filters" },
    out_dir: { type: "string" },
    tag: { type: "enum", values: ["a", "b"], repeatable: true },
    sizes: { type: "number", separator: "," },
    host: { type: "string", required: true },
    when: { type: { parse: (text: string) => new Date(text) } },
    at: {
      type: "json",
      schema: { type: "object", properties: { x: { type: "integer" } }, required: ["x"] },
    },
  },
  rules(config, { fail }) {
    if (config.retries > 3 && config.reporter === "tap") fail("retries", "too many");
  },
});

const result = await resolveOrExit(table);
same<
  typeof result.config,
  {
    retries: number;
    reporter: "dot" | "tap";
    only: Filter[];
    out_dir?: string;
    tag: ("a" | "b")[];
    sizes: number[];
    host: string;
    when?: Date;
    at?: { x: number };
  }
>(true);
same<typeof result.config, Config<typeof table>>(true);
toEnv(table, result);
jsonSchema(table);
// @ts-expect-error: no such parameter
result.origins.nope;
// @ts-expect-error: the status must be checked first
parse(table, { argv: [] }).config;

const extended = defineTable({
  ...boostTest,
  parameters: { ...boostTest.parameters, fail_fast: { type: "boolean", default: false } },
});
const { config } = await resolveOrExit(extended);
same<
  [typeof config.fail_fast, typeof config.logger, typeof config.list_content],
  [boolean, Logger[], "HRF" | "DOT" | undefined]
>(true);

interface Own extends Unit {
  run?: () => void;
  children?: Own[];
}
const declared = select({} as Own, config);
if (declared.status === "ok") same<(typeof declared.cases)[number]["unit"], Own>(true);
const literal = select(
  { name: "", children: [{ name: "s", children: [{ name: "c", weight: 1 }] }] },
  config,
);
if (literal.status === "ok") same<(typeof literal.cases)[number]["unit"]["weight"], number>(true);

const functions = selectTestFunctions(
  [{ name: "a", file: "b", id: 1 }],
  (await resolveOrExit(testToolBox)).config,
);
same<(typeof functions)[number]["id"], number>(true);

const name = "x";
// @ts-expect-error: a default of the wrong type
defineTable({ name, parameters: { a: { type: "unsigned", default: "3" } } });
// @ts-expect-error: a default that is no value
defineTable({ name, parameters: { a: { type: "enum", values: ["p"], default: "q" } } });
// @ts-expect-error: an enum without values
defineTable({ name, parameters: { a: { type: "enum" } } });
// @ts-expect-error: an unknown type
defineTable({ name, parameters: { a: { type: "text" } } });
// @ts-expect-error: a field of another type
defineTable({ name, parameters: { a: { type: "string", min: 1 } } });
