// -outputLevel ERROR, -valX -17.2

import type { Syntax } from "./syntax.js";
import { END, looksLikeFlag, oneWord, splitFlag, takeNext, UNKNOWN, WORD } from "./tokens.js";

export const singleDash: Syntax = {
  dashes: "-",
  valueMark: " ",
  negation: undefined,
  negatesByDefault: false,
  hasShorts: false,
  splitsCamelCase: false,
  helpLetter: "?",
  lastWins: false,
  emptyVariableIsBare: false,
  expectsWords: false,
  readsVariablesBeforeHelp: false,
  key: (name) => name,
  helpKey: (text) => text.replace(/^--?/, ""),
  words: (longFlag, text) => (looksLikeFlag(text) ? [`${longFlag}=${text}`] : [longFlag, text]),
  longTakesNext: () => true,
  shortTakesNext: () => false,
  read(flags, word, next, isShared) {
    if (word === "--") return END;
    if (!looksLikeFlag(word)) return WORD;
    const usage = word === "-?" && flags.shorts.get("?");
    if (usage) return oneWord(usage);
    const { name, value } = splitFlag(word, 1);
    // On a shared command line, one letter is another table's short flag and not a prefix.
    if (isShared && name.length === 1 && !flags.exact(name)) return UNKNOWN;
    const match = { rows: flags.matching(name), negated: false };
    const flag = match.rows[0];
    if (!flag) return UNKNOWN;
    if (match.rows.length > 1) return { kind: "ambiguous", match };
    if (value === undefined)
      return flag.request === "version" ? oneWord(flag) : takeNext(flag, next);
    // A value that looks like a flag cannot be the next word, so it alone may be joined on.
    return looksLikeFlag(value) ? oneWord(flag, value) : { kind: "misspelled", match };
  },
};
