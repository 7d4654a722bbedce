// Works out what a wrong argument was meant to be, so that one message can mend all of it.

import { MASK } from "../../diagnostics/diagnostic.js";
import { pasteLine } from "../../diagnostics/shell.js";
import { fold, meant, nearest } from "../../diagnostics/suggest.js";
import type { Match } from "../../syntax/flags.js";
import { looksLikeFlag } from "../../syntax/tokens.js";
import type { CompiledTable } from "../../table/compiled.js";
import { exampleText, flagWords, negatedFlag } from "../../table/flag-format.js";
import { mendText, type Row, takesAnything, unquoted } from "../../table/param.js";
import { writeHint } from "../setting.js";
import { type Reading, wordAt } from "./command-line.js";

/** Each guess looks at every row, so a flood of mistakes gets only this many. */
export const MOST_GUESSES = 50;

const PARTS = /^([-/\u2010-\u2015\u2212\ufe63\uff0d]*)([^=: ]*)(=(?! )|[=: ] *)?/;

export interface Guess {
  /** The parts of the argument as typed. */
  dashes: string;
  name: string;
  separator: string | undefined;
  value: string | undefined;
  /** The rows that it could mean. */
  rows: readonly Row[];
  negated: boolean;
  /** It is a short flag with its value joined on. */
  joined: boolean;
  /** How many arguments it spans. */
  words: 1 | 2;
  /** The arguments as a message may show them. */
  argument: string;
}

function meaningOf(table: CompiledTable, name: string): Match<Row> {
  const names = table.flags.names();
  const rows = table.flags.named(meant(name, names));
  const base = /^no[-_]?(.+)/i.exec(name)?.[1];
  if (base === undefined || rows.some((row) => /^no/i.test(row.name))) {
    return { rows, negated: false };
  }
  const negated = table.flags.named(meant(base, names));
  return negated.length > 0 ? { rows: negated, negated: true } : { rows, negated: false };
}

/** Whether the word after a flag was meant as its value. */
function isItsValue(row: Row | undefined, negated: boolean, next: string | undefined): boolean {
  if (next === undefined || looksLikeFlag(next)) return false;
  if (!row) return true;
  return !negated && (!row.optional || mendText(row, next) !== undefined);
}

export function guessAt(reading: Reading, index: number, known?: Match<Row>): Guess {
  const { table, argv } = reading;
  const typed = wordAt(reading, index);
  const word = unquoted(typed.trimStart());
  const [head = "", dashes = "", typedName = "", separator] = PARTS.exec(word) ?? [];
  const mayGuess = reading.diagnostics.length < MOST_GUESSES;
  let name = typedName;
  let value = word.slice(head.length) || undefined;
  let meaning = known ?? (mayGuess ? meaningOf(table, name) : { rows: [], negated: false });

  const lettered =
    known || !table.syntax.hasShorts ? undefined : table.flags.shorts.get(name.charAt(0));
  const short = lettered?.hidden ? undefined : lettered;
  let joined = false;
  if (short && name.length === 1) {
    meaning = { rows: [short], negated: false };
  } else if (short && dashes.length === 1) {
    const tail = word.slice(2);
    const spelled = meaning.rows.some((row) => nearest(name, [row.name])[0]);
    const begun = meaning.rows.some((row) => fold(row.name).startsWith(fold(name)));
    const fits = mendText(short, tail) !== undefined && !(takesAnything(short) && begun);
    joined = fits && !spelled;
    if (joined) {
      name = name.charAt(0);
      value = tail;
      meaning = { rows: [short], negated: false };
    }
  }

  const row = meaning.rows.length === 1 ? meaning.rows[0] : undefined;
  const next = argv[index + 1];
  const words = value === undefined && isItsValue(row, meaning.negated, next) ? 2 : 1;
  if (words === 2) value = next;
  const hidden = meaning.rows.some((each) => each.secret) || (table.hasSecrets && !row);
  const shownValue = hidden ? MASK : value;
  let argument = words === 2 ? `${typed} ${shownValue}` : typed;
  if (words === 1 && value && hidden) argument = word.slice(0, -value.length) + MASK;
  return { dashes, name, separator, value, ...meaning, joined, words, argument };
}

/** How to write what was meant, as a hint. */
export function correction(table: CompiledTable, row: Row, guess: Guess): string | undefined {
  const { syntax } = table;
  const { negated, value } = guess;
  const write = (text: string | undefined): string => pasteLine(flagWords(syntax, row, text));
  if (row.request && (row.request !== "help" || !table.flags.matching(value ?? "")[0])) {
    return writeHint(write(undefined));
  }
  if (negated && row.negatable && row.kind !== "boolean")
    return writeHint(negatedFlag(syntax, row));
  if (negated && row.kind === "boolean") {
    const denied = value !== undefined && row.type.read(value, row.spec, []) === false;
    if (denied) return writeHint(write("yes"));
    return writeHint(row.negatable ? negatedFlag(syntax, row) : write("no"));
  }
  if (value === undefined && row.optional && !negated) return writeHint(write(undefined));
  if (row.secret) return writeHint(flagWords(syntax, row, MASK).join(" "));
  const text = value === undefined || negated ? undefined : mendText(row, value);
  const hint = text === undefined ? undefined : writeHint(write(text));
  return (
    hint ?? `${row.flag} takes ${row.type.describe(row.spec)}, as in ${write(exampleText(row))}`
  );
}
