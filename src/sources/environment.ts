// Reads a table's variables, and notices near misses of them.

import { type Diagnostic, MASK, NOTHING, type Origin, warning } from "../diagnostics/diagnostic.js";
import { shellWord } from "../diagnostics/shell.js";
import { nearest } from "../diagnostics/suggest.js";
import { shown } from "../diagnostics/text.js";
import type { CompiledTable } from "../table/compile.js";
import { longNames, type Row } from "../table/row.js";
import { conceal, type Environment, type Findings, type Setting, writeHint } from "./setting.js";

/** Each guess looks at every row, so a flood of variables gets only this many. */
export const MOST_GUESSES = 200;

/** What a variable says. When empty it is a bare flag to Boost.Test, and unset to the rest. */
export function variableSetting(
  table: CompiledTable,
  row: Row,
  text: string,
  origin: Origin,
): Setting | undefined {
  if (text === "" && table.syntax !== "boost") return undefined;
  if (row.secret) conceal(origin);
  return { row, text: text || undefined, origin };
}

export function hasPrefix(table: CompiledTable, variable: string): boolean {
  const prefix = table.source.envPrefix;
  // Most variables differ in their first letter, which takes no new string to see.
  if (!prefix || (variable.charCodeAt(0) | 32) !== (prefix.charCodeAt(0) | 32)) return false;
  return variable.slice(0, prefix.length).toUpperCase() === prefix.toUpperCase();
}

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

export function readEnvironment(table: CompiledTable, env: Environment, found: Findings): void {
  let guesses = 0;
  for (const variable in env) {
    let row = table.variables.get(variable);
    if (!row && !(hasPrefix(table, variable) && guesses++ < MOST_GUESSES)) continue;
    const text = env[variable];
    if (typeof text !== "string") continue;
    const origin: Origin = { source: "env", variable, text, overrode: NOTHING };
    if (!row) {
      row = nearMiss(table, variable);
      if (!row?.variable) continue;
      if (env[row.variable] !== text) {
        if (row.secret) conceal(origin);
        found.diagnostics.push(nearMissWarning(row, shown(variable), text, origin));
        continue;
      }
      // Windows lists a variable in the case that it was set in, yet finds it in any.
      if (Object.keys(env).includes(row.variable)) continue;
    }
    const setting = variableSetting(table, row, text, origin);
    if (setting) found.settings.push(setting);
  }
}
