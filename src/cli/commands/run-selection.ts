// What `run` is to run: the cases that the settings select, or the recorded failures.

import type { Target } from "../../boost/binary.js";
import { readDurations } from "../../boost/durations.js";
import { SETUP_ERROR } from "../../boost/exit-codes.js";
import { matching } from "../../boost/match.js";
import { loggerOf, type Outputs } from "../../boost/outputs.js";
import { planAll } from "../../boost/plans.js";
import { type ListedProgram, unusedOverrides } from "../../boost/programs.js";
import { planRerun } from "../../boost/rerun/plan.js";
import {
  asUnfinished,
  type BinaryRecord,
  entryFor,
  type FinishedRun,
  isPresent,
  loadRecord,
  needsRerun,
  type RunRecord,
  recordFile,
  updateRecord,
  withStartedRun,
} from "../../boost/rerun/record.js";
import type { RunConfig } from "../../boost/run-table.js";
import { error, warning } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { listOf, quoted } from "../../config/diagnostics/text.js";
import type { BinaryFile } from "../../run/find-binaries.js";
import { writtenPaths } from "../../run/globs.js";
import { NOT_FOUND } from "../../run/process/exit.js";
import { caseLabel } from "../../run/results.js";
import { seedOf } from "../../select/order.js";
import type { MergedResolution, Session } from "../session.js";
import { namedBinaries, sourceOf } from "./run-programs.js";

export interface RunSelection extends Omit<FinishedRun, "targets" | "results"> {
  plan(listed: readonly ListedProgram[]): Target[];
}

function binariesOfSettings(session: Session, resolution: MergedResolution): BinaryFile[] {
  try {
    return namedBinaries(session, resolution);
  } catch (thrown) {
    if (sourceOf(resolution) !== "default" && !resolution.config.list)
      updateRecord(session.context, (record) => ({ ...record, lastRun: "not-started" }));
    throw thrown;
  }
}

/** Reads the `durations` at once, before the run can overwrite them. */
export function selectionFromSettings(
  session: Session,
  resolution: MergedResolution,
  outputs: Outputs,
): RunSelection {
  const { context } = session;
  const { origins } = resolution;
  const config = resolution.config as RunConfig;
  const binaries = binariesOfSettings(session, resolution);
  const selection = JSON.stringify([config.run_test, config.match, config.shard]);
  if (!config.list) updateRecord(context, (record) => withStartedRun(record, binaries, selection));
  const paths = config.shard === undefined ? [] : writtenPaths(origins.durations);
  const { durations, warnings } = readDurations(paths, loggerOf(outputs, "JUNIT")?.sink, context);
  if (config.shard === undefined && origins.durations?.source === "argv")
    warnings.push(warning("unsupported", "--durations has no effect without --shard"));
  context.report(warnings);
  return {
    binaries,
    selection,
    isComplete: config.run_test.length === 0 && (config.match ?? config.shard) === undefined,
    plan(listed) {
      const { targets, warnings } = planAll(listed, config, durations);
      if (config.shard && targets.every(({ plan }) => plan.cases.length === 0))
        warnings.push(warning("empty-shard", `shard ${config.shard} has no test cases to run`));
      context.report([...warnings, ...unusedOverrides(listed, resolution, context)]);
      return targets;
    },
  };
}

/** A record that cannot be written has missed the runs since it could. */
function currentRecord({ context }: Session): RunRecord {
  const record = loadRecord(context);
  if (record && updateRecord(context, (same) => same)) return record;
  const [cause, hint] = record
    ? [
        "the record cannot be written, so it may be out of date",
        "Set XDG_CACHE_HOME to a directory that can be written.",
      ]
    : [
        "there is no record of a run from this directory",
        "Run the tests without rerun_failed first.",
      ];
  return exitWith(SETUP_ERROR, [error("no-record", `rerun_failed: ${cause}`, hint)]);
}

