// Detects integers that would not get the value that was meant: those that lose digits, such as ids,
// and those that look octal.

import { message, plainValue } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { errorProblem } from "../diagnostics/problem.js";
import type { ConfigNode } from "./tree.js";

const PRECISION_LOST: Problem = {
  severity: "error",
  code: "invalid-value",
  cause: "an integer in the value has too many digits to be stored exactly",
  hint: "Put that number in quotes to keep it as a string.",
};

/** Returns the rounded value of each such integer in the text. */
export function findRounded(text: string): number[] {
  const literals =
    text.match(
      /(?<![\w.])(?:\d{16,300}|0x[\da-f]{14,250}|0o[0-7]{18,300}|0b[01]{54,1000})(?![\w.])/gi,
    ) ?? [];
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

/** C and shells read 0744 as octal, and other programs as decimal. */
export function leadingZeroError(text: string): Problem | undefined {
  const [, sign, digits] = /^([+-]?)0[0']*([1-7](?:'?[0-7])+)[ul]*$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const plain = plainValue(digits);
  return errorProblem(
    "invalid-value",
    "with a leading zero, the number may be octal or decimal",
    message`Write ${sign!}0o${plain} for octal, or ${sign!}${plain} for decimal.`,
  );
}

/** Returns the error for the first number in a tree that was written with such a zero. */
export function leadingZeroErrorIn(root: ConfigNode): Problem | undefined {
  const paths = new Map<ConfigNode, string[]>([[root, []]]);
  for (const [{ text, children = [] }, path] of paths) {
    const problem = text === undefined ? undefined : leadingZeroError(text);
    if (problem) return { ...problem, path };
    for (const [key, child] of children) if (!paths.has(child)) paths.set(child, [...path, key]);
  }
  return undefined;
}
