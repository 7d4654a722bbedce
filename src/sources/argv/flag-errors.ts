// The messages for arguments that a syntax cannot read. Each returns the next unread index.

import { type Diagnostic, error, MASK, warning } from "../../diagnostics/diagnostic.js";
import { pasteLine, pasteWord } from "../../diagnostics/shell.js";
import { fold, meant } from "../../diagnostics/suggest.js";
import { listed, quoted, shown } from "../../diagnostics/text.js";
import type { Match } from "../../syntax/flags.js";
import { looksLikeFlag, splitFlag } from "../../syntax/tokens.js";
import { takesWords } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { flagWords, longFlag } from "../../table/flag-format.js";
import { type Row, takesAnything } from "../../table/param.js";
import { writeHint } from "../setting.js";
import { foreignFlag } from "./command-errors.js";
import { type Reading, report, wordAt } from "./command-line.js";
import { correction, type Guess, guessAt, MOST_GUESSES } from "./guess.js";
import { endFlags } from "./positionals.js";

/** What to do about a flag that resembles none of the table's. */
export function unknownFlagHint(
  { syntax, passthrough, requests }: CompiledTable,
  typed: string,
): string | undefined {
  if (!syntax.expectsWords) return `The program's own arguments go after --, as in: -- ${typed}`;
  const help = requests.find(({ request }) => request === "help");
  const hints = [
    help && `${help.flag} lists the flags.`,
    passthrough && "To pass it on, put it after --.",
  ];
  return hints.filter(Boolean).join(" ") || undefined;
}

function unknownLetter(table: CompiledTable, letter: string, word: string): Diagnostic {
  const other = letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
  const row = table.flags.shorts.get(other);
  const within = word.length > 2 && !table.hasSecrets ? `, in ${shown(word)}` : "";
  const hint =
    row && !row.hidden
      ? `Flags are case-sensitive: -${other} is ${row.flag}.`
      : unknownFlagHint(table, pasteWord(shown(word)));
  return error("unknown-flag", `-${shown(letter)}: unknown flag${within}`, hint);
}

/** Reports such a word, and returns the next unread index. Nothing if the word is of another kind. */
export function wrongShorts(reading: Reading, index: number): number | undefined {
  const { table } = reading;
  const { syntax, flags } = table;
  const word = wordAt(reading, index);
  const [, letters, value] = /^-([a-z\d]+)(?:=(.*))?$/is.exec(word) ?? [];
  if (!letters || !syntax.hasShorts) return undefined;
  const rows = Array.from(letters.slice(0, 50), (letter) => flags.shorts.get(letter));
  if (letters.length === 1) {
    if (rows[0]) return undefined;
    report(reading, index, `-${letters}`, unknownLetter(table, letters, `-${letters}`));
    return index + 1;
  }
  const isSwitch = (row: Row | undefined): boolean =>
    row !== undefined && !syntax.shortTakesNext(row) && !row.request;
  if (!isSwitch(rows[0]) || meant(letters, flags.names()).length > 0) return undefined;
  const at = rows.findIndex((row) => !isSwitch(row));
  if (at >= 0 && !rows[at]) {
    report(
      reading,
      index,
      table.hasSecrets ? word.slice(0, at + 2) : word,
      unknownLetter(table, letters.charAt(at), word),
    );
    return index + 1;
  }
  const last = rows.at(-1);
  if (!last || value === undefined) return undefined;
  const text = last.secret ? MASK : value;
  const argument = `-${letters}=${text}`;
  const fix = pasteLine([`-${letters.slice(0, -1)}`, ...flagWords(syntax, last, text)]);
  const message = `${shown(argument)}: the short flag -${letters.at(-1)} takes no "="`;
  report(reading, index, argument, {
    ...error("flag-syntax", message, writeHint(fix)),
    parameter: last.name,
    candidates: [last.name],
  });
  return index + 1;
}

