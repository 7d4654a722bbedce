// The gnu syntax, and what users of yargs also type: --color false, -r=3, --outDir="a b"

import type { Flag, Flags } from "./flags.js";
import { gnu } from "./gnu.js";
import { kebabCase } from "./name-case.js";
import type { Syntax, Token } from "./syntax.js";
import { flagWithNextArg, looksLikeFlag, splitFlag, UNKNOWN } from "./tokens.js";

const QUOTED = /^(["'])(.*)\1$/s;

/** An escaped quote, or an apostrophe inside a word. */
const NOT_A_QUOTE = /\\["']|\b'\b/g;

/** In `"a" or "b"` the outer quotes are not a pair. Around a quoted text, as `toArgs` writes, they are. */
function isQuoted(text: string): boolean {
  for (let match = QUOTED.exec(text); match; match = QUOTED.exec(match[2]!)) {
    const [, quote = "", inner = ""] = match;
    if (!inner.replace(NOT_A_QUOTE, "").includes(quote)) return true;
  }
  return false;
}

function key(name: string): string {
  return kebabCase(name) ?? gnu.key(name);
}

function withoutQuotes(text: string): string {
  return isQuoted(text) ? text.slice(1, -1) : text;
}

/** In `-vr=3` the value is that of the last letter. */
function readJoinedShorts<F extends Flag>(flags: Flags<F>, name: string, text: string): Token<F> {
  const token = gnu.read(flags, `-${name}`, "value");
  const isLastLetter = token.kind === "flag" && (token.argCount === 2 || token.text === undefined);
  return isLastLetter ? { ...token, text, argCount: 1 } : UNKNOWN;
}

function readToken<F extends Flag>(flags: Flags<F>, arg: string, next?: string): Token<F> {
  if (arg.startsWith("--")) {
    const { name } = splitFlag(arg, 2);
    return gnu.read(flags, `--${key(name)}${arg.slice(2 + name.length)}`, next);
  }
  const token = gnu.read(flags, arg, next);
  const { name, value } = splitFlag(arg, 1);
  return token.kind === "unknown" && name && value !== undefined
    ? readJoinedShorts(flags, name, value)
    : token;
}

/** Unlike in the gnu syntax, so does a flag whose value is optional. */
function longTakesNext(flag: Flag): boolean {
  return !flag.optional || gnu.shortTakesNext(flag);
}

export const yargs: Syntax = {
  ...gnu,
  hasFlagKeys: true,
  key,
  helpKey: (text) => key(text.replace(/^--?/, "")),
  unquote: withoutQuotes,
  toArgs: (longFlag, text) => gnu.toArgs(longFlag, isQuoted(text) ? `"${text}"` : text),
  read(flags, arg, next) {
    const token = readToken(flags, arg, next);
    const takesValue = token.kind === "bare" && longTakesNext(token.flag);
    if (takesValue && next !== undefined && !looksLikeFlag(next))
      return flagWithNextArg(token.flag, next);
    const isBare = token.kind === "bare" || (token.kind === "flag" && token.text === undefined);
    const isSwitch = isBare && token.flag.type.kind === "boolean" && !token.flag.builtin;
    return isSwitch && (next === "true" || next === "false")
      ? { ...token, kind: "flag", text: next, argCount: 2 }
      : token;
  },
};
