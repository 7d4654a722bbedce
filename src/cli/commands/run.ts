import type { Exit } from "../../binaries/exit.js";
import { binariesAt, shortPath } from "../../binaries/files.js";
import { type Failures, runJobs } from "../../binaries/jobs.js";
import { checkPoolSettings, outputsOf } from "../../binaries/outputs.js";
import { planAll } from "../../binaries/plans.js";
import { withProcesses } from "../../binaries/pool/processes.js";
import { cleanEnvironment, runProgram } from "../../binaries/program.js";
import type { RunConfig } from "../../binaries/run-table.js";
import { withShardNumber } from "../../binaries/sinks.js";
import { listAll } from "../../binaries/tree.js";
import { warning } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/text.js";
import { boostTest } from "../../presets/boost.js";
import { toShard } from "../../select/shard-spec.js";
import { availableParallelism, isAbsolute, sep } from "../../system/builtins.js";
import type { SpawnContext } from "../../system/programs.js";
import { compile } from "../../table/compile.js";
import type { Resolution, Session } from "../session.js";
import { rerunFlags } from "./rerun.js";
import { clockSeedWarning } from "./select.js";
import { checkedSinks, variablesFor } from "./variables.js";

/** The binaries get only Boost.Test's settings, not those of `run`. */
function spawnContextOf(
  session: Session,
  resolution: Resolution,
  shard: string | undefined,
): SpawnContext {
  const { context, invocation, tables } = session;
  const options = { ...invocation.options, shard, jobs: "auto" };
  const ofBoost: Session = {
    context,
    invocation: { ...invocation, options },
    tables: [compile(boostTest)],
  };
  const variables = variablesFor(ofBoost, resolution);
  checkedSinks(ofBoost, { ...resolution, rest: [] }, variables);
  return { env: { ...cleanEnvironment(context.env, tables), ...variables }, cwd: context.cwd };
}

function rerunCommand(session: Session, resolution: Resolution, failures: Failures): string[] {
  const { origins, rest } = resolution;
  // A shard from the environment or a file would still apply, and could exclude the failures.
  const isInherited =
    origins.shard?.source !== "default" &&
    (origins.shard?.source !== "argv" || origins.shard.overrode.length > 0);
  return [
    ...[
      "runparams",
      "run",
      ...failures.targets.map(({ name = "" }) => (name[0] === "-" ? `./${name}` : name)),
    ],
    ...rerunFlags(session, resolution, failures, ["binaries", "shard", "repeat", "fail_fast"]),
    ...(isInherited ? ["--shard=1/1"] : []),
    ...(rest.length > 0 ? ["--", ...rest] : []),
  ];
}

export async function run(session: Session, resolution: Resolution): Promise<Exit> {
  const { context, tables } = session;
  const { cwd, report } = context;
  const config = resolution.config as RunConfig;
  const { shard } = config;
  const names = binariesAt(config.binaries, cwd).map((file) => shortPath(file, cwd));
  const args = resolution.rest.length > 0 ? ["--", ...resolution.rest] : [];
  const commands = names.map((name) => [
    ...config.wrapper,
    (isAbsolute(name) ? name : `./${name}`).replaceAll("/", sep),
    ...args,
  ]);
  const spawnContext = spawnContextOf(session, resolution, shard);
  if (config.list_content || config.list_labels) {
    for (const [at, command] of commands.entries()) {
      context.print(`${printable(names[at] ?? "")}:\n`);
      const exit = await runProgram(command, { ...spawnContext, stdio: "inherit" });
      if (exit !== 0) return exit;
    }
    return 0;
  }
  report(checkPoolSettings(tables, resolution, cwd, "run"));
  const outputs = outputsOf(tables, resolution, shard);
  // With several binaries, the default file name is the one in the config, not a module's name.
  const loggers = config.logger.map((each) => ({
    ...each,
    sink: withShardNumber(each.sink, shard),
  }));
  return withProcesses(async (processes) => {
    const binaries = await listAll(commands, spawnContext, processes.launch).catch((thrown) => {
      if (processes.interruption) return [];
      throw thrown;
    });
    const listed = binaries.map((binary, at) => ({ name: names[at] ?? "", binary }));
    const { targets, warnings } = processes.interruption
      ? { targets: [], warnings: [] }
      : planAll(listed, config, shard === undefined ? undefined : toShard(shard));
    report(warnings);
    if (config.random === 1 && config.repeat === 1 && targets[0])
      report([clockSeedWarning(targets[0].plan)]);
    if (shard && targets[0] && targets.every(({ plan }) => plan.cases.length === 0))
      report([warning("empty-shard", `shard ${shard} has no test cases to run`)]);
    const request = {
      ...spawnContext,
      jobs: config.jobs ?? availableParallelism(),
      isolation: config.isolate,
      failsFast: config.fail_fast,
      timeoutMs: config.timeout ?? 0,
      retries: config.retries,
      rounds: config.repeat,
      outputs: { ...outputs, loggers },
      report,
      rerunCommand: (failures: Failures) => rerunCommand(session, resolution, failures),
    };
    return runJobs(targets, request, processes);
  });
}
