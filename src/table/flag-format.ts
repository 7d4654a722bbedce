// How a row's flags are written.

import type { Flags } from "../syntax/flags.js";
import { kebabCase } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import type { CompiledTable } from "./compiled.js";
import type { Row } from "./param.js";

export function longFlag(syntax: Syntax, name: string): string {
  return syntax.dashes + syntax.key(name);
}

export function negatedFlag(syntax: Syntax, row: Row): string {
  return syntax.dashes + syntax.negation + row.flag.slice(syntax.dashes.length);
}

/** A name or an alias as help shows it. */
export function shownName(flags: Flags<Row>, row: Row, name: string): string {
  const split = kebabCase(name);
  return split !== undefined && flags.exact(split) === row ? split : name;
}

export function shortFlag(syntax: Syntax, row: Row): string | undefined {
  return row.spec.short && syntax.hasShorts ? `-${row.spec.short}` : undefined;
}

/** The arguments that set a row to a text, or that give its bare flag. */
export function flagWords(syntax: Syntax, row: Row, text: string | undefined): string[] {
  if (row.positional) return [text ?? row.flag];
  return text === undefined ? [row.flag] : syntax.words(row.flag, text);
}

export function placeholder(row: Row): string {
  if (row.spec.placeholder) return row.spec.placeholder;
  if (row.kind === "map") return "KEY=VALUE";
  if (row.spec.file) return row.spec.file === "sink" ? "SINK" : "FILE";
  if (
    row.kind === "unsigned" ||
    row.kind === "long" ||
    row.kind === "number" ||
    row.kind === "count"
  )
    return "N";
  if (row.kind === "enum" || row.kind === "custom" || row.kind === "validated") return "VALUE";
  return row.kind === "string" ? "TEXT" : row.kind.toUpperCase();
}

export function exampleText(row: Row): string {
  const isOwnKind = row.kind === "custom" || row.kind === "validated";
  return (
    row.spec.example ??
    (isOwnKind ? row.spec.placeholder : undefined) ??
    (row.spec.file ? "file.txt" : row.type.example(row.spec))
  );
}

/** The rows that the name after the help flag can mean. */
export function rowsAskedFor({ syntax, flags }: CompiledTable, name: string): readonly Row[] {
  return flags.matching(syntax.helpKey(name));
}
