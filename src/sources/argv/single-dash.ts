// -outputLevel ERROR, -valX -17.2

import { looksLikeFlag } from "../../table/spelling.js";
import { takeNext } from "./gnu.js";
import { ambiguous, misspelled, stray, unknown } from "./mistakes.js";
import { endFlags, matchLong, passOn, type Reading, record } from "./reading.js";

export function readSingleDashWord(reading: Reading, index: number): number {
  const { argv, table, keep } = reading;
  const word = argv[index]!;
  if (word === "--") return endFlags(reading, index);
  if (!looksLikeFlag(word)) return stray(reading, index);
  if (word === "-?") return record(reading, table.shorts.get("?")!, undefined, index);
  const equals = word.indexOf("=");
  const name = word.slice(1, equals < 0 ? word.length : equals);
  // On a shared command line, one letter is another table's short flag and not a prefix.
  if (keep && name.length === 1 && !table.flags.exact(name)) return passOn(reading, index);
  const match = matchLong(table, name);
  const row = match.rows[0];
  if (!row) return unknown(reading, index);
  if (match.rows.length > 1) return ambiguous(reading, index, match);
  if (equals >= 0) {
    // A value that looks like a flag cannot be the next word, so it alone may be joined on.
    const value = word.slice(equals + 1);
    return looksLikeFlag(value)
      ? record(reading, row, value, index)
      : misspelled(reading, index, match);
  }
  if (row.request === "version") return record(reading, row, undefined, index);
  return takeNext(reading, index, row);
}
