// Reads a table's variables, and notices near misses of them.

import { type Diagnostic, MASK, NOTHING, type Origin, warning } from "../diagnostics/diagnostic.js";
import { assignment } from "../diagnostics/shell.js";
import { nearest } from "../diagnostics/suggest.js";
import { shown } from "../diagnostics/text.js";
import { type Environment, isWindows, nameKey } from "../system/platform.js";
import { levelsOf, rootOf } from "../table/commands.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Row } from "../table/param.js";
import { conceal, type Findings, type Layer, type Setting, writeHint } from "./setting.js";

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

/** Each guess looks at every row, so a flood of variables gets only this many. */
export const MOST_GUESSES = 200;

/** What a variable says, or nothing if it counts as unset. */
export function variableSetting(
  table: CompiledTable,
  row: Row,
  text: string,
  origin: Origin,
): Setting | undefined {
  if (text === "" && !table.syntax.emptyVariableIsBare) return undefined;
  if (row.secret) conceal(origin);
  return { row, text: text || undefined, origin };
}

export function hasPrefix(table: CompiledTable, variable: string): boolean {
  const prefix = table.source.envPrefix;
  // Most variables differ in their first letter, which is quick to see.
  if (!prefix || variable.charAt(0).toUpperCase() !== prefix.charAt(0).toUpperCase()) return false;
  return variable.slice(0, prefix.length).toUpperCase() === prefix.toUpperCase();
}

export function readEnvironment(table: CompiledTable, env: Environment): Layer {
  const found: Findings = { settings: [], diagnostics: [] };
  let guesses = 0;
  const spellings = isWindows
    ? new Map(Array.from(table.variables.keys(), (name) => [nameKey(name), name]))
    : undefined;
  for (const listed in env) {
    const variable = spellings?.get(nameKey(listed)) ?? listed;
    let row = table.variables.get(variable);
    if (!row && !(hasPrefix(table, variable) && guesses++ < MOST_GUESSES)) continue;
    const text = env[listed];
    if (typeof text !== "string") continue;
    const origin: Origin = { source: "env", variable, text, overrode: NOTHING };
    if (row && variable !== row.plainVariable && env[row.plainVariable ?? ""]) {
      // Both spellings are set, as OUT_DIR and OUTDIR.
      if (env[row.plainVariable ?? ""] !== text)
        found.diagnostics.push(shadowedWarning(row, origin));
      continue;
    }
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
  return found;
}
