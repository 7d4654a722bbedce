// The line that says how a program or one of its commands is called.

import { defaultCommandOf, takesWords } from "../table/commands.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Row } from "../table/param.js";
import { isShown } from "./topics.js";

export function positionalForm(row: Row): string {
  return row.flag + (row.list ? "..." : "");
}

/** What follows the flags: the positional words, and what is passed on. */
export function operandsOf(table: CompiledTable): string[] {
  const { positionals, passthrough } = table;
  const words = positionals
    .filter(isShown)
    .map((row) => (row.spec.required ? positionalForm(row) : `[${positionalForm(row)}]`));
  if (passthrough === "from-first-word") return [...words, "[ARGUMENTS...]"];
  return passthrough || !takesWords(table) ? [...words, "[-- ARGUMENTS]"] : words;
}

/** The words of each way to call it. `flags` stand for the flags. */
export function usageForms(
  table: CompiledTable,
  program: string,
  flags: readonly string[],
): string[][] {
  const start = [program, ...table.path];
  if (table.commands.size === 0) return [[...start, ...flags, ...operandsOf(table)]];
  const fallback = defaultCommandOf(table);
  const bare = fallback?.commands.size === 0 ? [[...start, ...flags, ...operandsOf(fallback)]] : [];
  return [...bare, [...start, "COMMAND", ...flags]];
}
