// `exec --shard` and `exec --jobs`, which first ask the binary for its cases.

import { availableParallelism } from "node:os";
import type { Target } from "../../boost/binary.js";
import { rejectSetInCommand } from "../../boost/command-settings.js";
import { listBinary } from "../../boost/listing.js";
import { replaceOldFiles } from "../../boost/output-files.js";
import { checkPoolSettings, outputsOf, RESERVED_PARAMETERS } from "../../boost/outputs.js";
import { runBoostTests } from "../../boost/run.js";
import { runShard, writeEmptyLogs } from "../../boost/shard/run.js";
import { warning } from "../../config/diagnostics/diagnostic.js";
import { usageError } from "../../config/diagnostics/exit-error.js";
import type { Filter } from "../../config/values/filter-syntax.js";
import { DEFAULT_CASE_OPTIONS, DEFAULT_OPTIONS } from "../../run/options.js";
import type { Exit } from "../../run/process/exit.js";
import { cleanEnvironment, withSlot } from "../../run/process/program.js";
import type { Environment } from "../../system/platform.js";
import type { MergedResolution, Session } from "../session.js";
import { rerunFlags, selfCommand } from "./rerun.js";
import { clockSeedWarning, filterParamOf, planOf } from "./select.js";
import { checkedSinks, variablesFor } from "./variables.js";

async function targetOf(
  session: Session,
  resolution: MergedResolution,
  env: Environment,
): Promise<Target> {
  const { context, invocation, tables } = session;
  const { param } = filterParamOf(session);
  const option = invocation.options.jobs ? "--jobs" : "--shard";
  if (!param.variable)
    usageError(
      `${option} requires an environment variable for ${param.name}, but the table defines none`,
    );
  const clean = cleanEnvironment(context.env, tables);
  const binary = await listBinary(resolution.rest, {
    env: invocation.options.jobs ? withSlot(clean, 0) : clean,
    cwd: context.cwd,
  });
  return {
    binary: { ...binary, env },
    plan: planOf(session, resolution, binary.root),
    filters: resolution.config[param.name] as Filter[],
    filterVariable: param.variable,
    optionsOf: () => DEFAULT_CASE_OPTIONS,
  };
}

export async function execSplit(session: Session, resolution: MergedResolution): Promise<Exit> {
  const { context, invocation, tables } = session;
  const { report, cwd } = context;
  const { jobs, shard } = invocation.options;
  const outputs = outputsOf(tables, resolution, shard);
  await replaceOldFiles(outputs, cwd);
  const variables = variablesFor(session, resolution);
  const sinks = checkedSinks(session, resolution, variables);
  const env = { ...cleanEnvironment(context.env, tables), ...variables };
  if (jobs !== undefined) {
    report(checkPoolSettings(tables, resolution, cwd, "--jobs"));
    rejectSetInCommand(resolution.rest, context, RESERVED_PARAMETERS);
  }
  const target = await targetOf(session, resolution, env);
  const { plan } = target;
  if (shard !== undefined && plan.cases.length + plan.skipped.length === 0) {
    await writeEmptyLogs(target, outputs, sinks);
    report([warning("empty-shard", `shard ${shard} has no test cases to run`)]);
    return 0;
  }
  if (jobs === undefined) return runShard(target, report);
  if (resolution.config.random === 1) report([clockSeedWarning(plan)]);
  return runBoostTests({
    env,
    cwd,
    outputs,
    options: { ...DEFAULT_OPTIONS, jobs: jobs === "auto" ? availableParallelism() : Number(jobs) },
    list: async () => [target],
    rerunCommand: (failures) => [
      ...selfCommand(context),
      "exec",
      ...rerunFlags(session, resolution, failures),
      "--",
      ...resolution.rest,
    ],
  });
}
