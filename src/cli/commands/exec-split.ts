// `exec --shard` and `exec --jobs`, which first ask the binary for its cases.

import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { type Exit, SETUP_ERROR, TEST_FAILURE } from "../../binaries/exit.js";
import { RESERVED_ROWS, runJobs } from "../../binaries/jobs/run.js";
import { summaryText } from "../../binaries/jobs/summary.js";
import { writeSink } from "../../binaries/outlet.js";
import { refuseOwn } from "../../binaries/own-settings.js";
import { leaveEmptyLogs, runShard } from "../../binaries/shard.js";
import { isFileSink, withShardNumber } from "../../binaries/sinks.js";
import type { SplitRun } from "../../binaries/split-run.js";
import { error, warning } from "../../diagnostics/diagnostic.js";
import { misuse, stop } from "../../diagnostics/stop.js";
import { quoted } from "../../diagnostics/text.js";
import { toArgv } from "../../generate/write-back.js";
import { type Environment, placeOf } from "../../sources/setting.js";
import { type Row, readText } from "../../table/row.js";
import { flagWords } from "../../table/spelling.js";
import type { Filter } from "../../values/filter.js";
import type { Logger } from "../../values/loggers.js";
import type { Resolution, Session } from "../session.js";
import { clockSeedWarning, filterRowOf, planOf, treeOf } from "./select.js";

/** The loggers in effect, with the sink of a JUNIT logger left empty where the user left it so. */
function loggersOf(
  { tables, invocation }: Session,
  { config, origins }: Resolution,
  env: Environment,
): Logger[] {
  const row = tables
    .map(({ byName }) => byName.get("logger"))
    .find((each) => each?.kind === "loggers");
  if (!row) return [{ format: "HRF", level: "error", sink: "stdout" }];
  const typed = origins.logger?.via
    ? []
    : (readText(row, env[row.variable ?? ""] ?? "", []) as Logger[]);
  const isLeft = typed.findLast(({ format }) => format === "JUNIT")?.sink === "";
  return (config.logger as Logger[]).map((logger) => ({
    ...logger,
    sink:
      isLeft && logger.format === "JUNIT"
        ? ""
        : withShardNumber(logger.sink, invocation.options.shard),
  }));
}

/** Gives nothing for an empty shard. */
async function splitRunOf(
  session: Session,
  resolution: Resolution,
  env: Environment,
  sinks: readonly string[],
): Promise<SplitRun | undefined> {
  const { context, invocation } = session;
  const { shard, jobs } = invocation.options;
  const { row } = filterRowOf(session);
  if (!row.variable)
    misuse(
      `--${jobs ? "jobs" : "shard"} needs a variable for ${row.name}, and the table gives it none`,
    );
  const run = {
    command: resolution.rest,
    plan: planOf(session, resolution, await treeOf(session, resolution.rest)),
    filters: resolution.config[row.name] as Filter[],
    filterVariable: row.variable,
    loggers: loggersOf(session, resolution, env),
    env,
    cwd: context.cwd,
  };
  if (run.plan.cases.length > 0 || shard === undefined) return run;
  leaveEmptyLogs(run, sinks);
  context.report([warning("empty-shard", `the shard ${shard} has no case, so nothing runs`)]);
  return undefined;
}

export async function execShard(
  session: Session,
  resolution: Resolution,
  env: Environment,
  sinks: readonly string[],
): Promise<Exit> {
  const run = await splitRunOf(session, resolution, env, sinks);
  return run ? runShard(run) : 0;
}

