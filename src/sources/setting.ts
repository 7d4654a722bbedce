// Settings and layers, which all sources produce. A setting is a parameter, its text and its
// origin.

import { type Diagnostic, MASK, type Origin } from "../diagnostics/diagnostic.js";
import { assignment, joinForUser } from "../diagnostics/shell.js";
import { fold } from "../diagnostics/suggest.js";
import { clip, printable } from "../diagnostics/text.js";
import type { Syntax } from "../syntax/syntax.js";
import type { CompiledTable } from "../table/compiled.js";
import { flagArgs } from "../table/flag-format.js";
import type { Param } from "../table/param.js";
import type { Problem } from "../values/value-type.js";

export interface Setting {
  readonly param: Param;
  /** Undefined for a flag without a value, and null for an empty list in a config file. */
  readonly text: string | null | undefined;
  readonly origin: Origin;
  /** It is `--no-NAME` for a parameter that is not a boolean. */
  readonly isNegation?: boolean;
  /** It is one item of a file's list. */
  readonly isItem?: boolean;
  /** The path inside a JSON object that it sets, as in `--world.host=a`. */
  readonly keys?: readonly string[];
  /** The value from a config file, if it is used instead of `text`. */
  readonly native?: { value: unknown };
  /** An error from the source. It is only fatal if the setting takes effect. */
  readonly error?: Problem;
  /** A warning from the source. It is only reported if the setting takes effect. */
  readonly warning?: Problem;
}

/** The settings of one source. A parameter gets its value from the highest layer that sets it. */
export interface Layer {
  readonly settings: readonly Setting[];
  readonly diagnostics: readonly Diagnostic[];
  /** The settings of a profile that is not selected. They are only checked. */
  readonly unused?: readonly Setting[];
  /** The arguments that the table did not use. */
  readonly rest?: readonly string[];
  /** The unknown config keys, with `unknownKeys: "keep"`. */
  readonly unknown?: readonly { path: readonly string[]; value: unknown }[];
  /** Text that set nothing but was meant for a secret parameter, and must be masked. */
  readonly secrets?: readonly string[];
}

export interface MutableLayer extends Layer {
  readonly settings: Setting[];
  readonly diagnostics: Diagnostic[];
}

export function diagnosticLayer(...diagnostics: Diagnostic[]): Layer {
  return { settings: [], diagnostics };
}

/** The setting that takes effect, for a parameter that is not a list. */
export function winningSetting(
  layers: readonly Layer[],
  name: string | undefined,
): Setting | undefined {
  if (name === undefined) return undefined;
  const isOwn = ({ param }: Setting): boolean => param.name === name;
  return layers.find(({ settings }) => settings.some(isOwn))?.settings.findLast(isOwn);
}

/** The settings that contribute to a list or merged value, in order. `byLayer` is by priority. */
export function collectedSettings(
  param: Param,
  byLayer: readonly (readonly Setting[])[],
): Setting[] {
  const all = (param.spec.merge ? byLayer.toReversed() : byLayer.slice(0, 1)).flat();
  // A negation discards all earlier settings.
  const kept = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ isNegation }) => isNegation),
    ),
  );
  // When merging by key, the higher layer must come last to win.
  if (param.spec.merge !== "highest-first" || param.type.isMap || param.mergesKeys) return kept;
  const isKept = new Set(kept);
  return byLayer.flat().filter((setting) => isKept.has(setting));
}

// A registered symbol, so that a result also works with another installed copy of this package.
const SECRET_TEXT = Symbol.for("runparams.secretText");

/** Masks an origin's text, and keeps the real text in a hidden property. */
export function maskText(origin: Origin): void {
  if (origin.text === undefined) return;
  Object.defineProperty(origin, SECRET_TEXT, { value: origin.text });
  origin.text = MASK;
}

/** Unlike a spread, this keeps the hidden text of a secret. */
export function copyOrigin(origin: Origin): Origin {
  return Object.defineProperties({ ...origin }, Object.getOwnPropertyDescriptors(origin));
}

export function unmaskedText(origin: Origin): string | undefined {
  return (origin as { [SECRET_TEXT]?: string })[SECRET_TEXT] ?? origin.text;
}

export function fileLocation(file: string, line: number | undefined): string {
  return printable(line === undefined ? file : `${file}:${line}`);
}

/** Names the variable or profile that contains arguments, for a message. */
export function containerLabel({
  file,
  line,
  variable,
  profile,
}: Omit<Origin, "overrode">): string {
  const name = clip(variable ?? `profiles.${profile}`);
  return file === undefined ? name : `${fileLocation(file, line)}: ${name}`;
}

/** Names a setting for a message: its flag, its variable, or its file, line and key. */
export function settingLabel(param: Param, origin: Origin): string {
  if (origin.argument !== undefined && origin.source !== "argv")
    return `${containerLabel(origin)}: ${param.flag}`;
  const within = origin.profile === undefined ? "" : `profiles.${origin.profile}.`;
  const name = clip(within + (origin.variable ?? origin.key ?? param.flag));
  return origin.file === undefined ? name : `${fileLocation(origin.file, origin.line)}: ${name}`;
}

/** Formats a setting with the value `text`, in the syntax of its source. */
export function formatSetting(syntax: Syntax, param: Param, origin: Origin, text: string): string {
  if (origin.variable !== undefined && origin.argument === undefined)
    return assignment(origin.variable, text, origin.file !== undefined);
  if (origin.key !== undefined) return `"${origin.key}": ${JSON.stringify(text)}`;
  return joinForUser(flagArgs(syntax, param, text));
}

/** Whether an origin is `--no-NAME`, or a config key that means the same. */
export function isNegatedAt(
  { syntax, flags }: CompiledTable,
  param: Param,
  origin: Origin,
): boolean {
  const { key, argument = "" } = origin;
  if (!param.negatable) return false;
  if (key === undefined) return syntax.read(flags, argument, undefined, false).kind === "negation";
  const isKey = (name: string): boolean =>
    fold(name).replaceAll(".", "") === fold(key).replaceAll(".", "");
  if (!param.names.some(isKey) && param.names.some((name) => isKey(`no-${name}`)))
    return !param.type.isBoolean;
  return param.spec.negated === false && unmaskedText(origin) === "false";
}
