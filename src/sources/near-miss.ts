// Notices a variable that has a table's prefix, and nearly the name of one of its variables.

import { type Diagnostic, MASK, type Origin, warning } from "../diagnostics/diagnostic.js";
import { assignment } from "../diagnostics/shell.js";
import { nearest } from "../diagnostics/suggest.js";
import { levelsOf, rootOf } from "../table/commands.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Row } from "../table/param.js";
import { conceal, writeHint } from "./setting.js";

/** The row whose variable a name with the table's prefix was meant to be. */
export function nearMiss(table: CompiledTable, variable: string): Row | undefined {
  const prefix = table.source.envPrefix ?? "";
  // The variable of another command is passed over.
  if (levelsOf(rootOf(table)).some(({ variables }) => variables.has(variable))) return undefined;
  const rows = new Map<string, Row>();
  for (const [name, row] of table.variables) {
    if (row.hidden) continue;
    if (name.startsWith(prefix)) rows.set(name.slice(prefix.length), row);
    for (const alias of row.names) rows.set(alias, row);
  }
  const [name] = nearest(variable.slice(prefix.length), rows.keys(), 2);
  return name === undefined ? undefined : rows.get(name);
}

export function nearMissWarning(row: Row, place: string, text: string, origin: Origin): Diagnostic {
  const message = `${place} is ignored: the variable for ${row.name} is ${row.variable}`;
  const hint = writeHint(
    row.secret
      ? `${row.variable}=${MASK}`
      : assignment(row.variable ?? "", text, origin.file !== undefined),
  );
  return { ...warning("unknown-variable", message, hint), parameter: row.name, origin };
}

export function shadowedWarning(row: Row, origin: Origin): Diagnostic {
  if (row.secret) conceal(origin);
  const message = `${origin.variable} is ignored, since ${row.plainVariable} sets ${row.name} too`;
  return {
    ...warning("unknown-variable", message, "Unset one of them."),
    parameter: row.name,
    origin,
  };
}
