// What `run` is to run: the cases that the settings select, or those that failed last time.

import { readDurations } from "../../boost/durations.js";
import { loggerOf, type Outputs } from "../../boost/outputs.js";
import { planAll } from "../../boost/plans.js";
import { type ListedProgram, unusedOverrides } from "../../boost/programs.js";
import { planRerun, type RunPlan } from "../../boost/rerun/plan.js";
import type { FailedBinary } from "../../boost/rerun/record.js";
import type { RunConfig } from "../../boost/run-table.js";
import { warning } from "../../diagnostics/diagnostic.js";
import type { BinaryFile } from "../../run/find-binaries.js";
import { writtenPaths } from "../../run/globs.js";
import type { MergedResolution, Session } from "../session.js";
import { namedBinaries } from "./run-programs.js";

export interface RunSelection {
  binaries(): BinaryFile[];
  plan(listed: readonly ListedProgram[]): RunPlan;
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
  const paths = config.shard === undefined ? [] : writtenPaths(origins.durations);
  const { durations, warnings } = readDurations(paths, loggerOf(outputs, "JUNIT")?.sink, context);
  if (config.shard === undefined && origins.durations?.source === "argv")
    warnings.push(warning("unsupported", "--durations has no effect without --shard"));
  context.report(warnings);
  return {
    binaries: () => namedBinaries(session, resolution),
    plan(listed) {
      const { targets, warnings } = planAll(listed, config, durations);
      if (config.shard && targets.every(({ plan }) => plan.cases.length === 0))
        warnings.push(warning("empty-shard", `shard ${config.shard} has no test cases to run`));
      return {
        targets,
        kept: [],
        warnings: [...warnings, ...unusedOverrides(listed, resolution, context)],
      };
    },
  };
}

export function selectionFromFailures(
  session: Session,
  resolution: MergedResolution,
  failures: readonly FailedBinary[],
): RunSelection {
  const { origins } = resolution;
  const config = resolution.config as RunConfig;
  const filters = origins.run_test?.source === "argv" ? config.run_test : [];
  return {
    binaries() {
      if (origins.binaries?.source !== "argv") return failures.map(({ location }) => location);
      const failed = new Set(failures.map(({ location }) => location.file));
      return namedBinaries(session, resolution).filter(({ file }) => failed.has(file));
    },
    plan: (listed) => planRerun(listed, failures, filters, config),
  };
}
