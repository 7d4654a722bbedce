// Converts config file values to settings. Most become strings, so that they are parsed exactly
// like values on the command line.

import type { Origin } from "../../diagnostics/diagnostic.js";
import type { CompiledTable } from "../../table/compiled.js";
import { accepts, namesFile, type Param } from "../../table/param.js";
import { scalarText } from "../../values/custom.js";
import { isRecord, isString } from "../../values/data.js";
import { notJsonError } from "../../values/json.js";
import { toJsonSafe } from "../../values/json-safe.js";
import { precisionError } from "../../values/precision.js";
import { type ConfigNode, entriesOf } from "../../values/tree.js";
import { errorProblem, type Problem } from "../../values/value-type.js";
import { variableSetting } from "../environment.js";
import type { Setting } from "../setting.js";
import { type ExpansionContext, expandValue, keyError } from "./expand.js";
import { convertExpanded } from "./expanded-types.js";

/** One value of a key: the whole, an item of its list, or an entry of its map. */
interface Item {
  /** Its index or key. Undefined for the whole value. */
  inner?: string;
  node: ConfigNode;
  isEntry?: boolean;
}

function itemsIn(param: Param, node: ConfigNode): Item[] {
  const isEntry = param.type.isMap && isRecord(node.value);
  if (!isEntry && !(param.list && Array.isArray(node.value))) return [{ node }];
  const items = entriesOf(node).map(([inner, child]) => ({ inner, node: child, isEntry }));
  return isEntry ? items.filter((item) => item.node.value !== undefined) : items;
}

function textOf(param: Param, value: unknown, raw: string | undefined): string | undefined {
  const { type } = param;
  if (type.fromConfig) return type.fromConfig(value, raw, (text) => accepts(param, text));
  return isString(value) ? value : type.write(value);
}

function wrongType(param: Param, { node: { value, text: raw }, isEntry }: Item): Problem {
  const invalid = (cause: string, hint?: string): Problem =>
    errorProblem("invalid-value", cause, hint);
  const notJson = param.type.acceptsAnyJson && notJsonError(value);
  if (notJson) return notJson;
  if (value === null || value === undefined)
    return invalid(`a ${isEntry ? "map" : "list"} cannot contain an empty item`);
  if (Array.isArray(value)) return invalid("a list is not allowed here");
  const kind = value instanceof Date ? "date" : typeof value;
  if (kind === "object") return invalid("this object is not allowed here");
  // In quotes, false would be the text "false", which is rarely meant.
  const text = kind === "boolean" ? undefined : scalarText(value, raw);
  const hint = text !== undefined && accepts(param, text) ? "Put the value in quotes." : undefined;
  return invalid(`a ${kind} is not allowed here`, hint);
}

/** `value` is that of the item, after its variables are expanded. */
function contentOf(param: Param, item: Item, value: unknown): Omit<Setting, "param" | "origin"> {
  const { inner, isEntry, node } = item;
  if (value === false && param.negatable && param.spec.negated === false && inner === undefined)
    return { text: "false", isNegation: true };
  const isItem = inner !== undefined;
  // A validator may read the text of a variable as JSON.
  const isText = isString(value) && (value !== node.value || (param.separator && !isItem));
  if (param.type.readNative && !isText) {
    const seen = toJsonSafe(value);
    return {
      text: typeof seen === "object" ? JSON.stringify(seen) : String(seen),
      native: { value },
    };
  }
  const text = isEntry ? scalarText(value, node.text) : textOf(param, value, node.text);
  if (text === undefined) return { text, error: wrongType(param, item) };
  return isEntry ? { text: `${inner}=${text}`, native: { value: [inner, text] } } : { text };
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

function backslashError(param: Param, value: unknown): Problem | undefined {
  if (!namesFile(param) || !isString(value) || !/[\b\f\n\r\t]/.test(value)) return undefined;
  const cause = "the file name contains a control character, probably from a backslash escape";
  return errorProblem("backslash-escape", cause, "Double each backslash, or use /");
}

function itemSetting(
  param: Param,
  item: Item,
  keyOrigin: Origin,
  context: ExpansionContext,
): Setting {
  const { node, inner, isEntry } = item;
  const expanded = expandValue(context, node.value, namesFile(param));
  const { value, inserted } = expanded;
  const error =
    expanded.error ?? (isEntry ? keyError(context, inner!) : backslashError(param, value));
  if (!error) convertExpanded(param, value, node.value);
  const content = contentOf(param, item, value);
  const origin = { ...keyOrigin, ...(node.line && { line: node.line }) };
  if (typeof content.text === "string") origin.text = content.text;
  return {
    param,
    ...content,
    origin,
    node,
    index: isEntry ? undefined : inner,
    inserted,
    ...(error && { error }),
  };
}

/** The settings of one key: one for each item of a list or a map, and otherwise just one. */
export function settingsOf(
  param: Param,
  node: ConfigNode,
  origin: Origin,
  source: ExpansionContext & { table: CompiledTable; rounded?: readonly number[] },
): Setting[] {
  const error = param.type.acceptsAnyJson && precisionError(node.value, source.rounded ?? []);
  if (error) return [{ param, text: undefined, origin, node, error }];
  const items = itemsIn(param, node);
  if (items.length === 0) return [{ param, text: null, origin }];
  // A value that expands to nothing counts like an empty variable.
  const isEmptyVariable =
    isString(node.value) && node.value !== "" && expandValue(source, node.value).value === "";
  if (isEmptyVariable) return [variableSetting(source.table, param, "", origin) ?? []].flat();
  return items.map((item) => itemSetting(param, item, origin, source));
}
