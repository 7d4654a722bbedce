// Handles values that JSON cannot represent, which a config module can give to some parameters.

import type { AnyConfig } from "../resolve/result.js";
import type { CompiledTable } from "../table/compiled.js";
import { nestByGroup, valueAt } from "../table/nesting.js";
import type { Param } from "../table/param.js";
import { toJsonSafe } from "../values/data.js";

/** Whether JSON.stringify would throw, or lose part of the parameter's value. */
export function isNotJson(param: Param, config: AnyConfig): boolean {
  const value = valueAt(config, param);
  try {
    const text = JSON.stringify(value);
    return param.spec.type === "any" && text !== JSON.stringify(toJsonSafe(value));
  } catch {
    return true;
  }
}

/** A copy of the config with such values replaced by their kind, such as "[RegExp]". */
export function displayConfig(tables: readonly CompiledTable[], config: AnyConfig): AnyConfig {
  const params = tables.flatMap((table) => table.params);
  const values = params.map((param) => {
    const value = valueAt(config, param);
    return [param.name, isNotJson(param, config) ? toJsonSafe(value) : value] as const;
  });
  return nestByGroup(params, Object.fromEntries(values));
}
