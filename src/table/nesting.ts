// A config holds the rows of a group in an object of their own. So do its origins.

import { isRecord } from "../values/field-checks.js";
import type { Param } from "./param.js";

type Nested = Record<string, unknown>;

/** The object in which the last key of a path stands. It is made where it is missing. */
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
  // An assignment to a user's key __proto__ would set no key.
  const field = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(parentOf(root, path), path.at(-1) ?? "", field);
}

/** From values by their rows' dotted names. A group is there even if nothing in it is set. */
export function nestByGroup(params: readonly Param[], flat: Nested): Nested {
  const root: Nested = {};
  for (const param of params) {
    parentOf(root, param.path);
    if (Object.hasOwn(flat, param.name)) setAt(root, param, flat[param.name]);
  }
  return root;
}
