// What help and the reference say of a row.

import { MASK } from "../diagnostics/diagnostic.js";
import { kebabCase } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import { groupBy } from "../system/collections.js";
import { defaultCommandOf, takesWords } from "../table/commands.js";
import type { CompiledTable } from "../table/compiled.js";
import {
  exampleText,
  flagWords,
  longFlag,
  negatedFlag,
  placeholder,
  shortFlag,
} from "../table/flag-format.js";
import { type Row, textsOf } from "../table/param.js";
import { isShown } from "./topics.js";

/** A row's `default` or `implicit` as a user would type it. */
export function declaredText(row: Row, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const texts = textsOf(row, value);
  if (texts.length === 0 || texts.includes(undefined)) return undefined;
  return row.secret ? MASK : texts.join(row.separator ?? (row.type.many ? ":" : ", ")) || '""';
}

/** What the negated flag of a row that is no boolean gives. */
export function negatedText(row: Row): string | undefined {
  if (!row.negatable || row.kind === "boolean") return undefined;
  const { negated } = row.spec;
  return negated === false || negated === null ? "off" : (declaredText(row, negated) ?? "none");
}

/** A long flag with a placeholder for its value. */
export function flagForm(syntax: Syntax, row: Row, flag: string = row.flag): string {
  if (row.kind === "boolean" || row.kind === "count") return flag;
  const value = row.request ? "NAME" : placeholder(row);
  if (syntax.valueMark === " " || (row.spec.variadic && syntax.longTakesNext(row)))
    return row.optional ? `${flag} [${value}]` : `${flag} ${value}`;
  return row.optional ? `${flag}[=${value}]` : `${flag}=${value}`;
}

/** Every way to write a row's flag. */
export function spellings(syntax: Syntax, row: Row): string[] {
  const aliasOf = (alias: string): string =>
    longFlag(syntax, (syntax.splitsCamelCase && kebabCase(alias)) || alias);
  const longs = [row.flag, ...row.names.slice(1).map(aliasOf)];
  const forms = longs.map((flag) => flagForm(syntax, row, flag));
  if (row.negatable) forms.push(negatedFlag(syntax, row));
  const short = shortFlag(syntax, row);
  if (!short || short === row.flag) return forms;
  if (row.kind === "boolean" || row.kind === "count" || row.request) return [...forms, short];
  return [...forms, `${short} ${row.optional ? `[${placeholder(row)}]` : placeholder(row)}`];
}

/**
 * The rows that are shown, under their headings: first the positional ones, then a command's own in
 * the table's order, and last those that it inherits.
 */
export function headingsOf(table: CompiledTable, rows: readonly Row[]): Map<string, Row[]> {
  const isInherited = (row: Row): boolean => row.index < (table.parent?.rows.length ?? 0);
  const rankOf = (row: Row): number => {
    if (row.positional) return 0;
    return isInherited(row) ? 2 : 1;
  };
  const sorted = rows.filter(isShown).sort((a, b) => rankOf(a) - rankOf(b));
  return groupBy(sorted, (row) =>
    row.positional
      ? "Arguments"
      : (row.heading ?? (isInherited(row) ? "Common parameters" : "Parameters")),
  );
}

/** A labelled fact. Its parts are literal text, unless it is prose. */
export interface Fact {
  label: string;
  parts: readonly string[];
  prose?: true;
}

function valueFacts(row: Row): Fact[] {
  const { values, formats = {}, levels = [], synonyms = {}, schema } = row.spec;
  const loggerDefaults = Object.entries(formats).map(
    ([format, { level, sink }]) => `${format},${level},${sink}`,
  );
  const repeats = [
    ...(row.separator === undefined ? [] : [`several values are joined by "${row.separator}"`]),
    ...(row.repeatable && row.list
      ? [
          row.positional
            ? "it takes all the words that remain"
            : "each use of the flag adds to the list",
        ]
      : []),
    ...(row.spec.variadic ? ["the flag takes every word up to the next flag"] : []),
    ...(row.spec.merge && !row.mergesKeys
      ? [
          `all sources add to it${row.spec.merge === true || row.kind === "map" ? "" : ", the highest first"}`,
        ]
      : []),
  ];
  return [
    values
      ? { label: "Values", parts: values }
      : { label: "Takes", parts: [row.type.describe(row.spec)], prose: true },
    { label: "Formats", parts: Object.keys(formats) },
    { label: "Levels", parts: levels },
    { label: "Filled in as", parts: loggerDefaults },
    {
      label: "Synonyms",
      parts: Object.entries(synonyms).map(([word, main]) => `${word} = ${main}`),
    },
    { label: "Schema", parts: schema ? [JSON.stringify(schema)] : [] },
    { label: "List", parts: repeats, prose: true },
    {
      label: "Keys",
      parts: row.mergesKeys ? [`all sources merge key by key, and ${row.flag}.KEY sets one`] : [],
      prose: true,
    },
  ];
}

/** `lineOf` quotes the example. */
export function factsOf(syntax: Syntax, row: Row, lineOf: (words: string[]) => string): Fact[] {
  const flags = row.positional
    ? { label: "Word", parts: [row.flag] }
    : { label: "Flags", parts: spellings(syntax, row) };
  if (row.request) return [flags];
  const present = (text: string | undefined): string[] => (text === undefined ? [] : [text]);
  const fallback = declaredText(row, row.spec.default ?? (row.kind === "count" ? 0 : undefined));
  const bare = row.kind === "boolean" ? (row.spec.implicit ?? true) : row.spec.implicit;
  const facts: Fact[] = [
    ...valueFacts(row),
    fallback === undefined
      ? {
          label: "Default",
          parts: [row.spec.required ? "none; it is required" : "none"],
          prose: true,
        }
      : { label: "Default", parts: [fallback] },
    { label: "Bare flag", parts: present(declaredText(row, bare)) },
    { label: "Negated", parts: present(negatedText(row)) },
    { label: "Conflicts with", parts: [row.spec.conflicts ?? []].flat() },
    { label: "Requires", parts: [row.spec.requires ?? []].flat() },
    { label: "Deprecated", parts: present(row.spec.deprecated), prose: true },
    flags,
    { label: "Variable", parts: present(row.variable) },
    { label: "Config key", parts: [row.name] },
    { label: "Example", parts: [lineOf(flagWords(syntax, row, exampleText(row)))] },
  ];
  return facts.filter((fact) => fact.parts.length > 0);
}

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
