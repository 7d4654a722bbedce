// --out-dir=x, --out-dir x, --no-color, -r 3, -r3, -vq

import type { Row } from "../../table/row.js";
import { flagName, looksLikeFlag } from "../../table/spelling.js";
import {
  ambiguous,
  checkDetachedValue,
  missingValue,
  misspelled,
  stray,
  unknown,
} from "./mistakes.js";
import { endFlags, matchLong, type Reading, record, recordNegation } from "./reading.js";

export function readGnuWord(reading: Reading, index: number): number {
  const word = reading.argv[index]!;
  if (word[0] !== "-" || word.length === 1) return stray(reading, index);
  if (word[1] === "-")
    return word.length === 2 ? endFlags(reading, index) : readLong(reading, index);
  const isNumber = !looksLikeFlag(word) && !reading.table.shorts.has(word[1]!);
  return isNumber ? stray(reading, index) : readShorts(reading, index);
}

/** Takes the next word as the value, unless that is a flag. */
export function takeNext(reading: Reading, index: number, row: Row): number {
  const next = reading.argv[index + 1];
  if (next !== undefined && !looksLikeFlag(next)) return record(reading, row, next, index, 2);
  return row.optional ? record(reading, row, undefined, index) : missingValue(reading, index, row);
}

function readLong(reading: Reading, index: number): number {
  const word = reading.argv[index]!;
  const equals = word.indexOf("=");
  const name = flagName("gnu", word.slice(2, equals < 0 ? word.length : equals));
  const match = matchLong(reading.table, name);
  const row = match.rows[0];
  if (!row) return unknown(reading, index);
  if (match.rows.length > 1) return ambiguous(reading, index, match);
  if (match.negated) {
    if (!row.negatable) return unknown(reading, index);
    return equals < 0 ? recordNegation(reading, row, index) : misspelled(reading, index, match);
  }
  if (equals >= 0) return record(reading, row, word.slice(equals + 1), index);
  if (!row.optional) return takeNext(reading, index, row);
  checkDetachedValue(reading, index, row);
  return record(reading, row, undefined, index);
}

function readShorts(reading: Reading, index: number): number {
  const { argv, table } = reading;
  const word = argv[index]!;
  const name = word.slice(1).split("=", 1)[0]!;
  // A long name with one dash would otherwise pass for a short flag and its value.
  if (name.length > 2 && table.flags.exact(flagName("gnu", name))) return unknown(reading, index);
  // All letters are looked at first, so that a word is read whole or not at all.
  const rows: Row[] = [];
  let last: Row | undefined;
  do {
    last = table.shorts.get(word[rows.length + 1]!);
    if (!last) return unknown(reading, index);
    rows.push(last);
  } while ((last.kind === "boolean" || last.request) && rows.length + 1 < word.length);
  const value = word.slice(rows.length + 1);
  if (value[0] === "=" || value[0] === " ") return unknown(reading, index);
  for (const row of rows.slice(0, -1)) record(reading, row, undefined, index);
  if (value) return record(reading, last, value, index);
  if (last.kind !== "boolean" && !last.request) return takeNext(reading, index, last);
  return record(reading, last, undefined, index);
}
