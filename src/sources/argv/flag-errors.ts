// Diagnostics for arguments that a syntax cannot parse.

import { type Diagnostic, error, tryHint, warning } from "../../diagnostics/diagnostic.js";
import { joinForUser, quoteForUser } from "../../diagnostics/shell.js";
import { fold, suggest } from "../../diagnostics/suggest.js";
import { clip, listOf, quoted } from "../../diagnostics/text.js";
import type { Match } from "../../syntax/flags.js";
import { looksLikeFlag, splitFlag } from "../../syntax/tokens.js";
import { type CompiledTable, usesPositionals } from "../../table/compiled.js";
import { flagArgs } from "../../table/flag-format.js";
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

const FALSE_DASH = /[\u2010-\u2015\u2212\ufe58\ufe63\uff0d]/;

const DASH_NAMES: Record<string, string> = { "\u2013": "an en dash", "\u2014": "an em dash" };

/** Word processors and web pages turn "-" and "--" into these. */
export function startsWithFalseDash(arg: string): boolean {
  return arg >= "\u2010" && FALSE_DASH.test(arg.charAt(0));
}

/** A flag's value may start with such a dash, unless the rest is the name of another flag. */
export function isFlagWithFalseDash({ table: { syntax, flags } }: ArgvState, arg: string): boolean {
  if (!startsWithFalseDash(arg)) return false;
  const { name } = splitFlag(arg.replace(/^.-?/, ""), 0);
  return flags.shorts.has(name) || flags.exact(syntax.key(name)) !== undefined;
}

function describeUnicodeDash(text: string): string | undefined {
  const [dash] = FALSE_DASH.exec(text) ?? [];
  return dash && `"${dash}" is ${DASH_NAMES[dash] ?? "a typographic dash"}, not the hyphen "-"`;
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

/** Reports that a flag with an optional value does not take the next argument as that value. */
export function detachedValue(
  state: ArgvState,
  index: number,
  param: Param,
  negated: boolean,
): void {
  const { table } = state;
  const value = argAt(state, index + 1);
  const guess = { negated, value, argument: `${argAt(state, index)} ${value}` };
  const message = `${param.flag}: ${quoted(value)} is not used as its value, because a value must be attached with "="`;
  const hint = correctionHint(table, param, guess);
  const diagnostic = (param.isLenient ? warning : error)("detached-value", message, hint);
  reportArg(state, index, guess, { ...diagnostic, parameter: param.name });
  if (!usesPositionals(table)) state.reportedIndex = index + 1;
}

export function swallowedCommand(state: ArgvState, index: number, param: Param): void {
  const argument = argAt(state, index);
  const message = `${param.flag}: ${argument} may be a command, or one more value`;
  const hint = `Put the command before ${param.flag}.`;
  reportArg(
    state,
    index,
    { argument },
    { ...error("taken-value", message, hint), parameter: param.name },
  );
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

function hintFor({ table }: ArgvState, guess: Guess): string | undefined {
  const [param, other] = guess.candidates;
  return other ? choiceHint(guess.candidates) : param && correctionHint(table, param, guess);
}

/** Reports an argument that starts with a typographic dash. */
export function falseDash(state: ArgvState, index: number): number {
  const guess = guessFlag(state, index);
  const message = `${quoted(guess.argument)} is not a flag: ${describeUnicodeDash(guess.argument)}`;
  const hint =
    hintFor(state, guess) ?? "Retype the dash. If it is meant as it is, put the argument after --.";
  const report = state.table.syntax.isLenient && !usesPositionals(state.table) ? warning : error;
  reportArg(state, index, guess, {
    ...report("false-dash", message, hint),
    parameter: guess.candidates[0]?.name,
  });
  state.reportedIndex = index + 1;
  return index + guess.argCount;
}

/** Warns about a positional argument in a syntax that expects none before `--`. */
export function strayArgument(state: ArgvState, index: number): void {
  // Consecutive arguments get one warning, because one "--" is missing.
  const isReported = state.reportedIndex === index;
  state.reportedIndex = index + 1;
  if (isReported) return;
  const arg = argAt(state, index);
  const guess = guessFlag(state, index);
  const [param] = guess.candidates;
  const isFlag =
    guess.dashes.includes("-") || (guess.separator && fold(guess.name) === fold(param?.name ?? ""));
  const hint =
    (isFlag && hintFor(state, guess)) ||
    `To pass an argument to the program, put it after --, for example: -- ${quoteForUser(clip(arg))}`;
  const message = `${quoted(arg)} is not treated as a flag`;
  reportArg(state, index, { argument: arg, value: arg }, warning("stray-word", message, hint));
}

/** Reports a flag for a parameter whose `sources` exclude the command line. */
export function notAFlag(state: ArgvState, index: number, param: Param): number {
  const guess = guessFlag(state, index, { candidates: [param], negated: false });
  const label = clip(guess.dashes + guess.name);
  reportArg(state, index, guess, wrongSource(param, label, "argv"));
  return index + guess.argCount;
}
