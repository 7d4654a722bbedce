import { message, quotedValue } from "../diagnostics/message.js";
import { reject } from "../diagnostics/problem.js";
import { isString } from "./data.js";
import { RANGE_FIELDS, rangeSchema } from "./number.js";
import type { ValueType } from "./value-type.js";

const MILLISECONDS: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

const AMOUNT = String.raw`(?:\d+(?:\.\d+)?|\.\d+)`;
const PART = `(${AMOUNT})(ms|s|m|h|d)`;
const DURATION_PATTERN = `(?:${AMOUNT}|${PART}(?: ?${PART})*)`;

function parseDuration(text: string): number | undefined {
  // Fast path, which avoids compiling the full pattern for a default such as "2s".
  const [, whole, unit = "ms"] = /^(\d{1,7})(ms|s|m|h|d)?$/.exec(text) ?? [];
  if (whole) return Number(whole) * MILLISECONDS[unit]!;
  if (text.length > 100 || !new RegExp(`^${DURATION_PATTERN}$`).test(text)) return undefined;
  const parts = [...text.matchAll(new RegExp(PART, "g"))];
  if (parts.length === 0) return Number(text);
  const sum = parts.reduce(
    (total, [, amount, unit]) => total + Number(amount) * MILLISECONDS[unit!]!,
    0,
  );
  // Round, because 1.1 * 1000 is not exactly 1100 in floating point.
  return Number(sum.toPrecision(15));
}

export const durationType: ValueType = {
  ...RANGE_FIELDS,
  read(text, { min = 0, max = Number.MAX_SAFE_INTEGER }, problems) {
    const value = parseDuration(text);
    if (value === undefined)
      return reject(problems, message`${quotedValue(text)} is not a duration`);
    if (value < min)
      return reject(
        problems,
        message`${quotedValue(text)} is less than the minimum of ${String(min)}ms`,
      );
    if (value > max)
      return reject(
        problems,
        message`${quotedValue(text)} is greater than the maximum of ${String(max)}ms`,
      );
    return value;
  },
  write: (value) =>
    typeof value === "number" || typeof value === "string" ? String(value) : undefined,
  fromDeclared: (item) =>
    isString(item) ? durationType.read(item, { type: "duration" }, []) : item,
  placeholder: "DURATION",
  schema: (spec) => rangeSchema("number", spec),
  describe: () => "a duration in milliseconds, or with the units ms, s, m, h or d",
  example: ({ min = 0, max = Infinity }) => (min <= 1500 && max >= 1500 ? "1.5s" : `${min}ms`),
};
