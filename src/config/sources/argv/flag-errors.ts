// The problems of arguments that a syntax cannot parse.

import { memoized } from "../../../system/collections.js";
import { type Message, message, plainName, quotedValue } from "../../diagnostics/message.js";
import { errorProblem, warningProblem } from "../../diagnostics/problem.js";
import { quoteForUser } from "../../diagnostics/shell.js";
import { fold, suggest } from "../../diagnostics/suggest.js";
import { clip, listOf, quoted } from "../../diagnostics/text.js";
import type { Match } from "../../syntax/flags.js";
import { looksLikeFlag, splitFlag } from "../../syntax/tokens.js";
import { type CompiledTable, usesPositionals } from "../../table/compiled.js";
import { flagArgs } from "../../table/flag-format.js";
import { acceptsAnything, type Param } from "../../table/param.js";
import { wrongSource } from "../allowed.js";
import { flagOfOtherCommand } from "./command-errors.js";
import {
  type ArgvState,
  argAt,
  argumentText,
  reportArg,
  type TypedArgument,
} from "./command-line.js";
import { correctionHint, type Guess, guessFlag, MAX_GUESSES } from "./guess.js";
import { endFlags } from "./positionals.js";

function passThroughHint(typed: TypedArgument): Message {
  const example = argumentText(typed, (text) =>
    text.startsWith("-") && text.includes(" ") ? clip(text) : quoteForUser(clip(text)),
  );
  return message`To pass an argument to the program, put it after --, for example: -- ${example}`;
}

function unknownFlagHint(
  { syntax, passthrough, help }: CompiledTable,
  typed: TypedArgument,
): Message {
  if (typed.argument === "-h" && help) return `Use ${help.flag} for help.`;
  if (syntax.isLenient) return passThroughHint(typed);
  const hints = [
    help && `Use ${help.flag} to list the flags.`,
    passthrough && "To pass it through, put it after --.",
  ];
  return hints.filter(Boolean).join(" ");
}

/** Reports a bad cluster of short flags, such as -vz or -vD=x. Returns undefined for anything else. */
function badShortFlags(state: ArgvState, index: number): number | undefined {
  const { table } = state;
  const { syntax, flags } = table;
  const argument = argAt(state, index);
  const letters = syntax.hasShorts ? /^-([a-z\d][\w-]{0,50})/i.exec(argument)?.[1] : undefined;
  if (!letters || (letters.length > 1 && suggest(letters, flags.names()).length > 0))
    return undefined;
  const params = Array.from(letters, (letter) => flags.shorts.get(letter));
  const at = params.findIndex((param) => !param || syntax.shortTakesNext(param));
  const last = params[at];
  if (last && at > 0 && argument[at + 2] === "=") {
    const typed = { argument, value: argument.slice(at + 3) };
    const cause = message`${argumentText(typed)}: a short flag cannot be followed by "="`;
    const hint = `Put a space after ${argument.slice(0, at + 2)} instead.`;
    reportArg(state, index, typed, { ...errorProblem("flag-syntax", cause, hint), meant: last });
    return index + 1;
  }
  if (at < 0 || last) return undefined;
  const letter = letters.charAt(at);
  const typed = { argument, value: argument.slice(at + 2) };
  const hint = unknownFlagHint(table, typed);
  const within = argument.length > 2 ? [" in ", argumentText(typed)] : "";
  reportArg(
    state,
    index,
    typed,
    errorProblem("unknown-flag", message`unknown flag -${letter}${within}`, hint),
  );
  return index + (at === 0 && letters.length > 1 ? guessFlag(state, index).argCount : 1);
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
export const candidatesOf = memoized((params: readonly Param[]): string[] =>
  params.map((param) => param.name).sort(),
);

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
  const mayGuess = state.problems.length < MAX_GUESSES;
  const next = mayGuess
    ? (flagOfOtherCommand(state, index) ?? badShortFlags(state, index))
    : undefined;
  return next ?? misspelled(state, index);
}

export function misspelled(state: ArgvState, index: number, match?: Match<Param>): number {
  const { table } = state;
  const guess = guessFlag(state, index, match);
  const { candidates: params } = guess;
  const meant = params.length === 1 ? params[0] : undefined;
  const why = meant && explainMisspelling(table, meant, guess);
  const hint = hintFor(state, guess) ?? unknownFlagHint(table, guess);
  const problem = why
    ? errorProblem("flag-syntax", message`${argumentText(guess)}: ${why}`, hint)
    : errorProblem(
        "unknown-flag",
        message`unknown flag ${plainName(guess.dashes + guess.name)}`,
        hint,
      );
  reportArg(state, index, guess, { ...problem, meant, candidates: candidatesOf(params) });
  return index + guess.argCount;
}

