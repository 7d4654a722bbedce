import { defineTable, formatDiagnostics, resolve } from "runparams";
import { z } from "zod";
import { folder } from "./folders.js";

export const parameters = {
  retries: { type: "unsigned", short: "r", default: 0, help: "Times to rerun a failed test" },
  reporter: { type: "enum", values: ["dot", "tap"], synonyms: { dots: "dot" }, default: "dot" },
  only: { type: "filters", short: "t", env: "MY_FILTERS" },
  out: { type: "string" },
  out_dir: { type: "string", short: "o", file: true, aliases: ["destination"] },
  color: { type: "boolean", default: true },
  verbose: { type: "boolean", short: "v" },
  quiet: { type: "boolean", short: "q" },
  seed: { type: "long", implicit: 1 },
  ratio: { type: "number", min: -20, max: 20 },
  tag: { type: "string", repeatable: true },
  sizes: { type: "unsigned", separator: ",", min: 2, max: 300 },
  token: { type: "string", secret: true },
};

/** A parameter of each type and field that a table with commands is likely to have. */
export const newerRows = {
  loud: { type: "count", short: "v" },
  wait: { type: "duration", default: "2s", negated: 0 },
  dir: { type: "path" },
  define: { type: "map", short: "D" },
  load: { type: "path", repeatable: true, merge: true },
  names: { type: "string", variadic: true },
  cache: { type: "string", negated: false },
  port: { type: z.number().min(1) },
  old: { type: "long", deprecated: "gone", hidden: true, conflicts: ["port"] },
  db: { parameters: { maxSize: { type: "long" } } },
  words: { type: "string", positional: true, repeatable: true },
};

export const tableIn = (syntax, head = {}) =>
  defineTable({ name: "my", envPrefix: "MY_", syntax, parameters, ...head });
export const gnu = tableIn("gnu");
export const tableOf = (rows, head = {}) =>
  defineTable({ name: "my", envPrefix: "MY_", parameters: rows, ...head });

export const SYNTAXES = ["gnu", "boost", "single-dash"];

/** All the diagnostics of a result, whatever its status. */
export const findings = (result) => result.diagnostics ?? result.warnings;

export const messagesOf = (result) => formatDiagnostics(findings(result));

/** Resolves in a new folder. Every key but `argv` and `env` is a file in it. */
export const resolveIn = (table, { argv = [], env = {}, ...files }) =>
  resolve(table, { argv, env, cwd: folder(files) });
