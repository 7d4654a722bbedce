// Converts the items of a tree to settings. Most become strings, so that they are parsed exactly like
// values on the command line.

import type { Problem } from "../diagnostics/problem.js";
import { errorProblem } from "../diagnostics/problem.js";
import { accepts, type Param } from "../table/param.js";
import { scalarText } from "../values/custom.js";
import { isRecord, isString } from "../values/data.js";
import { notJsonError } from "../values/json.js";
import { toJsonSafe } from "../values/json-safe.js";
import { type ConfigNode, entriesOf } from "../values/tree.js";
import type { Setting } from "./setting.js";

/** One value of a key: the whole, an item of its list, or an entry of its map. */
export interface Item {
  /** Its index or key. Undefined for the whole value. */
  inner?: string;
  node: ConfigNode;
  isEntry?: boolean;
}

export function itemsIn(param: Param, node: ConfigNode): Item[] {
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
export function contentOf(
  param: Param,
  item: Item,
  value: unknown,
): Omit<Setting, "param" | "origin"> {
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
