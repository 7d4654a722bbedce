// What Tab can offer, in a form that each shell's script is written from.

import { oneLine, printable } from "../../diagnostics/text.js";
import { isShown } from "../../help/topics.js";
import { defaultCommandOf, subcommandsOf, takesWords } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { longFlag, negatedFlag, shortFlag, shownName } from "../../table/flag-format.js";
import type { Row } from "../../table/param.js";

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
  /** Each word up to the next flag is a value too. */
  isVariadic?: boolean;
}

/** What is offered in one command, or in a program that has none. */
export interface Offers {
  /** The next word, and what may follow each. */
  commands: (Word & { followers?: readonly string[] })[];
  flags: Word[];
  values: ValueOffer[];
  /** What a word that is no flag can be, beside a command. */
  words: Pick<ValueOffer, "values" | "files">;
}

/** The long names that are offered: of `outDir` and `out-dir`, only the one that help shows. */
function namesOf({ flags }: CompiledTable, row: Row): string[] {
  if (row.request === "usage") return [];
  return row.names.map((name) => shownName(flags, row, name));
}

function flagWordsOf(table: CompiledTable, row: Row): Word[] {
  const { syntax } = table;
  const equals = row.optional || syntax.valueMark === " " ? "" : "=";
  const texts = namesOf(table, row).map((name) => longFlag(syntax, name) + equals);
  const short = row.request === "usage" ? row.flag : shortFlag(syntax, row);
  const help = oneLine(row.spec.help ?? "");
  const words = (short ? [...texts, short] : texts).map((text) => ({ text, help }));
  return row.negatable
    ? [...words, { text: negatedFlag(syntax, row), help: `Turn off ${row.name}` }]
    : words;
}

function triggersOf(table: CompiledTable, row: Row): Trigger[] {
  const { syntax, flags } = table;
  const names = row.request === "usage" ? [] : [...new Set([...namesOf(table, row), ...row.names])];
  const longs = names.map((name) => {
    const key = syntax.key(name);
    const isOwn = (start: string): boolean => {
      const [only, other] = flags.matching(start);
      return only === row && !other && !flags.exact(start);
    };
    let length = key.length;
    while (length > 2 && isOwn(key.slice(0, length - 1))) length--;
    return { shortest: longFlag(syntax, key.slice(0, length)), isPrefix: length < key.length };
  });
  const short = shortFlag(syntax, row);
  return [
    ...(syntax.valueMark === " " ? [] : longs.map((long) => ({ ...long, joined: true }))),
    ...(syntax.longTakesNext(row) ? longs.map((long) => ({ ...long, joined: false })) : []),
    ...(short && syntax.shortTakesNext(row)
      ? [{ shortest: short, isPrefix: false, joined: false }]
      : []),
  ];
}

function typeable(words: readonly string[]): string[] {
  return words.filter((word) => word !== "" && printable(word) === word);
}

function choicesOf(table: CompiledTable, row: Row): readonly string[] {
  if (row.request === "help") {
    const topics = [...table.rows, ...table.groups.values()].filter(isShown);
    return [...topics.map(({ name }) => name), ...table.commands.keys()];
  }
  if (row.kind === "boolean") return row.request ? [] : ["yes", "no"];
  if (row.spec.file === "sink") return ["stdout", "stderr"];
  return row.spec.values ?? Object.keys(row.spec.formats ?? {});
}

function takesFiles(table: CompiledTable, row: Row): boolean {
  return Boolean(row.spec.file) || row.kind === "path" || row.name === table.source.configParameter;
}

function valueOfferOf(table: CompiledTable, row: Row): ValueOffer {
  return {
    triggers: triggersOf(table, row),
    values: typeable(choicesOf(table, row)),
    levels: typeable(row.spec.levels ?? []),
    files: takesFiles(table, row),
    separator: typeable([row.separator ?? ""])[0] ?? "",
    isVariadic: row.spec.variadic,
  };
}

function wordsFor(table: CompiledTable): Offers["words"] {
  const rows = table.positionals.filter(isShown);
  const isOpen =
    !takesWords(table) || (table.passthrough === "from-first-word" && table.commands.size === 0);
  return {
    values: typeable(rows.flatMap((row) => choicesOf(table, row))),
    files: isOpen || rows.some((row) => takesFiles(table, row) || row.kind === "string"),
  };
}

/** The offers of tables that share a command line. Without a command, those of the default one hold. */
export function offersOf(levels: readonly [CompiledTable, ...CompiledTable[]]): Offers {
  const tables = levels.map((level) => defaultCommandOf(level) ?? level);
  const rows = tables.flatMap((table) =>
    [...table.rows, ...table.requests]
      .filter((row) => !row.hidden && !row.positional)
      .map((row) => [table, row] as const),
  );
  const flags = new Map(
    rows.flatMap((each) => flagWordsOf(...each)).map((word) => [word.text, word]),
  );
  const values = rows
    .map(([table, row]) =>
      valueOfferOf(row.request ? (levels[tables.indexOf(table)] ?? table) : table, row),
    )
    .filter((offer) => offer.triggers.length > 0);
  const commands = subcommandsOf(levels[0]).map(({ path, spec }) => ({
    text: path.at(-1) ?? "",
    help: oneLine(spec.description ?? ""),
  }));
  return { commands, flags: [...flags.values()], values, words: wordsFor(tables[0] ?? levels[0]) };
}

/** The scripts match a flag followed by "=" if its value is joined on, and by ":" if not. */
export function triggerPattern({ shortest, isPrefix, joined }: Trigger): string {
  return `${shortest}${isPrefix ? "*" : ""}${joined ? "=" : ":"}`;
}

/** The patterns of the flags whose value is the next word, each followed by ":". */
export function apartPatterns(offers: readonly ValueOffer[]): string[] {
  return offers.flatMap(({ triggers }) =>
    triggers.filter(({ joined }) => !joined).map(triggerPattern),
  );
}