export function ambiguous(state: ArgvState, index: number, match: Match<Param>): number {
  const guess = guessFlag(state, index, match);
  const { candidates: params } = match;
  const why = params[1]
    ? `is ambiguous: it matches ${params.length} flags`
    : "names a group, not a flag";
  const problem = errorProblem(
    "ambiguous-flag",
    `${clip(guess.dashes + guess.name)} ${why}`,
    choiceHint(params),
  );
  reportArg(state, index, guess, { ...problem, candidates: candidatesOf(params) });
  return index + guess.argCount;
}

export function missingValue(state: ArgvState, index: number, param: Param): number {
  const { table, argv } = state;
  const guess = guessFlag(state, index, { candidates: [param], negated: false });
  const next = argv[index + 1];
  const isSeparate = guess.argCount === 2 && next !== "";
  const cause = isSeparate ? 'the value must be attached with "="' : "missing value";
  const mayBeValue = next && next !== "--" && looksLikeFlag(next) && acceptsAnything(param);
  const attached = flagArgs(table.syntax, param, "-VALUE").join(" ");
  const hint = mayBeValue
    ? `Give it a value. Attach one that starts with "-" to the flag, as in ${attached}`
    : correctionHint(table, param, isSeparate ? guess : { ...guess, value: undefined });
  reportArg(state, index, guess, { ...errorProblem("missing-value", cause, hint), param });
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
  const cause = message`${quotedValue(value)} is not used as its value, because a value must be attached with "="`;
  const problem = param.isLenient ? warningProblem : errorProblem;
  reportArg(state, index, guess, {
    ...problem("detached-value", cause, correctionHint(table, param, guess)),
    param,
  });
  if (!usesPositionals(table)) state.reportedIndex = index + 1;
}

export function swallowedCommand(state: ArgvState, index: number, param: Param): void {
  const argument = argAt(state, index);
  const cause = `${argument} may be a command, or one more value`;
  const hint = `Put the command before ${param.flag}.`;
  reportArg(state, index, { argument }, { ...errorProblem("taken-value", cause, hint), param });
}

/** Warns that a flag took the next argument as its value, which may not be intended. */
export function takenValue(state: ArgvState, index: number, param: Param, why: string): void {
  const value = argAt(state, index + 1);
  const problem = warningProblem(
    "taken-value",
    message`${quotedValue(value)} ${why}`,
    undefined,
    value,
  );
  reportArg(
    state,
    index,
    { argument: `${argAt(state, index)} ${value}`, value },
    { ...problem, param },
  );
}

/** Warns about an argument such as `--=x`, which Boost.Test treats as the end of the flags. */
export function namelessFlag(state: ArgvState, index: number): number {
  const argument = argAt(state, index);
  const typed = { argument, value: argument.slice(3) };
  const cause = message`${argumentText(typed, quoted)} has no name after the dashes, so it is treated as "--"`;
  const hint = "Pass -- as a separate argument, or put a flag's name directly after it.";
  reportArg(state, index, typed, warningProblem("flag-syntax", cause, hint));
  return endFlags(state, index);
}

function hintFor({ table }: ArgvState, guess: Guess): Message | undefined {
  const [param, other] = guess.candidates;
  return other ? choiceHint(guess.candidates) : param && correctionHint(table, param, guess);
}

/** Reports an argument that starts with a typographic dash. */
export function falseDash(state: ArgvState, index: number): number {
  const guess = guessFlag(state, index);
  const cause = message`${argumentText(guess, quoted)} is not a flag: ${describeUnicodeDash(guess.argument)!}`;
  const hint =
    hintFor(state, guess) ?? "Retype the dash. If it is meant as it is, put the argument after --.";
  const report =
    state.table.syntax.isLenient && !usesPositionals(state.table) ? warningProblem : errorProblem;
  reportArg(state, index, guess, {
    ...report("false-dash", cause, hint),
    meant: guess.candidates[1] ? undefined : guess.candidates[0],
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
  const typed = { argument: arg, value: arg };
  const hint = (isFlag && hintFor(state, guess)) || passThroughHint(typed);
  const cause = message`${quotedValue(arg)} is not treated as a flag`;
  reportArg(state, index, typed, {
    ...warningProblem("stray-word", cause, hint),
    meant: isFlag ? param : undefined,
  });
}

/** Reports a flag for a parameter whose `sources` exclude the command line. */
export function notAFlag(state: ArgvState, index: number, param: Param): number {
  const guess = guessFlag(state, index, { candidates: [param], negated: false });
  const problem = wrongSource(param, "argv");
  const cause = message`${clip(guess.dashes + guess.name)}: ${problem.cause}`;
  reportArg(state, index, guess, { ...problem, cause, meant: param });
  return index + guess.argCount;
}
