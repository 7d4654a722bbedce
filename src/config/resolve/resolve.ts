import { NEEDS_PRELOAD, preload } from "../../system/load.js";
import { runAsync, runSync, type Steps, syncOrAsync } from "../../system/steps.js";
import { STDOUT, terminalColumns, usesColor, write } from "../../system/terminal.js";
import { printDiagnostics } from "../diagnostics/format.js";
import { readArgv } from "../sources/argv/read.js";
import { compile, exitCodeOf } from "../table/compile.js";
import type { AnyTable } from "../table/table.js";
import { toResult } from "./resolution.js";
import { help, resolveLine } from "./resolve-line.js";
import type { ResolvedOf, ResolveOptions, ResultOf } from "./result.js";

/** What the results of `resolve` have in addition to those of `parse`. */
type FilesRead = { files: string[] };

function* resolveSteps<T extends AnyTable>(
  table: T,
  options: ResolveOptions<T>,
  isForStdout = false,
): Steps<ResultOf<T, FilesRead>> {
  if (NEEDS_PRELOAD) yield* syncOrAsync(() => {}, preload);
  const { argv = process.argv.slice(2), program = table.name } = options;
  const line = readArgv(compile(table), argv, options.unknown === "keep");
  const { outcome } = yield* resolveLine(line, options as ResolveOptions<AnyTable>);
  if (outcome.status === "ok") return toResult(outcome) as ResultOf<T, FilesRead>;
  if (outcome.status === "error") return outcome;
  const text = help().helpText(outcome.table, outcome.topic, {
    program,
    columns: options.columns ?? terminalColumns(),
    color: isForStdout && usesColor(STDOUT, options.env),
    readsFiles: options.configFile !== false || options.envFile !== false,
  });
  return { status: "help", text };
}

/** Reads arguments, the environment and files. It never prints, exits or throws on bad input. */
export function resolve<T extends AnyTable>(
  table: T,
  options: ResolveOptions<NoInfer<T>> = {},
): Promise<ResultOf<T, FilesRead>> {
  return runAsync(resolveSteps(table, options));
}

/** A synchronous `resolve`. A config file that can only be loaded asynchronously is an error. */
export function resolveSync<T extends AnyTable>(
  table: T,
  options: ResolveOptions<NoInfer<T>> = {},
): ResultOf<T, FilesRead> {
  return runSync(resolveSteps(table, options));
}

/** Like `resolve`, but prints help, errors and warnings, and exits unless there is a config. */
export async function resolveOrExit<T extends AnyTable>(
  table: T,
  options: ResolveOptions<NoInfer<T>> = {},
): Promise<ResolvedOf<T, FilesRead>> {
  const result = await runAsync(resolveSteps(table, options, true));
  if (result.status === "help") {
    write(STDOUT, result.text);
    process.exit(0);
  }
  printDiagnostics(result.status === "ok" ? result.warnings : result.diagnostics, options.env);
  return result.status === "ok" ? result : process.exit(exitCodeOf(table));
}
