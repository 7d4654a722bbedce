// Reads the settings of a Mocha or Vitest run, and says what is wrong with them.

import { mkdirSync, statSync } from "node:fs";
import { dirname, resolve as resolvePath } from "node:path";
import { checkSink } from "../binaries/sink-trial.js";
import { type Diagnostic, isError, type Origin, warning } from "../diagnostics/diagnostic.js";
import { printDiagnostics } from "../diagnostics/format.js";
import { printable } from "../diagnostics/text.js";
import { resolve } from "../resolve/resolve.js";
import type { Resolved, Result } from "../resolve/result.js";
import { seedOf } from "../select/random.js";
import type { Shard } from "../select/shard-spec.js";
import { hasFile, searchPath } from "../sources/files/directories.js";
import { STDERR, STDOUT, write } from "../system/terminal.js";
import { exitCodeOf } from "../table/compile.js";
import { isStream } from "../values/loggers.js";
import { stripColor } from "./color.js";
import { type Runner, versionFault } from "./runner.js";
import { type RunnerConfig, runnerTable } from "./table.js";
import { isHonoured, placeFor, unsupported } from "./unsupported.js";

export interface Settings {
  runner: Runner;
  config: RunnerConfig;
  /** The values of run_test as they were typed. */
  filterTexts: string[];
  /** What the grammar has against them. That does not count for the title of a test. */
  filterDoubts: Diagnostic[];
  /** 0 keeps the runner's order. */
  seed: number;
  isListing: boolean;
  /** Nothing where the runner should decide. */
  color: boolean | undefined;
  /** The runner's own reporters stay on. */
  usesConsole: boolean;
  /** `stdout` or an absolute path. */
  junitSink: string | undefined;
}

export const REFUSED: number = exitCodeOf(runnerTable);

export function refuse(diagnostics: readonly Diagnostic[]): never {
  printDiagnostics(diagnostics);
  process.exit(REFUSED);
}

export function emptyShardWarning({ index, count }: Shard): Diagnostic {
  return warning("empty-shard", `the shard ${index}/${count} has no test, so nothing runs`);
}

/** Both runners make a report's folder themselves, so a missing one is no fault. */
function prepareSink(result: Resolved<RunnerConfig>, sink: string): string {
  if (isStream(sink)) return sink;
  try {
    mkdirSync(dirname(sink), { recursive: true });
  } catch {
    // The check below says why.
  }
  const place = placeFor(result, result.origins.logger.via ? "log_sink" : "logger");
  const fault = checkSink(place, sink, process.cwd(), false);
  return fault ? refuse([fault]) : resolvePath(sink);
}

function isFilterDoubt({ parameter, code }: Diagnostic): boolean {
  const isAboutText = code === "invalid-value" || /^(filter|stray)-/.test(code);
  return parameter === "run_test" && isAboutText;
}

function diagnosticsOf(result: Result<unknown>): Diagnostic[] {
  if (result.status === "help") return [];
  return result.status === "ok" ? result.warnings : result.diagnostics;
}

/** The same table with run_test as plain text, for a value that the filter grammar refuses. */
function lenientTable(): typeof runnerTable {
  const { parameters } = runnerTable;
  const run_test = { ...parameters.run_test, type: "string", repeatable: true };
  return {
    ...runnerTable,
    parameters: { ...parameters, run_test },
  } as unknown as typeof runnerTable;
}

/** A `.env` that is a pipe is the project's: reading it would drain it, or wait for ever. */
function envPipe(): string | undefined {
  const folder = searchPath(process.cwd(), undefined).searched.find((each) =>
    hasFile(each, ".env"),
  );
  const file = folder && resolvePath(folder.path, ".env");
  return file && statSync(file, { throwIfNoEntry: false })?.isFIFO() ? file : undefined;
}

function textsOf(origin: Origin): string[] {
  return [origin, ...(origin.also ?? [])].flatMap(({ text }) => text ?? []);
}

/** Gives nothing if nothing is set, and exits on bad input. */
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
  const strict = await resolve(runnerTable, options);
  const filterDoubts = diagnosticsOf(strict).filter(isFilterDoubt);
  const result = filterDoubts.some(isError) ? await resolve(lenientTable(), options) : strict;
  if (result.status === "help") {
    write(STDOUT, result.text);
    process.exit(0);
  }
  if (result.status === "error") refuse(diagnosticsOf(strict));
  printDiagnostics(result.warnings.filter((each) => !isFilterDoubt(each)));

  const { config, origins } = result;
  const isIdle = Object.values(origins).every(({ source }) => source === "default");
  const tooOld = versionFault(runner);
  if (tooOld && !isIdle) refuse([tooOld]);
  if (tooOld) printDiagnostics([{ ...tooOld, severity: "warning" }]);
  if (isIdle) return undefined;

  printDiagnostics(unsupported(result, runner));
  if (pipe)
    printDiagnostics([
      warning(
        "unread-file",
        `${printable(pipe)}: not read, since it is a pipe`,
        "Set our variables in the environment.",
      ),
    ]);
  if (!config.color_output) stripColor();
  const isListing = config.list_content !== undefined || config.list_labels;
  const seed = seedOf(config.random);
  if (config.random === 1 && !isListing)
    write(STDERR, `This order replays with --random=${seed}\n`);
  const junit = config.logger.find((logger) => logger.format === "JUNIT" && isHonoured(logger));
  return {
    runner,
    config,
    filterTexts: textsOf(origins.run_test),
    filterDoubts,
    seed,
    isListing,
    color: origins.color_output.source === "default" ? undefined : config.color_output,
    usesConsole: !junit || config.logger.some(({ format }) => format === "HRF"),
    junitSink: junit && !isListing ? prepareSink(result, junit.sink) : undefined,
  };
}
