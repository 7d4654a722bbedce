import { type Diagnostic, MASK, type Origin } from "../diagnostics/diagnostic.js";
import { createMask, type Mask } from "../diagnostics/masking.js";
import { clip } from "../diagnostics/text.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import type { Layer } from "../sources/setting.js";
import type { Environment } from "../system/platform.js";
import { allCommands, rootOf } from "../table/compiled.js";
import { valueAt } from "../table/nesting.js";
import { type Param, unquoted } from "../table/param.js";
import { isString, MAX_DEPTH, tryParseJson } from "../values/data.js";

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

/** The text of a secret's own origin is masked however short it is. */
function maskOwnText(origin: Origin): void {
  const { text, argument } = origin;
  if (text === undefined || (argument !== undefined && text === "")) return;
  origin.text = MASK;
  if (argument === undefined || text === MASK) return;
  // A syntax may have removed the quotes around the text.
  const length = argument.endsWith(text) ? text.length : text.length + 2;
  origin.argument = argument.slice(0, -length) + MASK;
}

/** Masks the origins of the secrets before any message quotes them, and returns the table's mask. */
export function maskSettings(line: CommandLine, layers: readonly Layer[], env: Environment): Mask {
  for (const { settings, unused = [] } of layers)
    for (const { param, origin } of [...settings, ...unused]) if (param.secret) maskOwnText(origin);
  return createMask(secretsOf(line, layers, env));
}

/** Mutates the origin, because the result and its diagnostics share it. */
function maskOrigin(origin: Origin, mask: Mask): void {
  for (const field of ["text", "argument", "key"] as const)
    if (origin[field] !== undefined) origin[field] = mask(origin[field]);
  for (const other of [...(origin.also ?? []), ...origin.overrode]) maskOrigin(other, mask);
}

/** Masks the secrets wherever else they appear: in messages, and inside other values. */
export function maskResult(
  {
    line: { table },
    diagnostics,
    mask,
  }: { line: CommandLine; diagnostics: Diagnostic[]; mask: Mask },
  origins?: object,
): void {
  for (const diagnostic of diagnostics) {
    const { message, hint, excerpt, origin, parameter = "" } = diagnostic;
    diagnostic.message = mask(message);
    if (hint) diagnostic.hint = mask(hint);
    if (!origin) continue;
    if (table.byName.get(parameter)?.secret) maskOwnText(origin);
    maskOrigin(origin, mask);
    // The arguments next to it are left out, because a mistake can make any of them a secret.
    if (excerpt)
      diagnostic.excerpt = { before: "", marked: clip(origin.argument ?? ""), after: "" };
  }
  if (origins) for (const param of table.params) maskOrigin(valueAt<Origin>(origins, param)!, mask);
}
