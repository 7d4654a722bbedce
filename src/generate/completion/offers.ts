// What Tab can offer, in a form that each shell's script is written from.

import { oneLine, printable } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compile.js";
import { longNames, type Row } from "../../table/row.js";
import { longFlag, negatedFlag, shortFlag } from "../../table/spelling.js";

export interface Word {
  /** A flag that needs a value joined on ends in "=". */
  text: string;
  help: string;
}

/** A flag in full, or any start of it from `shortest` on. */
export interface Trigger {
  shortest: string;
  isPrefix: boolean;
  /** The value follows "=", or else it is the next word. */
  joined: boolean;
}

/** What can be typed as one flag's value. */
export interface ValueOffer {
  triggers: Trigger[];
  /** For loggers, the formats. */
  values: string[];
  /** Only loggers have any. */
  levels: string[];
  files: boolean;
  separator: string;
}

export interface Offers {
  programs: string[];
  /** The first word, and what may follow each. */
  commands: (Word & { followers?: readonly string[] })[];
  flags: Word[];
  values: ValueOffer[];
}

function namesOf(row: Row): string[] {
  return row.request === "usage" ? [] : longNames(row);
}

function flagWordsOf({ syntax }: CompiledTable, row: Row): Word[] {
  const equals = row.optional || syntax.valueMark === " " ? "" : "=";
  const texts = namesOf(row).map((name) => longFlag(syntax, name) + equals);
  const short = row.request === "usage" ? row.flag : shortFlag(syntax, row);
  const help = oneLine(row.spec.help ?? "");
  const words = (short ? [...texts, short] : texts).map((text) => ({ text, help }));
  return row.negatable
    ? [...words, { text: negatedFlag(syntax, row.name), help: `Turn off ${row.name}` }]
    : words;
}

function triggersOf({ syntax, flags }: CompiledTable, row: Row): Trigger[] {
  const longs = namesOf(row).map((name) => {
    const key = syntax.key(name);
    const isOwn = (start: string): boolean =>
      flags.matching(start).length === 1 && !flags.exact(start);
    let length = key.length;
    while (length > 2 && isOwn(key.slice(0, length - 1))) length--;
    return { shortest: longFlag(syntax, key.slice(0, length)), isPrefix: length < key.length };
  });
  const isApart = syntax.longTakesNext(row);
  const short = shortFlag(syntax, row);
  const shortTakesValue = short && syntax.shortTakesNext(row);
  return [
    ...(syntax.valueMark === " " ? [] : longs.map((long) => ({ ...long, joined: true }))),
    ...(isApart ? longs.map((long) => ({ ...long, joined: false })) : []),
    ...(shortTakesValue ? [{ shortest: short, isPrefix: false, joined: false }] : []),
  ];
}

function valueOfferOf(table: CompiledTable, row: Row): ValueOffer {
  const { file, formats = {}, levels = [] } = row.spec;
  let values = row.spec.values ?? Object.keys(formats);
  if (row.kind === "boolean") values = row.request ? [] : ["yes", "no"];
  if (file === "sink") values = ["stdout", "stderr"];
  if (row.request === "help") values = table.rows.map((each) => each.name);
  const typeable = (words: readonly string[]): string[] =>
    words.filter((word) => word !== "" && printable(word) === word);
  return {
    triggers: triggersOf(table, row),
    values: typeable(values),
    levels: typeable(levels),
    files: Boolean(file) || row.name === table.source.configParameter,
    separator: typeable([row.separator ?? ""])[0] ?? "",
  };
}

export function offersOf(tables: readonly CompiledTable[], programs: string[]): Offers {
  const rows = tables.flatMap((table) =>
    [...table.rows, ...table.requests].map((row) => [table, row] as const),
  );
  const flags = new Map(
    rows.flatMap((each) => flagWordsOf(...each)).map((word) => [word.text, word]),
  );
  const values = rows
    .map((each) => valueOfferOf(...each))
    .filter((offer) => offer.triggers.length > 0);
  return { programs, commands: [], flags: [...flags.values()], values };
}

/** A shell function's name that no other program's script has. */
export function functionName({ programs }: Offers): string {
  const safe = programs
    .at(-1)!
    .replace(/[^A-Za-z\d]/g, (each) => `_${each.charCodeAt(0).toString(16)}`);
  return `_runparams_${safe}`;
}

/** The scripts match a flag followed by "=" if its value is joined on, and by ":" if not. */
export function triggerPattern({ shortest, isPrefix, joined }: Trigger): string {
  return `${shortest}${isPrefix ? "*" : ""}${joined ? "=" : ":"}`;
}