const FALSE_DASHES: Record<string, string> = {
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

function falseDashIn(text: string): string | undefined {
  const dash = [...text.slice(0, 100)].find((each) => FALSE_DASHES[each]);
  const point = dash?.charCodeAt(0).toString(16).toUpperCase();
  return dash && `"${dash}" is ${FALSE_DASHES[dash]} (U+${point}), not the hyphen "-"`;
}

const namesByRows = new WeakMap<readonly Row[], string[]>();

/** The names of the rows. Thousands of repeats of one ambiguous flag share one list, to save memory. */
export function candidatesOf(rows: readonly Row[]): string[] {
  const names = namesByRows.get(rows) ?? rows.map((row) => row.name).sort();
  namesByRows.set(rows, names);
  return names;
}

export function choiceHint(rows: readonly Row[]): string {
  const flags = rows.slice(0, 12).map((row) => row.flag);
  return `Choose ${listed(rows.length > 12 ? [...flags.slice(0, 11), "another"] : flags)}`;
}

/** Why an argument that clearly means a row does not reach it. */
function whyWrong({ syntax, flags }: CompiledTable, row: Row, guess: Guess): string | undefined {
  const { dashes, name, separator } = guess;
  const falseDash = falseDashIn(dashes + name);
  if (falseDash) return falseDash;
  if (guess.negated) {
    if (!row.negatable) return `${row.flag} has no negated form`;
    return separator ? "a negated flag takes no value" : undefined;
  }
  if (guess.joined) return "a short flag and its value are two arguments";
  if (name === row.spec.short && syntax.hasShorts) {
    if (dashes !== "-") return "a short flag has one dash";
    return "a short flag takes its value as the next argument";
  }
  if (dashes !== syntax.dashes) {
    return syntax.dashes === "-" ? "a flag has one dash" : "a long flag has two dashes";
  }
  if (flags.matching(syntax.key(name)).includes(row)) {
    if (row.request && row.request !== "help") return "it takes no value";
    if (syntax.valueMark === " ") return "a flag and its value are two arguments";
    return 'only "=" goes between a flag and its value';
  }
  const isCutShort = !row.names.some((each) => fold(each) === fold(name));
  if (!flags.takesPrefixes && isCutShort) return undefined;
  if (row.name.toLowerCase().startsWith(name.toLowerCase())) return "flags are case-sensitive";
  return fold(row.name).startsWith(fold(name)) ? `it is spelled ${row.flag}` : undefined;
}

/** An argument that looks like a flag, and is none of the table's. */
export function unknownFlag(reading: Reading, index: number): number {
  const mayGuess = reading.diagnostics.length < MOST_GUESSES;
  const next = mayGuess ? (foreignFlag(reading, index) ?? wrongShorts(reading, index)) : undefined;
  return next ?? misspelled(reading, index);
}

/** An argument that is no flag of the table as it stands. */
export function misspelled(reading: Reading, index: number, match?: Match<Row>): number {
  const { table } = reading;
  const guess = guessAt(reading, index, match);
  const { rows, argument } = guess;
  const flag = shown(guess.dashes + guess.name);
  const [row] = rows;
  let diagnostic = error("unknown-flag", `${flag}: unknown flag`);
  if (!row) {
    const own = guess.words === 2 ? shown(argument) : pasteWord(shown(argument));
    const word = table.positionals.find(({ name }) => fold(name) === fold(guess.name));
    const hint = word
      ? `${word.flag} is a word without a flag. Give its value alone.`
      : unknownFlagHint(table, own);
    if (hint) diagnostic.hint = hint;
  } else if (rows.length > 1) {
    diagnostic = { ...diagnostic, hint: choiceHint(rows), candidates: candidatesOf(rows) };
  } else {
    const why = whyWrong(table, row, guess);
    const message = why ? `${shown(argument)}: ${why}` : diagnostic.message;
    diagnostic = error(
      why ? "flag-syntax" : "unknown-flag",
      message,
      correction(table, row, guess),
    );
    diagnostic = { ...diagnostic, candidates: [row.name], parameter: row.name };
  }
  report(reading, index, argument, diagnostic);
  return index + guess.words;
}

export function ambiguous(reading: Reading, index: number, match: Match<Row>): number {
  const guess = guessAt(reading, index, match);
  const { rows } = match;
  const message = `${shown(guess.dashes + guess.name)}: ambiguous, since ${rows.length} flags start so`;
  const diagnostic = error("ambiguous-flag", message, choiceHint(rows));
  report(reading, index, guess.argument, { ...diagnostic, candidates: candidatesOf(rows) });
  return index + guess.words;
}

/** A flag that needs a value and has none, or has it in the wrong place. */
export function missingValue(reading: Reading, index: number, row: Row): number {
  const { table, argv } = reading;
  const guess = guessAt(reading, index, { rows: [row], negated: false });
  const next = argv[index + 1];
  const isApart = guess.words === 2 && next !== "";
  const cause = isApart ? 'its value must be joined to it by "="' : "the value is missing";
  let hint = correction(table, row, { ...guess, value: isApart ? guess.value : undefined });
  if (next && next !== "--" && looksLikeFlag(next) && takesAnything(row) && !row.secret) {
    const attached = flagWords(table.syntax, row, shown(splitFlag(next, 0).name)).join(" ");
    hint += `; a value that starts with "-" is joined on, as in ${attached}`;
  }
  // A word that is no flag as it stands is probably the secret, and must get no message of its own.
  const token =
    next && looksLikeFlag(next)
      ? table.syntax.read(table.flags, next, argv[index + 2], false)
      : undefined;
  const isSecretNext =
    row.secret &&
    token !== undefined &&
    token.kind !== "end" &&
    !(next?.startsWith("--") && "flag" in token);
  if (isSecretNext) hint += '; a value that starts with "-" is joined on by "="';
  const diagnostic = error("missing-value", `${row.flag}: ${cause}`, hint);
  report(reading, index, guess.argument, { ...diagnostic, parameter: row.name });
  return index + (isSecretNext ? 2 : guess.words);
}

/** Warns that a bare flag does not take the next word, which looks like its value. */
export function detachedValue(reading: Reading, index: number, row: Row): void {
  const { table } = reading;
  const next = wordAt(reading, index + 1);
  const guess = guessAt(reading, index, { rows: [row], negated: false });
  const value = row.secret ? "the next word" : quoted(next);
  const message = `${row.flag}: ${value} is not read as its value, which needs "="`;
  const diagnostic = warning("detached-value", message, correction(table, row, guess));
  report(reading, index, guess.argument, { ...diagnostic, parameter: row.name });
  if (!takesWords(table)) reading.explained = index + 1;
}

/** Warns that a flag took the next word in a way that is seldom meant. */
export function takenValue(reading: Reading, index: number, row: Row, cause: string): void {
  if (row.secret) return;
  const { table, argv } = reading;
  const next = wordAt(reading, index + 1);
  const hint = writeHint(flagWords(table.syntax, row, next).map(pasteWord).join(" "));
  const diagnostic = warning("taken-value", `${row.flag}: ${quoted(next)} ${cause}`, hint);
  report(reading, index, `${argv[index]} ${next}`, { ...diagnostic, parameter: row.name });
}

/** A word such as `--=x`, which Boost.Test reads as the end of the flags. */
export function namelessFlag(reading: Reading, index: number): number {
  const word = wordAt(reading, index);
  const argument = reading.table.hasSecrets ? word.slice(0, 3) : word;
  const message = `${quoted(argument)} has no name after its dashes, so it is read as "--"`;
  const hint = "Write -- as an argument of its own, or put a flag's name right after it.";
  report(reading, index, argument, warning("flag-syntax", message, hint));
  return endFlags(reading, index);
}

/** Warns of a word before `--` that is no flag, if it may have been meant as one. */
export function stray(reading: Reading, index: number): void {
  const { table } = reading;
  const word = wordAt(reading, index);
  const falseDash = word.length > 1 && word >= "\u2010" ? falseDashIn(word.charAt(0)) : undefined;
  const quotedFlag = /^(["'“‘]| +)-/.test(word);
  const isNumberLike = /^-\.?\d/.test(word) && Number.isNaN(Number(word.slice(1)));
  if (
    !falseDash &&
    !quotedFlag &&
    !isNumberLike &&
    (table.syntax.expectsWords || takesWords(table))
  )
    return;
  // A run of words is one mistake: the missing "--".
  const isExplained = reading.explained === index && !falseDash;
  if (!takesWords(table)) reading.explained = index + 1;
  if (isExplained) return;

  const guess = guessAt(reading, index);
  const [row] = guess.rows;
  const isFlag =
    falseDash || quotedFlag || (guess.separator && fold(guess.name) === fold(row?.name ?? ""));
  const argument = isFlag || table.hasSecrets ? guess.argument : word;
  const advice = table.syntax.expectsWords
    ? "If it is meant as a word, put it"
    : "The program's own arguments go";
  let hint: string | undefined = `${advice} after --, as in: -- ${pasteWord(shown(argument))}`;
  if (isFlag && row) hint = guess.rows[1] ? choiceHint(guess.rows) : correction(table, row, guess);
  else if (falseDash)
    hint = `Type the dash again, as in ${longFlag(table.syntax, shown(guess.name))}`;
  const cause = falseDash ?? (quotedFlag && "a quote or a blank stands before its dash");
  const message = `${quoted(argument)} is not read as a flag${cause ? `: ${cause}` : ""}`;
  report(reading, index, argument, warning(falseDash ? "false-dash" : "stray-word", message, hint));
}
