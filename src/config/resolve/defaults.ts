import { memoized } from "../../system/collections.js";
import { NO_ORIGINS, type Origin } from "../diagnostics/diagnostic.js";
import { resolvePaths } from "../sources/read-setting.js";
import type { CompiledTable } from "../table/compiled.js";
import { declaredValue, type Param } from "../table/param.js";
import type { ValueOptions } from "./context.js";

const DEFAULT_ORIGIN: Origin = Object.freeze({ source: "default", overrode: NO_ORIGINS });

/** Every result starts as a copy of `config` and `origins`. */
interface Defaults {
  readonly config: Readonly<Record<string, unknown>>;
  readonly origins: Readonly<Record<string, Origin>>;
  /** The parameters whose default is copied or resolved for each result. */
  readonly fresh: readonly Param[];
}

function sharedDefault(param: Param): unknown {
  const { spec, type } = param;
  if (spec.default === undefined) return type.kind === "count" ? 0 : undefined;
  return type.kind === "duration" ? declaredValue(param, spec.default) : spec.default;
}

function needsFreshDefault({ list, type, spec }: Param): boolean {
  return (
    list || Boolean(spec.default && (type.kind === "path" || typeof spec.default === "object"))
  );
}

export const defaultsOf = memoized(({ params }: CompiledTable): Defaults => {
  const withDefaults = params.filter((param) => param.list || sharedDefault(param) !== undefined);
  return {
    // `Object.fromEntries` gives objects the layout that V8 copies fastest.
    config: Object.fromEntries(withDefaults.map((param) => [param.name, sharedDefault(param)])),
    origins: Object.fromEntries(params.map((param) => [param.name, DEFAULT_ORIGIN])),
    fresh: params.filter(needsFreshDefault),
  };
});

/** A new copy of a list or an object, so that changing a result cannot change the table. */
export function freshDefault(param: Param, options: ValueOptions): unknown {
  const declared = param.spec.default;
  const copy = declared === undefined ? [] : declaredValue(param, declared);
  const value = param.type.kind === "path" ? resolvePaths(param, copy, undefined, options) : copy;
  return (value && param.type.complete?.(value, options.program, [])) ?? value;
}
