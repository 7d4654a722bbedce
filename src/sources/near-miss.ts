// Notices a variable that has a table's prefix, and nearly the name of one of its variables.

import { type Diagnostic, MASK, type Origin, warning } from "../diagnostics/diagnostic.js";
import { shellWord } from "../diagnostics/shell.js";
import { nearest } from "../diagnostics/suggest.js";
import type { CompiledTable } from "../table/compile.js";
import { longNames, type Row } from "../table/row.js";
import { writeHint } from "./setting.js";

/** The row whose variable a name with the table's prefix was meant to be. */
export function nearMiss(table: CompiledTable, variable: string): Row | undefined {
  const prefix = table.source.envPrefix ?? "";
  const rows = new Map<string, Row>();
  for (const [name, row] of table.variables) {
    if (name.startsWith(prefix)) rows.set(name.slice(prefix.length), row);
    for (const alias of longNames(row)) rows.set(alias, row);
  }
  const [name] = nearest(variable.slice(prefix.length), rows.keys(), 2);
  return name === undefined ? undefined : rows.get(name);
}

export function nearMissWarning(row: Row, place: string, text: string, origin: Origin): Diagnostic {
  const message = `${place} is ignored: the variable for ${row.name} is ${row.variable}`;
  const hint = writeHint(`${row.variable}=${row.secret ? MASK : shellWord(text)}`);
  return { ...warning("unknown-variable", message, hint), parameter: row.name, origin };
}
