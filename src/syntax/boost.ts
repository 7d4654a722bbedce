// --log_level=all, --no_color_output, -l all, -t@slow

import type { Flag, Flags } from "./flags.js";
import type { Syntax, Token } from "./syntax.js";
import {
  END,
  looksLikeFlag,
  mayBeValue,
  oneWord,
  splitFlag,
  takeNext,
  twoWords,
  UNKNOWN,
  WORD,
} from "./tokens.js";

const NEGATION = "no_";

// Boost.Test cuts a word into a run of "-" and "/", a name, a run of "=", ":" and " ", and a value.
const PREFIX_AND_NAME = /^([-/]*)([\w+?]?)/;
const JOINS_NO_VALUE = /[\w+?=: ]/;

/** After "=", Boost.Test reads these as part of the separator, so such a value is the next word. */
function startsLikeSeparator(text: string): boolean {
  return text[0] === " " || text[0] === ":" || text[0] === "=";
}

/** Boost.Test looks among all names, so a flag that cannot be negated still makes an ambiguity. */
function keepAll<F>(flags: F): F {
  return flags;
}

function takeOptional<F extends Flag>(flag: F, next?: string): Token<F> {
  return next === undefined || next[0] === "-" || !mayBeValue(flag, next)
    ? oneWord(flag)
    : twoWords(flag, next);
}

function longTakesNext(flag: Flag): boolean {
  return flag.gnuStyle && !flag.optional;
}

function readLong<F extends Flag>(flags: Flags<F>, word: string, next?: string): Token<F> {
  const { name, value } = splitFlag(word, 2);
  const match = flags.matchingOrNegated(name, NEGATION, keepAll);
  const flag = match.rows[0];
  if (!flag) return UNKNOWN;
  if (match.rows.length > 1) return { kind: "ambiguous", match };
  if (match.negated) {
    const isRight = flag.negatable && value === undefined;
    return isRight ? { kind: "negation", flag } : { kind: "misspelled", match };
  }
  if (flag.request === "version") {
    return value === undefined ? takeOptional(flag, next) : { kind: "misspelled", match };
  }
  if (value === undefined && longTakesNext(flag)) return takeNext(flag, next);
  if (value === undefined) return { kind: flag.optional ? "bare" : "missing-value", flag };
  if (value[0] === " ") return { kind: "misspelled", match };
  if (value) return oneWord(flag, value);
  if (!next || looksLikeFlag(next)) return { kind: "missing-value", flag };
  if (startsLikeSeparator(next)) return twoWords(flag, next);
  return twoWords(flag, next, 'is its value, since nothing follows "="');
}

function readShort<F extends Flag>(flags: Flags<F>, word: string, next?: string): Token<F> {
  const flag = flags.shorts.get(word.charAt(1));
  const isJoined = flag && longTakesNext(flag) && /\d/.test(word.charAt(2));
  if (!flag || (JOINS_NO_VALUE.test(word.charAt(2)) && !isJoined)) return UNKNOWN;
  if (word.length > 2) return oneWord(flag, word.slice(2));
  if (flag.optional) return takeOptional(flag, next);
  if (!next) return { kind: "missing-value", flag };
  const isOdd = looksLikeFlag(next) && (flag.kind === "string" || flag.kind === "filters");
  return twoWords(flag, next, isOdd ? "is its value, though it looks like a flag" : undefined);
}

export const boost: Syntax = {
  dashes: "--",
  valueMark: "=",
  negation: NEGATION,
  negatesByDefault: false,
  hasShorts: true,
  splitsCamelCase: false,
  helpLetter: "?",
  lastWins: false,
  emptyVariableIsBare: true,
  expectsWords: false,
  readsVariablesBeforeHelp: true,
  key: (name) => name,
  helpKey: (text) => text,
  words: (longFlag, text) =>
    startsLikeSeparator(text) ? [`${longFlag}=`, text] : [`${longFlag}=${text}`],
  longTakesNext,
  shortTakesNext: (flag) => !flag.request && flag.kind !== "count",
  read(flags, word, next) {
    // Nearly every word is a long flag, which is found faster without the pattern.
    const third = word.charAt(2);
    if (third >= "a" && third <= "z" && word.startsWith("--")) return readLong(flags, word, next);
    const [, prefix, name] = PREFIX_AND_NAME.exec(word) ?? [];
    // Two dashes without a name end the flags, whatever follows them.
    if (prefix === "--") return name ? readLong(flags, word, next) : END;
    if (prefix && !name) return UNKNOWN;
    return prefix === "-" ? readShort(flags, word, next) : WORD;
  },
};
