// Diagnostics for arguments that a syntax cannot parse.

import { type Diagnostic, error, tryHint, warning } from "../../diagnostics/diagnostic.js";
import { joinForUser, quoteForUser } from "../../diagnostics/shell.js";
import { fold, suggest } from "../../diagnostics/suggest.js";
import { clip, listOf, quoted } from "../../diagnostics/text.js";
import type { Match } from "../../syntax/flags.js";
import { looksLikeFlag, splitFlag } from "../../syntax/tokens.js";
import { type CompiledTable, usesPositionals } from "../../table/compiled.js";
import { flagArgs, longFlag } from "../../table/flag-format.js";
import { acceptsAnything, type Param } from "../../table/param.js";
import { wrongSource } from "../allowed.js";
import { flagOfOtherCommand } from "./command-errors.js";
import { type ArgvState, argAt, reportArg } from "./command-line.js";
import { correctionHint, type Guess, guessFlag, MAX_GUESSES } from "./guess.js";
import { endFlags } from "./positionals.js";

function unknownFlagHint(
  { syntax, passthrough, help }: CompiledTable,
  typed: string,
): string | undefined {
  if (typed === "-h" && help) return `Use ${help.flag} for help.`;
  if (syntax.isLenient)
    return `To pass an argument to the program, put it after --, for example: -- ${typed}`;

  const hints = [
    help && `Use ${help.flag} to list the flags.`,
    passthrough && "To pass it through, put it after --.",
  ];
  return hints.filter(Boolean).join(" ") || undefined;
}

function unknownLetter(table: CompiledTable, letter: string, arg: string): Diagnostic {
  const other = letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
  const param = table.flags.shorts.get(other);
  const within = arg.length > 2 ? ` in ${clip(arg)}` : "";
  const hint =
    param && !param.hidden
      ? `Flags are case-sensitive: -${other} is ${param.flag}.`
      : unknownFlagHint(table, quoteForUser(clip(arg)));
  return error("unknown-flag", `unknown flag -${clip(letter)}${within}`, hint);
}

/** Reports a bad cluster of short flags, such as -vD=x. Returns undefined for anything else. */
function badShortFlags(state: ArgvState, index: number): number | undefined {
  const { table } = state;
  const { syntax, flags } = table;
  const arg = argAt(state, index);
  const [, letters, value] = /^-([a-z\d]+)(?:=(.*))?$/is.exec(arg) ?? [];
  if (!letters || !syntax.hasShorts) return undefined;
  const params = Array.from(letters.slice(0, 50), (letter) => flags.shorts.get(letter));
  if (letters.length === 1) {
    if (params[0]) return undefined;
    reportArg(
      state,
      index,
      { argument: `-${letters}` },
      unknownLetter(table, letters, `-${letters}`),
    );
    return index + 1;
  }
  const isSwitch = (param: Param | undefined): boolean =>
    param !== undefined && !syntax.shortTakesNext(param) && !param.builtin;
  if (!isSwitch(params[0]) || suggest(letters, flags.names()).length > 0) return undefined;
  const at = params.findIndex((param) => !isSwitch(param));
  if (at >= 0 && !params[at]) {
    const typed = { argument: arg, value: arg.slice(at + 2) };
    reportArg(state, index, typed, unknownLetter(table, letters.charAt(at), arg));
    return index + 1;
  }
  const last = params.at(-1);
  if (!last || value === undefined) return undefined;
  const fix = joinForUser([`-${letters.slice(0, -1)}`, ...flagArgs(syntax, last, value)]);
  const message = `${clip(arg)}: the short flag -${letters.at(-1)} cannot be followed by "="`;
  reportArg(
    state,
    index,
    { argument: arg, value },
    {
      ...error("flag-syntax", message, tryHint(fix)),
      parameter: last.name,
      candidates: [last.name],
    },
  );
  return index + 1;
}

const UNICODE_DASHES: Record<string, string> = {
  "\u2010": "a Unicode hyphen",
  "\u2011": "a non-breaking hyphen",
  "\u2012": "a figure dash",
  "\u2013": "an en dash",
  "\u2014": "an em dash",
  "\u2015": "a horizontal bar",
  "\u2212": "a minus sign",
  "\ufe63": "a small hyphen",
  "\uff0d": "a full-width hyphen",
};

function describeUnicodeDash(text: string): string | undefined {
  const dash = [...text.slice(0, 100)].find((each) => UNICODE_DASHES[each]);
  const point = dash?.charCodeAt(0).toString(16).toUpperCase();
  return dash && `"${dash}" is ${UNICODE_DASHES[dash]} (U+${point}), not the hyphen "-"`;
}

/** Repeats of one ambiguous flag share one array of names, to save memory. */
const namesByParams = new WeakMap<readonly Param[], string[]>();

