// A JSON object that is put together from several settings.

import { isJson, jsonType } from "./json.js";
import { isRecord, type Problem, type ValueSpec, type ValueType } from "./value-type.js";

/** A part need not fit the schema, which may require what another part gives. */
export const jsonPartType: ValueType = {
  ...jsonType,
  read: (text, spec, problems) =>
    jsonType.read(text, /^\s*\{/.test(text) ? { type: "json" } : spec, problems),
};

export function checkWhole(value: unknown, spec: ValueSpec): Problem[] {
  const problems: Problem[] = [];
  if (spec.schema !== undefined && isRecord(value))
    jsonType.read(JSON.stringify(value), spec, problems);
  return problems;
}

/** Objects merge at every depth. Any other value replaces what was there. */
export function mergeKeys(lower: unknown, higher: unknown): unknown {
  if (!isRecord(lower) || !isRecord(higher)) return higher;
  const merged = new Map(Object.entries(lower));
  for (const [key, value] of Object.entries(higher))
    merged.set(key, mergeKeys(merged.get(key), value));
  return Object.fromEntries(merged);
}

/** The JSON of an object with one key set. A value is JSON where it can be, unless the schema wants text. */
export function partAt(keys: readonly string[], text: string, { schema }: ValueSpec): string {
  const own = keys.reduce<unknown>((outer, key) => {
    const { properties = {}, additionalProperties } = Object(outer);
    return Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
  }, schema);
  const wantsText = Object(own).type === "string";
  const isValue = !wantsText && isJson(text);
  // What opens as a list or an object is meant as one, and gets the error if it is broken.
  if (!wantsText && !isValue && /^[[{]/.test(text)) return text;
  const value = isValue ? text : JSON.stringify(text);
  return keys.reduceRight((inner, key) => `{${JSON.stringify(key)}:${inner}}`, value);
}
