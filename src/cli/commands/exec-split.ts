// `exec --shard` and `exec --jobs`, which first ask the binary for its cases.

import type { Target } from "../../binaries/binary.js";
import type { Exit } from "../../binaries/exit.js";
import { runJobs } from "../../binaries/jobs.js";
import { checkPoolSettings, outputsOf, RESERVED_ROWS } from "../../binaries/outputs.js";
import { refuseOwn } from "../../binaries/own-settings.js";
import { PLAIN } from "../../binaries/pool/options.js";
import { withProcesses } from "../../binaries/pool/processes.js";
import { cleanEnvironment } from "../../binaries/program.js";
import { leaveEmptyLogs, runShard } from "../../binaries/shard.js";
import { listBinary } from "../../binaries/tree.js";
import { warning } from "../../diagnostics/diagnostic.js";
import { usageError } from "../../diagnostics/exit-error.js";
import { availableParallelism } from "../../system/builtins.js";
import type { Environment } from "../../system/platform.js";
import type { Filter } from "../../values/filter-syntax.js";
import type { Resolution, Session } from "../session.js";
import { rerunFlags } from "./rerun.js";
import { clockSeedWarning, filterParamOf, planOf } from "./select.js";

async function targetOf(
  session: Session,
  resolution: Resolution,
  env: Environment,
): Promise<Target> {
  const { context, invocation, tables } = session;
  const { param } = filterParamOf(session);
  const option = invocation.options.jobs ? "--jobs" : "--shard";
  if (!param.variable)
    usageError(
      `${option} requires an environment variable for ${param.name}, but the table defines none`,
    );
  const binary = await listBinary(resolution.rest, {
    env: cleanEnvironment(context.env, tables),
    cwd: context.cwd,
  });
  return {
    binary: { ...binary, env },
    plan: planOf(session, resolution, binary.root),
    filters: resolution.config[param.name] as Filter[],
    filterVariable: param.variable,
  };
}

export async function execSplit(
  session: Session,
  resolution: Resolution,
  env: Environment,
  sinks: readonly string[],
): Promise<Exit> {
  const { context, invocation, tables } = session;
  const { report, cwd } = context;
  const { jobs, shard } = invocation.options;
  if (jobs !== undefined) {
    report(checkPoolSettings(tables, resolution, cwd, "--jobs"));
    refuseOwn(resolution.rest, context, RESERVED_ROWS);
  }
  const target = await targetOf(session, resolution, env);
  const outputs = outputsOf(tables, resolution, shard);
  const { plan } = target;
  if (shard !== undefined && plan.cases.length + plan.skipped.length === 0) {
    leaveEmptyLogs(target, outputs, sinks);
    report([warning("empty-shard", `shard ${shard} has no test cases to run`)]);
    return 0;
  }
  if (jobs === undefined) return runShard(target, report);
  if (resolution.config.random === 1) report([clockSeedWarning(plan)]);
  return withProcesses((processes) =>
    runJobs(
      [target],
      {
        ...PLAIN,
        jobs: jobs === "auto" ? availableParallelism() : Number(jobs),
        rounds: 1,
        outputs,
        env,
        cwd,
        report,
        rerunCommand: (failures) => [
          "runparams",
          "exec",
          ...rerunFlags(session, resolution, failures),
          "--",
          ...resolution.rest,
        ],
      },
      processes,
    ),
  );
}
