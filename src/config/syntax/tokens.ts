// Token helpers that all syntaxes share.

import type { Flag } from "./flags.js";
import type { Token } from "./syntax.js";

export const UNKNOWN = { kind: "unknown" } as const;
export const POSITIONAL = { kind: "positional" } as const;
export const END = { kind: "end" } as const;

/** True if it starts with a dash, unless it is "-" or a negative number. */
export function looksLikeFlag(arg: string): boolean {
  return arg[0] === "-" && arg.length > 1 && !/^-\.?\d/.test(arg);
}

export function splitFlag(arg: string, dashes: number): { name: string; value?: string } {
  const equals = arg.indexOf("=");
  if (equals < 0) return { name: arg.slice(dashes), value: undefined };
  return { name: arg.slice(dashes, equals), value: arg.slice(equals + 1) };
}

export function flagToken<F extends Flag>(flag: F, text?: string): Token<F> {
  return { kind: "flag", flag, text, argCount: 1 };
}

export function flagWithNextArg<F extends Flag>(flag: F, text: string, warning?: string): Token<F> {
  return { kind: "flag", flag, text, argCount: 2, warning };
}

/** A count only takes the next argument as its value if that is a number. */
export function mayBeValue({ type }: Flag, arg: string): boolean {
  return type.kind !== "count" || /^\d+$/.test(arg);
}

export function takeNext<F extends Flag>(flag: F, next: string | undefined): Token<F> {
  if (
    next !== undefined &&
    (flag.allowsHyphenValues || !looksLikeFlag(next)) &&
    mayBeValue(flag, next)
  )
    return flagWithNextArg(flag, next);
  return flag.optional ? flagToken(flag) : { kind: "missing-value", flag };
}
