// --log_level=all, --no_color_output, -l all, -t@slow

import { warning } from "../../diagnostics/diagnostic.js";
import { quoted } from "../../diagnostics/text.js";
import type { Row } from "../../table/row.js";
import { looksLikeFlag, startsLikeSeparator } from "../../table/spelling.js";
import {
  ambiguous,
  checkDetachedValue,
  missingValue,
  misspelled,
  stray,
  takenValue,
  unknown,
} from "./mistakes.js";
import { endFlags, matchLong, type Reading, record, recordNegation, report } from "./reading.js";

// Boost.Test cuts a word into a run of "-" and "/", a name, a run of "=", ":" and " ", and a value.
const PREFIX_AND_NAME = /^([-/]*)([\w+?]?)/;
const JOINS_NO_VALUE = /[\w+?=: ]/;

export function readBoostWord(reading: Reading, index: number): number {
  const word = reading.argv[index]!;
  const third = word[2] ?? "";
  if (third >= "a" && third <= "z" && word.startsWith("--")) return readLong(reading, index);
  const [, prefix, name] = PREFIX_AND_NAME.exec(word)!;
  if (prefix === "--") return name ? readLong(reading, index) : readEnd(reading, index);
  if (prefix && !name) return unknown(reading, index);
  return prefix === "-" ? readShort(reading, index) : stray(reading, index);
}

/** Two dashes without a name end the flags, whatever follows them. */
function readEnd(reading: Reading, index: number): number {
  const word = reading.argv[index]!;
  if (word !== "--") {
    if (reading.keep) return unknown(reading, index);
    const argument = reading.table.hasSecrets ? word.slice(0, 3) : word;
    const message = `${quoted(argument)} has no name after its dashes, so it is read as "--"`;
    const hint = "Write -- as an argument of its own, or put a flag's name right after it.";
    report(reading, index, argument, warning("flag-syntax", message, hint));
  }
  return endFlags(reading, index);
}

function readLong(reading: Reading, index: number): number {
  const { argv, table } = reading;
  const word = argv[index]!;
  const equals = word.indexOf("=");
  const match = matchLong(table, word.slice(2, equals < 0 ? word.length : equals));
  const row = match.rows[0];
  if (!row) return unknown(reading, index);
  if (match.rows.length > 1) return ambiguous(reading, index, match);
  if (match.negated) {
    const isRight = row.negatable && equals < 0;
    return isRight ? recordNegation(reading, row, index) : misspelled(reading, index, match);
  }
  if (row.request === "version") {
    return equals < 0 ? takeOptional(reading, index, row) : misspelled(reading, index, match);
  }
  if (equals < 0) {
    if (!row.optional) return missingValue(reading, index, row);
    checkDetachedValue(reading, index, row);
    return record(reading, row, undefined, index);
  }
  const value = word.slice(equals + 1);
  if (value[0] === " ") return misspelled(reading, index, match);
  if (value) return record(reading, row, value, index);
  const next = argv[index + 1];
  if (!next || looksLikeFlag(next)) return missingValue(reading, index, row);
  if (!startsLikeSeparator(next))
    takenValue(reading, index, row, 'is its value, since nothing follows "="');
  return record(reading, row, next, index, 2);
}

function readShort(reading: Reading, index: number): number {
  const { argv, table } = reading;
  const word = argv[index]!;
  const row = table.shorts.get(word[1]!);
  if (!row || JOINS_NO_VALUE.test(word[2] ?? "")) return unknown(reading, index);
  if (word.length > 2) return record(reading, row, word.slice(2), index);
  if (row.optional) return takeOptional(reading, index, row);
  const next = argv[index + 1];
  if (!next) return missingValue(reading, index, row);
  if (looksLikeFlag(next) && (row.kind === "string" || row.kind === "filters")) {
    takenValue(reading, index, row, "is its value, though it looks like a flag");
  }
  return record(reading, row, next, index, 2);
}

function takeOptional(reading: Reading, index: number, row: Row): number {
  const next = reading.argv[index + 1];
  const isBare = next === undefined || next[0] === "-";
  return isBare ? record(reading, row, undefined, index) : record(reading, row, next, index, 2);
}
