// Turns the resolved table of `run` into the settings of the runner.

import { availableParallelism } from "node:os";
import { warning } from "../../config/diagnostics/diagnostic.js";
import { type Resolution, settingsNamed } from "../../config/resolve/resolution.js";
import { readSetting } from "../../config/sources/read-setting.js";
import { compile } from "../../config/table/compile.js";
import { boostTest } from "../../presets/boost.js";
import { cacheDirectory } from "../../runner/cache.js";
import { printListings } from "../../runner/list/content.js";
import type { WrittenPath } from "../../runner/list/globs.js";
import { overrideEntries } from "../../runner/plan/overrides/entries.js";
import type { Exit } from "../../runner/process/exit.js";
import { cleanEnvironment, withoutVariables } from "../../runner/process/program.js";
import { prepareFiles } from "../../runner/reporters/output-files.js";
import { CONTROLLED_PARAMETERS, checkOutputs, outputsOf } from "../../runner/reporters/outputs.js";
import { sinksOf } from "../../runner/reporters/sinks.js";
import { run as runTests } from "../../runner/run.js";
import type { Settings } from "../../runner/settings.js";
import type { RunConfig } from "../../runner/table.js";
import { seedOf } from "../../select/order.js";
import type { MergedResolution, Session } from "../session.js";
import { variablesSet } from "./print.js";
import { rerunCommand } from "./rerun.js";
import { clockSeedWarning } from "./select.js";

/** The items of a list of paths, before they were made absolute. */
function writtenPaths(resolution: Resolution, name: string): WrittenPath[] {
  return (settingsNamed(resolution, name) ?? []).flatMap((setting) =>
    [readSetting(setting, []) as string[]]
      .flat()
      .map((text) => ({ text, file: setting.origin.file })),
  );
}

/** The binaries get only Boost.Test's settings, not those of `run`. */
function boostVariables(resolution: Resolution): Record<string, string> {
  const table = compile(boostTest);
  const settings = table.params.map(({ name }) => settingsNamed(resolution, name));
  return variablesSet([{ ...resolution, table, settings }]);
}

export async function run(
  session: Session,
  { parts: [resolution] }: MergedResolution,
): Promise<Exit> {
  const { context, tables } = session;
  const config = resolution.config as RunConfig;
  const variables = boostVariables(resolution);
  const settings: Settings = {
    config: {
      ...config,
      jobs: config.jobs ?? availableParallelism(),
      random: seedOf(config.random),
    },
    origins: resolution.origins as Settings["origins"],
    env: cleanEnvironment(context.env, tables),
    cwd: context.cwd,
    binaries: writtenPaths(resolution, "binaries"),
    durations: config.shard === undefined ? [] : writtenPaths(resolution, "durations"),
    overrides: overrideEntries(resolution),
    args: resolution.rest,
    variables,
    ctestEnv: withoutVariables(
      { ...context.env, ...variables },
      resolution.table.params.flatMap(({ name, variables }) =>
        CONTROLLED_PARAMETERS.includes(name) ? variables : [],
      ),
    ),
    outputs: outputsOf(resolution),
    maxFailures: config.fail_fast ? 1 : (config.max_fail ?? Infinity),
    cache: await cacheDirectory(),
    report: context.report,
    commandWith: (args) => rerunCommand(session, resolution, args),
  };
  if (config.list) return runTests(settings);
  // A JUnit logger without a sink has a file that no variable names.
  const named = sinksOf(resolution, variables);
  const implied = config.logger.filter(({ sink }) => !named.some(({ name }) => name === sink));
  const sinks = [...named, ...implied.map(({ sink }) => ({ label: "logger", name: sink }))];
  if (config.junit) sinks.push({ label: "--junit", name: config.junit });
  await prepareFiles(sinks, resolution.files?.map(({ file }) => file) ?? [], settings);
  if (config.list_content || config.list_labels) return printListings(settings);
  context.report(checkOutputs(resolution));
  if (config.random === 1 && config.repeat === 1)
    context.report([clockSeedWarning(settings.config.random)]);
  if (config.shard === undefined && settings.origins.durations.source === "argv")
    context.report([warning("unsupported", "--durations has no effect without --shard")]);
  return runTests(settings);
}