/** Nothing shows that a binary passes which never ran, or which the last run was to run. */
function entriesToRerun(
  session: Session,
  resolution: MergedResolution,
  record: RunRecord,
): BinaryRecord[] {
  const isNarrowed = sourceOf(resolution) === "argv";
  const wasNotStarted = record.lastRun === "not-started";
  if (wasNotStarted)
    session.context.report([
      warning(
        "no-record",
        "rerun_failed: the last run did not find its binaries, so all selected test cases run",
      ),
    ]);
  const named = (isNarrowed || wasNotStarted ? namedBinaries(session, resolution) : []).map(
    (location): BinaryRecord => {
      const known = wasNotStarted ? undefined : entryFor(record, location);
      return known ? { ...known, location } : asUnfinished(record, location, "");
    },
  );
  const hasRecorded = named.some(({ location }) => entryFor(record, location));
  if (isNarrowed && record.lastRun === "failed" && !hasRecorded) return [];
  const files = new Set(named.map(({ location }) => location.file));
  const others = isNarrowed
    ? []
    : record.binaries.filter(({ location }) => !files.has(location.file));
  const missing = others.find(({ location, paths }) => paths[0] && !isPresent(location));
  if (missing) {
    const message = `rerun_failed: cannot run ${quoted(missing.location.name)}, which has failed earlier: no such program`;
    const hint = `Build it, or name the other binaries. To forget all failures, delete ${quoted(recordFile(session.context)!)}.`;
    exitWith(NOT_FOUND, [error("cannot-run", message, hint)]);
  }
  return [...named, ...others].filter(needsRerun);
}

/** Returns undefined if there is nothing to rerun. */
export function selectionFromRecord(
  session: Session,
  resolution: MergedResolution,
): RunSelection | undefined {
  const { report } = session.context;
  const settings = resolution.config as RunConfig;
  const config = { ...settings, random: seedOf(settings.random) };
  const filters = resolution.origins.run_test?.source === "argv" ? config.run_test : [];
  const match = resolution.origins.match?.source === "argv" ? config.match : undefined;
  const record = currentRecord(session);
  const entries = entriesToRerun(session, resolution, record);
  const binaries = entries.map(({ location }) => location);
  const unfinished = entries.flatMap(({ location, unfinished }) =>
    unfinished.length > 0 ? location.name : [],
  );
  if (unfinished[0] && record.lastRun !== "not-started")
    report([
      warning(
        "no-record",
        `rerun_failed: a run of ${listOf(unfinished, "and")} did not finish or is not recorded, so all selected test cases run`,
      ),
    ]);

  const plan = (listed: readonly ListedProgram[]): Target[] => {
    const plans = entries.map((entry) => {
      const program = listed.find(({ location }) => location.file === entry.location.file);
      if (program) return planRerun(program, entry, filters, config);
      const message = `rerun_failed: the test ${entry.location.name} is gone, or its test cases cannot be listed`;
      return exitWith(SETUP_ERROR, [
        error("no-match", message, "Run the build without rerun_failed."),
      ]);
    });
    const labels = record.binaries.flatMap(({ location: { file, name }, paths }) => {
      const { leftOut = paths } = plans[binaries.findIndex((each) => each.file === file)] ?? {};
      return leftOut.map((path) => caseLabel(name, path));
    });
    const message = `rerun_failed: the command line leaves out ${listOf(labels, "and")}`;
    const warnings = labels[0] ? [warning("no-match", message)] : [];
    const targets = plans.flatMap(({ target }) => target ?? []);
    if (targets.length === 0 && (record.lastRun !== "passed" || unfinished[0])) {
      const hint =
        "Remove the binaries and filters from the command line, or run without rerun_failed.";
      exitWith(SETUP_ERROR, [
        error("no-match", "rerun_failed: none of the failed test cases can run", hint),
        ...warnings,
      ]);
    }
    report(warnings);
    return targets[0] ? matching(targets, match) : targets;
  };
  if (entries[0])
    return {
      binaries,
      selection: "rerun",
      isComplete: filters.length === 0 && match === undefined,
      plan,
    };
  // This still names the failures that the command line leaves out.
  plan([]);
  return undefined;
}
