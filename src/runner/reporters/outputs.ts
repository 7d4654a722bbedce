// The logs and the report that the user wants of a run, and those that it cannot give.

import { isatty } from "node:tty";
import { type Diagnostic, warning } from "../../config/diagnostics/diagnostic.js";
import { type Resolution, settingsNamed } from "../../config/resolve/resolution.js";
import { settingLabel } from "../../config/sources/origin.js";
import { readSetting } from "../../config/sources/read-setting.js";
import type { Logger } from "../../config/values/loggers.js";
import { STDOUT } from "../../system/terminal.js";
import { setupError } from "../process/exit.js";
import { isAtLeast } from "../results/log-text.js";
import type { RunConfig } from "../table.js";
import { isFileSink, withShardNumber } from "./sinks.js";

export interface Outputs {
  loggers: readonly Logger[];
  reportSink: string;
  hasReport: boolean;
  show: "all" | "failures" | "live";
}

/** Each process gets our own value for these. */
export const CONTROLLED_PARAMETERS: readonly string[] = [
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
  "run_test",
  "random",
  "show_progress",
  "color_output",
];

export function loggerOf(
  { loggers }: Pick<Outputs, "loggers">,
  format: string,
): Logger | undefined {
  return loggers.find((each) => each.format === format);
}

/** Boost.Test's default level for JUnit would also list every check that passed. */
function hasJunitLevel(resolution: Resolution): boolean {
  const { origins } = resolution;
  if (origins.logger!.via !== undefined && origins.logger!.overrode.length === 0)
    return origins.log_level!.source !== "default";
  const written = settingsNamed(resolution, "logger") ?? [];
  const typed = written.flatMap((setting) => readSetting(setting, []) as Logger[]);
  return Boolean(typed.findLast(({ format }) => format === "JUNIT")?.level);
}

export function outputsOf(resolution: Resolution): Outputs {
  const { logger, shard, report_sink, report_level, show_output, build_info, junit, ctest } =
    resolution.config as RunConfig;
  const loggers = logger.map(({ format, level, sink }) => ({
    format,
    level: format === "JUNIT" && !hasJunitLevel(resolution) ? "message" : level,
    sink: withShardNumber(sink, shard),
  }));
  if (junit)
    loggers.push({ format: "JUNIT", level: "message", sink: withShardNumber(junit, shard) });
  // Hiding the output of passing cases would drop a log that the user has asked for.
  const log = loggerOf({ loggers }, "HRF");
  const wantsLog = log && (build_info || isFileSink(log.sink) || !isAtLeast(log.level, "error"));
  return {
    loggers,
    reportSink: withShardNumber(report_sink || "stderr", shard),
    hasReport: report_level !== "no",
    show: show_output ?? ((ctest || isatty(STDOUT)) && !wantsLog ? "failures" : "all"),
  };
}

/** Rejects the settings that need a single process, such as an XML log, and warns of a detailed report. */
export function checkOutputs({ table, config, origins }: Resolution): Diagnostic[] {
  const placeOf = (name: string): string => {
    const origin = origins[name]!;
    return origin.via === undefined
      ? settingLabel(table.byName.get(name)!, origin)
      : placeOf(origin.via);
  };
  const unsupported = (name: string, cause: string, hint: string): never =>
    setupError("unsupported", `${placeOf(name)}: ${cause}`, hint);
  if ((config.logger as Logger[]).some(({ format }) => format === "XML"))
    unsupported(
      "logger",
      "run cannot join the XML logs of several processes",
      "Use HRF or JUNIT, or use exec.",
    );
  if (config.report_format === "XML")
    unsupported(
      "report_format",
      "run cannot join the XML reports of several processes",
      "Use a JUNIT logger, or use exec.",
    );
  if (config.wait_for_debugger)
    unsupported(
      "wait_for_debugger",
      "the processes of run have no keyboard",
      "To debug, use exec.",
    );
  if (config.report_level !== "detailed") return [];
  return [
    warning(
      "unsupported",
      `${placeOf("report_level")}: with run, the report is a summary that names only the failures`,
    ),
  ];
}
