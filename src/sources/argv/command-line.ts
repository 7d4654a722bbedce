// A command line while it is being read. Only the files of this folder change one.

import { type Diagnostic, MASK, NOTHING, type Origin } from "../../diagnostics/diagnostic.js";
import { pasteWord } from "../../diagnostics/shell.js";
import { shown } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Row } from "../../table/param.js";
import { conceal, type Layer, type Setting } from "../setting.js";

/** The layer of a command line, and what else it says. */
export interface CommandLine extends Layer {
  /** The command that runs, or the table itself. */
  readonly table: CompiledTable;
  /** The command that help is about: the one that was named, not the default. */
  readonly named: CompiledTable;
  readonly argv: readonly string[];
  /** What is not the table's is passed on to `rest` without a message. */
  readonly keep: boolean;
  readonly rest: readonly string[];
  /** The help, usage and version flags. */
  readonly requests: readonly Setting[];
}

export interface Reading extends CommandLine {
  /** Before the word of a command, it is the level above that command. */
  table: CompiledTable;
  named: CompiledTable;
  /** How many words the positional rows have taken. */
  filled: number;
  readonly settings: Setting[];
  readonly diagnostics: Diagnostic[];
  readonly rest: string[];
  readonly requests: Setting[];
  /** The index of a stray word that an earlier message covers. */
  explained: number;
}

export function startReading(
  table: CompiledTable,
  argv: readonly string[],
  keep: boolean,
): Reading {
  return {
    table,
    named: table,
    filled: 0,
    argv,
    keep,
    settings: [],
    diagnostics: [],
    rest: [],
    requests: [],
    explained: -1,
  };
}

export function wordAt({ argv }: CommandLine, index: number): string {
  return argv[index] ?? "";
}

// Each step below reads the argument at `index`, and returns the index of the next unread one.

/** Records a flag, whose value is the following argument if `words` is 2. */
export function record(
  reading: Reading,
  row: Row,
  typed: string | undefined,
  index: number,
  words: 1 | 2 = 1,
  keys?: readonly string[],
): number {
  const word = wordAt(reading, index);
  const argument = words === 1 ? word : `${word} ${typed}`;
  const { unquote } = reading.table.syntax;
  const text = unquote && typed && !row.positional ? unquote(typed) : typed;
  const origin: Origin =
    text === undefined
      ? { source: "argv", index, argument, overrode: NOTHING }
      : { source: "argv", index, argument, text, overrode: NOTHING };
  if (row.secret && typed) {
    origin.argument = argument.slice(0, -typed.length) + MASK;
    conceal(origin);
  }
  (row.request ? reading.requests : reading.settings).push(
    keys ? { row, text, origin, keys } : { row, text, origin },
  );
  return index + words;
}

export function recordNegation(reading: Reading, row: Row, index: number): number {
  const argument = wordAt(reading, index);
  const origin: Origin = { source: "argv", index, argument, overrode: NOTHING };
  reading.settings.push(
    row.kind === "boolean"
      ? { row, text: "no", origin }
      : { row, text: undefined, origin, isNegation: true },
  );
  return index + 1;
}

export function passOn(reading: Reading, index: number): number {
  reading.rest.push(wordAt(reading, index));
  return index + 1;
}

/** Adds a diagnostic about the argument at `index`, shown as `argument`. */
export function report(
  reading: Reading,
  index: number,
  argument: string,
  diagnostic: Diagnostic,
): void {
  const origin: Origin = { source: "argv", index, argument, overrode: NOTHING };
  reading.diagnostics.push({ ...diagnostic, origin, excerpt: excerptOf(reading, origin) });
}

/** An argument with its neighbours. In a table with secrets it stands alone, since any of them may be one. */
export function excerptOf(
  { argv, table }: CommandLine,
  origin: Origin,
): NonNullable<Diagnostic["excerpt"]> {
  const { index = 0, argument = "" } = origin;
  const end = index + (argument.length > (argv[index] ?? "").length ? 2 : 1);
  if (table.hasSecrets) return { before: "", marked: shown(argument), after: "" };
  const line = (from: number, to: number, length: number): string[] =>
    argv.slice(from, to).map((word) => {
      const text = shown(word, length);
      return text === "" || text.includes(" ") ? pasteWord(text) : text;
    });
  const first = Math.max(0, index - 2);
  const before = [...(first > 0 ? ["…"] : []), ...line(first, index, 30), ""];
  const after = ["", ...line(end, end + 1, 30), ...(end + 1 < argv.length ? ["…"] : [])];
  return {
    before: before.join(" "),
    marked: line(index, end, 80).join(" "),
    after: after.join(" "),
  };
}
