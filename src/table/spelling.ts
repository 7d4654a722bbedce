// How a row's flags are written.

import type { Syntax } from "../syntax/syntax.js";
import type { CompiledTable } from "./compile.js";
import type { Row } from "./row.js";

export function longFlag(syntax: Syntax, name: string): string {
  return syntax.dashes + syntax.key(name);
}

export function negatedFlag(syntax: Syntax, name: string): string {
  return longFlag(syntax, syntax.negation + name);
}

export function shortFlag(syntax: Syntax, row: Row): string | undefined {
  return row.spec.short && syntax.hasShorts ? `-${row.spec.short}` : undefined;
}

/** The arguments that set a row to a text, or that give its bare flag. */
export function flagWords(syntax: Syntax, row: Row, text: string | undefined): string[] {
  return text === undefined ? [row.flag] : syntax.words(row.flag, text);
}

export function placeholder(row: Row): string {
  if (row.spec.file) return row.spec.file === "sink" ? "SINK" : "FILE";
  if (row.kind === "unsigned" || row.kind === "long" || row.kind === "number") return "N";
  if (row.kind === "enum" || row.kind === "custom") return "VALUE";
  return row.kind === "string" ? "TEXT" : row.kind.toUpperCase();
}

export function exampleText(row: Row): string {
  return row.spec.example ?? (row.spec.file ? "file.txt" : row.type.example(row.spec));
}

/** The rows that the name after the help flag can mean. */
export function rowsAskedFor({ syntax, flags }: CompiledTable, name: string): readonly Row[] {
  return flags.matching(syntax.helpKey(name));
}
