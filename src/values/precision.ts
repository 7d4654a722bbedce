// Detects integers of more than 15 digits, such as ids, that lose precision as numbers.

import type { Problem } from "./value-type.js";

const PRECISION_LOST: Problem = {
  severity: "error",
  code: "invalid-value",
  cause: "an integer in the value has too many digits to be stored exactly",
  hint: "Put that number in quotes to keep it as a string.",
};

/** Returns the rounded value of each such integer in the text. */
export function findRounded(text: string): number[] {
  const literals = text.match(/(?<![\w.])\d{16,300}(?![\w.])/g) ?? [];
  return literals.filter((digits) => BigInt(digits) !== BigInt(Number(digits))).map(Number);
}

/** Returns the error for the first number in `value` that is one of `rounded`. */
export function precisionError(value: unknown, rounded: readonly number[]): Problem | undefined {
  if (rounded.length === 0) return undefined;
  // A map's iterator also visits what is added to it on the way.
  const paths = new Map<unknown, string[]>([[value, []]]);
  for (const [each, path] of paths) {
    if (typeof each === "number" && rounded.includes(Math.abs(each)))
      return { ...PRECISION_LOST, path };
    if (typeof each !== "object" || each === null) continue;
    for (const [key, inner] of Object.entries(each))
      if (!paths.has(inner)) paths.set(inner, [...path, key]);
  }
  return undefined;
}
