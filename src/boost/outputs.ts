// The logs and the report that the user wants of a split run, and those that it cannot give.

import { resolve } from "node:path";
import { type Diagnostic, error, warning } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import { quoted } from "../config/diagnostics/text.js";
import type { Resolution } from "../config/resolve/resolution.js";
import { settingsNamed } from "../config/resolve/resolution.js";
import { settingLabel } from "../config/sources/origin.js";
import { readSetting } from "../config/sources/read-setting.js";
import type { CompiledTable } from "../config/table/compiled.js";
import type { Logger } from "../config/values/loggers.js";
import { SETUP_ERROR } from "./exit-codes.js";
import { isFileSink, withShardNumber } from "./sinks.js";

type ConfigAndOrigins = Pick<Resolution, "config" | "origins"> &
  Partial<Pick<Resolution, "settings">>;

export interface Outputs {
  /** A sink is "" where the user left it to the binary. */
  loggers: readonly Logger[];
  reportSink: string;
  hasReport: boolean;
  /** A failed case shows in the exit code. */
  countsFailures: boolean;
}

/** The settings that we give each process of a split run. The user's command must not set them. */
export const RESERVED_PARAMETERS = [
  "logger",
  "log_format",
  "log_level",
  "log_sink",
  "report_format",
  "report_level",
  "report_sink",
  "output_format",
  "result_code",
  "list_content",
  "list_labels",
];

function loggersOf(
  tables: readonly CompiledTable[],
  { config, origins, settings }: ConfigAndOrigins,
): Logger[] {
  const param = tables
    .map(({ byName }) => byName.get("logger"))
    .find((each) => each?.spec.type === "loggers");
  const origin = origins.logger;
  if (!param || !origin) return [{ format: "HRF", level: "error", sink: "stdout" }];
  const isDerived = origin.via !== undefined && origin.overrode.length === 0;
  const written = isDerived ? [] : settingsNamed({ settings }, "logger");
  const typed = written.flatMap((setting) => readSetting(setting, []) as Logger[]);
  const { level, sink } = typed.findLast(({ format }) => format === "JUNIT") ?? {};
  // Boost.Test's default level for JUnit would also list every check that passed.
  const hasLevel = level || (isDerived && origins.log_level?.source !== "default");
  return (config.logger as Logger[]).map((logger) =>
    logger.format === "JUNIT"
      ? {
          ...logger,
          level: hasLevel ? logger.level : "message",
          sink: sink === "" ? sink : logger.sink,
        }
      : logger,
  );
}

export function loggerOf({ loggers }: Outputs, format: string): Logger | undefined {
  return loggers.find((each) => each.format === format);
}

export function outputsOf(
  tables: readonly CompiledTable[],
  result: ConfigAndOrigins,
  shard: string | undefined,
): Outputs {
  const { config } = result;
  return {
    loggers: loggersOf(tables, result).map((logger) => ({
      ...logger,
      sink: withShardNumber(logger.sink, shard),
    })),
    reportSink: withShardNumber(String(config.report_sink || "stderr"), shard),
    hasReport: config.report_level !== "no",
    countsFailures: config.result_code !== false,
  };
}

/**
 * Rejects what several processes cannot give, and warns of what the summary and the progress
 * replace. `parallelFlag` is what the user wrote to get several processes.
 */
export function checkPoolSettings(
  tables: readonly CompiledTable[],
  { config, origins }: ConfigAndOrigins,
  cwd: string,
  parallelFlag: "--jobs" | "run",
): Diagnostic[] {
  const placeFor = (name: string): string => {
    const origin = origins[name]!;
    const [param] = tables.flatMap(({ byName }) => byName.get(name) ?? []);
    return origin.via === undefined ? settingLabel(param!, origin) : placeFor(origin.via);
  };
  const unsupported = (name: string, cause: string, hint: string): never =>
    exitWith(SETUP_ERROR, [error("unsupported", `${placeFor(name)}: ${cause}`, hint)]);
  const otherwise = parallelFlag === "run" ? "use exec" : "drop --jobs";
  const loggers = Array.isArray(config.logger) ? (config.logger as Logger[]) : [];
  if (loggers.some(({ format }) => format === "XML"))
    unsupported(
      "logger",
      `${parallelFlag} cannot join the XML logs of several processes`,
      `Use HRF or JUNIT, or ${otherwise}.`,
    );
  if (config.report_format === "XML")
    unsupported(
      "report_format",
      `${parallelFlag} cannot join the XML reports of several processes`,
      `Use a JUNIT logger, or ${otherwise}.`,
    );
  if (config.wait_for_debugger)
    unsupported(
      "wait_for_debugger",
      `the processes of ${parallelFlag} have no keyboard`,
      `To debug, ${otherwise}.`,
    );
  const twice = [...loggers.map(({ sink }) => sink), config.report_sink]
    .filter((sink) => typeof sink === "string")
    .filter(isFileSink)
    .map((file) => resolve(cwd, file))
    .find((file, at, all) => all.indexOf(file) < at);
  if (twice)
    unsupported(
      "logger",
      `two sinks would overwrite each other in ${quoted(twice)}`,
      "Give each its own file.",
    );
  const replaced = (name: string, by: string): Diagnostic =>
    warning("unsupported", `${placeFor(name)}: with ${parallelFlag}, ${by}`);
  return [
    config.report_level === "detailed"
      ? replaced("report_level", "the report is a summary that names only the failures")
      : [],
    config.show_progress
      ? replaced("show_progress", "progress shows on a terminal alone, as a count")
      : [],
  ].flat();
}
