import { MASK, tryHint } from "../../diagnostics/diagnostic.js";
import type { Message } from "../../diagnostics/message.js";
import { joinForUser } from "../../diagnostics/shell.js";
import { fold, nearest, suggest } from "../../diagnostics/suggest.js";
import type { Match } from "../../syntax/flags.js";
import { looksLikeFlag } from "../../syntax/tokens.js";
import type { CompiledTable } from "../../table/compiled.js";
import { expectation, flagArgs, negatedFlag } from "../../table/flag-format.js";
import { acceptsAnything, type Param, suggestValue, unquoted } from "../../table/param.js";
import { parseBoolean } from "../../values/boolean.js";
import { type ArgvState, argAt, commandNamed } from "./command-line.js";

/** Each guess examines every parameter, so only this many errors get one. */
export const MAX_GUESSES = 50;

const PARTS = /^([-/\u2010-\u2015\u2212\ufe58\ufe63\uff0d]*)([^=: ]*)(=(?! )|[=: ] *)?/;

export interface Guess {
  /** The parts of the argument as typed. */
  dashes: string;
  name: string;
  separator: string | undefined;
  value: string | undefined;
  candidates: readonly Param[];
  negated: boolean;
  /** It is a short flag with its value attached. */
  joined: boolean;
  argCount: 1 | 2;
  /** The flag as typed, with its value. */
  argument: string;
}

function similarFlags(table: CompiledTable, name: string): Match<Param> {
  const names = table.flags.names();
  const params = table.flags.named(suggest(name, names));
  const base = /^no[-_]?(.+)/i.exec(name)?.[1];
  if (base === undefined || params.some((param) => /^no/i.test(param.name))) {
    return { candidates: params, negated: false };
  }
  const negated = table.flags.named(suggest(base, names));
  return negated.length > 0
    ? { candidates: negated, negated: true }
    : { candidates: params, negated: false };
}

function isItsValue(param: Param | undefined, negated: boolean, next: string | undefined): boolean {
  if (next === undefined || looksLikeFlag(next)) return false;
  if (!param) return true;
  return !negated && (!param.optional || suggestValue(param, next) !== undefined);
}

export function guessFlag(state: ArgvState, index: number, known?: Match<Param>): Guess {
  const { table, argv } = state;
  const typed = argAt(state, index);
  const arg = unquoted(typed.trimStart());
  const [head = "", dashes = "", typedName = "", separator] = PARTS.exec(arg) ?? [];
  const mayGuess = state.problems.length < MAX_GUESSES;
  let name = typedName;
  let value = arg.slice(head.length) || undefined;
  let match = known ?? (mayGuess ? similarFlags(table, name) : { candidates: [], negated: false });

  const lettered =
    known || !table.syntax.hasShorts ? undefined : table.flags.shorts.get(name.charAt(0));
  const short = lettered?.hidden ? undefined : lettered;
  let joined = false;
  if (short && name.length === 1) {
    match = { candidates: [short], negated: false };
  } else if (short && dashes.length === 1) {
    const tail = arg.slice(2);
    const spelled = match.candidates.some((param) => nearest(name, [param.name])[0]);
    const begun = match.candidates.some((param) => fold(param.name).startsWith(fold(name)));
    const fits = suggestValue(short, tail) !== undefined && !(acceptsAnything(short) && begun);
    joined = (fits || short.secret) && !spelled;
    if (joined) {
      name = name.charAt(0);
      value = tail;
      match = { candidates: [short], negated: false };
    }
  }

  const param = match.candidates.length === 1 ? match.candidates[0] : undefined;
  const next = argv[index + 1];
  const mayBeValue = value === undefined && !commandNamed(state, next ?? "");
  const argCount = mayBeValue && isItsValue(param, match.negated, next) ? 2 : 1;
  if (argCount === 2) value = next;
  const argument = argCount === 2 ? `${typed} ${value}` : typed;
  return { dashes, name, separator, value, ...match, joined, argCount, argument };
}

export function correctionHint(
  { syntax, flags }: CompiledTable,
  param: Param,
  { negated, value }: Pick<Guess, "negated" | "value">,
): Message {
  const write = (text: string | undefined): string => joinForUser(flagArgs(syntax, param, text));
  if (param.builtin && (param.builtin !== "help" || !flags.matching(value ?? "")[0]))
    return `Try: ${write(undefined)}`;
  if (negated && (param.negatable || param.type.kind === "boolean")) {
    const isDenied =
      param.type.kind === "boolean" && parseBoolean(value?.toLowerCase() ?? "") === false;
    const negation = param.negatable ? negatedFlag(syntax, param) : write("no");
    return `Try: ${isDenied ? write("yes") : negation}`;
  }
  if (value === undefined && param.optional && !negated) return `Try: ${write(undefined)}`;
  const text = value === undefined || negated ? undefined : suggestValue(param, value);
  const expected = `${param.flag} expects ${expectation(param, write)}`;
  if (text === undefined) return expected;
  const hidden = `Did you mean ${flagArgs(syntax, param, MASK).join(" ")}?`;
  return { text, kind: "value", format: (shown) => tryHint(write(shown)) ?? expected, hidden };
}
