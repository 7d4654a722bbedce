// -outputLevel ERROR, -valX -17.2

import type { Syntax } from "./syntax.js";
import {
  END,
  flagToken,
  looksLikeFlag,
  POSITIONAL,
  splitFlag,
  takeNext,
  UNKNOWN,
} from "./tokens.js";

export const singleDash: Syntax = {
  dashes: "-",
  valueSeparator: " ",
  negation: undefined,
  negatesByDefault: false,
  hasShorts: false,
  splitsCamelCase: false,
  helpLetter: "?",
  lastWins: false,
  emptyVariableIsBare: false,
  isLenient: false,
  readsVariablesBeforeHelp: false,
  key: (name) => name,
  helpKey: (text) => text.replace(/^--?/, ""),
  toArgs: (longFlag, text) => (looksLikeFlag(text) ? [`${longFlag}=${text}`] : [longFlag, text]),
  longTakesNext: () => true,
  shortTakesNext: () => false,
  read(flags, arg, next, isShared) {
    if (arg === "--") return END;
    if (!looksLikeFlag(arg)) return POSITIONAL;
    const usage = arg === "-?" && flags.shorts.get("?");
    if (usage) return flagToken(usage);
    const { name, value } = splitFlag(arg, 1);
    // On a shared command line, one letter is another table's short flag and not a prefix.
    if (isShared && name.length === 1 && !flags.exact(name)) return UNKNOWN;
    const match = { candidates: flags.matching(name), negated: false };
    const flag = match.candidates[0];
    if (!flag) return UNKNOWN;
    if (match.candidates.length > 1) return { kind: "ambiguous", match };
    if (value === undefined)
      return flag.builtin === "version" ? flagToken(flag) : takeNext(flag, next);
    // "=" is only allowed for a value that looks like a flag, which cannot be a separate argument.
    return looksLikeFlag(value) ? flagToken(flag, value) : { kind: "misspelled", match };
  },
};
