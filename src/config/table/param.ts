import { isError } from "../diagnostics/diagnostic.js";
import type { Problem } from "../diagnostics/problem.js";
import type { Flag } from "../syntax/flags.js";
import { copyOf, isRecord, isString, splitNonEmpty } from "../values/data.js";
import { parseDuration } from "../values/number.js";
import { isColonList, isOpaque, isText, type ValueSpec } from "../values/value-type.js";
import type { ParameterBase, ParameterMap, SourceName } from "./table.js";

/** The declaration of a parameter or group of any type. */
export type ParameterSpec = ParameterBase & ValueSpec & { parameters?: ParameterMap };

export interface Param extends Flag {
  /** The dotted name, including its groups. */
  readonly name: string;
  /** The path of its value in a config. */
  readonly path: readonly string[];
  /** The path of its declaration in the table, for errors. */
  readonly location: readonly string[];
  readonly names: readonly string[];
  /** Its position in `params`. */
  readonly index: number;
  readonly spec: ParameterSpec;

  /** The long flag with its dashes, or the placeholder of a positional parameter, as help shows it. */
  flag: string;
  /** The long flag of each of `names`, as help shows it. */
  longFlags: string[];
  /** Its environment variables, highest priority first. */
  variables: readonly string[];
  /** Its value is an array or a map. */
  readonly list: boolean;
  readonly repeatable: boolean;
  /** Its settings are parts of one JSON object. */
  readonly mergesKeys: boolean;
  readonly separator: string | undefined;
  /** What joins the items of one string: the `separator`, or ":" for filters and loggers. */
  readonly delimiter: string | undefined;
  readonly secret: boolean;
  /** It follows a lenient syntax, so a mistake that is accepted there is only a warning. */
  readonly isLenient: boolean;
  readonly positional: boolean;
  /** It is the `cwdParameter`. */
  readonly isCwd: boolean;
  /** Where it may be set. Undefined allows every source. */
  readonly sources: readonly SourceName[] | undefined;
  readonly hidden: boolean;
  readonly heading: string | undefined;
}

/** Cuts at each separator that is not between a pair of braces. */
function splitOutsideBraces(text: string, separator: string): string[] {
  const closing = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === "{") open.push(index);
    else if (open.length > 0) closing.set(open.pop()!, index);
  }
  const items: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; ) {
    if (text.startsWith(separator, at)) {
      items.push(text.slice(start, at));
      at += separator.length;
      start = at;
    } else {
      at = (closing.get(at) ?? at) + 1;
    }
  }
  return [...items, text.slice(start)];
}

/** Spaces next to a separator are not part of an item. */
export function splitItems(text: string, separator: string): string[] {
  const items = text.includes("{")
    ? splitOutsideBraces(text, separator)
    : splitNonEmpty(text, separator);
  return items.length === 1 && items[0] === text
    ? items
    : items.map((item) => item.trim()).filter(Boolean);
}

/** Blank space around a value is ignored, unless it may be a part of it. */
function readItem({ type, spec, isLenient }: Param, text: string, problems: Problem[]): unknown {
  const keepsBlank =
    isLenient ||
    isText(type) ||
    isOpaque(type) ||
    type.kind === "map" ||
    spec.values?.includes(text);
  return type.read(keepsBlank ? text : text.trim(), problems);
}

/** Parses one string. For a list, returns the items that the string adds. */
export function parseValue(param: Param, text: string, problems: Problem[]): unknown {
  const { type, separator } = param;
  if (separator === undefined) {
    const value = readItem(param, text, problems);
    return param.list && !isColonList(type) ? [value] : value;
  }
  const texts = type.split?.(text, problems) ?? splitItems(text, separator);
  const items: unknown[] = [];
  for (const [index, item] of texts.entries()) {
    const itemProblems: Problem[] = [];
    items.push(readItem(param, item, itemProblems));
    const problem = itemProblems.find(isError);
    if (!problem) continue;
    const fix = problem.fix && texts.with(index, problem.fix).join(separator);
    problems.push({ ...problem, fix });
    break;
  }
  return items;
}

/** Returns `text` if it is valid, or else a corrected value if one is known. */
export function suggestValue(param: Param, text: string): string | undefined {
  let attempt: string | undefined = text;
  // Each round fixes one error.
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

export function unquoted(text: string): string {
  const first = text[0];
  if (first !== '"' && first !== "'" && first !== "“" && first !== "‘") return text;
  return text.length > 1 && QUOTE_PAIRS.includes(first + text.at(-1)) ? text.slice(1, -1) : text;
}

const entriesOf = (map: unknown): unknown[] => (isRecord(map) ? Object.entries(map) : [undefined]);

/** Formats each item of a value. An item of the wrong type gives undefined. */
export function formatItems(param: Param, value: unknown): (string | undefined)[] {
  const items =
    param.type.kind === "map"
      ? entriesOf(value)
      : param.list && Array.isArray(value)
        ? value
        : [value];
  return items.map((item) =>
    isColonList(param.type) && typeof item === "string" ? item : param.type.write(item),
  );
}

/** Converts a `default`, `implicit` or `negated` field to a new copy of its value. */
export function declaredValue(param: Param, value: unknown): unknown {
  if (value === null && (param.spec.nullable || !param.list)) return null;
  if (isColonList(param.type)) return parseValue(param, formatItems(param, value).join(":"), []);
  if (param.type.kind === "map") return entriesOf(value);
  const convert = (item: unknown): unknown =>
    param.type.kind === "duration" && isString(item) ? parseDuration(item) : copyOf(item);
  if (!param.list) return convert(value);
  return Array.isArray(value) ? value.map(convert) : [convert(value)];
}

/** `false` and `null` are allowed for any type, and mean "off". */
export function negatedValue(param: Param): unknown {
  const { negated } = param.spec;
  return negated === false || negated === null ? negated : declaredValue(param, negated);
}

/** Nearly any string is valid, so validity is no evidence that an argument was meant for it. */
export function acceptsAnything({ type }: Param): boolean {
  return isText(type) || isOpaque(type);
}

export function namesFile({ spec, type }: Param): boolean {
  return Boolean(spec.file) || type.kind === "path" || type.kind === "loggers";
}

export function allows({ sources }: Param, source: SourceName): boolean {
  return sources === undefined || sources.includes(source);
}

export function hasFlag(param: Param): boolean {
  return !param.positional && allows(param, "argv");
}

/** The variables that set it. `variables` also has those that only give a warning. */
export function variablesOf(param: Param): readonly string[] {
  return allows(param, "env") ? param.variables : [];
}

export function variableOf(param: Param): string | undefined {
  return variablesOf(param)[0];
}
