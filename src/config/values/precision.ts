// Finds integers that would not get the value that was meant: those that lose digits, such as ids,
// and those that look octal.

import { message, plainValue } from "../diagnostics/message.js";
import { errorProblem, type Problem } from "../diagnostics/problem.js";
import { MAX_DEPTH } from "./data.js";
import { type ConfigNode, treeOf } from "./tree.js";

const LONG_INTEGER =
  /(?<![\w.])(?:\d{16,300}|0x[\da-f]{14,250}|0o[0-7]{18,300}|0b[01]{54,1000})(?![\w.])/gi;

/** The integers in a text that lose digits, by their rounded value. */
export function inexactIntegers(text: string): Map<unknown, string> {
  const inexact = (text.match(LONG_INTEGER) ?? []).filter(
    (digits) => BigInt(digits) !== BigInt(Number(digits)),
  );
  return new Map(
    inexact.flatMap(
      (digits) =>
        [
          [Number(digits), digits],
          [-Number(digits), `-${digits}`],
        ] as const,
    ),
  );
}

/** C and shells read 0744 as octal, and other programs as decimal. A lenient syntax has decided. */
export function literalError(text: string, isLenient = false): Problem | undefined {
  if (text.length > 15 && inexactIntegers(text).size > 0)
    return errorProblem(
      "invalid-value",
      "an integer in the value has too many digits to be stored exactly",
      "Put that number in quotes to keep it as a string.",
    );
  const [, sign = "", digits] =
    (!isLenient && /^([+-]?)0[0']*([1-7](?:'?[0-7])+)[ul]*$/i.exec(text)) || [];
  if (digits === undefined) return undefined;
  const plain = plainValue(digits);
  return errorProblem(
    "invalid-value",
    "with a leading zero, the number may be octal or decimal",
    message`Write ${sign}0o${plain} for octal, or ${sign}${plain} for decimal.`,
  );
}

/** The error of the first such number in a tree. */
export function literalErrorIn(
  { value, text, children }: ConfigNode,
  seen = new Set<object>(),
  depth = 0,
): Problem | undefined {
  if (typeof value === "number") return text === undefined ? undefined : literalError(text);
  if (!children || seen.has(children) || depth > MAX_DEPTH) return undefined;
  seen.add(children);
  for (const [key, child] of children) {
    const problem = literalErrorIn(child, seen, depth + 1);
    if (problem) return { ...problem, path: [key, ...(problem.path ?? [])] };
  }
  return undefined;
}

/** The tree of `value`, which was parsed from the JSON `text`. */
export function treeOfJson(value: unknown, text: string): ConfigNode {
  const inexact = inexactIntegers(text);
  return {
    ...treeOf(value, (_container, _key, item) => ({ text: inexact.get(item) })),
    text: inexact.get(value),
  };
}

export function inexactError(value: unknown, text: string): Problem | undefined {
  return inexactIntegers(text).size > 0 ? literalErrorIn(treeOfJson(value, text)) : undefined;
}
