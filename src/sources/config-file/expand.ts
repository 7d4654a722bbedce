// Handles `${NAME}` in the strings of a config file: expands it, or warns that it is not expanded.

import { isString, MAX_DEPTH } from "../../values/data.js";
import { isPlainData } from "../../values/json-safe.js";
import { type Problem, warningProblem } from "../../values/value-type.js";
import type { Expansion } from "../env-file/expand.js";
import type { Expanded } from "../setting.js";

export interface ExpandedValue extends Omit<Expanded, "text"> {
  value: unknown;
}

/** Copies only what changes, so that other objects keep their identity. Getters are not called. */
function mapStrings(
  value: unknown,
  change: (text: string) => string,
  seen: Map<object, unknown>,
  depth = 0,
): unknown {
  if (isString(value)) return value.includes("${") ? change(value) : value;
  if (typeof value !== "object" || value === null || !isPlainData(value)) return value;
  if (seen.has(value) || depth > 2 * MAX_DEPTH) return seen.get(value) ?? value;
  seen.set(value, value);
  const fields = Object.getOwnPropertyDescriptors(value);
  let isChanged = false;
  for (const field of Object.values(fields)) {
    const inner = mapStrings(field.value, change, seen, depth + 1);
    if (Object.is(inner, field.value)) continue;
    field.value = inner;
    isChanged = true;
  }
  if (isChanged) seen.set(value, Object.defineProperties(Array.isArray(value) ? [] : {}, fields));
  return seen.get(value);
}

function notExpanded(name: string): Problem {
  const cause = `the reference to ${name} is used as text, because this program does not expand variables in config files`;
  return warningProblem(
    "value-form",
    cause,
    "Write the value itself, or set it with a flag or an environment variable.",
  );
}

export function expandValue(expansion: Expansion, value: unknown): ExpandedValue {
  const result: ExpandedValue = { value, inserted: [] };
  const expands = expansion.table.definition.files?.expand === "all";
  const change = (text: string): string => {
    if (!expands) {
      const name = /^\$\{([A-Za-z_]\w*)\}$/.exec(text)?.[1];
      if (name && expansion.isSet(name)) result.warning ??= notExpanded(name);
      return text;
    }
    const expanded = expansion.ofText(text);
    result.warning ??= expanded.warning;
    result.error ??= expanded.error;
    for (const each of expanded.inserted) result.inserted.push(each);
    return expanded.text;
  };
  result.value = mapStrings(value, change, new Map());
  return result;
}
