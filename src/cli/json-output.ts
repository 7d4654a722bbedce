// A config may hold what JSON cannot: a config module gives any value to some rows.

import type { AnyConfig } from "../resolve/result.js";
import type { CompiledTable } from "../table/compiled.js";
import { nested, valueAt } from "../table/nesting.js";
import type { Row } from "../table/param.js";
import { glimpse } from "../values/json-safe.js";

/** Whether JSON would lose a part of the row's value, or fail at it. */
export function isBeyondJson(row: Row, config: AnyConfig): boolean {
  const value = valueAt(config, row);
  try {
    const text = JSON.stringify(value);
    return row.spec.type === "any" && text !== JSON.stringify(glimpse(value));
  } catch {
    return true;
  }
}

/** A copy of the config to show, which names the kind of each such value. */
export function showable(tables: readonly CompiledTable[], config: AnyConfig): AnyConfig {
  const rows = tables.flatMap((table) => table.rows);
  const values = rows.map((row) => {
    const value = valueAt(config, row);
    return [row.name, isBeyondJson(row, config) ? glimpse(value) : value] as const;
  });
  return nested(rows, Object.fromEntries(values));
}
