// A result as the arguments or the variables that give it again.

import type { Diagnostic, Origin } from "../diagnostics/diagnostic.js";
import { parseWith } from "../resolve/parse.js";
import type { ParseOptions, Resolved } from "../resolve/result.js";
import { typedText } from "../sources/setting.js";
import { isDeepStrictEqual } from "../system/builtins.js";
import { groupBy } from "../system/collections.js";
import { commandAt, levelsOf, rootOf } from "../table/commands.js";
import { compile } from "../table/compile.js";
import type { CompiledTable } from "../table/compiled.js";
import { keyTreeOf } from "../table/config-keys.js";
import { negatedFlag } from "../table/flag-format.js";
import { valueAt } from "../table/nesting.js";
import { declaredValue, type Row, readText, textsOf } from "../table/param.js";
import type { AnyTable, Config } from "../table/table.js";

/** A result, as far as writing it back needs one. */
type Written<C> = Omit<Resolved<C>, "origins"> & { origins: object };

type AnyResult = Pick<Written<object>, "config" | "origins">;

/** Stands among a row's texts for its negated flag. A bare flag is `undefined`. */
const NEGATION = null;
type Text = string | undefined | typeof NEGATION;

function refuse(row: Row, cause: string): never {
  throw Object.assign(new Error(`${row.name} ${cause}`), {
    code: "inexpressible",
    parameter: row.name,
  });
}

function isNegation({ syntax, flags }: CompiledTable, row: Row, origin: Origin): boolean {
  if (!row.negatable) return false;
  if (origin.key !== undefined)
    return keyTreeOf([row], syntax).negations?.has(origin.key)
      ? row.kind !== "boolean"
      : row.spec.negated === false && typedText(origin) === "false";
  return syntax.read(flags, origin.argument ?? "", undefined, false).kind === "negation";
}

/**
 * The items of one setting in their main spelling. They are made from the typed text and not from
 * the value, so that a logger's omitted fields stay omitted.
 */
function itemsAt(row: Row, origin: Origin): Text[] {
  const text = typedText(origin);
  // An empty variable is a bare flag.
  if (text === undefined || (text === "" && origin.variable !== undefined && !origin.argument)) {
    return origin.key !== undefined ? [] : textsOf(row, declaredValue(row, row.spec.implicit));
  }
  if (row.kind === "custom" || row.kind === "validated") return [text];
  return (row.list ? (readText(row, text, []) as unknown[]) : [readText(row, text, [])]).map(
    row.type.write,
  );
}

/** The settings that made a value, in their order there. An origin has them from the highest layer on. */
function settingsOf(row: Row, origin: Origin): Origin[] {
  const all = [origin, ...(origin.also ?? [])];
  if (row.spec.merge !== true) return all;
  return [
    ...groupBy(all, ({ source, file, profile, variable }) =>
      JSON.stringify([source, file, profile, variable]),
    ).values(),
  ]
    .reverse()
    .flat();
}

/** What the user set a row to, one text for each flag. */
function textsSet(table: CompiledTable, row: Row, { config, origins }: AnyResult): Text[] {
  const origin = valueAt<Origin>(origins, row);
  if (!origin || origin.source === "default" || origin.via !== undefined) return [];
  // Whoever gets the result needs no profile: its settings are among the others.
  if (row.name === table.source.profileParameter) return [];
  const value = valueAt(config, row);
  const settings = settingsOf(row, origin).filter((each) => !isNegation(table, row, each));
  if (settings.length === 0 && row.kind !== "boolean") return [NEGATION];
  // These are known by their value alone: a flag has no text, or the text needs its file.
  const isByValue =
    row.kind === "boolean" ||
    row.kind === "count" ||
    row.kind === "path" ||
    row.kind === "map" ||
    row.mergesKeys;
  const items = isByValue ? textsOf(row, value) : settings.flatMap((each) => itemsAt(row, each));
  const hasDefault = row.spec.default !== undefined && textsOf(row, row.spec.default).length > 0;
  if (items.length === 0 && row.kind !== "loggers" && !hasDefault) return [];
  if (row.kind === "map" && Object.keys(Object(value)).some((key) => key.includes("=")))
    refuse(row, 'has a key with "=", which only a config file can say');
  const { separator } = row;
  const holdsSeparator = (text: string | undefined): boolean =>
    text?.includes(separator ?? "") === true;
  if (
    separator !== undefined &&
    row.kind !== "custom" &&
    row.kind !== "validated" &&
    textsOf(row, value).some(holdsSeparator)
  )
    refuse(row, `has an item with "${separator}", which only a config file can say`);
  const joiner = row.type.many ? ":" : row.separator;
  if (joiner !== undefined && !items.includes(undefined)) return [items.join(joiner) || joiner];
  return items.length > 0
    ? items
    : refuse(row, "is an empty list, which only a config file can say");
}

