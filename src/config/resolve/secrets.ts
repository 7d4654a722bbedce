// Collects the texts of a table's secrets into one mask, and masks the origins. Sources and value
// types know nothing about secrets.

import type { Environment } from "../../system/platform.js";
import { MASK, type Origin } from "../diagnostics/diagnostic.js";
import { createMask, type Mask, maskUrls } from "../diagnostics/masking.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import type { Sources } from "../sources/files/context.js";
import { argumentWithoutValue } from "../sources/origin.js";
import { type Layer, type Setting, textOf } from "../sources/setting.js";
import { allCommands, rootOf } from "../table/compiled.js";
import { type Param, splitItems, unquoted } from "../table/param.js";
import { MAX_DEPTH, toJsonSafe, tryParseJson } from "../values/data.js";
import { takesData } from "../values/value-type.js";

function scalarsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string" || typeof value === "number") return [String(value)];
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return [];
  return Object.values(value).flatMap((inner) => scalarsIn(inner, depth + 1));
}

/** A secret and each part of it that could appear alone: items, map values, and values inside JSON. */
export function partsOfSecret(param: Param, text: string): string[] {
  const items = param.separator ? [text, ...splitItems(text, param.separator)] : [text];
  return items.flatMap((item) => [
    item,
    ...(param.type.kind === "map"
      ? [item.slice(item.indexOf("=") + 1), ...item.split("=").slice(1)]
      : []),
    ...(takesData(param.type) || param.list ? scalarsIn(tryParseJson(item)) : []),
  ]);
}

/** The values that were inserted into these, directly or through other variables. */
function insertedTexts(roots: readonly Pick<Setting, "inserted">[]): string[] {
  const all = new Set([...new Set(roots.map(({ inserted = [] }) => inserted))].flat());
  // A set's iterator also visits what is added to it on the way.
  for (const { inserted } of all) for (const each of inserted) all.add(each);
  return Array.from(all, ({ text }) => text);
}

/** The secrets of all the commands, and of the other tables on the command line. */
export function secretParams({ table, siblings }: CommandLine): Param[] {
  return [rootOf(table), ...siblings]
    .filter(({ hasSecrets }) => hasSecrets)
    .flatMap(allCommands)
    .flatMap(({ ownParams }) => ownParams)
    .filter(({ secret }) => secret);
}

export function hasSecrets({ table, siblings }: CommandLine): boolean {
  return table.hasSecrets || siblings.some((other) => other.hasSecrets);
}

function settingsIn({ settings, unused = [], ignored = [] }: Layer): Setting[] {
  return [...settings, ...unused, ...ignored];
}

function secretTexts(
  line: CommandLine,
  { layers, variables }: Sources,
  env: Environment,
): string[] {
  const settings = layers.flatMap(settingsIn).filter(({ param }) => param.secret);
  const others = secretParams(line).flatMap((param) => {
    // The variable of another command has no setting, but a reference can insert it.
    const values = param.variables.map(
      (name) => variables?.ofVariable(name) ?? { text: env[name] ?? "", inserted: [] },
    );
    const texts = [
      ...values.map(({ text }) => text),
      ...scalarsIn([param.spec.default, param.spec.implicit]),
    ];
    return [...texts.flatMap((text) => partsOfSecret(param, text)), ...insertedTexts(values)];
  });
  return [
    ...settings.flatMap((setting) => partsOfSecret(setting.param, textOf(setting) ?? "")),
    ...insertedTexts(settings),
    ...others,
  ].flatMap((text) => [text, unquoted(text.trim())]);
}

/** Masks the text of an origin in place. If it `isHidden`, it is masked however short it is. */
export function maskOrigin(origin: Origin, mask: Mask, isHidden: boolean): void {
  const { text, argument } = origin;
  if (argument !== undefined)
    origin.argument = mask(
      isHidden && text !== MASK ? argumentWithoutValue(argument, text) : argument,
    );
  if (text) origin.text = isHidden ? MASK : mask(text);
}

/** Masks the origins of all settings, and returns the table's mask. */
export function maskSettings(line: CommandLine, found: Sources, env: Environment): Mask {
  const mask = hasSecrets(line) ? createMask(secretTexts(line, found, env)) : maskUrls;
  for (const layer of found.layers)
    for (const setting of layer.unused || layer.ignored ? settingsIn(layer) : layer.settings) {
      const { param, origin } = setting;
      if (param.type.withoutSecrets && origin.text)
        origin.text = JSON.stringify(
          param.type.withoutSecrets(toJsonSafe(Object(setting).node?.value)),
        );
      // The text is the end of the argument, so a quick look at that skips most settings.
      const mayChange =
        mask !== maskUrls || param.secret || (origin.argument ?? origin.text)?.includes(":/");
      if (mayChange) maskOrigin(origin, mask, param.secret);
    }
  return mask;
}
