import { MASK, type Origin } from "../../diagnostics/diagnostic.js";
import type { Mask } from "../../diagnostics/masking.js";
import { clip, displayWidth, printable, printableJson } from "../../diagnostics/text.js";
import { maskOf } from "../../resolve/secrets.js";
import type { LoadedFile } from "../../sources/files/context.js";
import { fileLocation } from "../../sources/origin.js";
import { isAbsolute, relative, resolve } from "../../system/builtins.js";
import { setAt, valueAt } from "../../table/nesting.js";
import { formatItems, type Param } from "../../table/param.js";
import { toJsonSafe } from "../../values/json-safe.js";
import { displayConfig } from "../json-output.js";
import type { Resolution, Session } from "../session.js";

/** One long value should not push every origin to the right. */
const MAX_VALUE_WIDTH = 40;
const MAX_ORIGINS = 10;

/** Masks the secrets that appear inside a value, for example through expansion. */
function masked<Value>(value: Value, mask: Mask): Value {
  const text = printableJson(value);
  return mask(text) === text
    ? value
    : JSON.parse(JSON.stringify(value), (_, each) =>
        typeof each === "string" ? mask(each) : each,
      );
}

function valueText(param: Param, value: unknown): string {
  if (value === undefined) return "(unset)";
  if (param.secret) return MASK;
  if (param.type.isMap)
    return Object.keys(Object(value)).length > 0 ? clip(printableJson(value)) : "(none)";
  const texts = formatItems(param, value);
  if (texts.length === 0) return "(none)";
  const isPlain =
    param.type.isList || (!param.list && /^\S(.*\S)?$/.test(texts[0]?.slice(0, 200) ?? ""));
  return clip(isPlain ? texts.join(":") : printableJson(value));
}

function nearPath(file: string, cwd: string): string {
  const near = relative(resolve(cwd), file);
  return isAbsolute(near) || near.startsWith("..") ? file : near;
}

function originText(origin: Origin, cwd: string): string {
  const { source, argument, variable, file, line, key, text, via, profile } = origin;
  const through = via === undefined ? "" : `, through ${via}`;
  if (source === "default") return `default${through}`;
  if (source === "argv") return `argument ${clip(argument ?? "")}${through}`;
  const setting =
    argument === undefined
      ? `${clip(variable ?? key ?? "")}${variable ? "=" : ": "}${clip(text ?? "[]")}`
      : `${variable ? `${variable}: ` : ""}${clip(argument)}`;
  if (file === undefined) return `variable ${setting}${through}`;
  const within = profile === undefined ? "" : `, in profile ${clip(profile)}`;
  return `${fileLocation(nearPath(file, cwd), line)} ${setting}${within}${through}`;
}

function fileLines(files: readonly LoadedFile[], cwd: string): string {
  const name = (file: string): string => printable(nearPath(file, cwd));
  const lines = files.map(({ file, extendedBy, isUserConfig }) => {
    const why = extendedBy === undefined ? "" : `, which ${name(extendedBy)} extends`;
    return `  ${name(file)}${isUserConfig ? ", the user's own" : why}\n`;
  });
  return lines.length > 0 ? `\nfiles read, highest first:\n${lines.join("")}` : "";
}

function originLines(origin: Origin, cwd: string): string[] {
  const lines = (verb: string, origins: readonly Origin[]): string[] => [
    ...origins.slice(0, MAX_ORIGINS).map((each) => `${verb} ${originText(each, cwd)}`),
    ...(origins.length > MAX_ORIGINS ? [`${verb} ${origins.length - MAX_ORIGINS} more`] : []),
  ];
  return [
    originText(origin, cwd),
    ...lines("and", origin.also ?? []),
    ...lines("overrides", origin.overrode),
  ];
}

function aligned(
  params: readonly Param[],
  { command, config, origins, rest, files, profiles, unknown = {} }: Resolution,
  cwd: string,
): string {
  const values = params.map((param) => valueText(param, valueAt(config, param)));
  const widest = (widths: number[]): number =>
    widths.reduce((most, width) => Math.max(most, width), 0);
  const nameWidth = widest(params.map(({ name }) => name.length)) + 2;
  const valueWidth =
    widest(values.map(displayWidth).filter((width) => width <= MAX_VALUE_WIDTH)) + 2;
  const margin = `\n${" ".repeat(nameWidth + valueWidth)}`;
  const lines = params.map((param, index) => {
    const value = values[index]!;
    const room = valueWidth - displayWidth(value);
    return `${param.name.padEnd(nameWidth)}${value}${room >= 2 ? " ".repeat(room) : margin}${originLines(valueAt<Origin>(origins, param)!, cwd).join(margin)}\n`;
  });
  const head =
    (command === undefined ? "" : `command: ${command}\n`) +
    (profiles.length === 0 ? "" : `profile: ${clip(profiles.join(", "))}\n`);
  return (
    (head && `${head}\n`) +
    lines.join("") +
    fileLines(files, cwd) +
    (Object.keys(unknown).length > 0
      ? `\nunknown keys: ${clip(printableJson(unknown), 400)}\n`
      : "") +
    (rest.length > 0 ? `\nrest: ${clip(printableJson(rest), 400)}\n` : "")
  );
}

export function explain({ context, invocation, tables }: Session, whole: Resolution): number {
  const mask: Mask = (text) =>
    whole.parts.reduce((rest, { origins }) => maskOf(origins)(rest), text);
  const hasSecrets = tables.some((table) => table.hasSecrets);
  const seen = {
    ...whole,
    config: displayConfig(tables, whole.config),
    unknown: toJsonSafe(whole.unknown) as Resolution["unknown"],
  };
  const resolution = hasSecrets
    ? {
        ...seen,
        config: masked(seen.config, mask),
        unknown: masked(seen.unknown, mask),
        rest: whole.rest.map(mask),
      }
    : seen;
  const params = tables.flatMap((table) => table.params);
  const isWorthShowing = (param: Param): boolean =>
    !param.hidden || valueAt<Origin>(resolution.origins, param)?.source !== "default";
  if (invocation.options.print === undefined) {
    context.print(aligned(params.filter(isWorthShowing), resolution, context.cwd));
    return 0;
  }
  const { command, profiles, config, rest, unknown, origins, warnings } = resolution;
  const profile = profiles.length > 1 ? profiles : profiles[0];
  const files = resolution.files.map(({ file }) => file);
  for (const param of params)
    if (param.secret && valueAt(config, param) !== undefined) setAt(config, param, MASK);
  context.print(
    `${printableJson({ command, profile, config, rest, unknown, origins, warnings, files }, 2)}\n`,
  );
  return 0;
}
