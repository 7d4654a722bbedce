// Detects integers of more than 15 digits, such as ids, that lose precision as numbers.

import type { Problem } from "./value-type.js";

export const PRECISION_LOST: Problem = {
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

export function containsRounded(value: unknown, rounded: readonly number[]): boolean {
  if (rounded.length === 0) return false;
  // A set's iterator also visits what is added to it on the way.
  const all = new Set([value]);
  for (const each of all) {
    if (typeof each === "number" && rounded.includes(Math.abs(each))) return true;
    if (typeof each === "object" && each) for (const inner of Object.values(each)) all.add(inner);
  }
  return false;
}
