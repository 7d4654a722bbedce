// Reads and writes the values of grouped parameters, which are nested in configs and origins.

import { isRecord, setField } from "../values/data.js";
import type { Param } from "./param.js";

type Nested = Record<string, unknown>;

/** Returns the object that holds the last key of `path`, and creates it if needed. */
function parentOf(root: Nested, path: readonly string[]): Nested {
  let holder = root;
  for (const key of path.slice(0, -1)) {
    if (!Object.hasOwn(holder, key)) holder[key] = {};
    holder = holder[key] as Nested;
  }
  return holder;
}

export function valueAt<Value = unknown>(
  root: object,
  { path }: Pick<Param, "path">,
): Value | undefined {
  let value: unknown = root;
  for (const key of path)
    value = isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return value as Value | undefined;
}

export function setAt(root: Nested, { path }: Pick<Param, "path">, value: unknown): void {
  setField(parentOf(root, path), path.at(-1) ?? "", value);
}

/** Nests values that are keyed by dotted names. Every group gets an object, even if it is empty. */
export function nestByGroup(params: readonly Param[], flat: Nested): Nested {
  const root: Nested = {};
  for (const param of params) {
    parentOf(root, param.path);
    if (Object.hasOwn(flat, param.name)) setAt(root, param, flat[param.name]);
  }
  return root;
}
