// Reads a command line. The syntax says what each argument is, and this acts on it.

import type { CompiledTable } from "../../table/compile.js";
import { accepts, type Row, takesAnything } from "../../table/row.js";
import {
  ambiguous,
  detachedValue,
  missingValue,
  misspelled,
  namelessFlag,
  stray,
  takenValue,
} from "./mistakes.js";
import {
  type CommandLine,
  endFlags,
  passOn,
  type Reading,
  record,
  recordNegation,
  startReading,
  wordAt,
} from "./reading.js";

function looksLikeValue({ table, keep }: Reading, row: Row, next: string | undefined): boolean {
  if (keep || !next?.trim() || next[0] === "-" || row.request) return false;
  return !(table.syntax.expectsWords && takesAnything(row)) && accepts(row, next);
}

/** A word that starts with a quote, a blank or a mark outside ASCII may be a damaged flag. */
function isPlainWord({ table }: Reading, word: string): boolean {
  return table.syntax.expectsWords && !/^[ "'\u2010-\uffff]/.test(word);
}

/** Reads the argument at `index`, and returns the index of the next unread one. */
export function readArgument(reading: Reading, index: number): number {
  const { table, argv, keep } = reading;
  const word = wordAt(reading, index);
  const next = argv[index + 1];
  const token = table.syntax.read(table.flags, word, next, keep);
  switch (token.kind) {
    case "flag":
      if (token.doubt) takenValue(reading, index, token.flag, token.doubt);
      if (token.before) for (const row of token.before) record(reading, row, undefined, index);
      return record(reading, token.flag, token.text, index, token.words);
    case "bare":
      if (looksLikeValue(reading, token.flag, next)) detachedValue(reading, index, token.flag);
      return record(reading, token.flag, undefined, index);
    case "negation":
      return recordNegation(reading, token.flag, index);
    case "missing-value":
      return missingValue(reading, index, token.flag);
    case "ambiguous":
      return ambiguous(reading, index, token.match);
    case "misspelled":
      return misspelled(reading, index, token.match);
    case "unknown":
      return keep ? passOn(reading, index) : misspelled(reading, index);
    case "word":
      return keep || isPlainWord(reading, word) ? passOn(reading, index) : stray(reading, index);
    case "end":
      if (word === "--") return endFlags(reading, index);
      return keep ? passOn(reading, index) : namelessFlag(reading, index);
  }
}

export function readArgv(
  table: CompiledTable,
  argv: readonly string[],
  keep: boolean,
): CommandLine {
  const reading = startReading(table, argv, keep);
  for (let index = 0; index < argv.length; ) index = readArgument(reading, index);
  return reading;
}
