// A row as the engine uses it, and how text becomes a row's value.

import { isError } from "../diagnostics/diagnostic.js";
import type { Flag } from "../syntax/flags.js";
import { type Problem, pieces, type ValueSpec, type ValueType } from "../values/value-type.js";
import type { Parameter } from "./table.js";

export type Spec = Parameter & ValueSpec & { file?: boolean | "sink"; negatable?: boolean };

export interface Row extends Flag {
  readonly name: string;
  readonly index: number;
  readonly spec: Spec;
  readonly type: ValueType;
  /** The long flag with its dashes, as help spells it. */
  readonly flag: string;
  readonly variable: string | undefined;
  /** Its value is an array. */
  readonly list: boolean;
  readonly repeatable: boolean;
  readonly separator: string | undefined;
  readonly secret: boolean;
}

export function longNames({ name, spec }: Row): string[] {
  return spec.aliases ? [name, ...spec.aliases] : [name];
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
  const items = row.list && Array.isArray(value) ? value : [value];
  return items.map((item) =>
    row.type.many && typeof item === "string" ? item : row.type.write(item),
  );
}

/** A fresh copy of a row's `default` or `implicit`, so that no caller can change the table's. */
export function declaredValue(row: Row, value: unknown): unknown {
  if (row.type.many) return readText(row, textsOf(row, value).join(":"), []);
  const copy = row.kind === "json" ? structuredClone(value) : value;
  if (!row.list) return copy;
  return Array.isArray(copy) ? [...copy] : [copy];
}

/** Any word at all would do for such a row, so fitting it proves nothing. */
export function takesAnything(row: Row): boolean {
  return row.kind === "string" || row.kind === "filters" || row.kind === "custom";
}
