// Converts config file values to settings. Most become strings, so that they are parsed exactly
// like values on the command line.

import { type Origin, warning } from "../../diagnostics/diagnostic.js";
import { accepts, namesFile, type Param } from "../../table/param.js";
import { scalarText } from "../../values/custom.js";
import { isRecord, isString, MAX_DEPTH } from "../../values/data.js";
import { toJsonSafe } from "../../values/json-safe.js";
import { errorProblem, type ObjectSource, type Problem } from "../../values/value-type.js";
import type { Expansion } from "../env-file/expand.js";
import { atSetting, maskText, settingLabel } from "../origin.js";
import type { MutableLayer, Setting } from "../setting.js";
import { expandValue } from "./expand.js";

/** One value of a key: the whole, an item of its list, or an entry of its map. */
export interface Item {
  /** Its index or key. Undefined for the whole value. */
  inner?: string;
  value: unknown;
  isEntry?: true;
  /** It is a string that came from a variable, so a validator may read it as JSON. */
  isExpanded?: boolean;
  source?: ObjectSource;
}

export function itemsIn(param: Param, value: unknown): Item[] {
  if (param.list && Array.isArray(value))
    return Array.from(value, (item, index) => ({ inner: String(index), value: item }));
  if (!param.type.isMap || !isRecord(value)) return [{ value }];
  return Object.entries(value).map(([inner, entry]) => ({ inner, value: entry, isEntry: true }));
}

function textOf(param: Param, value: unknown, raw: string | undefined): string | undefined {
  const { type } = param;
  if (type.fromConfig) return type.fromConfig(value, raw, (text) => accepts(param, text));
  return isString(value) ? value : type.write(value);
}

function wrongType(param: Param, { value, isEntry }: Item, raw: string | undefined): Problem {
  const invalid = (cause: string, hint?: string): Problem =>
    errorProblem("invalid-value", cause, hint);
  if (param.type.acceptsAnyJson)
    return invalid(
      `the value is not plain JSON data, or exceeds the limit of ${MAX_DEPTH} levels`,
      "Put dates in quotes, and use only finite numbers.",
    );
  if (value === null || value === undefined)
    return invalid(`a ${isEntry ? "map" : "list"} cannot contain an empty item`);
  if (Array.isArray(value)) return invalid("a list is not allowed here");
  const kind = value instanceof Date ? "date" : typeof value;
  if (kind === "object") return invalid("this object is not allowed here");
  const text = scalarText(value, raw);
  const hint = text !== undefined && accepts(param, text) ? "Put the value in quotes." : undefined;
  return invalid(`a ${kind} is not allowed here`, hint);
}

function contentOf(
  param: Param,
  item: Item,
  raw: string | undefined,
): Omit<Setting, "param" | "origin"> {
  const { inner, value, isEntry } = item;
  if (value === false && param.negatable && param.spec.negated === false && inner === undefined)
    return { text: "false", isNegation: true };
  const isItem = inner !== undefined;
  const isText = isString(value) && (item.isExpanded || (param.separator && !isItem));
  if (param.type.readNative && !isText) {
    const seen = toJsonSafe(value);
    return {
      text: typeof seen === "object" ? JSON.stringify(seen) : String(seen),
      native: { value, source: item.source },
    };
  }
  const text = isEntry ? scalarText(value, raw) : textOf(param, value, raw);
  if (text === undefined) return { text, error: wrongType(param, item, raw) };
  return isEntry
    ? { text: `${inner}=${text}`, native: { value: [inner, text] } }
    : { text, isItem };
}

export function negationOf(param: Param, value: unknown, origin: Origin): Setting[] {
  if (typeof value !== "boolean") {
    const cause = "a negated key must be true or false";
    const hint = `To set a value, use the key ${param.name}`;
    const problem: Problem = { severity: "error", code: "invalid-value", cause, hint };
    return [{ param, text: undefined, origin, error: problem }];
  }
  origin.text = String(value);
  if (param.type.isBoolean) return [{ param, text: String(!value), origin }];
  return value ? [{ param, text: undefined, origin, isNegation: true }] : [];
}

export function addItem(
  param: Param,
  item: Item,
  raw: string | undefined,
  origin: Origin,
  found: MutableLayer,
  expansion: Expansion,
): void {
  const expanded = expandValue(expansion, item.value, param.secret);
  const isExpanded = expanded.value !== item.value;
  const content = contentOf(param, { ...item, value: expanded.value, isExpanded }, raw);
  // A path has its own warning about variables.
  const note = param.type.isPath && !isExpanded ? undefined : expanded.warning;
  if (typeof content.text === "string") origin.text = content.text;
  if (param.secret) maskText(origin);
  found.settings.push({
    param,
    ...content,
    origin,
    warning: note,
    ...(expanded.error && { error: expanded.error }),
  });
  if (namesFile(param) && /[\b\f\n\r\t]/.test(content.text ?? "")) {
    const message = `${settingLabel(param, origin)}: the file name contains a control character, probably from a backslash escape`;
    const diagnostic = warning("backslash-escape", message, "Double each backslash, or use /");
    found.diagnostics.push(atSetting(param, origin, diagnostic));
  }
}
