// Compiled with `declaration: true` against the installed package. Every inferred type must be nameable.

import {
  type AnyTable,
  defineTable,
  formatDiagnostics,
  parse,
  resolve,
  resolveOrExit,
  resolveSync,
} from "runparams";
import { boostTest } from "runparams/boost";
import { completion, explain, jsonSchema, markdown, toArgv, toEnv } from "runparams/generate";
import { mochaHooks } from "runparams/mocha";
import { listContent, listLabels, select, type Unit } from "runparams/select";
import { selectTestFunctions, testToolBox } from "runparams/ttb";
import plugin from "runparams/vitest";

export const plain = defineTable({
  name: "plain",
  parameters: {
    only: { type: "filters" },
    data: {
      type: "json",
      schema: { type: "object", properties: { a: { type: "array", items: { type: "string" } } } },
    },
    mode: { type: "enum", values: [true, "inline"] },
  },
  rules: () => {},
});

export const open = defineTable({
  name: "open",
  syntax: "yargs",
  files: { unknownKeys: "keep", expand: "all" },
  parameters: { limits: { parameters: { lines: { type: "number" } } } },
});

export const tool = defineTable({
  name: "tool",
  commands: {
    build: { parameters: { entry: { type: "path", positional: true } }, rules: () => {} },
    cache: { commands: { clear: {} } },
  },
});

declare const unknownTable: AnyTable;
declare const root: Unit;
const tree = { name: "root", children: [{ name: "case", run: () => 1 }] };

export const tables = { boostTest, testToolBox, unknownTable, copy: { ...plain } };
export const parsed = [
  () => parse(plain, { argv: [] }),
  () => parse(open, { argv: [] }),
  () => parse(tool, { argv: [] }),
  () => parse(boostTest, { argv: [] }),
] as const;
export const resolved = [
  () => resolve(plain),
  () => resolve(open),
  () => resolve(tool),
  () => resolveSync(plain),
  () => resolveSync(tool),
] as const;
export const accepted = [
  () => resolveOrExit(plain),
  () => resolveOrExit(open),
  () => resolveOrExit(tool),
  () => resolveOrExit(testToolBox),
  () => resolveOrExit(unknownTable),
] as const;
export const generic = <T extends AnyTable>(table: T) =>
  [parse(table, { argv: [] }), resolve(table), resolveOrExit(table)] as const;
export const selected = [
  () => select(root, {}),
  () => select(tree, {}),
  <Root extends Unit>(each: Root) => select(each, {}),
] as const;
export const functions = {
  formatDiagnostics,
  completion,
  explain,
  jsonSchema,
  markdown,
  toArgv,
  toEnv,
  mochaHooks,
  plugin,
  listContent,
  listLabels,
  selectTestFunctions,
};

export const fields = {
  files: plain.files,
  loaders: plain.files?.loaders,
  transform: plain.files?.transform,
  syntax: plain.syntax,
  commands: unknownTable.commands,
  parameters: unknownTable.parameters,
};
export const details = async () => {
  const { origins, warnings, config, files } = await resolveOrExit(plain);
  return [origins, origins.only.source, warnings, config.only, config.data, files] as const;
};