export function candidatesOf(params: readonly Param[]): string[] {
  const names = namesByParams.get(params) ?? params.map((param) => param.name).sort();
  namesByParams.set(params, names);
  return names;
}

export function choiceHint(params: readonly Param[]): string {
  const flags = params.slice(0, 12).map((param) => param.flag);
  return `Did you mean ${listOf(params.length > 12 ? [...flags.slice(0, 11), "another flag"] : flags)}?`;
}

/** Explains why an argument that clearly means `param` is not accepted. */
function explainMisspelling(
  { syntax, flags }: CompiledTable,
  param: Param,
  guess: Guess,
): string | undefined {
  const { dashes, name, separator } = guess;
  const unicodeDash = describeUnicodeDash(dashes + name);
  if (unicodeDash) return unicodeDash;
  if (guess.negated) {
    if (!param.negatable) return `${param.flag} cannot be negated`;
    return separator ? "a negated flag does not take a value" : undefined;
  }
  if (guess.joined) return "a short flag and its value must be separate arguments";
  if (name === param.spec.short && syntax.hasShorts) {
    if (dashes !== "-") return "short flags start with one dash";
    return "a short flag takes its value as the next argument";
  }
  if (dashes !== syntax.dashes) {
    return syntax.dashes === "-" ? "flags start with one dash" : "long flags start with two dashes";
  }
  if (flags.matching(syntax.key(name)).includes(param)) {
    if (param.builtin && param.builtin !== "help") return "this flag does not take a value";
    if (syntax.valueSeparator === " ") return "a flag and its value must be separate arguments";
    return 'a flag and its value must be joined by "=", with no spaces';
  }
  const isPrefix = !param.names.some((each) => fold(each) === fold(name));
  if (!flags.allowsPrefixes && isPrefix) return undefined;
  if (param.name.toLowerCase().startsWith(name.toLowerCase())) return "flags are case-sensitive";
  return fold(param.name).startsWith(fold(name)) ? `the flag is spelled ${param.flag}` : undefined;
}

export function unknownFlag(state: ArgvState, index: number): number {
  const mayGuess = state.diagnostics.length < MAX_GUESSES;
  const next = mayGuess
    ? (flagOfOtherCommand(state, index) ?? badShortFlags(state, index))
    : undefined;
  return next ?? misspelled(state, index);
}

export function misspelled(state: ArgvState, index: number, match?: Match<Param>): number {
  const { table } = state;
  const guess = guessFlag(state, index, match);
  const { candidates: params, argument } = guess;
  const flag = clip(guess.dashes + guess.name);
  const [param] = params;
  let diagnostic = error("unknown-flag", `unknown flag ${flag}`);
  if (!param) {
    const typed = guess.argCount === 2 ? clip(argument) : quoteForUser(clip(argument));
    const arg = table.positionals.find(({ name }) => fold(name) === fold(guess.name));
    const hint = arg
      ? `${arg.flag} is a positional argument. Pass its value without a flag.`
      : unknownFlagHint(table, typed);
    if (hint) diagnostic.hint = hint;
  } else if (params.length > 1) {
    diagnostic = { ...diagnostic, hint: choiceHint(params), candidates: candidatesOf(params) };
  } else {
    const why = explainMisspelling(table, param, guess);
    const message = why ? `${clip(argument)}: ${why}` : diagnostic.message;
    const code = why ? "flag-syntax" : "unknown-flag";
    diagnostic = error(code, message, correctionHint(table, param, guess));
    diagnostic = { ...diagnostic, candidates: [param.name], parameter: param.name };
  }
  reportArg(state, index, guess, diagnostic);
  return index + guess.argCount;
}

export function ambiguous(state: ArgvState, index: number, match: Match<Param>): number {
  const guess = guessFlag(state, index, match);
  const { candidates: params } = match;
  const cause = params[1]
    ? `is ambiguous: it matches ${params.length} flags`
    : "names a group, not a flag";
  const message = `${clip(guess.dashes + guess.name)} ${cause}`;
  const diagnostic = error("ambiguous-flag", message, choiceHint(params));
  reportArg(state, index, guess, { ...diagnostic, candidates: candidatesOf(params) });
  return index + guess.argCount;
}

