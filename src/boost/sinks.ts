// Finds the files that a run of a binary will write its logs and reports to.

import type { Origin } from "../config/diagnostics/diagnostic.js";
import type { AnyConfig, Resolved } from "../config/resolve/result.js";
import type { CompiledTable } from "../config/table/compiled.js";
import { valueAt } from "../config/table/nesting.js";
import { type Param, parseValue } from "../config/table/param.js";
import { isStream, type Logger } from "../config/values/loggers.js";
import { isDevice } from "../system/platform.js";

/** In a sink, this becomes the number of the shard. */
export const SHARD_MARK = "{shard}";

export interface NamedSink {
  param: Param;
  origin: Origin;
  /** `stdout`, `stderr` or a file. */
  name: string;
}

function isSetByUser(origin: Origin | undefined): origin is Origin {
  return (
    origin !== undefined &&
    origin.source !== "default" &&
    (origin.via === undefined || origin.overrode.length > 0)
  );
}

export function withShardNumber(text: string, shard: string | undefined): string {
  return shard === undefined
    ? text
    : text.replaceAll(SHARD_MARK, String(Number.parseInt(shard, 10)));
}

/** The sinks that the user named, and that the binary will open. `variables` are what it gets. */
export function sinksOf(
  { params }: CompiledTable,
  { origins }: Pick<Resolved<AnyConfig>, "origins">,
  variables: Readonly<Record<string, string>>,
): NamedSink[] {
  return params.flatMap((param) => {
    const origin = valueAt<Origin>(origins, param);
    const text = variables[param.variable ?? ""];
    // Given loggers, Boost.Test never opens log_sink.
    const isReplaced = param.name === "log_sink" && isSetByUser(origins.logger);
    const hasSinks = param.spec.type === "loggers" || param.spec.file === "sink";
    if (!hasSinks || !isSetByUser(origin) || isReplaced || text === undefined) return [];
    const items = [parseValue(param, text, [])].flat() as (Logger | string)[];
    // Of two loggers of one format, the later wins.
    const names = new Map(
      items.map((item) => (typeof item === "string" ? [item, item] : [item.format, item.sink])),
    );
    return [...names.values()].filter(Boolean).map((name) => ({ param, origin, name }));
  });
}

export function isFileSink(name: string): boolean {
  return !isStream(name) && !isDevice(name);
}
