import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, resolve as resolvePath } from "node:path";
import {
  type Diagnostic,
  isError,
  type Origin,
  warning,
} from "../config/diagnostics/diagnostic.js";
import { printDiagnostics } from "../config/diagnostics/format.js";
import { printable } from "../config/diagnostics/text.js";
import { resolve } from "../config/resolve/resolve.js";
import type { Resolved, ResolveOptions, Result } from "../config/resolve/result.js";
import { hasFile, searchPath } from "../config/sources/files/directories.js";
import { exitCodeOf } from "../config/table/compile.js";
import { isStream } from "../config/values/loggers.js";
import { checkSink } from "../runner/reporters/sink-check.js";
import { seedOf } from "../select/order.js";
import { type Shard, toShard } from "../select/shard-spec.js";
import { STDERR, STDOUT, write } from "../system/terminal.js";
import { type Runner, stripColor, versionError } from "./runner.js";
import { adapterTable, isSupported, labelFor, type RunnerConfig, unsupported } from "./table.js";

export interface Settings {
  runner: Runner;
  config: RunnerConfig;
  shard: Shard | undefined;
  filterTexts: string[];
  /** The filter parser's diagnostics. They are dropped for a value that is a test's title. */
  filterProblems: Diagnostic[];
  /** 0 keeps the runner's order. */
  seed: number;
  isListing: boolean;
  /** Undefined leaves the choice to the runner. */
  color: boolean | undefined;
  usesConsole: boolean;
  /** `stdout` or an absolute path. */
  junitSink: string | undefined;
  /** The runner was told that a run without tests passes. */
  allowsNoTests?: boolean;
}

export const ERROR_EXIT_CODE: number = exitCodeOf(adapterTable);

export function exitWithErrors(diagnostics: readonly Diagnostic[]): never {
  printDiagnostics(diagnostics);
  process.exit(ERROR_EXIT_CODE);
}

export function emptyShardWarning({ index, count }: Shard): Diagnostic {
  return warning("empty-shard", `shard ${index}/${count} has no tests to run`);
}

/** Creates the sink's directory, as both runners do for their own reports. */
function prepareSink(result: Resolved<RunnerConfig>, sink: string): string {
  if (isStream(sink)) return sink;
  try {
    mkdirSync(dirname(sink), { recursive: true });
  } catch {
    // `checkSink` reports the cause.
  }
  const label = labelFor(result, result.origins.logger.via ? "log_sink" : "logger");
  const problem = checkSink(label, sink, process.cwd(), false);
  return problem ? exitWithErrors([problem]) : resolvePath(sink);
}

function isFilterProblem({ parameter, code }: Diagnostic): boolean {
  const isAboutText = code === "invalid-value" || /^(filter|stray)-/.test(code);
  return parameter === "run_test" && isAboutText;
}

function diagnosticsOf(result: Result<unknown>): Diagnostic[] {
  if (result.status === "help") return [];
  return result.status === "ok" ? result.warnings : result.diagnostics;
}

/** The table with run_test as plain text, for a title that is not a valid filter. */
function lenientTable(): typeof adapterTable {
  const { parameters } = adapterTable;
  const run_test = { ...parameters.run_test, type: "string", repeatable: true };
  return {
    ...adapterTable,
    parameters: { ...parameters, run_test },
  } as unknown as typeof adapterTable;
}

/** A `.env` that is a pipe is left to the project, because reading it would drain it or block. */
function envPipe(): string | undefined {
  const dir = searchPath(process.cwd(), undefined).searched.find((each) => hasFile(each, ".env"));
  const file = dir && resolvePath(dir.path, ".env");
  return file && existsSync(file) && statSync(file).isFIFO() ? file : undefined;
}

function textsOf(origin: Origin): string[] {
  return [origin, ...(origin.also ?? [])].flatMap(({ text }) => text ?? []);
}

function isIdle({ origins }: Resolved<RunnerConfig>): boolean {
  return Object.values(origins).every(({ source }) => source === "default");
}

function isUnreadableEnvFile({ code, origin }: Diagnostic): boolean {
  return origin?.source === "env-file" && origin.variable === undefined && code !== "file-syntax";
}

/** The project's `.env` must not stop a run in which nothing of ours is set. */
async function isIdleWithoutEnvFile(
  diagnostics: readonly Diagnostic[],
  options: ResolveOptions,
): Promise<boolean> {
  const errors = diagnostics.filter(isError);
  if (!errors.every(isUnreadableEnvFile)) return false;
  const result = await resolve(adapterTable, { ...options, envFile: false });
  if (result.status !== "ok" || !isIdle(result)) return false;
  // A broken link has no settings, but a file that exists may have some.
  const existing = errors.filter(({ origin }) => existsSync(origin?.file ?? ""));
  printDiagnostics(existing.map((each) => ({ ...each, severity: "warning" })));
  return true;
}

/** Returns undefined if nothing is set. Exits on invalid input. */
export async function readSettings(
  runner: Runner,
  argv: readonly string[],
): Promise<Settings | undefined> {
  const pipe = envPipe();
  const options = {
    argv,
    program: runner.toLowerCase(),
    envFile: pipe ? (false as const) : undefined,
  };
  const strict = await resolve(adapterTable, options);
  const filterProblems = diagnosticsOf(strict).filter(isFilterProblem);
  const result = filterProblems.some(isError) ? await resolve(lenientTable(), options) : strict;
  if (result.status === "help") {
    write(STDOUT, result.text);
    process.exit(0);
  }
  if (result.status === "error" && (await isIdleWithoutEnvFile(result.diagnostics, options)))
    return undefined;
  if (result.status === "error") exitWithErrors(diagnosticsOf(strict));
  printDiagnostics(result.warnings.filter((each) => !isFilterProblem(each)));

  const { config, origins } = result;
  const tooOld = versionError(runner);
  if (tooOld && !isIdle(result)) exitWithErrors([tooOld]);
  if (tooOld) printDiagnostics([{ ...tooOld, severity: "warning" }]);
  if (isIdle(result)) return undefined;

  printDiagnostics(unsupported(result, runner));
  if (pipe)
    printDiagnostics([
      warning(
        "unread-file",
        `${printable(pipe)}: ignored because it is a pipe`,
        "Set the BOOST_TEST_* variables in the environment instead.",
      ),
    ]);
  if (!config.color_output) stripColor();
  const isListing = config.list_content !== undefined || config.list_labels;
  const seed = seedOf(config.random);
  if (config.random === 1 && !isListing)
    write(STDERR, `To repeat this order, use --random=${seed}\n`);
  const junit = config.logger.find((logger) => logger.format === "JUNIT" && isSupported(logger));
  return {
    runner,
    config,
    shard: config.shard === undefined ? undefined : toShard(config.shard),
    filterTexts: textsOf(origins.run_test),
    filterProblems,
    seed,
    isListing,
    color: origins.color_output.source === "default" ? undefined : config.color_output,
    usesConsole: !junit || config.logger.some(({ format }) => format === "HRF"),
    junitSink: junit && !isListing ? prepareSink(result, junit.sink) : undefined,
  };
}
