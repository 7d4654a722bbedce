// The steps that all syntaxes share.

import type { Flag } from "./flags.js";
import type { Token } from "./syntax.js";

export const UNKNOWN = { kind: "unknown" } as const;
export const WORD = { kind: "word" } as const;
export const END = { kind: "end" } as const;

/** A dash and more, but not a negative number. */
export function looksLikeFlag(word: string): boolean {
  return word[0] === "-" && word.length > 1 && !/^-\.?\d/.test(word);
}

/** Cuts a word that starts with `dashes` dashes at its first "=". */
export function splitFlag(word: string, dashes: number): { name: string; value?: string } {
  const equals = word.indexOf("=");
  if (equals < 0) return { name: word.slice(dashes), value: undefined };
  return { name: word.slice(dashes, equals), value: word.slice(equals + 1) };
}

/** A flag that takes up one word, with its value if it has one. */
export function oneWord<F extends Flag>(flag: F, text?: string): Token<F> {
  return { kind: "flag", flag, text, words: 1 };
}

/** A flag whose value is the next word. */
export function twoWords<F extends Flag>(flag: F, text: string, doubt?: string): Token<F> {
  return { kind: "flag", flag, text, words: 2, doubt };
}

/** Whether a word may be the value of a flag that could also stand bare. */
export function mayBeValue({ kind }: Flag, word: string): boolean {
  return kind !== "count" || /^\d+$/.test(word);
}

/** Takes the next word as the value, unless that is a flag. */
export function takeNext<F extends Flag>(flag: F, next: string | undefined): Token<F> {
  if (next !== undefined && !looksLikeFlag(next) && mayBeValue(flag, next))
    return twoWords(flag, next);
  return flag.optional ? oneWord(flag) : { kind: "missing-value", flag };
}
