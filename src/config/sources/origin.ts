// Names origins in messages.

import { MASK, type Origin } from "../diagnostics/diagnostic.js";
import { assignment, joinForUser } from "../diagnostics/shell.js";
import { clip, printable } from "../diagnostics/text.js";
import type { Syntax } from "../syntax/syntax.js";
import { flagArgs } from "../table/flag-format.js";
import type { Param } from "../table/param.js";

export function fileLocation(file: string, line?: number): string {
  return printable(line === undefined ? file : `${file}:${line}`);
}

/** Whether the origin is a key of the option `overrides`. */
export function isOverride({ source, key }: Origin): boolean {
  return source === "argv" && key !== undefined;
}

/** Names the place of a config key: its file and line, or the option `overrides`. */
export function keyLocation({ file, line }: Origin): string {
  return file === undefined ? "overrides" : fileLocation(file, line);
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
  return origin.file === undefined && !isOverride(origin)
    ? name
    : `${keyLocation(origin)}: ${name}`;
}

/** Formats the keys inside a value as they would follow its name in JavaScript: `[1].port`. */
export function pathLabel(path: readonly string[]): string {
  const steps = path.map((key) =>
    /^\d+$/.test(key) ? `[${key}]` : /^[\w$-]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return clip(steps.join(""));
}

/** Formats a setting with the value `text`, in the syntax of its source. */
export function formatSetting(syntax: Syntax, param: Param, origin: Origin, text: string): string {
  if (origin.valueFile !== undefined) return `${text} (in ${printable(origin.valueFile)})`;
  if (origin.variable !== undefined && origin.argument === undefined)
    return assignment(origin.variable, text, origin.file !== undefined);
  if (origin.key !== undefined)
    return `"${origin.key}": ${param.spec.type === "json" ? text : JSON.stringify(text)}`;
  return joinForUser(flagArgs(syntax, param, text));
}

/** In YAML, `token:abc` without a space is one unknown key, which then contains the value. */
export function keyWithoutValue(key: string): string {
  return key.replace(/([:= ]).+/s, `$1${MASK}`);
}

export function argumentWithoutValue(argument: string, value: string | undefined): string {
  if (!value) return argument;
  // A syntax may have removed the quotes around the value.
  const start = argument.lastIndexOf(value) - (argument.endsWith(value) ? 0 : 1);
  return argument.slice(0, Math.max(0, start)) + MASK;
}
