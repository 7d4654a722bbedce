// Adds the files, and the process, to what `parse` does.

import { helpText } from "../help/help.js";
import { readArgv } from "../sources/argv/read.js";
import { compile, exitCodeOf } from "../table/compile.js";
import type { AnyTable, Config } from "../table/table.js";
import type {
  AnyConfig,
  Resolved,
  ResolvedOf,
  ResolveOptions,
  Result,
  ResultOf,
  Structured,
} from "./result.js";
import { printDiagnostics, STDOUT, terminalColumns, write } from "./terminal.js";
import { resolveLine } from "./with-files.js";

/** Reads all five sources. It never throws on a user's input, prints or exits. */
export function resolve<T extends AnyTable>(
  table: T & Structured<T>,
  options?: ResolveOptions,
): Promise<ResultOf<T>>;
/** Reads all five sources. It never throws on a user's input, prints or exits. */
export function resolve<T extends AnyTable>(
  table: T,
  options?: ResolveOptions,
): Promise<Result<Config<T>>>;
export async function resolve(
  table: AnyTable,
  options: ResolveOptions = {},
): Promise<Result<AnyConfig>> {
  const compiled = compile(table);
  const { argv = process.argv.slice(2), program = table.name } = options;
  const line = readArgv(compiled, argv, options.unknown === "keep");
  const { outcome } = await resolveLine(line, options);
  if (outcome.status !== "help") return outcome;
  const columns = options.columns ?? terminalColumns();
  return {
    status: "help",
    text: helpText(
      outcome.table,
      outcome.topic,
      program,
      columns,
      options.configFile !== false || options.envFile !== false,
    ),
  };
}

/** Like `resolve`, but prints help, errors and warnings, and exits unless there is a config. */
export function resolveOrExit<T extends AnyTable>(
  table: T & Structured<T>,
  options?: ResolveOptions,
): Promise<ResolvedOf<T>>;
/** Like `resolve`, but prints help, errors and warnings, and exits unless there is a config. */
export function resolveOrExit<T extends AnyTable>(
  table: T,
  options?: ResolveOptions,
): Promise<Resolved<Config<T>>>;
export async function resolveOrExit(
  table: AnyTable,
  options: ResolveOptions = {},
): Promise<Resolved<AnyConfig>> {
  const result = await resolve(table, options);
  if (result.status === "help") {
    write(STDOUT, result.text);
    process.exit(0);
  }
  printDiagnostics(result.status === "ok" ? result.warnings : result.diagnostics, options.env);
  return result.status === "ok" ? result : process.exit(exitCodeOf(table));
}
