// Reads a command line. The syntax says what each argument is, and this acts on it.

import { takesWords } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { accepts, type Row, takesAnything } from "../../table/param.js";
import { noCommand } from "./command-errors.js";
import {
  type CommandLine,
  passOn,
  type Reading,
  record,
  recordNegation,
  startReading,
  wordAt,
} from "./command-line.js";
import { routeOf } from "./find-command.js";
import {
  ambiguous,
  detachedValue,
  missingValue,
  misspelled,
  namelessFlag,
  stray,
  takenValue,
  unknownFlag,
} from "./flag-errors.js";
import { endFlags, isVariadicValue, openPositional, placeWord } from "./positionals.js";
import { type KeyedToken, keyRow, tokenOf } from "./token.js";

function looksLikeValue({ table, keep }: Reading, row: Row, next: string | undefined): boolean {
  if (keep || !next?.trim() || next[0] === "-" || row.request) return false;
  return !(table.syntax.expectsWords && takesAnything(row)) && accepts(row, next);
}

/** A word that starts with a quote, a blank, a dash or a mark outside ASCII may be a damaged flag. */
function isPlainWord({ table }: Reading, word: string): boolean {
  if (!table.syntax.expectsWords && !takesWords(table)) return false;
  if (word[0] === "-") return !Number.isNaN(Number(word.slice(1)));
  return !/^[ "'\u2010-\uffff]/.test(word);
}

/** As in `-R=dot`, which is the table's own flag in a wrong form, and nobody else's. */
function isOwnShort({ table }: Reading, word: string): boolean {
  const letters = table.syntax.hasShorts ? /^-(\w+)=/.exec(word)?.[1] : undefined;
  return letters !== undefined && [...letters].every((letter) => table.flags.shorts.has(letter));
}

function readWord(reading: Reading, index: number): number {
  if (!reading.keep && !isPlainWord(reading, wordAt(reading, index))) stray(reading, index);
  return placeWord(reading, index);
}

function readFlag(reading: Reading, index: number, token: KeyedToken & { kind: "flag" }): number {
  const { flag: row, text, words, before, doubt, keys } = token;
  if (doubt) takenValue(reading, index, row, doubt);
  if (before) for (const each of before) record(reading, each, undefined, index);
  let next = record(reading, row, text, index, words, keys);
  if (!row.spec.variadic || text === undefined) return next;
  while (isVariadicValue(reading.argv[next])) next = record(reading, row, reading.argv[next], next);
  return next;
}

/** Reads the argument at `index`, and returns the index of the next unread one. */
export function readArgument(reading: Reading, index: number): number {
  const { table, argv, keep } = reading;
  const word = wordAt(reading, index);
  const next = argv[index + 1];
  const token = tokenOf(table, word, next, keep);
  switch (token.kind) {
    case "flag":
      return readFlag(reading, index, token);
    case "bare":
      if (looksLikeValue(reading, token.flag, next)) detachedValue(reading, index, token.flag);
      return record(reading, token.flag, undefined, index, 1, token.keys);
    case "negation":
      return recordNegation(reading, token.flag, index);
    case "missing-value":
      return missingValue(reading, index, token.keys ? keyRow(token.flag, token.keys) : token.flag);
    case "ambiguous":
      return ambiguous(reading, index, token.match);
    case "misspelled":
      return misspelled(reading, index, token.match);
    case "unknown":
      // Boost.Test would take a path such as /.cache for a flag.
      if (word[0] !== "-" && openPositional(reading)) return placeWord(reading, index);
      return keep && !isOwnShort(reading, word)
        ? passOn(reading, index)
        : unknownFlag(reading, index);
    case "word":
      return readWord(reading, index);
    case "end":
      if (word === "--") return endFlags(reading, index);
      return keep ? passOn(reading, index) : namelessFlag(reading, index);
  }
}

/** Reads up to the last word that names a command, and returns the index after it. */
function readCommands(reading: Reading): number {
  const { named, table, steps, miss } = routeOf(reading.table, reading.argv);
  let index = 0;
  for (const step of steps) {
    reading.table = step.before;
    while (index < step.index) index = readArgument(reading, index);
    index = step.index + 1;
  }
  reading.table = table;
  reading.named = named;
  if (miss) noCommand(reading, miss.index, miss.level);
  return index;
}

export function readArgv(
  table: CompiledTable,
  argv: readonly string[],
  keep: boolean,
): CommandLine {
  const reading = startReading(table, argv, keep);
  let index = table.commands.size > 0 ? readCommands(reading) : 0;
  while (index < argv.length) index = readArgument(reading, index);
  return reading;
}
