// Each value, where it came from and what it overrode.

import { MASK, type Origin } from "../../diagnostics/diagnostic.js";
import type { Mask } from "../../diagnostics/masking.js";
import { displayWidth, printable, printableJson, shown } from "../../diagnostics/text.js";
import { maskOf } from "../../resolve/secrets.js";
import type { FileRead } from "../../sources/files/types.js";
import { filePlace } from "../../sources/setting.js";
import { isAbsolute, relative, resolve } from "../../system/builtins.js";
import { setAt, valueAt } from "../../table/nesting.js";
import { type Row, textsOf } from "../../table/param.js";
import { glimpse } from "../../values/json-safe.js";
import { showable } from "../json-output.js";
import type { Resolution, Session } from "../session.js";

/** One long value should not push every origin to the right. */
const WIDEST_VALUE = 40;
const MOST_ORIGINS = 10;

/** A value as JSON would hold it, without the secrets that other rows have put in it. */
function masked<Value>(value: Value, mask: Mask): Value {
  const text = printableJson(value);
  return mask(text) === text
    ? value
    : JSON.parse(JSON.stringify(value), (_, each) =>
        typeof each === "string" ? mask(each) : each,
      );
}

function valueText(row: Row, value: unknown): string {
  if (value === undefined) return "(unset)";
  if (row.secret) return MASK;
  if (row.kind === "map")
    return Object.keys(Object(value)).length > 0 ? shown(printableJson(value)) : "(none)";
  const texts = textsOf(row, value);
  if (texts.length === 0) return "(none)";
  const isPlain = row.type.many || (!row.list && /^\S(.*\S)?$/.test(texts[0]?.slice(0, 200) ?? ""));
  return shown(isPlain ? texts.join(":") : printableJson(value));
}

function nearPath(file: string, cwd: string): string {
  const near = relative(resolve(cwd), file);
  return isAbsolute(near) || near.startsWith("..") ? file : near;
}

function originText(origin: Origin, cwd: string): string {
  const { source, argument, variable, file, line, key, text, via, profile } = origin;
  const through = via === undefined ? "" : `, through ${via}`;
  if (source === "default") return `default${through}`;
  if (source === "argv") return `argument ${shown(argument ?? "")}${through}`;
  const setting =
    argument === undefined
      ? `${shown(variable ?? key ?? "")}${variable ? "=" : ": "}${shown(text ?? "[]")}`
      : `${variable ? `${variable}: ` : ""}${shown(argument)}`;
  if (file === undefined) return `variable ${setting}${through}`;
  const within = profile === undefined ? "" : `, in profile ${shown(profile)}`;
  return `${filePlace(nearPath(file, cwd), line)} ${setting}${within}${through}`;
}

function fileLines(files: readonly FileRead[], cwd: string): string {
  const name = (file: string): string => printable(nearPath(file, cwd));
  const lines = files.map(({ file, extendedBy, isUsers }) => {
    const why = extendedBy === undefined ? "" : `, which ${name(extendedBy)} extends`;
    return `  ${name(file)}${isUsers ? ", the user's own" : why}\n`;
  });
  return lines.length > 0 ? `\nfiles read, highest first:\n${lines.join("")}` : "";
}

function originLines(origin: Origin, cwd: string): string[] {
  const lines = (verb: string, origins: readonly Origin[]): string[] => [
    ...origins.slice(0, MOST_ORIGINS).map((each) => `${verb} ${originText(each, cwd)}`),
    ...(origins.length > MOST_ORIGINS ? [`${verb} ${origins.length - MOST_ORIGINS} more`] : []),
  ];
  return [
    originText(origin, cwd),
    ...lines("and", origin.also ?? []),
    ...lines("overrides", origin.overrode),
  ];
}

function aligned(
  rows: readonly Row[],
  { command, config, origins, rest, files, profiles, unknown = {} }: Resolution,
  cwd: string,
): string {
  const values = rows.map((row) => valueText(row, valueAt(config, row)));
  const widest = (widths: number[]): number =>
    widths.reduce((most, width) => Math.max(most, width), 0);
  const nameWidth = widest(rows.map(({ name }) => name.length)) + 2;
  const valueWidth = widest(values.map(displayWidth).filter((width) => width <= WIDEST_VALUE)) + 2;
  const margin = `\n${" ".repeat(nameWidth + valueWidth)}`;
  const lines = rows.map((row, index) => {
    const value = values[index]!;
    const room = valueWidth - displayWidth(value);
    return `${row.name.padEnd(nameWidth)}${value}${room >= 2 ? " ".repeat(room) : margin}${originLines(valueAt<Origin>(origins, row)!, cwd).join(margin)}\n`;
  });
  const head =
    (command === undefined ? "" : `command: ${command}\n`) +
    (profiles.length === 0 ? "" : `profile: ${shown(profiles.join(", "))}\n`);
  return (
    (head && `${head}\n`) +
    lines.join("") +
    fileLines(files, cwd) +
    (Object.keys(unknown).length > 0
      ? `\nunknown keys: ${shown(printableJson(unknown), 400)}\n`
      : "") +
    (rest.length > 0 ? `\nrest: ${shown(printableJson(rest), 400)}\n` : "")
  );
}

export function explain({ context, invocation, tables }: Session, whole: Resolution): number {
  const mask: Mask = (text) =>
    whole.parts.reduce((rest, { origins }) => maskOf(origins)(rest), text);
  const hasSecrets = tables.some((table) => table.hasSecrets);
  const seen = {
    ...whole,
    config: showable(tables, whole.config),
    unknown: glimpse(whole.unknown) as Resolution["unknown"],
  };
  const resolution = hasSecrets
    ? {
        ...seen,
        config: masked(seen.config, mask),
        unknown: masked(seen.unknown, mask),
        rest: whole.rest.map(mask),
      }
    : seen;
  const rows = tables.flatMap((table) => table.rows);
  const isWorthShowing = (row: Row): boolean =>
    !row.hidden || valueAt<Origin>(resolution.origins, row)?.source !== "default";
  if (invocation.options.print === undefined) {
    context.print(aligned(rows.filter(isWorthShowing), resolution, context.cwd));
    return 0;
  }
  const { command, profiles, config, rest, unknown, origins, warnings } = resolution;
  const profile = profiles.length > 1 ? profiles : profiles[0];
  const files = resolution.files.map(({ file }) => file);
  for (const row of rows)
    if (row.secret && valueAt(config, row) !== undefined) setAt(config, row, MASK);
  context.print(
    `${printableJson({ command, profile, config, rest, unknown, origins, warnings, files }, 2)}\n`,
  );
  return 0;
}
