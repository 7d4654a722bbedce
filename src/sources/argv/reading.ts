// The state of reading one command line, and the steps that all syntaxes share.

import { type Diagnostic, MASK, NOTHING, type Origin } from "../../diagnostics/diagnostic.js";
import { shellWord } from "../../diagnostics/shell.js";
import { shown } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compile.js";
import type { Row } from "../../table/row.js";
import { negationPrefix } from "../../table/spelling.js";
import { conceal, type Findings, type Setting } from "../setting.js";

export interface Reading extends Findings {
  readonly table: CompiledTable;
  readonly argv: readonly string[];
  /** Passes on what is not the table's, without a message. */
  readonly keep: boolean;
  readonly rest: string[];
  /** The help, usage and version flags. */
  readonly requests: Setting[];
  /** The index of a stray word that an earlier message covers. */
  explained: number;
}

/** Reads the argument at an index, and returns the index of the next unread one. */
export type Step = (reading: Reading, index: number) => number;

export function startReading(
  table: CompiledTable,
  argv: readonly string[],
  keep: boolean,
): Reading {
  return {
    table,
    argv,
    keep,
    settings: [],
    diagnostics: [],
    rest: [],
    requests: [],
    explained: -1,
  };
}

/** Records the flag at `index`, whose value is the following argument if `words` is 2. */
export function record(
  reading: Reading,
  row: Row,
  text: string | undefined,
  index: number,
  words: 1 | 2 = 1,
): number {
  const word = reading.argv[index]!;
  const argument = words === 1 ? word : `${word} ${text}`;
  const origin: Origin =
    text === undefined
      ? { source: "argv", index, argument, overrode: NOTHING }
      : { source: "argv", index, argument, text, overrode: NOTHING };
  if (row.secret && text) {
    origin.argument = argument.slice(0, -text.length) + MASK;
    conceal(origin);
  }
  (row.request ? reading.requests : reading.settings).push({ row, text, origin });
  return index + words;
}

export function recordNegation(reading: Reading, row: Row, index: number): number {
  const origin: Origin = {
    source: "argv",
    index,
    argument: reading.argv[index]!,
    overrode: NOTHING,
  };
  reading.settings.push({ row, text: "no", origin });
  return index + 1;
}

export function passOn(reading: Reading, index: number): number {
  reading.rest.push(reading.argv[index]!);
  return index + 1;
}

/** Passes on all that follows the `--` at `index`. */
export function endFlags(reading: Reading, index: number): number {
  const { argv, rest, keep } = reading;
  for (let each = keep ? index : index + 1; each < argv.length; each++) rest.push(argv[each]!);
  return argv.length;
}

export interface Match {
  rows: readonly Row[];
  negated: boolean;
}

/** The rows that a long name can mean. Exact names come first, negations among them. */
export function matchLong({ flags, syntax }: CompiledTable, name: string): Match {
  const rows = flags.matching(name);
  if (syntax === "single-dash" || !name.startsWith(negationPrefix(syntax)) || flags.exact(name)) {
    return { rows, negated: false };
  }
  const base = name.slice(3);
  const all = flags.matching(base);
  const negatable = all.filter((row) => row.negatable);
  if (rows.length > 0 && !flags.exact(base)?.negatable) {
    return { rows: [...rows, ...negatable], negated: false };
  }
  // Boost.Test looks among all names, so a row that cannot be negated still makes an ambiguity.
  return { rows: syntax === "gnu" && negatable.length > 0 ? negatable : all, negated: true };
}

/** The command line around an origin. Where there are secrets, any neighbour might be one. */
export function excerptOf(reading: Reading, origin: Origin): NonNullable<Diagnostic["excerpt"]> {
  const { argv, table } = reading;
  const { index = 0, argument = "" } = origin;
  const end = index + (argument.length > (argv[index] ?? "").length ? 2 : 1);
  if (table.hasSecrets) return { before: "", marked: shown(argument), after: "" };
  const line = (from: number, to: number, length: number): string[] =>
    argv.slice(from, to).map((word) => {
      const text = shown(word, length);
      return text === "" || text.includes(" ") ? shellWord(text) : text;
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
