// What help and the reference say of a row.

import { MASK } from "../diagnostics/diagnostic.js";
import { shellLine } from "../diagnostics/shell.js";
import type { Syntax } from "../syntax/syntax.js";
import type { CompiledTable } from "../table/compile.js";
import { type Row, textsOf } from "../table/row.js";
import {
  exampleText,
  flagWords,
  longFlag,
  negatedFlag,
  placeholder,
  shortFlag,
} from "../table/spelling.js";
import { groupBy } from "../values/lists.js";

/** A row's `default` or `implicit` as a user would type it. */
export function declaredText(row: Row, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const texts = textsOf(row, value);
  if (texts.length === 0 || texts.includes(undefined)) return undefined;
  return row.secret ? MASK : texts.join(row.separator ?? (row.type.many ? ":" : ", ")) || '""';
}

/** A long flag with a placeholder for its value. */
export function flagForm(syntax: Syntax, row: Row, flag: string = row.flag): string {
  if (row.kind === "boolean") return flag;
  const value = row.request ? "NAME" : placeholder(row);
  if (syntax.valueMark === " ") return row.optional ? `${flag} [${value}]` : `${flag} ${value}`;
  return row.optional ? `${flag}[=${value}]` : `${flag}=${value}`;
}

/** Every way to write a row's flag. */
export function spellings(syntax: Syntax, row: Row): string[] {
  const longs = [row.flag, ...(row.spec.aliases ?? []).map((alias) => longFlag(syntax, alias))];
  const forms = longs.map((flag) => flagForm(syntax, row, flag));
  if (row.negatable) forms.push(negatedFlag(syntax, row.name));
  const short = shortFlag(syntax, row);
  if (!short || short === row.flag) return forms;
  if (row.kind === "boolean" || row.request) return [...forms, short];
  return [...forms, `${short} ${row.optional ? `[${placeholder(row)}]` : placeholder(row)}`];
}

/** The rows under their headings, in the order in which the headings first appear. */
export function groupsOf(table: CompiledTable): Map<string, Row[]> {
  return groupBy(table.rows, (row) => row.spec.group ?? "Parameters");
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
    ...(row.repeatable ? ["each use of the flag adds to the list"] : []),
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
  ];
}

export function factsOf(syntax: Syntax, row: Row): Fact[] {
  const flags = { label: "Flags", parts: spellings(syntax, row) };
  if (row.request) return [flags];
  const present = (text: string | undefined): string[] => (text === undefined ? [] : [text]);
  const fallback = declaredText(row, row.spec.default);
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
    flags,
    { label: "Variable", parts: present(row.variable) },
    { label: "Config key", parts: [row.name] },
    { label: "Example", parts: [shellLine(flagWords(syntax, row, exampleText(row)))] },
  ];
  return facts.filter((fact) => fact.parts.length > 0);
}
