import { anyPattern, ignoringCase } from "../values/schema-helpers.js";

function digitsUpTo(most: number): string {
  const letter = most.toString(16);
  return most < 10 ? `[0-${most}]` : `[0-9a-${letter}A-${letter.toUpperCase()}]`;
}

/** Matches the numerals up to `limit`. The position of "'" is checked in `magnitudes`. */
function atMost(limit: number, base: number): string {
  const digit = `(?:${digitsUpTo(base - 1)}'?)`;
  const sameLength = (digits: string): string => {
    if (digits === "") return "";
    if ([...digits].every((each) => Number.parseInt(each, base) === base - 1))
      return `${digit}{${digits.length}}`;
    const first = Number.parseInt(digits[0]!, base);
    const equal = `${ignoringCase(digits[0]!)}'?${sameLength(digits.slice(1))}`;
    return first === 0
      ? equal
      : anyPattern([`${digitsUpTo(first - 1)}'?${digit}{${digits.length - 1}}`, equal]);
  };
  const digits = limit.toString(base);
  return `(?:0'?)*${anyPattern([`${digit}{0,${digits.length - 1}}`, sameLength(digits)])}(?!'|${digitsUpTo(base - 1)})`;
}

function magnitudes(least: number, most: number): string {
  const forms = [["", 10] as const, ["0[xX]", 16] as const, ["0[bB]", 2] as const].map(
    ([prefix, base]) => {
      const digit = digitsUpTo(base - 1);
      const notBelow = least > 0 ? `(?!${atMost(least - 1, base)})` : "";
      return `${prefix}(?=${atMost(most, base)})${notBelow}${digit}(?:'?${digit})*`;
    },
  );
  return anyPattern(forms);
}

export function integerPattern(minimum: number, maximum: number): string {
  const [min, max] = [Math.ceil(minimum), Math.floor(maximum)];
  const signed = [
    ...(max >= 0 ? [`\\+?${magnitudes(Math.max(0, min), max)}`] : []),
    ...(min <= 0 ? [`-${magnitudes(Math.max(0, -max), -min)}`] : []),
  ];
  return `[ \\t-\\r]*${anyPattern(signed)}(?:[uU][lL]{0,2}|[lL]{1,2}[uU]?)?`;
}
