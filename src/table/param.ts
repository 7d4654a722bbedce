// A row as the engine uses it, and how text becomes a row's value.

import { isError } from "../diagnostics/diagnostic.js";
import type { Flag } from "../syntax/flags.js";
import { type Problem, pieces, type ValueSpec, type ValueType } from "../values/value-type.js";
import type { ParameterBase, ParameterMap } from "./table.js";

/** The fields of a row or a group of whatever type. */
export type Spec = ParameterBase &
  ValueSpec & { file?: boolean | "sink"; negatable?: boolean; parameters?: ParameterMap };

export interface Row extends Flag {
  /** With the names of its groups before it, joined by dots. */
  readonly name: string;
  /** The keys that lead to its value in a config. */
  readonly path: readonly string[];
  /** The keys that lead to it in the table, for messages to the table's author. */
  readonly location: readonly string[];
  /** Its name, and then its aliases. */
  readonly names: readonly string[];
  readonly index: number;
  readonly spec: Spec;
  readonly type: ValueType;
  /** The long flag with its dashes, or the placeholder of a positional row, as help shows it. */
  flag: string;
  variable: string | undefined;
  /** The same two with camelCase left whole. Programs read these from `toArgv` and `toEnv`. */
  readonly plainFlag: string;
  readonly plainVariable: string | undefined;
  /** It gathers items: its value is an array, or a map. */
  readonly list: boolean;
  readonly repeatable: boolean;
  /** Its settings are parts of one JSON object. */
  readonly mergesKeys: boolean;
  readonly separator: string | undefined;
  readonly secret: boolean;
  readonly positional: boolean;
  readonly hidden: boolean;
  /** The heading under which help lists it. */
  readonly heading: string | undefined;
}

/** The value of one text: for a list, the items that it adds. */
export function readText(row: Row, text: string, problems: Problem[]): unknown {
  const { type, spec, separator } = row;
  if (separator === undefined) {
    const value = type.read(text, spec, problems);
    return row.list && !type.many ? [value] : value;
  }
  const texts = pieces(text, separator);
  const items: unknown[] = [];
  for (const [index, item] of texts.entries()) {
    const own: Problem[] = [];
    items.push(type.read(item, spec, own));
    const [problem] = own;
    if (!problem) continue;
    const fix = problem.fix && texts.with(index, problem.fix).join(separator);
    problems.push({ ...problem, fix });
    break;
  }
  return items;
}

/** The text itself if the row takes it, or else its correction if one is known. */
export function mendText(row: Row, text: string): string | undefined {
  let attempt: string | undefined = text;
  // Each round mends one fault, and a text with more is past guessing.
  for (let round = 0; round < 4 && attempt !== undefined; round++) {
    const problems: Problem[] = [];
    readText(row, attempt, problems);
    const fault = problems.find(isError);
    if (!fault) return attempt;
    const bare: string = unquoted(attempt.trim());
    attempt = bare !== attempt && bare !== "" ? bare : fault.fix;
  }
  return undefined;
}

export function accepts(row: Row, text: string): boolean {
  const problems: Problem[] = [];
  readText(row, text, problems);
  return !problems.some(isError);
}

const QUOTE_PAIRS = ['""', "''", "“”", "‘’"];

/** A text without the pair of quotes around it. */
export function unquoted(text: string): string {
  const first = text[0];
  if (first !== '"' && first !== "'" && first !== "“" && first !== "‘") return text;
  return text.length > 1 && QUOTE_PAIRS.includes(first + text.at(-1)) ? text.slice(1, -1) : text;
}

/** The texts of a value that a table gives for a row; `undefined` for an item of the wrong type. */
export function textsOf(row: Row, value: unknown): (string | undefined)[] {
  const items = row.type.itemsOf?.(value) ?? (row.list && Array.isArray(value) ? value : [value]);
  return items.map((item) =>
    row.type.many && typeof item === "string" ? item : row.type.write(item),
  );
}

/** A fresh copy of a row's `default` or `implicit`, so that no caller can change the table's. */
export function declaredValue(row: Row, value: unknown): unknown {
  if (row.type.many) return readText(row, textsOf(row, value).join(":"), []);
  if (row.type.itemsOf) return row.type.itemsOf(value);
  const copyOf = (item: unknown): unknown => {
    if (row.kind === "duration" && typeof item === "string")
      return row.type.read(item, { type: "duration" }, []);
    return row.kind === "json" ? structuredClone(item) : item;
  };
  if (!row.list) return copyOf(value);
  return Array.isArray(value) ? value.map(copyOf) : [copyOf(value)];
}

/** The value of a row's negated flag. `false` and `null` may stand for "off" in a row of any type. */
export function negatedValue(row: Row): unknown {
  const { negated } = row.spec;
  return negated === false || negated === null ? negated : declaredValue(row, negated);
}

/** Any word at all would do for such a row, so fitting it proves nothing. */
export function takesAnything(row: Row): boolean {
  return ["string", "path", "filters", "custom", "validated"].includes(row.kind);
}
