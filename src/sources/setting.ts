// What every source gives: a row, the text as typed, and where it stood.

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
  /** Nothing for a bare flag; `null` for a file's empty list. */
  readonly text: string | null | undefined;
  readonly origin: Origin;
  /** It is the negated flag of a row that is no boolean. */
  readonly isNegation?: boolean;
  /** It is one item of a file's list. */
  readonly isItem?: boolean;
  /** The keys inside a JSON object whose value it is, as in `--world.host=a`. */
  readonly keys?: readonly string[];
  /** What a config file holds, where that counts and not its text. */
  readonly native?: { value: unknown };
  /** Why the source could not read it for sure. This matters only if the setting wins. */
  readonly error?: Problem;
  /** Why it may not mean what the user thinks. This too matters only if it wins. */
  readonly warning?: Problem;
}

/** What one source found. A row takes its value from the highest layer that sets it. */
export interface Layer {
  readonly settings: readonly Setting[];
  readonly diagnostics: readonly Diagnostic[];
  /** The settings of a profile that is not chosen. They are checked, and set nothing. */
  readonly unused?: readonly Setting[];
  /** The arguments that are not the table's. */
  readonly rest?: readonly string[];
  /** The keys that are not the table's, where it keeps them. */
  readonly unknown?: readonly { path: readonly string[]; value: unknown }[];
  /** Texts that set nothing, and were meant for a secret row. */
  readonly secrets?: readonly string[];
}

/** A layer while its source fills it. */
export interface MutableLayer extends Layer {
  readonly settings: Setting[];
  readonly diagnostics: Diagnostic[];
}

/** A layer that sets nothing, and only has something to say. */
export function diagnosticLayer(...diagnostics: Diagnostic[]): Layer {
  return { settings: [], diagnostics };
}

/** The setting that gives its value to the row of this name, which takes no list. */
export function winningSetting(
  layers: readonly Layer[],
  name: string | undefined,
): Setting | undefined {
  if (name === undefined) return undefined;
  const isOwn = ({ param }: Setting): boolean => param.name === name;
  return layers.find(({ settings }) => settings.some(isOwn))?.settings.findLast(isOwn);
}

/** The settings that make up a row that gathers, in their order there. `rivals` has a list for each layer, highest first. */
export function collectedSettings(
  param: Param,
  byLayer: readonly (readonly Setting[])[],
): Setting[] {
  const all = (param.spec.merge ? byLayer.toReversed() : byLayer.slice(0, 1)).flat();
  // A negation undoes all that came before it.
  const kept = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ isNegation }) => isNegation),
    ),
  );
  // Of two values for one key, the higher wins in either order.
  if (param.spec.merge !== "highest-first" || param.type.isMap || param.mergesKeys) return kept;
  const isKept = new Set(kept);
  return byLayer.flat().filter((setting) => isKept.has(setting));
}

// A registered symbol, so that a result can go to another installed version of this package.
const SECRET_TEXT = Symbol.for("runparams.secretText");

/** Masks an origin's text, keeping the real one where printing and copying do not find it. */
export function maskText(origin: Origin): void {
  if (origin.text === undefined) return;
  Object.defineProperty(origin, SECRET_TEXT, { value: origin.text });
  origin.text = MASK;
}

/** A copy that still knows the text of a secret. */
export function copyOrigin(origin: Origin): Origin {
  return Object.defineProperties({ ...origin }, Object.getOwnPropertyDescriptors(origin));
}

export function unmaskedText(origin: Origin): string | undefined {
  return (origin as { [SECRET_TEXT]?: string })[SECRET_TEXT] ?? origin.text;
}

/** "file:line", or the file alone. */
export function fileLocation(file: string, line: number | undefined): string {
  return printable(line === undefined ? file : `${file}:${line}`);
}

/** How a message names a variable or a profile that holds arguments. */
export function containerLabel({
  file,
  line,
  variable,
  profile,
}: Omit<Origin, "overrode">): string {
  const name = clip(variable ?? `profiles.${profile}`);
  return file === undefined ? name : `${fileLocation(file, line)}: ${name}`;
}

/** How a message names the place of a setting. */
export function settingLabel(param: Param, origin: Origin): string {
  if (origin.argument !== undefined && origin.source !== "argv")
    return `${containerLabel(origin)}: ${param.flag}`;
  const within = origin.profile === undefined ? "" : `profiles.${origin.profile}.`;
  const name = clip(within + (origin.variable ?? origin.key ?? param.flag));
  return origin.file === undefined ? name : `${fileLocation(origin.file, origin.line)}: ${name}`;
}

/** A setting with another text, spelled for the place where it stood. */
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
