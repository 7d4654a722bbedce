// Prepares the files that a run writes its logs and its report to.

import { dirname, resolve } from "node:path";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { isFile } from "../../config/sources/files/directories.js";
import { toShard } from "../../select/shard-spec.js";
import { findExecutable } from "../../system/programs.js";
import { makeDirectories } from "../cache.js";
import { findMatches, pathsMatcher } from "../list/globs.js";
import { isBoostBinary } from "../list/recognize.js";
import { SETUP_ERROR } from "../process/exit.js";
import type { Settings } from "../settings.js";
import { writeUnfinishedJunit } from "./junit.js";
import { writeSink } from "./sink.js";
import {
  isFileSink,
  type NamedSink,
  overwrittenInputs,
  sinkWarnings,
  unwritableSinks,
  withShardNumber,
} from "./sinks.js";

/** More shards than this are not checked one by one. */
const MAX_SHARDS = 1000;

/** Exits if this run, or another shard of it, would write a file that one of them reads. */
function rejectInputs(
  sinks: readonly NamedSink[],
  configFiles: readonly string[],
  settings: Settings,
): void {
  const { config, cwd, binaries, durations } = settings;
  const { count = 1 } = toShard(config.shard ?? "") ?? {};
  const shards = [
    config.shard,
    ...Array.from(
      { length: Math.min(count, MAX_SHARDS) },
      (_, at) => config.shard && `${at + 1}/${count}`,
    ),
  ];
  const wrappers = [config, ...settings.overrides].flatMap(({ wrapper = [] }) =>
    wrapper.map((word) => findExecutable(word, settings) ?? resolve(cwd, word)),
  );
  const inputs = [
    ...configFiles,
    ...wrappers,
    ...findMatches([...binaries, ...durations], settings),
  ];
  const isDuration = pathsMatcher(durations, settings);
  // A test of a build, or a binary in the record, is named by no setting.
  const isInput = (path: string): boolean => isDuration(path) || isBoostBinary(path, settings);
  for (const shard of new Set(shards)) {
    const errors = overwrittenInputs(
      sinks.map((sink) => ({ ...sink, name: withShardNumber(sink.name, shard) })),
      cwd,
      inputs,
      isInput,
    );
    if (errors.length > 0) exitWith(SETUP_ERROR, errors);
  }
}

/** Call this first, so that the files of an earlier run cannot be mistaken for this run's. */
export async function prepareFiles(
  sinks: readonly NamedSink[],
  configFiles: readonly string[],
  settings: Settings,
): Promise<void> {
  const { config, cwd, outputs } = settings;
  if (sinks.some(({ name }) => isFileSink(name))) rejectInputs(sinks, configFiles, settings);
  if (config.junit) makeDirectories(dirname(withShardNumber(config.junit, config.shard)));
  const own = sinks.map((sink) => ({ ...sink, name: withShardNumber(sink.name, config.shard) }));
  for (const { format, sink } of [
    { format: "report", sink: outputs.reportSink },
    ...outputs.loggers,
  ]) {
    if (!isFileSink(sink) || !isFile(resolve(cwd, sink))) continue;
    const written = format === "JUNIT" ? writeUnfinishedJunit(sink, cwd) : writeSink(sink, cwd, []);
    // A file that cannot be written gets a better message below.
    await written.catch(() => {});
  }
  const errors = unwritableSinks(own, cwd, false);
  if (errors.length > 0) exitWith(SETUP_ERROR, errors);
  settings.report(sinkWarnings(own, []));
}
