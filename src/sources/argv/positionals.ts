// Gives the words that are no flags to the positional rows, or to `rest`.

import { looksLikeFlag } from "../../syntax/tokens.js";
import { takesWords } from "../../table/commands.js";
import type { Row } from "../../table/param.js";
import { surplusWord } from "./command-errors.js";
import { passOn, type Reading, record, wordAt } from "./command-line.js";

/** The positional row that takes the next word. */
export function openPositional({ table, filled }: Reading): Row | undefined {
  const last = table.positionals.at(-1);
  return table.positionals[filled] ?? (last?.list ? last : undefined);
}

export function isVariadicValue(word: string | undefined): word is string {
  return word !== undefined && !looksLikeFlag(word);
}

// Each step below reads the argument at `index`, and returns the index of the next unread one.

function fill(reading: Reading, row: Row, index: number): number {
  reading.filled++;
  return record(reading, row, wordAt(reading, index), index);
}

function passAllOn({ argv, rest }: Reading, index: number): number {
  for (const word of argv.slice(index)) rest.push(word);
  return argv.length;
}

/** A word before `--`. */
export function placeWord(reading: Reading, index: number): number {
  const { table, keep } = reading;
  const row = openPositional(reading);
  if (row) return fill(reading, row, index);
  if (table.passthrough === "from-first-word") return passAllOn(reading, index);
  // Where a command is missing, that is the one mistake.
  const isSurplus = takesWords(table) && table.commands.size === 0 && !keep;
  return isSurplus ? surplusWord(reading, index) : passOn(reading, index);
}

/** A `--`, and all that follows it. */
export function endFlags(reading: Reading, index: number): number {
  const { table, argv, keep, rest } = reading;
  let next = index + 1;
  if (table.passthrough !== "after-dashes") {
    for (
      let row = openPositional(reading);
      row && next < argv.length;
      row = openPositional(reading)
    ) {
      next = fill(reading, row, next);
    }
  }
  if (keep) rest.push(wordAt(reading, index));
  const isSurplus =
    table.positionals.length > 0 && !table.passthrough && !keep && next < argv.length;
  if (isSurplus) surplusWord(reading, next);
  return passAllOn(reading, next);
}
