// Checks the files that a run of a binary will write its logs and reports to.

import { dirname } from "node:path";
import { type Diagnostic, type Origin, warning } from "../diagnostics/diagnostic.js";
import { quoted } from "../diagnostics/text.js";
import type { Resolved } from "../resolve/result.js";
import type { AnyConfig } from "../resolve/settle.js";
import { placeOf } from "../sources/setting.js";
import type { CompiledTable } from "../table/compile.js";
import { valueAt } from "../table/nesting.js";
import { type Row, readText } from "../table/row.js";
import { isStream, type Logger } from "../values/loggers.js";
import { checkSink } from "./sink-trial.js";
import { toolIn } from "./tools.js";

/** In a sink, this becomes the number of the shard. */
const SHARD_MARK = "{shard}";

export interface Sink {
  row: Row;
  origin: Origin;
  /** `stdout`, `stderr` or a file. */
  name: string;
}

function isSetByUser(origin: Origin | undefined): origin is Origin {
  return origin !== undefined && origin.source !== "default" && origin.via === undefined;
}

export function withShardNumber(text: string, shard: string | undefined): string {
  return shard === undefined
    ? text
    : text.replaceAll(SHARD_MARK, String(Number.parseInt(shard, 10)));
}

/** The sinks that the user named, and that the binary will open. `variables` are what it gets. */
export function sinksOf(
  { rows }: CompiledTable,
  { origins }: Resolved<AnyConfig>,
  variables: Readonly<Record<string, string>>,
): Sink[] {
  return rows.flatMap((row) => {
    const origin = valueAt<Origin>(origins, row);
    const text = variables[row.plainVariable ?? ""];
    // Given loggers, Boost.Test never opens log_sink.
    const isReplaced = row.name === "log_sink" && isSetByUser(origins.logger);
    const hasSinks = row.kind === "loggers" || row.spec.file === "sink";
    if (!hasSinks || !isSetByUser(origin) || isReplaced || text === undefined) return [];
    const items = [readText(row, text, [])].flat() as (Logger | string)[];
    // Of two loggers of one format, the later wins.
    const names = new Map(
      items.map((item) => (typeof item === "string" ? [item, item] : [item.format, item.sink])),
    );
    return [...names.values()].filter(Boolean).map((name) => ({ row, origin, name }));
  });
}

export function isFileSink(name: string): boolean {
  return !isStream(name) && !/^\/(dev\/(null|tty|std|fd\/)|proc\/)/.test(name);
}

function sinkWarning(
  { row, origin, name }: Sink,
  tool: string | undefined,
): Diagnostic | undefined {
  const place = placeOf(row, origin);
  if (name.includes(SHARD_MARK)) {
    // The tool may start `exec --shard` itself, which then fills in the number.
    if (tool) return undefined;
    const message = `${place}: ${SHARD_MARK} stays in the file's name, since there is no --shard`;
    return warning("shard-mark", message, `Add --shard I/N, or remove ${SHARD_MARK}.`);
  }
  if (!tool || !isFileSink(name)) return undefined;
  const message = `${place}: every binary that ${tool} runs will overwrite ${quoted(name)}, so failures can be lost`;
  const hint = `Give each run its own file, with ${SHARD_MARK} in the name for shards. Under CTest, use ctest --output-junit.`;
  return warning("shared-sink", message, hint);
}

/** An error for each sink that cannot be written. If there is none, a warning for each doubtful one. */
export function judgeSinks(
  sinks: readonly Sink[],
  command: readonly string[],
  cwd: string,
): Diagnostic[] {
  const faults = sinks
    .filter(({ name }) => !dirname(name).includes(SHARD_MARK))
    .flatMap(({ row, origin, name }) => checkSink(placeOf(row, origin), name, cwd) ?? []);
  if (faults.length > 0) return faults;
  const tool = toolIn(command);
  return sinks.flatMap((sink) => sinkWarning(sink, tool) ?? []);
}
