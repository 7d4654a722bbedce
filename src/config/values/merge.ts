// Merges objects at every depth, and sets single keys and list items in them.

import { message, quotedValue } from "../diagnostics/message.js";
import { errorProblem, type Problem } from "../diagnostics/problem.js";
import { copyOf, isPlainData, isRecord, setField } from "./data.js";
import type { Part } from "./value-type.js";

function isPlainObject(value: unknown): value is object {
  return isRecord(value) && isPlainData(value);
}

function ownField(container: unknown, key: string): unknown {
  return Object.hasOwn(Object(container), key) ? Object(container)[key] : undefined;
}

function missingItem(list: readonly unknown[], key: string, path: string[]): Problem | undefined {
  if (/^(0|[1-9]\d*)$/.test(key) && Number(key) < list.length) return undefined;
  const indexes = list.length > 0 ? `Use an index from 0 to ${list.length - 1}, or set` : "Set";
  const cause = message`the list has no item ${quotedValue(key)}`;
  return { ...errorProblem("invalid-value", cause, `${indexes} the whole list.`), path };
}

/**
 * Later parts win, and anything other than a plain object replaces what came before it. The keys of a
 * flag such as `--servers.0.port` can also lead into a list. Such a flag changes the default,
 * `fallback`, if no part comes before it. No part is changed.
 */
export function mergeParts(
  parts: readonly Part[],
  problems: Problem[],
  fallback?: unknown,
): unknown {
  // Each object is copied once, however many parts change it.
  const copies = new Set<unknown>();
  // An object of a config module may contain itself.
  const open = new Set<unknown>();
  const merge = (
    lower: unknown,
    higher: unknown,
    keys: readonly string[],
    depth: number,
  ): unknown => {
    const isKey = depth < keys.length;
    const isItem = isKey && Array.isArray(lower);
    const problem = isItem && missingItem(lower, keys[depth]!, [...keys]);
    if (problem) problems.push(problem);
    if (problem) return lower;
    if (!isPlainObject(higher) || open.has(higher) || !(isKey || isPlainObject(lower)))
      return higher;
    const merged = copies.has(lower)
      ? (lower as object)
      : isItem
        ? [...lower]
        : { ...(isPlainObject(lower) && lower) };
    copies.add(merged);
    open.add(higher);
    for (const [key, value] of Object.entries(higher))
      if (value !== undefined)
        setField(merged, key, merge(ownField(merged, key), value, keys, depth + 1));
    open.delete(higher);
    return merged;
  };
  return parts.reduce<unknown>(
    (lower, { value, keys = [] }) => merge(lower, value, keys, 0),
    parts[0]?.keys ? copyOf(fallback) : undefined,
  );
}