export function missingValue(state: ArgvState, index: number, param: Param): number {
  const { table, argv } = state;
  const guess = guessFlag(state, index, { candidates: [param], negated: false });
  const next = argv[index + 1];
  const isSeparate = guess.argCount === 2 && next !== "";
  const cause = isSeparate ? 'the value must be attached with "="' : "missing value";
  let hint = correctionHint(table, param, isSeparate ? guess : { ...guess, value: undefined });
  if (next && next !== "--" && looksLikeFlag(next) && acceptsAnything(param)) {
    const attached = flagArgs(table.syntax, param, clip(splitFlag(next, 0).name)).join(" ");
    hint = `${hint?.replace(/\.$/, "")}. Attach a value that starts with "-" to the flag, for example ${attached}`;
  }
  const diagnostic = error("missing-value", `${param.flag}: ${cause}`, hint);
  reportArg(state, index, guess, { ...diagnostic, parameter: param.name });
  return index + guess.argCount;
}

/** Warns that a flag with an optional value does not take the next argument as that value. */
export function detachedValue(state: ArgvState, index: number, param: Param): void {
  const { table } = state;
  const next = argAt(state, index + 1);
  const guess = guessFlag(state, index, { candidates: [param], negated: false });
  const message = `${param.flag}: ${quoted(next)} is not used as its value, because a value must be attached with "="`;
  const diagnostic = warning("detached-value", message, correctionHint(table, param, guess));
  reportArg(state, index, guess, { ...diagnostic, parameter: param.name });
  if (!usesPositionals(table)) state.reportedIndex = index + 1;
}

/** Warns that a flag took the next argument as its value, which may not be intended. */
export function takenValue(state: ArgvState, index: number, param: Param, cause: string): void {
  const { table, argv } = state;
  const next = argAt(state, index + 1);
  const hint = tryHint(flagArgs(table.syntax, param, next).map(quoteForUser).join(" "));
  const diagnostic = warning("taken-value", `${param.flag}: ${quoted(next)} ${cause}`, hint);
  reportArg(
    state,
    index,
    { argument: `${argv[index]} ${next}`, value: next },
    { ...diagnostic, parameter: param.name },
  );
}

/** Warns about an argument such as `--=x`, which Boost.Test treats as the end of the flags. */
export function namelessFlag(state: ArgvState, index: number): number {
  const argument = argAt(state, index);
  const message = `${quoted(argument)} has no name after the dashes, so it is treated as "--"`;
  const hint = "Pass -- as a separate argument, or put a flag's name directly after it.";
  reportArg(
    state,
    index,
    { argument, value: argument.slice(3) },
    warning("flag-syntax", message, hint),
  );
  return endFlags(state, index);
}

/** Warns about a positional argument that may have been meant as a flag. */
export function strayArgument(state: ArgvState, index: number): void {
  const { table } = state;
  const arg = argAt(state, index);
  const unicodeDash =
    arg.length > 1 && arg >= "\u2010" ? describeUnicodeDash(arg.charAt(0)) : undefined;
  const quotedFlag = /^(["'“‘]| +)-/.test(arg);
  const isNumberLike = /^-\.?\d/.test(arg) && Number.isNaN(Number(arg.slice(1)));
  const isExpected = !table.syntax.isLenient || usesPositionals(table);
  if (isExpected && !unicodeDash && !quotedFlag && !isNumberLike) return;
  // Consecutive arguments get one warning, because one "--" is missing.
  const isReported = state.reportedIndex === index && !unicodeDash;
  if (!usesPositionals(table)) state.reportedIndex = index + 1;
  if (isReported) return;

  const guess = guessFlag(state, index);
  const [param] = guess.candidates;
  const isFlag =
    unicodeDash || quotedFlag || (guess.separator && fold(guess.name) === fold(param?.name ?? ""));
  const typed = isFlag ? guess : { argument: arg, value: arg };
  const { argument } = typed;
  const lead = !table.syntax.isLenient
    ? "If it is a positional argument, put it"
    : "To pass an argument to the program, put it";
  let hint: string | undefined =
    `${lead} after --, for example: -- ${quoteForUser(clip(argument))}`;
  if (isFlag && param)
    hint = guess.candidates[1] ? choiceHint(guess.candidates) : correctionHint(table, param, guess);
  else if (unicodeDash)
    hint = `Retype the dash, for example ${longFlag(table.syntax, clip(guess.name))}`;
  const cause = unicodeDash ?? (quotedFlag && "it starts with a quote or a space");
  const message = `${quoted(argument)} is not treated as a flag${cause ? `: ${cause}` : ""}`;
  const code = unicodeDash ? "false-dash" : "stray-word";
  const meant = isFlag && param && !guess.candidates[1] ? { parameter: param.name } : {};
  reportArg(state, index, typed, { ...warning(code, message, hint), ...meant });
}

/** Reports a flag for a parameter whose `sources` exclude the command line. */
export function notAFlag(state: ArgvState, index: number, param: Param): number {
  const guess = guessFlag(state, index, { candidates: [param], negated: false });
  const label = clip(guess.dashes + guess.name);
  reportArg(state, index, guess, wrongSource(param, label, "argv"));
  return index + guess.argCount;
}
