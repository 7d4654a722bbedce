// The table that both adapters read, and what of it a JavaScript runner can honour.

import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { listed } from "../diagnostics/text.js";
import { resolveOrExit } from "../resolve/resolve.js";
import type { Resolved } from "../resolve/result.js";
import { printDiagnostics } from "../resolve/terminal.js";
import { SHARD_FORM, type Shard, shardOf } from "../select/shards.js";
import { placeOf } from "../sources/setting.js";
import { compile, exitCodeOf } from "../table/compile.js";
import { defineTable } from "../table/define.js";
import type { Config } from "../table/table.js";
import { boostTest } from "../tables/boost.js";
import { isStream, type Logger } from "../values/loggers.js";
import { stripColor } from "./color.js";
import { checkSink } from "./sinks.js";

function parseShard(text: string): Shard {
  const shard = shardOf(text);
  if (!shard) throw new Error(SHARD_FORM);
  return shard;
}

export const runnerTable = defineTable({
  ...boostTest,
  parameters: {
    ...boostTest.parameters,
    fail_fast: {
      type: "boolean",
      default: false,
      group: "Selection",
      help: "Stop at the first failure",
    },
    shard: {
      type: { parse: parseShard },
      group: "Selection",
      help: "Run one part of the tests",
      example: "2/4",
    },
  },
});

type RunnerConfig = Config<typeof runnerTable>;
type Name = keyof RunnerConfig;

export interface Settings {
  config: RunnerConfig;
  /** Nothing where the runner should decide. */
  color: boolean | undefined;
  /** The runner's own reporters stay on. */
  usesConsole: boolean;
  /** `stdout` or an absolute path. */
  junitSink: string | undefined;
  /** Something is asked that needs all tests to be known before the first runs. */
  needsTree: boolean;
}

/** `logger` is judged by its fields, and with it the three parameters that it is made of. */
const HONOURED: readonly Name[] = [
  "run_test",
  "random",
  "list_content",
  "list_labels",
  "result_code",
  "color_output",
  "fail_fast",
  "shard",
  "logger",
  "log_format",
  "log_level",
  "log_sink",
];

function isHonoured({ format, sink }: Logger): boolean {
  return format === "HRF" ? sink === "stdout" : format === "JUNIT" && sink !== "stderr";
}

function placeFor({ origins }: Resolved<RunnerConfig>, name: Name): string {
  const origin = origins[name];
  return placeOf(compile(runnerTable).byName.get(origin.via ?? name)!, origin);
}

function unsupported(result: Resolved<RunnerConfig>, runner: string): Diagnostic[] {
  const { config, origins } = result;
  const lost = new Map<string, Set<string>>();
  const lose = (name: Name, what: string): void => {
    const place = placeFor(result, name);
    lost.set(place, (lost.get(place) ?? new Set()).add(what));
  };
  const isChanged = (name: Name): boolean =>
    origins[name].source !== "default" &&
    config[name] !== (runnerTable.parameters[name] as { default?: unknown }).default;
  for (const name of Object.keys(origins) as Name[]) {
    if (
      !HONOURED.includes(name) &&
      !origins[name].via &&
      isChanged(name) &&
      name !== "output_format"
    )
      lose(name, name);
  }
  const source = (field: Name): Name => (origins.logger.via ? field : "logger");
  for (const logger of config.logger) {
    const { format, level, sink } = logger;
    if (format === "XML") lose(source("log_format"), "Boost.Test's XML");
    else if (!isHonoured(logger))
      lose(source("log_sink"), `${format} output to ${isStream(sink) ? sink : "a file"}`);
    else if (level !== "error" && !(format === "JUNIT" && level === "all"))
      lose(source("log_level"), "a log level");
  }
  return [...lost].map(([place, what]) =>
    warning(
      "unsupported",
      `${place}: ignored, since ${runner} has nothing for ${listed([...what])}`,
    ),
  );
}

function exitWith(diagnostics: readonly Diagnostic[]): never {
  printDiagnostics(diagnostics);
  process.exit(exitCodeOf(runnerTable));
}

/** Both runners make a report's folder themselves, so a missing one is no fault. */
function prepareSink(result: Resolved<RunnerConfig>, sink: string): string {
  if (isStream(sink)) return sink;
  const paths = process.getBuiltinModule("node:path");
  try {
    process.getBuiltinModule("node:fs").mkdirSync(paths.dirname(sink), { recursive: true });
  } catch {
    // The check below says why.
  }
  const fault = checkSink(
    placeFor(result, result.origins.logger.via ? "log_sink" : "logger"),
    sink,
    process.cwd(),
  );
  return fault ? exitWith([fault]) : paths.resolve(sink);
}

export async function readSettings(
  runner: "Mocha" | "Vitest",
  argv: readonly string[],
): Promise<Settings> {
  const result = await resolveOrExit(runnerTable, { argv, program: runner.toLowerCase() });
  const { config, origins } = result;
  printDiagnostics(unsupported(result, runner));
  if (!config.color_output) stripColor();
  const junit = config.logger.find((logger) => logger.format === "JUNIT" && isHonoured(logger));
  const lists = config.list_content !== undefined || config.list_labels;
  return {
    config,
    color: origins.color_output.source === "default" ? undefined : config.color_output,
    usesConsole: !junit || config.logger.some(({ format }) => format === "HRF"),
    junitSink: junit && !lists ? prepareSink(result, junit.sink) : undefined,
    needsTree:
      lists || config.run_test.length > 0 || config.random !== 0 || config.shard !== undefined,
  };
}
