import type { Diagnostic, Origin } from "../diagnostics/diagnostic.js";
import { createMask, type Mask } from "../diagnostics/masking.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import { maskText, unmaskedText } from "../sources/origin.js";
import type { Layer } from "../sources/setting.js";
import type { Environment } from "../system/platform.js";
import { allCommands, rootOf } from "../table/compiled.js";
import { valueAt } from "../table/nesting.js";
import { unquoted } from "../table/param.js";
import type { ResolveContext } from "./context.js";

function secretsOf(
  { table, argv }: CommandLine,
  layers: readonly Layer[],
  env: Environment,
): string[] {
  const commands = allCommands(rootOf(table));
  const variables = commands.flatMap(({ variables: all }) =>
    [...all].flatMap(([name, param]) => (param.secret ? name : [])),
  );
  const settings = layers.flatMap(({ settings: own, unused = [] }) => [...own, ...unused]);
  const ofParams = settings.flatMap(({ param, text }) => {
    if (!param.secret || !text) return [];
    return [
      text,
      ...(param.separator ? text.split(param.separator) : []),
      ...(param.type.isMap ? text.split("=").slice(1) : []),
    ];
  });
  // The argument after a flag with an optional value is not its value, but was probably meant to
  // be.
  const afterBare = argv.filter((arg, at) => {
    const token = table.syntax.read(table.flags, argv[at - 1] ?? "", arg);
    return token.kind === "bare" && token.flag.secret && arg[0] !== "-";
  });
  const ofLayers = layers.flatMap(({ secrets = [] }) => secrets);
  return [
    ...ofParams,
    ...afterBare,
    ...ofLayers,
    ...variables.flatMap((name) => env[name] ?? []),
  ].flatMap((text) => [text, unquoted(text.trim())]);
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
