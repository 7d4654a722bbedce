// The messages for a word of short flags, such as -vD=x, in which one part is wrong.

import { type Diagnostic, error, MASK } from "../../diagnostics/diagnostic.js";
import { pasteLine, pasteWord } from "../../diagnostics/shell.js";
import { meant } from "../../diagnostics/suggest.js";
import { shown } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import { flagWords } from "../../table/flag-format.js";
import type { Row } from "../../table/param.js";
import { writeHint } from "../setting.js";
import { type Reading, report, wordAt } from "./reading.js";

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
