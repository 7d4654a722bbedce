// Finds the files that a run of a binary will write its logs and reports to.

import type { Origin } from "../diagnostics/diagnostic.js";
import type { Resolved } from "../resolve/result.js";
import type { AnyConfig } from "../resolve/settle.js";
import type { CompiledTable } from "../table/compile.js";
import type { Row } from "../table/row.js";
import type { Logger } from "../values/loggers.js";

export interface Sink {
  row: Row;
  origin: Origin;
  /** `stdout`, `stderr` or a file, as the user wrote it. */
  name: string;
}

function isSetByUser(origin: Origin | undefined): origin is Origin {
  return origin !== undefined && origin.source !== "default" && origin.via === undefined;
}

/** The sinks that the user set, and that the binary will open. */
export function sinksOf({ rows }: CompiledTable, { config, origins }: Resolved<AnyConfig>): Sink[] {
  return rows.flatMap((row) => {
    const origin = origins[row.name];
    // Given loggers, Boost.Test never opens log_sink.
    const isReplaced = row.name === "log_sink" && isSetByUser(origins.logger);
    if (!isSetByUser(origin) || isReplaced) return [];
    const value = config[row.name];
    if (row.kind === "loggers")
      return (value as Logger[]).map(({ sink }) => ({ row, origin, name: sink }));
    return row.spec.file === "sink"
      ? [value].flat().map((name) => ({ row, origin, name: String(name) }))
      : [];
  });
}
