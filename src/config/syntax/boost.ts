// --log_level=all, --no_color_output, -l all, -t@slow

import { isText } from "../values/value-type.js";
import type { Flag, Flags } from "./flags.js";
import type { Syntax, Token } from "./syntax.js";
import {
  END,
  flagToken,
  flagWithNextArg,
  looksLikeFlag,
  mayBeValue,
  POSITIONAL,
  splitFlag,
  takeNext,
  UNKNOWN,
} from "./tokens.js";

const NEGATION = "no_";

// Boost.Test splits an argument into a prefix of "-" and "/", a name, a separator of "=", ":" and "
// ", and a value.
const PREFIX_AND_NAME = /^([-/]*)([\w+?]?)/;
const JOINS_NO_VALUE = /[\w+?=: ]/;

/**
 * After "=", Boost.Test reads these as part of the separator, so the value must be a separate
 * argument.
 */
function startsLikeSeparator(text: string): boolean {
  return text[0] === " " || text[0] === ":" || text[0] === "=";
}

function takeOptional<F extends Flag>(flag: F, next?: string): Token<F> {
  return next === undefined || next[0] === "-" || !mayBeValue(flag, next)
    ? flagToken(flag)
    : flagWithNextArg(flag, next);
}

function longTakesNext(flag: Flag): boolean {
  return (flag.gnuStyle || flag.allowsHyphenValues) && !flag.optional;
}

function readLong<F extends Flag>(flags: Flags<F>, arg: string, next?: string): Token<F> {
  const { name, value } = splitFlag(arg, 2);
  // In Boost.Test, a flag that cannot be negated still makes a negated prefix ambiguous.
  const match = flags.matchingOrNegated(name, NEGATION);
  const flag = match.candidates[0];
  if (!flag) return UNKNOWN;
  if (match.candidates.length > 1) return { kind: "ambiguous", match };
  if (match.negated) {
    const isValid = flag.negatable && value === undefined;
    return isValid ? { kind: "negation", flag } : { kind: "misspelled", match };
  }
  if (flag.builtin === "version") {
    return value === undefined ? takeOptional(flag, next) : { kind: "misspelled", match };
  }
  if (value === undefined && longTakesNext(flag)) return takeNext(flag, next);
  if (value === undefined) return { kind: flag.optional ? "bare" : "missing-value", flag };
  if (value[0] === " ") return { kind: "misspelled", match };
  if (value) return flagToken(flag, value);
  if (!next || looksLikeFlag(next)) return { kind: "missing-value", flag };
  if (startsLikeSeparator(next)) return flagWithNextArg(flag, next);
  return flagWithNextArg(flag, next, 'is used as its value, because nothing follows "="');
}

function readShort<F extends Flag>(flags: Flags<F>, arg: string, next?: string): Token<F> {
  const flag = flags.shorts.get(arg.charAt(1));
  const isJoined = flag && longTakesNext(flag) && /\d/.test(arg.charAt(2));
  if (!flag || (JOINS_NO_VALUE.test(arg.charAt(2)) && !isJoined)) return UNKNOWN;
  if (arg.length > 2) return flagToken(flag, arg.slice(2));
  if (flag.optional) return takeOptional(flag, next);
  if (!next) return { kind: "missing-value", flag };
  const isSuspicious =
    looksLikeFlag(next) &&
    isText(flag.type) &&
    flag.type.kind !== "path" &&
    !flag.allowsHyphenValues;
  return flagWithNextArg(
    flag,
    next,
    isSuspicious ? "is used as its value, although it looks like a flag" : undefined,
  );
}

export const boost: Syntax = {
  dashes: "--",
  valueSeparator: "=",
  negation: NEGATION,
  negatesByDefault: false,
  hasShorts: true,
  splitsCamelCase: false,
  helpLetter: "?",
  lastWins: false,
  emptyVariableIsBare: true,
  isLenient: true,
  readsVariablesBeforeHelp: true,
  key: (name) => name,
  helpKey: (text) => text,
  toArgs: (longFlag, text) =>
    startsLikeSeparator(text) ? [`${longFlag}=`, text] : [`${longFlag}=${text}`],
  longTakesNext,
  shortTakesNext: (flag) => !flag.builtin && flag.type.kind !== "count",
  read(flags, arg, next) {
    // Fast path for long flags, which are most arguments.
    const third = arg.charAt(2);
    if (third >= "a" && third <= "z" && arg.startsWith("--")) return readLong(flags, arg, next);
    const [, prefix, name] = PREFIX_AND_NAME.exec(arg) ?? [];
    // Two dashes without a name end the flags, whatever follows them.
    if (prefix === "--") return name ? readLong(flags, arg, next) : END;
    if (prefix && !name) return UNKNOWN;
    return prefix === "-" ? readShort(flags, arg, next) : POSITIONAL;
  },
};
