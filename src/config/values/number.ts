// The types whose values are numbers: whole numbers, decimals, durations and counts.

import { message, quotedValue } from "../diagnostics/message.js";
import { type Problem, reject } from "../diagnostics/problem.js";
import { isString } from "./data.js";
import { ANY_STRING, NUMBER } from "./field-checks.js";
import { literalError } from "./precision.js";
import type { TypeDefinition, TypeOptions, ValueType } from "./value-type.js";

const CPP_INTEGER =
  /^[ \t-\r]*([+-]?)(0x[\da-f][\da-f']*|0b[01][01']*|\d[\d']*)(?:ul{0,2}|l{1,2}u?)?$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DURATION =
  /^(?:\d+(?:\.\d+)?|\.\d+)(?:[smhd]|ms)?$|^(?:(?:\d+(?:\.\d+)?|\.\d+)(?:[smhd]|ms)(?: (?!$))?)+$/;

const MILLISECONDS: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

function parseCppInteger(text: string): number | undefined {
  // Fast path for plain decimal integers.
  const plain = Number(text);
  if (Number.isSafeInteger(plain) && String(plain) === text) return plain;
  const [, sign, digits] = CPP_INTEGER.exec(text) ?? [];
  if (digits === undefined || digits.includes("''") || digits.endsWith("'")) return undefined;
  const size = Number(digits.replaceAll("'", ""));
  return sign === "-" ? 0 - size : size;
}

function parseDecimal(text: string): number | undefined {
  // Adding zero turns -0, which JSON cannot represent, into 0.
  return DECIMAL.test(text) ? Number(text) + 0 : undefined;
}

function parseOctal(text: string): number | undefined {
  const [, sign, digits] = /^([+-]?)0o([0-7]+)$/i.exec(text) ?? [];
  return digits === undefined ? undefined : Number.parseInt(sign + digits, 8) + 0;
}

export function parseDuration(text: string): number | undefined {
  if (text.length > 100 || !DURATION.test(text)) return undefined;
  let sum = 0;
  for (const [, amount, unit = "ms"] of text.matchAll(/([\d.]+)([a-z]+)?/g))
    sum += Number(amount) * MILLISECONDS[unit]!;
  // Round, because 1.1 * 1000 is not exactly 1100 in floating point.
  return Number.isInteger(sum) ? sum : Number(sum.toPrecision(15));
}

interface Numeric {
  noun: string;
  range: [min: number, max: number];
  parse(text: string): number | undefined;
  /** What messages put after a limit. */
  unit?: string;
}

const WHOLE = { noun: "a whole number", parse: parseCppInteger };
const UNSIGNED: Numeric = { ...WHOLE, range: [0, 2 ** 32 - 1] };
const DURATIONS: Numeric = {
  noun: "a duration",
  parse: parseDuration,
  range: [0, Number.MAX_SAFE_INTEGER],
  unit: "ms",
};

function rangeOf(
  { range }: Numeric,
  { min = -Infinity, max = Infinity }: TypeOptions,
): [number, number] {
  return [Math.max(range[0], min), Math.min(range[1], max)];
}

function createNumber(numeric: Numeric, spec: TypeOptions, isLenient: boolean): ValueType {
  const { noun, parse, unit = "" } = numeric;
  const [min, max] = rangeOf(numeric, spec);
  const isWhole = parse === parseCppInteger;
  const checked = (
    value: number | undefined,
    text: string,
    problems: Problem[],
  ): number | undefined => {
    const refuse = (cause: string): undefined =>
      reject(problems, message`${quotedValue(text)} ${cause}`);
    if (value === undefined || Number.isNaN(value)) return refuse(`is not ${noun}`);
    if (value < min) return refuse(`is less than the minimum of ${min}${unit}`);
    if (value > max) return refuse(`is greater than the maximum of ${max}${unit}`);
    if (isWhole && !Number.isInteger(value)) return refuse(`is not ${noun}`);
    const problem = unit || String(value) === text ? undefined : literalError(text, isLenient);
    if (problem) problems.push(problem);
    return problem ? undefined : value;
  };
  return {
    kind: "number",
    read: (text, problems) =>
      checked(parse(text) ?? (isLenient || unit ? undefined : parseOctal(text)), text, problems),
    readNode: ({ value, text = String(value) }, problems) =>
      typeof value === "number" ? checked(value + 0, text, problems) : undefined,
    write: (value) => (typeof value === "number" ? String(value) : undefined),
    placeholder: "N",
    describe() {
      const hasMax = max < Number.MAX_SAFE_INTEGER;
      if (min > Number.MIN_SAFE_INTEGER)
        return hasMax ? `${noun} from ${min} to ${max}` : `${noun}, at least ${min}`;
      return hasMax ? `${noun}, at most ${max}` : noun;
    },
    schema: () => [
      { type: isWhole ? "integer" : "number", minimum: min, maximum: max },
      ANY_STRING,
    ],
  };
}

function numberType(numeric: Numeric): TypeDefinition {
  return {
    create: (spec, { isLenient }) => createNumber(numeric, spec, isLenient),
    fields: { min: NUMBER, max: NUMBER },
    check(spec, fail) {
      const [min, max] = rangeOf(numeric, spec);
      if (min > max) fail([], "has no valid value between its min and its max");
    },
  };
}

export const unsignedType = numberType(UNSIGNED);
export const longType = numberType({
  ...WHOLE,
  range: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
});
export const decimalType = numberType({
  noun: "a number",
  parse: parseDecimal,
  range: [-Number.MAX_VALUE, Number.MAX_VALUE],
});

export const durationType: TypeDefinition = {
  ...numberType(DURATIONS),
  create(spec) {
    const { min = 0, max = Infinity } = spec;
    return {
      ...createNumber(DURATIONS, spec, false),
      kind: "duration",
      // A table may declare one as text.
      write: (value) => (typeof value === "number" || isString(value) ? String(value) : undefined),
      placeholder: "DURATION",
      describe: () => "a duration in milliseconds, or with the units ms, s, m, h or d",
      example: min <= 1500 && max >= 1500 ? "1.5s" : `${min}ms`,
    };
  },
};

/** Counts how often a flag is given, as in -vvv. It can also be set to a number. */
export const countType: TypeDefinition = {
  excludedFields: ["repeatable", "separator", "variadic", "merge", "implicit", "positional"],
  create: (spec) => ({
    ...createNumber(UNSIGNED, {}, false),
    kind: "count",
    bareValue: Number(spec.default ?? 0) + 1,
    combine(parts) {
      const last = Math.max(
        0,
        parts.findLastIndex(({ isBare }) => !isBare),
      );
      return Number(parts[last]?.value) + parts.length - 1 - last;
    },
    describe: () => "a whole number, or the flag repeated that many times",
  }),
};
