import type { Target } from "../../boost/binary.js";
import { listAll } from "../../boost/listing.js";
import { isAtLeast } from "../../boost/output/log-text.js";
import { replaceOldFiles } from "../../boost/output-files.js";
import { checkPoolSettings, loggerOf, type Outputs, outputsOf } from "../../boost/outputs.js";
import { isFlagOrVariable } from "../../boost/overrides/checks.js";
import { planAll } from "../../boost/plans.js";
import { programsOf, type TestProgram, unusedOverrides } from "../../boost/programs.js";
import type { Failures } from "../../boost/rerun.js";
import { runBoostTests } from "../../boost/run.js";
import type { RunConfig } from "../../boost/run-table.js";
import { isFileSink, withShardNumber } from "../../boost/sinks.js";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/text.js";
import { boostTest } from "../../presets/boost.js";
import type { Exit } from "../../run/exit.js";
import { findBinaries, pathArgument } from "../../run/find-binaries.js";
import { writtenPaths } from "../../run/globs.js";
import type { ShowOutput } from "../../run/options.js";
import { cleanEnvironment, runProgram } from "../../run/program.js";
import { Sink } from "../../run/sink.js";
import { availableParallelism, isatty } from "../../system/builtins.js";
import type { SpawnContext } from "../../system/programs.js";
import { STDOUT } from "../../system/terminal.js";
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
    ...["runparams", "run", ...failures.targets.map(({ location }) => pathArgument(location!))],
    ...rerunFlags(session, resolution, failures, ["binaries", "shard", "repeat", "fail_fast"]),
    ...(isInherited ? ["--shard=1/1"] : []),
    ...(rest.length > 0 ? ["--", ...rest] : []),
  ];
}

function findPrograms(session: Session, resolution: Resolution): TestProgram[] {
  const { context } = session;
  const { rest: args, origins } = resolution;
  const config = resolution.config as RunConfig;
  const { binaries, warnings } = findBinaries(writtenPaths(origins.binaries), context);
  context.report(warnings);
  const spawnContext = spawnContextOf(session, resolution, config.shard);
  return programsOf(binaries, config, origins, { ...spawnContext, wrapper: config.wrapper, args });
}

/** Boost.Test writes a listing to its report sink, so the headings go there too. */
async function printListings(session: Session, resolution: Resolution): Promise<Exit> {
  const { shard } = resolution.config as RunConfig;
  const programs = findPrograms(session, resolution);
  const sink = new Sink(
    outputsOf(session.tables, resolution, shard).reportSink,
    session.context.cwd,
  );
  for (const { location, invocation } of programs) {
    const { command, env, cwd } = invocation;
    sink.writeSync([`${printable(location.name)}:\n`]);
    const exit = await runProgram(command, {
      cwd,
      env: { ...env, BOOST_TEST_REPORT_SINK: undefined },
      stdio: ["inherit", "inherit", sink.descriptor],
    });
    if (exit !== 0) return exit;
  }
  return 0;
}

/** Hiding the output of passing cases would drop a log that the user has asked for. */
function defaultShowOutput({ build_info }: RunConfig, outputs: Outputs): ShowOutput {
  const log = loggerOf(outputs, "HRF");
  const wantsLog = log && (build_info || isFileSink(log.sink) || !isAtLeast(log.level, "error"));
  return isatty(STDOUT) && !wantsLog ? "failures" : "all";
}

function planWarnings(
  { shard, random, repeat }: RunConfig,
  targets: readonly Target[],
): Diagnostic[] {
  const [first] = targets;
  if (!first) return [];
  const isEmpty = shard && targets.every(({ plan }) => plan.cases.length === 0);
  return [
    ...(random === 1 && repeat === 1 ? [clockSeedWarning(first.plan)] : []),
    ...(isEmpty ? [warning("empty-shard", `shard ${shard} has no test cases to run`)] : []),
  ];
}

export async function run(session: Session, resolution: Resolution): Promise<Exit> {
  const { context, tables } = session;
  const { cwd, report } = context;
  const config = resolution.config as RunConfig;
  const { shard } = config;
  if (config.list_content || config.list_labels) return printListings(session, resolution);

  const { loggers, ...others } = outputsOf(tables, resolution, shard);
  // With several binaries, the default file name is the one in the config, not a module's name.
  const named = loggers.map((each, at) => ({
    ...each,
    sink: withShardNumber(config.logger[at]!.sink, shard),
  }));
  const outputs = { ...others, loggers: named };
  await replaceOldFiles(outputs, cwd);
  const programs = findPrograms(session, resolution);
  report(checkPoolSettings(tables, resolution, cwd, "run"));

  const showOutput = config.show_output ?? defaultShowOutput(config, outputs);
  const jobs = showOutput === "live" ? 1 : (config.jobs ?? availableParallelism());
  if (jobs < (config.jobs ?? 0) && isFlagOrVariable(resolution.origins.jobs))
    report([
      warning("unsupported", "jobs is ignored, because live output needs one process at a time"),
    ]);
  return runBoostTests({
    cwd,
    env: context.env,
    outputs,
    options: { showOutput, jobs, failFast: config.fail_fast, rounds: config.repeat },
    async list(launch) {
      const binaries = await listAll(
        programs.map(({ invocation }) => invocation),
        jobs,
        launch,
      );
      const listed = programs.map((program, at) => ({ ...program, binary: binaries[at]! }));
      const { targets, warnings } = planAll(listed, config);
      const unused = unusedOverrides(listed, config, resolution.origins, context);
      report([...warnings, ...unused, ...planWarnings(config, targets)]);
      return targets;
    },
    rerunCommand: (failures) => rerunCommand(session, resolution, failures),
  });
}
