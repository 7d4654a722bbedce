import { readArgv } from "../sources/argv/read.js";
import { readEnvironment } from "../sources/environment.js";
import { variableLayers } from "../sources/variable-layers.js";
import { withWorkingDirectory } from "../sources/working-directory.js";
import { compile } from "../table/compile.js";
import type { CompiledTable } from "../table/compiled.js";
import type { AnyTable } from "../table/table.js";
import { buildResolution } from "./build-result.js";
import { type Outcome, toResult } from "./resolution.js";
import { help } from "./resolve-line.js";
import type { ParseOptions, ResultOf } from "./result.js";

/** Parses `argv` and `env` only. It reads no files, and never throws on a user's input. */
export function parse<T extends AnyTable>(table: T, options: ParseOptions): ResultOf<T> {
  const outcome = parseLine(compile(table), options);
  if (outcome.status === "ok") return toResult(outcome) as ResultOf<T>;
  if (outcome.status === "error") return outcome;
  const { program = table.name, columns } = options;
  const text = help().helpText(outcome.table, outcome.topic, {
    program,
    columns,
    readsFiles: false,
  });
  return { status: "help", text };
}

export function parseLine(table: CompiledTable, options: ParseOptions): Outcome {
  const { argv, env = {}, program = table.definition.name, cwd } = options;
  const valueOptions = { program, cwd, env };
  const line = readArgv(table, argv, options.unknown === "keep");
  const variables = variableLayers(line.table, [readEnvironment(line.table, env)], line.keep);
  const handled =
    line.builtins.length > 0 ? help().handleBuiltinFlags(line, variables, valueOptions) : line;
  if ("status" in handled) return handled;
  const layers = [handled, ...variables];
  const moved = withWorkingDirectory(valueOptions, line.table.cwdParam, layers);
  return buildResolution(handled, { layers }, moved, (argv, env) =>
    parseLine(table, { ...options, argv, env }),
  );
}
