import { printDiagnostics } from "../diagnostics/format.js";
import { helpFormatter } from "../help/load.js";
import { readArgv } from "../sources/argv/read.js";
import { runAsync, runSync, type Steps } from "../system/steps.js";
import { STDOUT, terminalColumns, write } from "../system/terminal.js";
import { compile, exitCodeOf } from "../table/compile.js";
import type { AnyTable, Config } from "../table/table.js";
import { resolveLine } from "./resolve-line.js";
import type {
  AnyConfig,
  Resolved,
  ResolvedOf,
  ResolveOptions,
  Result,
  ResultOf,
  Structured,
} from "./result.js";

function* resolveSteps(table: AnyTable, options: ResolveOptions): Steps<Result<AnyConfig>> {
  const { argv = process.argv.slice(2), program = table.name } = options;
  const line = readArgv(compile(table), argv, options.unknown === "keep");
  const { outcome } = yield* resolveLine(line, options);
  if (outcome.status !== "help") return outcome;
  const columns = options.columns ?? terminalColumns();
  const readsFiles = options.configFile !== false || options.envFile !== false;
  return {
    status: "help",
    text: helpFormatter.get().helpText(outcome.table, outcome.topic, program, columns, readsFiles),
  };
}

/** Reads arguments, the environment and files. It never prints, exits or throws on bad input. */
export function resolve<T extends AnyTable>(
  table: T & Structured<T>,
  options?: ResolveOptions,
): Promise<ResultOf<T>>;
/** Reads arguments, the environment and files. It never prints, exits or throws on bad input. */
export function resolve<T extends AnyTable>(
  table: T,
  options?: ResolveOptions,
): Promise<Result<Config<T>>>;
export function resolve(table: AnyTable, options: ResolveOptions = {}): Promise<Result<AnyConfig>> {
  return runAsync(resolveSteps(table, options));
}

/** A synchronous `resolve`. A config file that can only be loaded asynchronously is an error. */
export function resolveSync<T extends AnyTable>(
  table: T & Structured<T>,
  options?: ResolveOptions,
): ResultOf<T>;
/** A synchronous `resolve`. A config file that can only be loaded asynchronously is an error. */
export function resolveSync<T extends AnyTable>(
  table: T,
  options?: ResolveOptions,
): Result<Config<T>>;
export function resolveSync(table: AnyTable, options: ResolveOptions = {}): Result<AnyConfig> {
  return runSync(resolveSteps(table, options));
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
