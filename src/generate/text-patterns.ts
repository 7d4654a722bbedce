// The text that each value type takes, as a regular expression for JSON Schema.

import type { Param } from "../table/param.js";
import { BOOLEAN_WORDS, boostBooleanType } from "../values/boolean.js";
import { DURATION_PATTERN } from "../values/duration.js";
import { withSynonyms } from "../values/enum.js";
import { rangeOf } from "../values/number.js";

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

const oneOf = (options: readonly string[]): string => `(?:${options.join("|")})`;
const anyCase = (word: string): string =>
  word.replace(/[a-z]/g, (each) => `[${each}${each.toUpperCase()}]`);

/** The digits from 0 up to `most`. */
function digitsUpTo(most: number): string {
  const letter = most.toString(16);
  return most < 10 ? `[0-${most}]` : `[0-9a-${letter}A-${letter.toUpperCase()}]`;
}

/** Numerals no greater than `limit`. Where the "'" may stand is checked elsewhere. */
function atMost(limit: number, base: number): string {
  const digit = `(?:${digitsUpTo(base - 1)}'?)`;
  const sameLength = (digits: string): string => {
    if (digits === "") return "";
    if ([...digits].every((each) => Number.parseInt(each, base) === base - 1))
      return `${digit}{${digits.length}}`;
    const first = Number.parseInt(digits[0]!, base);
    const equal = `${anyCase(digits[0]!)}'?${sameLength(digits.slice(1))}`;
    return first === 0
      ? equal
      : oneOf([`${digitsUpTo(first - 1)}'?${digit}{${digits.length - 1}}`, equal]);
  };
  const digits = limit.toString(base);
  return `(?:0'?)*${oneOf([`${digit}{0,${digits.length - 1}}`, sameLength(digits)])}(?!'|${digitsUpTo(base - 1)})`;
}

function magnitudes(least: number, most: number): string {
  const forms = [["", 10] as const, ["0[xX]", 16] as const, ["0[bB]", 2] as const].map(
    ([prefix, base]) => {
      const digit = digitsUpTo(base - 1);
      const notBelow = least > 0 ? `(?!${atMost(least - 1, base)})` : "";
      return `${prefix}(?=${atMost(most, base)})${notBelow}${digit}(?:'?${digit})*`;
    },
  );
  return oneOf(forms);
}

function integerPattern(param: Param): string {
  const range = rangeOf(param.kind === "count" ? { type: "unsigned" } : param.spec);
  const [min, max] = [Math.ceil(range[0]), Math.floor(range[1])];
  const signed = [
    ...(max >= 0 ? [`\\+?${magnitudes(Math.max(0, min), max)}`] : []),
    ...(min <= 0 ? [`-${magnitudes(Math.max(0, -max), -min)}`] : []),
  ];
  return `[ \\t-\\r]*${oneOf(signed)}(?:[uU][lL]{0,2}|[lL]{1,2}[uU]?)?`;
}

function joined(item: string, separator: string): string {
  const mark = `(?:${escapeRegExp(separator)})`;
  return `${mark}*(?:${item}(?:${mark}+|$))*`;
}

export const formatsOf = ({ spec }: Param): string[] =>
  withSynonyms(Object.keys(spec.formats ?? {}), spec);
export const logLevelsOf = ({ spec }: Param): string[] => withSynonyms(spec.levels ?? [], spec);

function itemPattern(param: Param): string | undefined {
  switch (param.kind) {
    case "boolean":
      return `\\s*(?:${oneOf(BOOLEAN_WORDS.map(anyCase))}\\s*)${param.type === boostBooleanType ? "?" : ""}`;
    case "enum":
      return oneOf(withSynonyms(param.spec.values ?? [], param.spec).map(escapeRegExp));
    case "unsigned":
    case "long":
    case "count":
      return integerPattern(param);
    case "number":
      return "[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?";
    case "duration":
      return DURATION_PATTERN;
    case "path":
      return param.separator ? undefined : "[\\s\\S]+";
    case "map":
      return param.separator ? undefined : "[^=]+=[\\s\\S]*";
    case "filters":
      return "(?![+!]?(?:@|[/,]*)(?::|$))[^:]+";
    case "loggers": {
      const [format, level] = [formatsOf(param), logLevelsOf(param)].map((names) =>
        oneOf(names.map(escapeRegExp)),
      );
      return `${format}(?:,${level}?(?:,[^:]*(?::+[/\\\\][^:]*)*)?)?`;
    }
    default:
      return undefined;
  }
}

/** Nothing where any text will do, or where no expression can tell. */
export function textPattern(param: Param): string | undefined {
  const item = itemPattern(param);
  const separator = param.type.many ? ":" : param.separator;
  return item && `^${separator === undefined ? item : joined(item, separator)}$`;
}
