// Finds the table's variables in positions of a .env file where they have no effect.

import { clip } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import type { EnvEntry } from "./entries.js";

/** Comments of other languages, and commands that set nothing. */
const SETS_NOTHING = /^(?:;|\/\/|(?:rem|unset|echo|printf)\s|export(?:\s+\w+)+\s*$)/i;
/** Matches the ways that common shells set a variable, and captures its name. */
const SETTER =
  /^(?:(?:setx?|setenv|export|declare|typeset|readonly|local|env|let|const|var)(?:\s+[-/]\w+)*\s+|\$env:|[^\w$]*)["']?(\w+)/i;
const ASSIGNED = /(?<![\w$-])(\w+)[:+]?=/g;

/** The parameter that an invalid line is meant to set, as in `set NAME=x` or `NAME x`. */
export function paramMentioned(table: CompiledTable, line: string): Param | undefined {
  if (SETS_NOTHING.test(line)) return undefined;
  return table.variables.get(SETTER.exec(line.slice(0, 400))?.[1] ?? "");
}

export interface Misplaced {
  param: Param;
  line: number;
  cause: string;
  hint: string;
}

/** An unclosed quote in another variable makes the following lines part of its value. */
function insideOpenQuote(
  table: CompiledTable,
  { raw, line, variable = "" }: EnvEntry,
): Misplaced[] {
  return raw.split("\n").flatMap((text, offset) => {
    const name = offset > 0 ? /^\s*(?:export\s+)?(\w+)\s*=/.exec(text)?.[1] : undefined;
    const param = table.variables.get(name ?? "");
    const cause = `it is inside the quotes that ${clip(variable)} opens on line ${line}`;
    return param
      ? { param, line: line + offset, cause, hint: "Close that quote on the same line." }
      : [];
  });
}

/** A shell allows several assignments on one line, and one after `&&` or `then`. */
function inMidLine(table: CompiledTable, { raw, line, variable }: EnvEntry): Misplaced[] {
  if (variable === undefined && SETS_NOTHING.test(raw)) return [];
  const code = raw.replace(/"[^"]*"|'[^']*'|\s#.*/g, "''");
  // Skip the first word of a value: URL=/?NAME=1 does not assign NAME.
  const rest = variable === undefined ? code : code.replace(/^\S*/, "");
  const params = Array.from(rest.matchAll(ASSIGNED), ([, name = ""]) => table.variables.get(name));
  const [cause, hint] = [
    "it is not at the start of the line",
    "Put each variable on its own line.",
  ];
  return [...new Set(params)].flatMap((param) => (param ? { param, line, cause, hint } : []));
}

export function findMisplaced(
  table: CompiledTable,
  entry: EnvEntry,
  isTableVariable: boolean,
): Misplaced[] {
  if (entry.isQuoted) return isTableVariable ? [] : insideOpenQuote(table, entry);
  return entry.raw.includes("=") ? inMidLine(table, entry) : [];
}
