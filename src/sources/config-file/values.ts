// Turns a value of a config file into a setting. Most become the text that a command line would
// give, so that one value type judges both.

import { type Origin, warning } from "../../diagnostics/diagnostic.js";
import { accepts, type Param } from "../../table/param.js";
import { isJson } from "../../values/json.js";
import { toJsonSafe } from "../../values/json-safe.js";
import { MAX_DEPTH } from "../../values/limits.js";
import { isRecord, type Problem } from "../../values/value-type.js";
import { type MutableLayer, maskText, type Setting, settingLabel } from "../setting.js";

/** One value of a key: the whole, an item of its list, or an entry of its map. */
export interface Item {
  /** Its index or key inside the value. Nothing for the whole. */
  inner?: string;
  value: unknown;
  isEntry?: true;
}

export function itemsIn(param: Param, value: unknown): Item[] {
  if (param.list && Array.isArray(value))
    return Array.from(value, (item, index) => ({ inner: String(index), value: item }));
  if (param.kind !== "map" || !isRecord(value)) return [{ value }];
  return Object.entries(value).map(([inner, entry]) => ({ inner, value: entry, isEntry: true }));
}

/** `written` is the source of a number or a date, which keeps what its value loses, as 1.10 does. */
function scalarText(value: unknown, raw: string | undefined): string | undefined {
  if (typeof value === "string") return value;
  if (value instanceof Date) return raw;
  return typeof value === "number" || typeof value === "boolean"
    ? (raw ?? String(value))
    : undefined;
}

function textOf(param: Param, value: unknown, raw: string | undefined): string | undefined {
  if (param.kind === "custom") return scalarText(value, raw);
  if (param.kind === "boolean" && (value === 0 || value === 1)) return String(value);
  if (typeof value !== "string") return param.kind === "map" ? undefined : param.type.write(value);
  if (param.kind !== "json") return value;
  const native = JSON.stringify(value);
  return !accepts(param, native) && isJson(value) ? value : native;
}

function wrongType(param: Param, value: unknown, isEntry: boolean): Problem {
  const problem = { severity: "error", code: "invalid-value" } as const;
  if (param.kind === "json") {
    const cause = `the value is not plain JSON data within the limit of ${MAX_DEPTH} levels`;
    return { ...problem, cause, hint: "Quote dates, and use only finite numbers." };
  }
  if (value === null || value === undefined)
    return { ...problem, cause: `a ${isEntry ? "map" : "list"} cannot hold an empty item` };
  if (Array.isArray(value)) return { ...problem, cause: "a list cannot stand here" };
  const kind = value instanceof Date ? "date" : typeof value;
  if (kind === "object") return { ...problem, cause: "this object cannot stand here" };
  const wantsText =
    param.kind === "string" ||
    param.kind === "path" ||
    (kind !== "boolean" && param.kind === "enum");
  return {
    ...problem,
    cause: `a ${kind} cannot stand here`,
    hint: wantsText ? "Put the value in quotes." : undefined,
  };
}

/** What a setting says, apart from its place. */
function contentOf(
  param: Param,
  { inner, value, isEntry }: Item,
  raw: string | undefined,
): Omit<Setting, "param" | "origin"> {
  if (value === false && param.negatable && param.spec.negated === false && inner === undefined)
    return { text: "false", isNegation: true };
  const isItem = inner !== undefined;
  if (param.kind === "validated" && !(typeof value === "string" && param.separator && !isItem)) {
    const seen = toJsonSafe(value);
    return {
      text: typeof seen === "object" ? JSON.stringify(seen) : String(seen),
      native: { value },
    };
  }
  const text = isEntry ? scalarText(value, raw) : textOf(param, value, raw);
  if (text === undefined) return { text, error: wrongType(param, value, isEntry === true) };
  return isEntry
    ? { text: `${inner}=${text}`, native: { value: [inner, text] } }
    : { text, isItem };
}

/** What a key such as `no-color` sets. */
export function negationOf(param: Param, value: unknown, origin: Origin): Setting[] {
  if (typeof value !== "boolean") {
    const cause = "a negated key takes only true or false";
    const hint = `Give the value under the key ${param.name}`;
    const problem: Problem = { severity: "error", code: "invalid-value", cause, hint };
    return [{ param, text: undefined, origin, error: problem }];
  }
  origin.text = String(value);
  if (param.kind === "boolean") return [{ param, text: String(!value), origin }];
  return value ? [{ param, text: undefined, origin, isNegation: true }] : [];
}

export function addItem(
  param: Param,
  item: Item,
  raw: string | undefined,
  origin: Origin,
  found: MutableLayer,
): void {
  const content = contentOf(param, item, raw);
  if (typeof content.text === "string") origin.text = content.text;
  if (param.secret) maskText(origin);
  found.settings.push({ param, ...content, origin });
  if (
    (param.spec.file || param.kind === "loggers" || param.kind === "path") &&
    /[\b\f\n\r\t]/.test(content.text ?? "")
  ) {
    const message = `${settingLabel(param, origin)}: the file name holds a control character, made by a backslash`;
    const diagnostic = warning("backslash-escape", message, "Double each backslash, or use /");
    found.diagnostics.push({ ...diagnostic, parameter: param.name, origin });
  }
}
