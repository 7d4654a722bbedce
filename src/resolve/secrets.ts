import type { Diagnostic, Origin } from "../diagnostics/diagnostic.js";
import { createMask, type Mask } from "../diagnostics/masking.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import { maskText, unmaskedText } from "../sources/origin.js";
import type { Layer } from "../sources/setting.js";
import type { Environment } from "../system/platform.js";
import { allCommands, rootOf } from "../table/compiled.js";
import { valueAt } from "../table/nesting.js";
import { type Param, unquoted } from "../table/param.js";
import { isString, MAX_DEPTH, tryParseJson } from "../values/data.js";
import type { ResolveContext } from "./context.js";

function scalarsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string" || typeof value === "number") return [String(value)];
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return [];
  return Object.values(value).flatMap((inner) => scalarsIn(inner, depth + 1));
}

/** A secret and each part of it that could appear alone: items, map values, and values inside JSON. */
export function partsOfSecret(param: Param, text: string): string[] {
  const items = param.separator ? [text, ...text.split(param.separator)] : [text];
  return items.flatMap((item) => [
    item,
    ...(param.type.isMap ? [item.slice(item.indexOf("=") + 1), ...item.split("=").slice(1)] : []),
    ...(param.type.acceptsAnyJson || param.type.isMap ? scalarsIn(tryParseJson(item)) : []),
  ]);
}

function secretsOf(
  { table, argv }: CommandLine,
  layers: readonly Layer[],
  env: Environment,
): string[] {
  const commands = allCommands(rootOf(table));
  const ofVariables = commands.flatMap(({ variables }) =>
    [...variables].flatMap(([name, param]) => {
      const text = env[name];
      return param.secret && isString(text) ? partsOfSecret(param, text) : [];
    }),
  );
  const settings = layers.flatMap(({ settings: own, unused = [] }) => [...own, ...unused]);
  const ofParams = settings.flatMap(({ param, text }) =>
    param.secret && text ? partsOfSecret(param, text) : [],
  );
  // The argument after a flag with an optional value is not its value, but was probably meant to
  // be.
  const afterBare = argv.filter((arg, at) => {
    const token = table.syntax.read(table.flags, argv[at - 1] ?? "", arg);
    return token.kind === "bare" && token.flag.secret && arg[0] !== "-";
  });
  const ofLayers = layers.flatMap(({ secrets = [] }) => secrets);
  return [...ofParams, ...afterBare, ...ofLayers, ...ofVariables].flatMap((text) => [
    text,
    unquoted(text.trim()),
  ]);
}

/** Mutates the origin, because the result and its diagnostics share it. */
function maskOrigin(origin: Origin, mask: Mask): void {
  if (origin.source === "default") return;
  const { text, argument, key } = origin;
  if (text !== undefined && mask(text) !== text) {
    if (unmaskedText(origin) === text) maskText(origin);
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

/** Returns the mask for the secrets of the result that has these origins. */
export function maskOf(origins: object): Mask {
  return masks.get(origins) ?? ((text) => text);
}

export function maskAll(
  { line, diagnostics, env }: ResolveContext,
  layers: readonly Layer[],
  origins?: object,
): void {
  const mask = createMask(secretsOf(line, layers, env));
  for (const diagnostic of diagnostics) maskDiagnostic(diagnostic, mask);
  if (!origins) return;
  masks.set(origins, mask);
  for (const param of line.table.params) maskOrigin(valueAt<Origin>(origins, param)!, mask);
}
