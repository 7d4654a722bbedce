import { availableParallelism } from "node:os";
import { isatty } from "node:tty";
import { isAtLeast } from "../../boost/output/log-text.js";
import { replaceOldFiles } from "../../boost/output-files.js";
import { checkPoolSettings, loggerOf, type Outputs, outputsOf } from "../../boost/outputs.js";
import { isFlagOrVariable } from "../../boost/overrides/checks.js";
import { settingWarnings } from "../../boost/programs.js";
import { loadRecord, updateRecord, withFinishedRun } from "../../boost/rerun/record.js";
import { runBoostTests } from "../../boost/run.js";
import type { RunConfig } from "../../boost/run-table.js";
import { isFileSink, withShardNumber } from "../../boost/sinks.js";
import { warning } from "../../config/diagnostics/diagnostic.js";
import { ExitError } from "../../config/diagnostics/exit-error.js";
import { printable } from "../../config/diagnostics/text.js";
import type { RunOptions, ShowOutput } from "../../run/options.js";
import type { Exit } from "../../run/process/exit.js";
import { Processes } from "../../run/process/processes.js";
import { caseLabel } from "../../run/results.js";
import { STDERR, STDOUT, write } from "../../system/terminal.js";
import type { MergedResolution, Session } from "../session.js";
import { rerunCommand } from "./rerun.js";
import { listerFor, printListings } from "./run-programs.js";
import { type RunSelection, selectionFromRecord, selectionFromSettings } from "./run-selection.js";
import { clockSeedWarning } from "./select.js";

/**
 * Hiding the output of passing cases would drop a log that the user has asked for. And a test that
 * captures stdout would capture the line that is logged for each check that passes.
 */
function defaultShowOutput({ build_info }: RunConfig, outputs: Outputs): ShowOutput {
  const log = loggerOf(outputs, "HRF");
  const wantsLog = log && (build_info || isFileSink(log.sink) || !isAtLeast(log.level, "error"));
  const logsChecks = loggerOf(outputs, "JUNIT")?.level === "all";
  return isatty(STDOUT) && !wantsLog && !logsChecks ? "failures" : "all";
}

function optionsOf(
  { context }: Session,
  resolution: MergedResolution,
  outputs: Outputs,
): RunOptions {
  const config = resolution.config as RunConfig;
  const showOutput = config.show_output ?? defaultShowOutput(config, outputs);
  const jobs = showOutput === "live" ? 1 : (config.jobs ?? availableParallelism());
  if (jobs < (config.jobs ?? 0) && isFlagOrVariable(resolution.origins.jobs))
    context.report([
      warning("unsupported", "jobs is ignored, because live output needs one process at a time"),
    ]);
  if (showOutput === "failures" && config.build_info)
    context.report([
      warning("unsupported", "build_info is not printed, because show_output is failures"),
    ]);
  return {
    showOutput,
    jobs,
    maxFailures: config.fail_fast ? 1 : (config.max_fail ?? Infinity),
    failsFlaky: config.flaky_result === "fail",
    rounds: config.repeat,
  };
}

/** With several binaries, the default JUnit file is the one in the config, not a module's name. */
function runOutputs({ tables }: Session, resolution: MergedResolution): Outputs {
  const { shard, logger } = resolution.config as RunConfig;
  const outputs = outputsOf(tables, resolution, shard);
  const loggers = outputs.loggers.map((each, at) => ({
    ...each,
    sink: withShardNumber(logger[at]!.sink, shard),
  }));
  return { ...outputs, loggers };
}

/** Undefined if there is nothing to rerun. */
function selectionOf(
  session: Session,
  resolution: MergedResolution,
  outputs: Outputs,
): RunSelection | undefined {
  const selection = resolution.config.rerun_failed
    ? selectionFromRecord(session, resolution)
    : selectionFromSettings(session, resolution, outputs);
  if (!selection) write(STDERR, "The last run had no failures, so there is nothing to rerun.\n");
  return selection;
}

/** Prints the selected cases, and changes no file. */
async function printCases(session: Session, resolution: MergedResolution): Promise<Exit> {
  const selection = selectionOf(session, resolution, runOutputs(session, resolution));
  if (!selection) return 0;
  const list = listerFor(session, resolution, selection.binaries);
  const processes = new Processes();
  try {
    const listed = await list(
      (resolution.config as RunConfig).jobs ?? availableParallelism(),
      processes,
    );
    const lines = selection
      .plan(listed)
      .flatMap(({ name, plan }) =>
        plan.cases.map(({ path }) => `${printable(caseLabel(name, path))}\n`),
      );
    session.context.print(lines.join(""));
    return 0;
  } finally {
    processes.release();
  }
}

async function runSelected(session: Session, resolution: MergedResolution): Promise<Exit> {
  const { context, tables } = session;
  const { cwd, env, report } = context;
  const config = resolution.config as RunConfig;

  const outputs = runOutputs(session, resolution);
  let selection: RunSelection | undefined;
  try {
    selection = selectionOf(session, resolution, outputs);
  } catch (thrown) {
    await replaceOldFiles(outputs, cwd);
    throw thrown;
  }
  if (!selection) return 0;
  await replaceOldFiles(outputs, cwd);
  const list = listerFor(session, resolution, selection.binaries);
  report([...checkPoolSettings(tables, resolution, cwd, "run"), ...settingWarnings(resolution)]);
  const options = optionsOf(session, resolution, outputs);
  let isRecorded = false;

  return runBoostTests({
    cwd,
    env,
    outputs,
    options,
    slowest: config.slowest,
    async list(processes) {
      const targets = selection.plan(await list(options.jobs, processes));
      const [first] = targets;
      if (first && config.random === 1 && config.repeat === 1)
        report([clockSeedWarning(first.plan)]);
      return targets;
    },
    onFinished(targets, { binaries: results }) {
      // A run that is interrupted while it lists its binaries has no targets.
      if (targets.length === 0) return;
      const finished = { ...selection, targets, results };
      isRecorded = updateRecord(context, (record) => withFinishedRun(record, finished));
    },
    rerunCommand: (failures) => rerunCommand(session, resolution, failures, isRecorded),
  });
}

export async function run(session: Session, resolution: MergedResolution): Promise<Exit> {
  const config = resolution.config as RunConfig;
  if (config.list_content || config.list_labels) return printListings(session, resolution);
  if (config.list) return printCases(session, resolution);
  const { context } = session;
  const before = loadRecord(context);
  return runSelected(session, resolution).catch((thrown) => {
    // After a mistyped setting, the failures are still all that needs a rerun. A binary that is
    // missing or lists no tests is a new failure.
    const isMistake =
      thrown instanceof ExitError &&
      thrown.diagnostics.every(({ code }) => code !== "no-tree" && code !== "cannot-run");
    if (isMistake && before?.binaries.some(({ paths }) => paths[0]))
      updateRecord(context, (record) => (record.lastRun === "not-started" ? record : before));
    throw thrown;
  });
}
