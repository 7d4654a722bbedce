// Shows each value of a result, where it came from, and what it overrode.

import { isAbsolute, relative, resolve } from "../../system/builtins.js";
import { MASK, type Origin } from "../diagnostics/diagnostic.js";
import { createMask, type Mask, maskUrls } from "../diagnostics/masking.js";
import { clip, displayWidth, printable, printableJson } from "../diagnostics/text.js";
import type { AnyConfig, ResolvedLike } from "../resolve/result.js";
import { maskOrigin, partsOfSecret } from "../resolve/secrets.js";
import type { LoadedFile } from "../sources/files/context.js";
import { fileLocation, isOverride } from "../sources/origin.js";
import type { CompiledTable } from "../table/compiled.js";
import { setAt, valueAt } from "../table/nesting.js";
import { formatItems, type Param } from "../table/param.js";
import { isRecord, isString, toJsonSafe } from "../values/data.js";
import { isColonList } from "../values/value-type.js";
import { displayConfig } from "./json-output.js";

/** What there is to explain about one table, or about several that share a command line. */
export interface Explanation extends Omit<ResolvedLike<AnyConfig>, "status" | "files"> {
  files: readonly LoadedFile[] | undefined;
  profiles: readonly string[];
  /** Undefined for a copy of a result. */
  mask: Mask | undefined;
}

/** One long value should not push every origin to the right. */
const MAX_VALUE_WIDTH = 40;
const MAX_ORIGINS = 10;

/** Masks the secrets that appear inside a value, for example through expansion. */
function masked(value: unknown, mask: Mask): unknown {
  const text = printableJson(value);
  if (value === undefined || mask(text) === text) return value;
  return JSON.parse(JSON.stringify(value), (_, each) => {
    if (isRecord(each))
      return Object.fromEntries(Object.entries(each).map(([key, item]) => [mask(key), item]));
    return /^(string|number)$/.test(typeof each) && mask(String(each)) !== String(each)
      ? mask(String(each))
      : each;
  });
}

const countMasks = (text = ""): number => text.split(MASK).length - 1;

/**
 * A secret in the text of a setting can reach the value in a form that the mask does not find, for
 * example cut in two by a separator. Then the value has fewer masks than the text.
 */
function hidesAsMuch(value: unknown, origin: Origin): boolean {
  const expected = [origin, ...(origin.also ?? [])].reduce(
    (sum, { text }) => sum + countMasks(text),
    0,
  );
  return (
    expected === 0 || typeof value === "boolean" || countMasks(printableJson(value)) >= expected
  );
}

function valueText(param: Param, value: unknown): string {
  if (value === undefined) return "(unset)";
  if (value === MASK || (value === null && param.spec.nullable)) return String(value);
  if (param.type.kind === "map")
    return Object.keys(Object(value)).length > 0 ? clip(printableJson(value)) : "(none)";
  const texts = formatItems(param, value);
  if (texts.length === 0) return "(none)";
  const isPlain =
    isColonList(param.type) || (!param.list && /^\S(.*\S)?$/.test(texts[0]?.slice(0, 200) ?? ""));
  return clip(isPlain ? texts.join(":") : printableJson(value));
}

function nearPath(file: string, cwd: string): string {
  const near = relative(resolve(cwd), file);
  return isAbsolute(near) || near.startsWith("..") ? file : near;
}

function originText(origin: Origin, cwd: string): string {
  const { source, argument, variable, file, line, key, via, profile, valueFile } = origin;
  const text = valueFile === undefined ? origin.text : nearPath(valueFile, cwd);
  const through = via === undefined ? "" : `, through ${via}`;
  if (source === "default") return `default${through}`;
  if (isOverride(origin))
    return `set by the program as ${clip(key ?? "")}: ${clip(text ?? "[]")}${through}`;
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

function originLines(origin: Origin, cwd: string, mask: Mask): string[] {
  // A rule may have made a secret that was not known when the origins were masked.
  const textOf = ({ ...copy }: Origin): string => {
    maskOrigin(copy, mask, false);
    return originText(copy, cwd);
  };
  const lines = (verb: string, origins: readonly Origin[]): string[] => [
    ...origins.slice(0, MAX_ORIGINS).map((each) => `${verb} ${textOf(each)}`),
    ...(origins.length > MAX_ORIGINS ? [`${verb} ${origins.length - MAX_ORIGINS} more`] : []),
  ];
  return [
    textOf(origin),
    ...lines("and", origin.also ?? []),
    ...lines("overrides", origin.overrode),
  ];
}

export function explanationText(
  tables: readonly CompiledTable[],
  {
    command,
    config,
    origins,
    rest,
    files = [],
    profiles,
    unknown = {},
    mask = maskUrls,
  }: Explanation,
  cwd: string,
): string {
  const isWorthShowing = (param: Param): boolean =>
    !param.hidden || valueAt<Origin>(origins, param)?.source !== "default";
  const params = tables.flatMap((table) => table.params).filter(isWorthShowing);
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
    return `${param.name.padEnd(nameWidth)}${value}${room >= 2 ? " ".repeat(room) : margin}${originLines(valueAt<Origin>(origins, param)!, cwd, mask).join(margin)}\n`;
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

/** Returns a copy that is safe to show. */
export function withoutSecrets(tables: readonly CompiledTable[], whole: Explanation): Explanation {
  const hasSecrets = tables.some((table) => table.hasSecrets);
  const config = displayConfig(tables, whole.config);
  const secrets = tables.flatMap(({ params }) =>
    params.filter((param) => param.secret && valueAt(config, param) !== undefined),
  );
  // A result that was copied has lost its own mask, but still has the values of its secrets.
  const valueMask = createMask(
    secrets.flatMap((param) =>
      formatItems(param, valueAt(config, param))
        .filter(isString)
        .flatMap((text) => partsOfSecret(param, text)),
    ),
  );
  const mask: Mask = (text) => valueMask(whole.mask?.(text) ?? text);
  for (const param of tables.flatMap((table) => table.params)) {
    const value = valueAt(config, param);
    if (value === undefined) continue;
    const hide = param.type.withoutSecrets;
    const shown = param.secret ? MASK : masked(hide ? [value].flat().map(hide) : value, mask);
    const origin = valueAt<Origin>(whole.origins, param)!;
    setAt(config, param, hidesAsMuch(shown, origin) ? shown : MASK);
  }
  const files = whole.files?.map((each) => ({
    ...each,
    file: mask(each.file),
    extendedBy: each.extendedBy && mask(each.extendedBy),
  }));
  // In a copy, the secrets that are not in the config could be anywhere else.
  const maskOther = whole.mask || !hasSecrets ? mask : (): string => MASK;
  const unknown = masked(toJsonSafe(whole.unknown), maskOther) as Explanation["unknown"];
  return {
    ...whole,
    config,
    files,
    unknown,
    rest: whole.rest.map(maskOther),
    profiles: whole.profiles.map(mask),
    mask,
  };
}
