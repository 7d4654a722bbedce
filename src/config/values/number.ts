import { message, quotedValue } from "../diagnostics/message.js";
import { reject } from "../diagnostics/problem.js";
import { ANY_STRING, NUMBER } from "./field-checks.js";
import type { Schema } from "./json-schema/walk.js";
import { findRounded, leadingZeroError, precisionError } from "./precision.js";
import type { ValueSpec, ValueType } from "./value-type.js";

const CPP_INTEGER =
  /^[ \t-\r]*([+-]?)(0x[\da-f][\da-f']*|0b[01][01']*|\d[\d']*)(?:ul{0,2}|l{1,2}u?)?$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

const RANGES: Record<string, [number, number]> = {
  unsigned: [0, 2 ** 32 - 1],
  long: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  duration: [0, Number.MAX_SAFE_INTEGER],
  number: [-Number.MAX_VALUE, Number.MAX_VALUE],
};

function rangeOf({ type, min, max }: ValueSpec): [number, number] {
  const range = RANGES[type as string]!;
  if (min === undefined && max === undefined) return range;
  return [Math.max(range[0], min ?? -Infinity), Math.min(range[1], max ?? Infinity)];
}

export const RANGE_FIELDS: Pick<ValueType, "fields" | "checkSpec"> = {
  fields: { min: NUMBER, max: NUMBER },
  checkSpec(spec, fail) {
    const [min, max] = rangeOf(spec);
    if (min > max) fail([], "has no valid value between its min and its max");
  },
};

export function rangeSchema(type: "integer" | "number", spec: ValueSpec): Schema[] {
  const [minimum, maximum] = rangeOf(spec);
  return [{ type, minimum, maximum }, ANY_STRING];
}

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

function numeric(isWhole: boolean, isLenient = false): ValueType {
  const noun = isWhole ? "a whole number" : "a number";
  const parse = isWhole ? parseCppInteger : parseDecimal;
  const describe = (spec: ValueSpec): string => {
    const [min, max] = rangeOf(spec);
    const hasMin = min > Number.MIN_SAFE_INTEGER;
    const hasMax = max < Number.MAX_SAFE_INTEGER;
    if (hasMin) return hasMax ? `${noun} from ${min} to ${max}` : `${noun}, at least ${min}`;
    return hasMax ? `${noun}, at most ${max}` : noun;
  };
  return {
    ...RANGE_FIELDS,
    read(text, spec, problems) {
      const [min, max] = rangeOf(spec);
      const value = parse(text) ?? (isLenient ? undefined : parseOctal(text));
      if (value === undefined)
        return reject(problems, message`${quotedValue(text)} is not ${noun}`);
      if (value < min)
        return reject(
          problems,
          message`${quotedValue(text)} is less than the minimum of ${String(min)}`,
        );
      if (value > max)
        return reject(
          problems,
          message`${quotedValue(text)} is greater than the maximum of ${String(max)}`,
        );
      const problem =
        (isLenient ? undefined : leadingZeroError(text)) ??
        (Number.isSafeInteger(value) ? undefined : precisionError(value, findRounded(text)));
      if (problem) problems.push(problem);
      return problem ? undefined : value;
    },
    write: (value) => (typeof value === "number" ? String(value) : undefined),
    isNumber: true,
    placeholder: "N",
    describe,
  };
}

const schema = (spec: ValueSpec): Schema[] => rangeSchema("integer", spec);

export const integerType: ValueType = {
  ...numeric(true),
  schema,
  lenient: { ...numeric(true, true), schema },
};

export const decimalType: ValueType = {
  ...numeric(false),
  schema: (spec) => rangeSchema("number", spec),
};

const RANGE = { type: "unsigned" };

/** Counts how often a flag is given, as in -vvv. It can also be set to a number. */
export const countType: ValueType = {
  read: (text, _spec, problems) => integerType.read(text, RANGE, problems),
  write: integerType.write,
  bareValue: (spec) => Number(spec.default ?? 0) + 1,
  combine(parts) {
    const last = Math.max(
      0,
      parts.findLastIndex(({ isBare }) => !isBare),
    );
    return Number(parts[last]?.value) + parts.length - 1 - last;
  },
  initial: 0,
  isNumber: true,
  isCounter: true,
  excludedFields: ["repeatable", "separator", "variadic", "merge", "implicit", "positional"],
  placeholder: "N",
  describe: () => "a whole number, or the flag repeated that many times",
  schema: () => integerType.schema!(RANGE),
};
