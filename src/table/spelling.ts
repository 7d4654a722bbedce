// How each syntax writes a flag.

import type { Row } from "./row.js";
import type { Syntax } from "./table.js";

/** A name as its syntax looks it up. */
export function flagName(syntax: Syntax, name: string): string {
  return syntax === "gnu" && name.includes("_") ? name.replaceAll("_", "-") : name;
}

export function longFlag(syntax: Syntax, name: string): string {
  return (syntax === "single-dash" ? "-" : "--") + flagName(syntax, name);
}

export function negationPrefix(syntax: Syntax): string {
  return syntax === "gnu" ? "no-" : "no_";
}

export function negatedFlag(syntax: Syntax, name: string): string {
  return longFlag(syntax, negationPrefix(syntax) + name);
}

export function shortFlag(syntax: Syntax, row: Row): string | undefined {
  return row.spec.short && syntax !== "single-dash" ? `-${row.spec.short}` : undefined;
}

/** A dash and more, but not a negative number. */
export function looksLikeFlag(word: string): boolean {
  return word[0] === "-" && word.length > 1 && !/^-\.?\d/.test(word);
}

/** After "=", Boost.Test reads these as part of the separator, so such a value is the next word. */
export function startsLikeSeparator(text: string): boolean {
  return text[0] === " " || text[0] === ":" || text[0] === "=";
}

/** The arguments that set a row to a text, or that give its bare flag. */
export function flagWords(syntax: Syntax, row: Row, text: string | undefined): string[] {
  if (text === undefined) return [row.flag];
  if (syntax === "single-dash" && !looksLikeFlag(text)) return [row.flag, text];
  if (syntax === "boost" && startsLikeSeparator(text)) return [`${row.flag}=`, text];
  return [`${row.flag}=${text}`];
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