/** Reads what was written, so that nothing is lost without a word. */
function confirm(
  table: CompiledTable,
  rows: readonly Row[],
  result: AnyResult,
  written: ParseOptions,
  form: string,
): void {
  // The rules ran on the first result. Here only the settings themselves are compared.
  const again = parseWith(table.source, written, false);
  const hasRules = levelsOf(rootOf(table)).some(({ spec }) => spec.rules);
  for (const row of rows) {
    const texts = textsSet(table, row, result);
    const isAboutRow = ({ parameter, code, severity }: Diagnostic): boolean =>
      parameter === row.name && severity === "error" && code !== "required" && code !== "requires";
    let isSame = again.status === "error" && !again.diagnostics.some(isAboutRow);
    if (again.status === "ok") {
      // Text does not tell these apart: the number 3 from the text "3", or a negation from its value.
      const isByValue =
        texts.includes(NEGATION) ||
        (texts.length > 0 && !hasRules && (row.kind === "validated" || row.kind === "map"));
      isSame = isByValue
        ? isDeepStrictEqual(valueAt(again.config, row), valueAt(result.config, row))
        : isDeepStrictEqual(textsSet(table, row, again), texts);
    }
    if (!isSame) refuse(row, `has a value that ${form} cannot give`);
    if (texts.some((text) => text?.includes("\0")))
      refuse(row, `holds a NUL, which ${form} cannot`);
  }
}

function commandOf(table: AnyTable, { command }: { command?: string }): CompiledTable {
  const root = compile(table);
  return (command === undefined ? undefined : commandAt(root, command)) ?? root;
}

/** The words of the positional rows. A word can fill only the first row that is still open. */
function positionalWords(table: CompiledTable, result: AnyResult): string[] {
  let open: Row | undefined;
  return table.positionals.flatMap((row) => {
    const words = textsSet(table, row, result).map((text) => text ?? "");
    if (open && words.length > 0)
      refuse(row, `is set while ${open.name} is not, which a command line cannot say`);
    if (words.length === 0) open ??= row;
    if (table.passthrough === "after-dashes" && !words.every((word) => isPlainWord(table, word))) {
      refuse(row, "has a value that looks like a flag, which a command line cannot give");
    }
    return words;
  });
}

function isPlainWord({ syntax, flags }: CompiledTable, word: string): boolean {
  return syntax.read(flags, word, undefined, false).kind === "word";
}

/**
 * The command and what the user set, as arguments, followed by `rest`. Defaults stay out.
 * Throws an error with the code `inexpressible` rather than lose a value.
 */
export function toArgv<T extends AnyTable>(table: T, result: Written<Config<T>>): string[] {
  const level = commandOf(table, result);
  const { syntax } = level;
  const settings = result as AnyResult;
  const flags = level.rows
    .filter((row) => !row.positional)
    .flatMap((row) =>
      textsSet(level, row, settings).flatMap((text) => {
        if (text === NEGATION) return negatedFlag(syntax, row);
        return text === undefined ? row.plainFlag : syntax.words(row.plainFlag, text);
      }),
    );
  const words = positionalWords(level, settings);
  // Words stand before the flags, where no variadic flag can take them.
  const [early, late] = words.every((word) => isPlainWord(level, word)) ? [words, []] : [[], words];
  const withRest = (rest: readonly string[]): string[] =>
    [...level.path, ...early, ...flags].concat(
      late.length + rest.length > 0 ? ["--", ...late] : [],
      rest,
    );
  confirm(level, level.rows, settings, { argv: withRest([]) }, "a command line");
  return withRest(result.rest);
}

function variableText(row: Row, texts: readonly Text[], result: AnyResult): string {
  const [text, another] = texts[0] === NEGATION ? textsOf(row, valueAt(result.config, row)) : texts;
  if (texts[0] === NEGATION && text === undefined)
    refuse(row, "is negated, which a variable cannot say");
  if (another !== undefined || texts.length > 1)
    refuse(row, "has several values, and a variable holds one; give it a separator");
  if (text === "") refuse(row, "is empty, which a variable cannot say");
  return text ?? "";
}

/**
 * What the user set, as variables. Defaults stay out.
 * Throws an error with the code `inexpressible` rather than lose a value.
 */
export function toEnv<T extends AnyTable>(
  table: T,
  result: Written<Config<T>>,
): Record<string, string> {
  const level = commandOf(table, result);
  const settings = result as AnyResult;
  const entries = level.rows.flatMap((row) => {
    const texts = textsSet(level, row, settings);
    // Whoever gets the variables needs no file: its settings are among them.
    if (texts.length === 0 || (!row.variable && row.name === table.configParameter)) return [];
    if (!row.plainVariable) refuse(row, "has no variable");
    return [[row.plainVariable, variableText(row, texts, settings)] as const];
  });
  const env = Object.fromEntries(entries);
  if (entries.length > 0)
    confirm(
      level,
      level.rows.filter((row) => row.variable),
      settings,
      { argv: level.path, env },
      "a variable",
    );
  return env;
}
