// Keeps secrets out of everything but the config. Sources and value types know nothing about them:
// this collects their texts into one mask, and applies it to origins and diagnostics.

import {
  type Diagnostic,
  MASK,
  type Origin,
  type SourceDiagnostic,
} from "../diagnostics/diagnostic.js";
import { createMask, type Mask } from "../diagnostics/masking.js";
import { clip } from "../diagnostics/text.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import { hasSecrets } from "../sources/argv/secrets.js";
import type { Sources } from "../sources/files/context.js";
import type { Layer, Setting } from "../sources/setting.js";
import type { Environment } from "../system/platform.js";
import { allCommands, rootOf } from "../table/compiled.js";
import { valueAt } from "../table/nesting.js";
import { type Param, splitItems, unquoted } from "../table/param.js";
import { MAX_DEPTH, tryParseJson } from "../values/data.js";
import type { Problem } from "../values/value-type.js";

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
    ...(param.type.isMap ? [item.slice(item.indexOf("=") + 1), ...item.split("=").slice(1)] : []),
    ...(param.type.acceptsAnyJson || param.type.isMap ? scalarsIn(tryParseJson(item)) : []),
  ]);
}

/** The texts that were given to a secret variable of any command. */
function secretVariables(
  { table }: CommandLine,
  { variables }: Sources,
  env: Environment,
): string[] {
  const params = new Map(
    allCommands(rootOf(table)).flatMap(({ variables }) =>
      [...variables].filter(([, param]) => param.secret),
    ),
  );
  return [...params].flatMap(([name, param]) => {
    const value = variables?.ofVariable(name) ?? { text: env[name] ?? "", inserted: [] };
    return [...partsOfSecret(param, value.text), ...insertedTexts([value])];
  });
}

/** The values that were inserted into these, directly or through other variables. */
function insertedTexts(roots: readonly Pick<Setting, "inserted">[]): string[] {
  const all = new Set(roots.flatMap(({ inserted = [] }) => inserted));
  // A set's iterator also visits what is added to it on the way.
  for (const { inserted } of all) for (const each of inserted) all.add(each);
  return Array.from(all, ({ text }) => text);
}

/** In YAML, `token:abc` without a space is one unknown key, which then contains the secret. */
function valuesInKeys({ diagnostics, unknown = [] }: Layer): string[] {
  const keys = [
    ...diagnostics.map(({ code, origin }) => code === "unknown-key" && origin?.key),
    ...unknown.map(({ path }) => path.at(-1)),
  ];
  return keys.flatMap((key) => /[:= ] *(.+)/s.exec(key || "")?.[1] ?? []);
}

/** The argument after a flag with an optional value is not its value, but was probably meant to be. */
function detachedValues({ table, argv }: CommandLine): string[] {
  return argv.filter((arg, at) => {
    const token = table.syntax.read(table.flags, argv[at - 1] ?? "", arg);
    return token.kind === "bare" && token.flag.secret && arg[0] !== "-";
  });
}

function secretTexts(
  line: CommandLine,
  found: Sources,
  env: Environment,
  settings: readonly Setting[],
): string[] {
  return [
    ...settings.flatMap(({ param, text }) => partsOfSecret(param, text ?? "")),
    ...insertedTexts(settings),
    ...detachedValues(line),
    ...secretVariables(line, found, env),
    ...found.layers.flatMap(valuesInKeys),
  ].flatMap((text) => [text, unquoted(text.trim())]);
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
export function maskSettings(line: CommandLine, found: Sources, env: Environment): Mask {
  const settings = found.layers
    .flatMap(({ settings: own, unused = [], ignored = [] }) => [...own, ...unused, ...ignored])
    .filter(({ param }) => param.secret);
  for (const { origin } of settings) maskOwnText(origin);
  return createMask(secretTexts(line, found, env, settings));
}

/** Uses the redacted form of a diagnostic about a secret, or about a file that may contain one. */
export function redactedDiagnostic(
  line: CommandLine,
  { redacted, ...diagnostic }: SourceDiagnostic,
): Diagnostic {
  const param = line.table.byName.get(diagnostic.parameter ?? "");
  return (param ? param.secret : hasSecrets(line)) ? { ...diagnostic, ...redacted } : diagnostic;
}

/** A validator's message is hidden if it has this many consecutive characters of the secret. */
const MIN_LEAK_LENGTH = 3;

/** Explains why a secret is invalid, without revealing any of it. */
function secretCause(param: Param, secret: string, { reason }: Problem): string {
  const general = `the value is not ${param.type.describe(param.spec)}`;
  if (reason === undefined) return general;
  const masked = reason.replaceAll(secret, MASK);
  const lower = secret.toLowerCase();
  const pieces = Array.from(masked, (_, at) => masked.slice(at, at + MIN_LEAK_LENGTH));
  const leaks = pieces.some(
    (piece) => piece.length === MIN_LEAK_LENGTH && lower.includes(piece.toLowerCase()),
  );
  return leaks ? general : `the value is invalid: ${masked}`;
}

/** A value type may quote any part of a value. A source does so only where it has a redacted form. */
export function redactedProblem(setting: Setting, problem: Problem, mask: Mask): Problem {
  const { param, text, error } = setting;
  if (!param.secret) {
    if (!text || mask(text) === text) return problem;
    // The mask finds a secret inside another value, but not once it is corrected or cut in pieces.
    if (param.delimiter === undefined && !param.type.isMap) return { ...problem, fix: undefined };
  }
  const safe = { ...problem, fix: undefined, path: undefined };
  if (problem.redacted || !text || error) return { ...safe, ...problem.redacted };
  const isInvalid = problem.code === "invalid-value";
  return {
    ...safe,
    cause: isInvalid ? secretCause(param, text, problem) : "the value looks mistyped",
  };
}

/** Mutates the origin, because the result and its diagnostics share it. */
function maskOrigin(origin: Origin, mask: Mask): void {
  for (const field of ["text", "argument", "key"] as const)
    if (origin[field] !== undefined) origin[field] = mask(origin[field]);
  for (const other of [...(origin.also ?? []), ...origin.overrode]) maskOrigin(other, mask);
}

/** Masks the secrets wherever else they appear: in messages, and inside other values. */
export function maskResult(
  { line, diagnostics, mask }: { line: CommandLine; diagnostics: Diagnostic[]; mask: Mask },
  origins?: object,
): void {
  const { table } = line;
  for (const diagnostic of diagnostics) {
    const { message, hint, excerpt, origin, parameter = "" } = diagnostic;
    diagnostic.message = mask(message);
    if (hint) diagnostic.hint = mask(hint);
    if (!origin) continue;
    if (table.byName.get(parameter)?.secret) maskOwnText(origin);
    maskOrigin(origin, mask);
    // The arguments next to it are left out, because a mistake can make any of them a secret.
    if (excerpt) diagnostic.excerpt = { before: "", marked: clip(origin.argument!), after: "" };
  }
  if (origins) for (const param of table.params) maskOrigin(valueAt<Origin>(origins, param)!, mask);
}
