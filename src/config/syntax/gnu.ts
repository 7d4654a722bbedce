// --out-dir=x, --out-dir x, --no-color, -r 3, -r3, -vq

import type { Flag, Flags } from "./flags.js";
import type { Syntax, Token } from "./syntax.js";
import {
  END,
  flagToken,
  looksLikeFlag,
  POSITIONAL,
  splitFlag,
  takeNext,
  UNKNOWN,
} from "./tokens.js";

const NEGATION = "no-";

function key(name: string): string {
  return name.includes("_") ? name.replaceAll("_", "-") : name;
}

function shortTakesNext(flag: Flag): boolean {
  return !flag.type.bareValue && !flag.builtin;
}

function preferNegatable<F extends Flag>(flags: readonly F[]): readonly F[] {
  const negatable = flags.filter((flag) => flag.negatable);
  return negatable.length > 0 ? negatable : flags;
}

function readLong<F extends Flag>(flags: Flags<F>, arg: string, next?: string): Token<F> {
  const { name, value } = splitFlag(arg, 2);
  const match = flags.matchingOrNegated(key(name), NEGATION, preferNegatable);
  const flag = match.candidates[0];
  if (!flag) return UNKNOWN;
  if (match.candidates.length > 1) return { kind: "ambiguous", match };
  if (match.negated) {
    if (!flag.negatable) return UNKNOWN;
    return value === undefined ? { kind: "negation", flag } : { kind: "misspelled", match };
  }
  if (value !== undefined) return flagToken(flag, value);
  return flag.optional ? { kind: "bare", flag } : takeNext(flag, next);
}

function readShorts<F extends Flag>(flags: Flags<F>, arg: string, next?: string): Token<F> {
  const { name } = splitFlag(arg, 1);
  // A long name with one dash would otherwise be read as a short flag and its value.
  if (name.length > 2 && flags.exact(key(name))) return UNKNOWN;
  const before: F[] = [];
  for (let at = 1; ; at++) {
    const flag = flags.shorts.get(arg.charAt(at));
    if (!flag) return UNKNOWN;
    const value = arg.slice(at + 1);
    if (value && !shortTakesNext(flag)) {
      before.push(flag);
      continue;
    }
    if (value[0] === "=" || value[0] === " ") return UNKNOWN;
    const isComplete = value !== "" || !shortTakesNext(flag);
    const token = isComplete ? flagToken(flag, value || undefined) : takeNext(flag, next);
    return token.kind === "flag" && before.length > 0 ? { ...token, before } : token;
  }
}

export const gnu: Syntax = {
  dashes: "--",
  valueSeparator: "=",
  negation: NEGATION,
  negatesByDefault: true,
  hasShorts: true,
  splitsCamelCase: true,
  helpLetter: "h",
  lastWins: true,
  emptyVariableIsBare: false,
  isLenient: false,
  readsVariablesBeforeHelp: false,
  key,
  helpKey: (text) => key(text.replace(/^--?/, "")),
  toArgs: (longFlag, text) => [`${longFlag}=${text}`],
  longTakesNext: (flag) => !flag.optional,
  shortTakesNext,
  read(flags, arg, next) {
    if (arg[0] !== "-" || arg.length === 1) return POSITIONAL;
    if (arg[1] === "-") return arg.length === 2 ? END : readLong(flags, arg, next);
    const isNumber = !looksLikeFlag(arg) && !flags.shorts.has(arg.charAt(1));
    return isNumber ? POSITIONAL : readShorts(flags, arg, next);
  },
};
