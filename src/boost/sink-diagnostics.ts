// Says which sinks cannot be written, and which would lose what is written to them.

import { type Diagnostic, error, warning } from "../config/diagnostics/diagnostic.js";
import { quoted } from "../config/diagnostics/text.js";
import { settingLabel } from "../config/sources/origin.js";
import { dirname, resolve } from "../system/builtins.js";
import { fileKey } from "../system/platform.js";
import { checkSink } from "./sink-check.js";
import { isFileSink, type NamedSink, SHARD_MARK } from "./sinks.js";
import { toolIn } from "./tools.js";

function sinkWarning(
  { param, origin, name }: NamedSink,
  tool: string | undefined,
): Diagnostic | undefined {
  const label = settingLabel(param, origin);
  if (name.includes(SHARD_MARK)) {
    // The tool may start `run --shard` itself, which then fills in the number.
    if (tool) return undefined;
    const message = `${label}: ${SHARD_MARK} stays in the file's name, since there is no --shard`;
    return warning("shard-mark", message, `Use run with --shard I/N, or remove ${SHARD_MARK}.`);
  }
  if (!tool || !isFileSink(name)) return undefined;
  const message = `${label}: every binary that ${tool} runs will overwrite ${quoted(name)}, so failures can be lost`;
  const hint = `Give each run its own file, with ${SHARD_MARK} in the name for shards. Under CTest, use ctest --output-junit.`;
  return warning("shared-sink", message, hint);
}

/** Finds two names for one file, such as R.txt and r.txt on a case-insensitive file system. */
function sameFileErrors(sinks: readonly NamedSink[], cwd: string): Diagnostic[] {
  const files = sinks
    .filter(({ name }) => isFileSink(name))
    .map((sink) => ({ ...sink, path: resolve(cwd, sink.name) }));
  return files.flatMap(({ param, origin, name, path }, at) => {
    const twin = files
      .slice(0, at)
      .find((each) => each.path !== path && fileKey(each.path) === fileKey(path));
    if (!twin) return [];
    const message = `${settingLabel(param, origin)}: ${quoted(name)} and ${quoted(twin.name)} are one file, so each would overwrite the other`;
    return error("unwritable-sink", message, "Give each its own file.");
  });
}

/** An error for each sink that cannot be written. If there is none, a warning for each suspicious one. */
export function sinkDiagnostics(
  sinks: readonly NamedSink[],
  command: readonly string[],
  cwd: string,
  isPassedOn: boolean,
): Diagnostic[] {
  const errors = sinks
    .filter(({ name }) => !dirname(name).includes(SHARD_MARK))
    .flatMap(
      ({ param, origin, name }) =>
        checkSink(settingLabel(param, origin), name, cwd, isPassedOn) ?? [],
    );
  errors.push(...sameFileErrors(sinks, cwd));
  if (errors.length > 0) return errors;
  const tool = toolIn(command);
  return sinks.flatMap((sink) => sinkWarning(sink, tool) ?? []);
}
