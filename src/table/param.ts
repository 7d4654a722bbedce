// A row as the engine uses it, and how text becomes a row's value.

import { isError } from "../diagnostics/diagnostic.js";
import type { Flag } from "../syntax/flags.js";
import { isRecord } from "../values/field-checks.js";
import { type Problem, splitNonEmpty, type ValueSpec } from "../values/value-type.js";
import type { ParameterBase, ParameterMap } from "./table.js";

/** The fields of a row or a group of whatever type. */
export type ParameterSpec = ParameterBase & ValueSpec & { parameters?: ParameterMap };

export interface Param extends Flag {
  /** With the names of its groups before it, joined by dots. */
  readonly name: string;
  /** The keys that lead to its value in a config. */
  readonly path: readonly string[];
  /** The keys that lead to it in the table, for messages to the table's author. */
  readonly location: readonly string[];
  /** Its name, and then its aliases. */
  readonly names: readonly string[];
  readonly index: number;
  readonly spec: ParameterSpec;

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
  /** What joins the items of one string: the `separator`, or ":" for filters and loggers. */
  readonly delimiter: string | undefined;
  readonly secret: boolean;
  readonly positional: boolean;
  readonly hidden: boolean;
  /** The heading under which help lists it. */
  readonly heading: string | undefined;
}

/** The value of one text: for a list, the items that it adds. */
export function parseValue(param: Param, text: string, problems: Problem[]): unknown {
  const { type, spec, separator } = param;
  if (separator === undefined) {
    const value = type.read(text, spec, problems);
    return param.list && !type.isList ? [value] : value;
  }
  const texts = splitNonEmpty(text, separator);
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
export function suggestValue(param: Param, text: string): string | undefined {
  let attempt: string | undefined = text;
  // Each round mends one fault, and a text with more is past guessing.
  for (let round = 0; round < 4 && attempt !== undefined; round++) {
    const problems: Problem[] = [];
    parseValue(param, attempt, problems);
    const problem = problems.find(isError);
    if (!problem) return attempt;
    const bare: string = unquoted(attempt.trim());
    attempt = bare !== attempt && bare !== "" ? bare : problem.fix;
  }
  return undefined;
}

export function accepts(param: Param, text: string): boolean {
  const problems: Problem[] = [];
  parseValue(param, text, problems);
  return !problems.some(isError);
}

const QUOTE_PAIRS = ['""', "''", "“”", "‘’"];

/** A text without the pair of quotes around it. */
export function unquoted(text: string): string {
  const first = text[0];
  if (first !== '"' && first !== "'" && first !== "“" && first !== "‘") return text;
  return text.length > 1 && QUOTE_PAIRS.includes(first + text.at(-1)) ? text.slice(1, -1) : text;
}

const entriesOf = (map: unknown): unknown[] => (isRecord(map) ? Object.entries(map) : [undefined]);

/** The texts of a value that a table gives for a row; `undefined` for an item of the wrong type. */
export function formatItems(param: Param, value: unknown): (string | undefined)[] {
  const items = param.type.isMap
    ? entriesOf(value)
    : param.list && Array.isArray(value)
      ? value
      : [value];
  return items.map((item) =>
    param.type.isList && typeof item === "string" ? item : param.type.write(item),
  );
}

/** A fresh copy of a row's `default` or `implicit`, so that no caller can change the table's. */
export function declaredValue(param: Param, value: unknown): unknown {
  if (param.type.isList) return parseValue(param, formatItems(param, value).join(":"), []);
  if (param.type.isMap) return entriesOf(value);
  const copyOf = param.type.fromDeclared ?? ((item: unknown) => item);
  if (!param.list) return copyOf(value);
  return Array.isArray(value) ? value.map(copyOf) : [copyOf(value)];
}

/** The value of a row's negated flag. `false` and `null` may stand for "off" in a row of any type. */
export function negatedValue(param: Param): unknown {
  const { negated } = param.spec;
  return negated === false || negated === null ? negated : declaredValue(param, negated);
}

/** Any word at all would do for such a row, so fitting it proves nothing. */
export function acceptsAnything({ type }: Param): boolean {
  return Boolean(type.isText || type.isOpaque);
}

export function namesFile({ spec, type }: Param): boolean {
  return Boolean(spec.file || type.containsPaths);
}
