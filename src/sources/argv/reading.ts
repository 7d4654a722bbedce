// A command line while it is being read. Only the files of this folder change one.

import { type Diagnostic, MASK, NOTHING, type Origin } from "../../diagnostics/diagnostic.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Row } from "../../table/param.js";
import { conceal, type Setting } from "../setting.js";
import type { CommandLine } from "./command-line.js";
import { excerptOf } from "./excerpt.js";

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