/** Refuses what several processes cannot give, and warns of what the summary and the progress replace. */
function checkJobSettings({ context, tables }: Session, { config, origins }: Resolution): void {
  const placeFor = (name: string): string => {
    const origin = origins[name]!;
    const [row] = tables.flatMap(({ byName }) => byName.get(name) ?? []);
    return origin.via === undefined ? placeOf(row!, origin) : placeFor(origin.via);
  };
  const refuse = (name: string, cause: string, hint: string): never =>
    stop(SETUP_ERROR, [error("unsupported", `${placeFor(name)}: ${cause}`, hint)]);
  const loggers = Array.isArray(config.logger) ? (config.logger as Logger[]) : [];
  if (loggers.some(({ format }) => format === "XML")) {
    refuse(
      "logger",
      "--jobs cannot join the XML logs of several processes",
      "Use HRF or JUNIT, or drop --jobs.",
    );
  }
  if (config.report_format === "XML") {
    refuse(
      "report_format",
      "--jobs cannot join the XML reports of several processes",
      "Use a JUNIT logger, or drop --jobs.",
    );
  }
  if (config.wait_for_debugger)
    refuse("wait_for_debugger", "the processes of --jobs have no keyboard", "Drop --jobs.");
  const files = [...loggers.map(({ sink }) => sink), config.report_sink].filter(
    (sink) => typeof sink === "string",
  );
  const twice = files
    .filter(isFileSink)
    .map((file) => resolve(context.cwd, file))
    .find((file, at, all) => all.indexOf(file) < at);
  if (twice)
    refuse(
      "logger",
      `two sinks would overwrite each other in ${quoted(twice)}`,
      "Give each its own file.",
    );
  const replaced = (name: string, by: string): void =>
    context.report([warning("unsupported", `${placeFor(name)}: with --jobs, ${by}`)]);
  if (config.report_level === "detailed")
    replaced("report_level", "the report is a summary that names only the failures");
  if (config.show_progress)
    replaced("show_progress", "progress shows on a terminal alone, as a count");
}

/** The command that runs some cases alone with the same settings, and overwrites no log of this run. */
function rerunCommand(
  session: Session,
  resolution: Resolution,
  { plan }: SplitRun,
  filter: string,
): string[] {
  const { invocation, tables } = session;
  const { table, row: filterRow } = filterRowOf(session);
  const files = (["config-file", "env-file"] as const).flatMap((name) => {
    const value = invocation.options[name];
    return value === undefined ? [] : `--${name}=${value}`;
  });
  const isKept = ({ name, kind, secret }: Row): boolean =>
    resolution.origins[name]?.source === "argv" &&
    kind !== "filters" &&
    !secret &&
    name !== "random" &&
    (name === "log_level" || !RESERVED_ROWS.includes(name));
  const flags = tables.flatMap(({ source, rows }) => {
    const origins = Object.fromEntries(
      rows.filter(isKept).map(({ name }) => [name, resolution.origins[name]!]),
    );
    return toArgv(source, { ...resolution, origins, rest: [] });
  });
  return [
    ...["runparams", "exec", ...invocation.tables.map((name) => `--table=${name}`), ...files],
    ...(invocation.noFiles ? ["--no-files"] : []),
    ...flags,
    ...(plan.seed === 0 ? [] : [`--random=${plan.seed}`]),
    ...flagWords(table.syntax, filterRow, filter),
    ...["--", ...resolution.rest],
  ];
}

export async function execJobs(
  session: Session,
  resolution: Resolution,
  env: Environment,
  sinks: readonly string[],
): Promise<Exit> {
  const { context, invocation } = session;
  const { jobs, shard } = invocation.options;
  const { config, rest } = resolution;
  checkJobSettings(session, resolution);
  refuseOwn(rest, context, RESERVED_ROWS);
  const run = await splitRunOf(session, resolution, env, sinks);
  if (!run) return 0;
  if (config.random === 1) context.report([clockSeedWarning(run.plan)]);
  const outcome = await runJobs(run, jobs === "auto" ? availableParallelism() : Number(jobs));
  if (outcome.interruption) return outcome.interruption;
  const summary = summaryText(run, outcome, (filter) =>
    rerunCommand(session, resolution, run, filter),
  );
  const sink = withShardNumber(String(config.report_sink || "stderr"), shard);
  const verdicts = [...outcome.verdicts.values()];
  // Boost.Test's own failures obey result_code and report_level. A process that died does not.
  const hasDied =
    outcome.faults.length > 0 || verdicts.some(({ status, cause }) => status === "failed" && cause);
  writeSink(sink, context.cwd, config.report_level === "no" && !hasDied ? "" : summary);
  const hasFailed =
    config.result_code !== false && verdicts.some(({ status }) => status === "failed");
  return hasDied || hasFailed ? TEST_FAILURE : 0;
}
