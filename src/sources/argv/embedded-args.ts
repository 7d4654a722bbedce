// Reads arguments that a variable or a profile holds.

import { type Diagnostic, error, NOTHING, type Origin } from "../../diagnostics/diagnostic.js";
import { isWindows } from "../../system/platform.js";
import type { CompiledTable } from "../../table/compiled.js";
import { holderOf, type Layer, messageLayer, placeOf } from "../setting.js";
import { excerptOf, startReading } from "./command-line.js";
import { readArgument } from "./read.js";

/** The variable or the profile in which the arguments stand. */
type Holder = Omit<Origin, "overrode">;

/** On Windows a backslash belongs to a path, unless a quote follows it. */
const ESCAPED = isWindows ? `["']` : "[^]";
const PIECE = new RegExp(
  `([ \\t\\r\\n]+)|'([^']*)'|"((?:[^"\\\\]|\\\\[^])*)"|\\\\(${ESCAPED})|([^])`,
  "g",
);
const ESCAPE_IN_QUOTES = isWindows ? /\\(")/g : /\\(?:([$`"\\])|\n)/g;

/** The words that a shell would make, with nothing expanded. Nothing if a quote is left open. */
function wordsIn(line: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  for (const [, blanks, single, double, escaped, plain] of line.matchAll(PIECE)) {
    if (plain === "'" || plain === '"') return undefined;
    if (escaped === "\n") continue;
    if (blanks && word !== undefined) words.push(word);
    word = blanks
      ? undefined
      : (word ?? "") + (single ?? double?.replace(ESCAPE_IN_QUOTES, "$1") ?? escaped ?? plain);
  }
  return word === undefined ? words : [...words, word];
}

/** In a list, an item such as "--retry 2" can only be meant as a line of its own. */
function wordsOf(held: string | readonly string[]): (string | undefined)[] {
  if (typeof held === "string") return wordsIn(held) ?? [undefined];
  return held.flatMap((item) => (/^-[^\s=]+\s/.test(item) ? wordsIn(item) : item));
}

export function readHeldLine(
  table: CompiledTable,
  held: string | readonly string[],
  holder: Holder,
  keep: boolean,
): Layer {
  const moved = (origin: Origin): Origin => {
    // In place, since the origin of a secret knows its text.
    delete origin.index;
    return Object.assign(origin, holder);
  };
  const told = (diagnostic: Diagnostic): Diagnostic => ({
    ...diagnostic,
    message: `${holderOf(holder)}: ${diagnostic.message}`,
    origin: moved({ source: holder.source, overrode: NOTHING, ...diagnostic.origin }),
  });
  const words = wordsOf(held);
  if (!words.every((word) => word !== undefined))
    return messageLayer(
      told(
        error("flag-syntax", "a quote is not closed", "Close it, or put a backslash before it."),
      ),
    );
  const reading = startReading(table, words, keep);
  for (let index = 0; index < words.length; ) index = readArgument(reading, index);
  const requests = reading.requests.map(({ row, origin }) => ({
    ...error("flag-syntax", `${row.flag} has no meaning here`, "Give it on the command line."),
    origin,
    excerpt: excerptOf(reading, origin),
  }));
  for (const { origin } of reading.settings) moved(origin);
  return {
    settings: reading.settings,
    diagnostics: [...reading.diagnostics, ...requests].map(told),
    rest: reading.rest,
  };
}

/**
 * The layers of the variables, with the table's `argumentsVariable` read as one of its own, above
 * its neighbours. As with any variable, only its highest setting counts.
 */
export function withHeldLine(
  table: CompiledTable,
  layers: readonly Layer[],
  keep: boolean,
): readonly Layer[] {
  const { argumentsRow } = table;
  const held =
    argumentsRow &&
    layers.flatMap(({ settings }) => settings).find(({ row }) => row === argumentsRow);
  if (!held) return layers;
  const { row, text, origin, fault, doubt } = held;
  const { text: _line, overrode: _none, ...holder } = origin;
  const problems = [fault ?? doubt ?? []].flat().map(({ severity, code, cause, advice }) => ({
    ...error(code, `${placeOf(row, origin)}: ${cause}`, advice),
    severity,
    origin: { ...holder, overrode: NOTHING },
  }));
  const own = [
    messageLayer(...problems),
    ...(fault ? [] : [readHeldLine(table, text ?? "", holder, keep)]),
  ];
  return layers.flatMap((layer) => [
    ...(layer.settings.includes(held) ? own : []),
    { ...layer, settings: layer.settings.filter((setting) => setting.row !== row) },
  ]);
}
