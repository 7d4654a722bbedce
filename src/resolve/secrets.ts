// The one place that every message and origin of a table with secrets passes. A secret may turn up
// anywhere: inside another value, or in a word that was not read as its value.

import type { Diagnostic, Origin } from "../diagnostics/diagnostic.js";
import { type Mask, maskFor } from "../diagnostics/masking.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import { conceal, type Layer, typedText } from "../sources/setting.js";
import type { Environment } from "../system/platform.js";
import { levelsOf, rootOf } from "../table/commands.js";
import { valueAt } from "../table/nesting.js";
import { unquoted } from "../table/param.js";
import type { Report } from "./context.js";

function secretsOf(
  { table, argv }: CommandLine,
  layers: readonly Layer[],
  env: Environment,
): string[] {
  const levels = levelsOf(rootOf(table));
  const variables = levels.flatMap(({ variables: all }) =>
    [...all].flatMap(([name, row]) => (row.secret ? name : [])),
  );
  const settings = layers.flatMap(({ settings: own, unused = [] }) => [...own, ...unused]);
  const ofRows = settings.flatMap(({ row, text }) => {
    if (!row.secret || !text) return [];
    return [
      text,
      ...(row.separator ? text.split(row.separator) : []),
      ...(row.kind === "map" ? text.split("=").slice(1) : []),
    ];
  });
  // A flag whose value is optional leaves the next word alone, though that was meant for it.
  const afterBare = argv.filter((word, at) => {
    const token = table.syntax.read(table.flags, argv[at - 1] ?? "", word, false);
    return token.kind === "bare" && token.flag.secret && word[0] !== "-";
  });
  const ofLayers = layers.flatMap(({ secrets = [] }) => secrets);
  return [
    ...ofRows,
    ...afterBare,
    ...ofLayers,
    ...variables.flatMap((name) => env[name] ?? []),
  ].flatMap((text) => [text, unquoted(text.trim())]);
}

/** Changes the origin in place, since results and messages share theirs. */
function maskOrigin(origin: Origin, mask: Mask): void {
  if (origin.source === "default") return;
  const { text, argument, key } = origin;
  if (text !== undefined && mask(text) !== text) {
    if (typedText(origin) === text) conceal(origin);
    origin.text = mask(text);
  }
  if (argument !== undefined) origin.argument = mask(argument);
  if (key !== undefined) origin.key = mask(key);
  for (const other of [...(origin.also ?? []), ...origin.overrode]) maskOrigin(other, mask);
}

function maskDiagnostic(diagnostic: Diagnostic, mask: Mask): void {
  const { message, hint, excerpt, origin } = diagnostic;
  diagnostic.message = mask(message);
  if (hint) diagnostic.hint = mask(hint);
  if (excerpt) diagnostic.excerpt = { ...excerpt, marked: mask(excerpt.marked) };
  if (origin) maskOrigin(origin, mask);
}

const masks = new WeakMap<object, Mask>();

/** The mask for whatever else is shown of the result with these origins. */
export function maskOf(origins: object): Mask {
  return masks.get(origins) ?? ((text) => text);
}

export function maskAll(
  { line, diagnostics }: Report,
  layers: readonly Layer[],
  env: Environment,
  origins?: object,
): void {
  const mask = maskFor(secretsOf(line, layers, env));
  for (const diagnostic of diagnostics) maskDiagnostic(diagnostic, mask);
  if (!origins) return;
  masks.set(origins, mask);
  for (const row of line.table.rows) maskOrigin(valueAt<Origin>(origins, row)!, mask);
}
