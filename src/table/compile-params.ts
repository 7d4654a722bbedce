// Makes rows of a table's parameters. A group gives one row for each of its leaves.

import type { BuiltinFlag } from "../syntax/flags.js";
import { wordsOf } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import { boostBooleanType } from "../values/boolean.js";
import { anyType } from "../values/custom.js";
import { mergingJsonType } from "../values/json.js";
import { type Kind, VALUE_TYPES } from "../values/registry.js";
import type { ValueType } from "../values/value-type.js";
import type { Group } from "./compiled.js";
import { longFlag } from "./flag-format.js";
import type { Param, ParameterSpec } from "./param.js";
import type { AnyTable, ParameterMap } from "./table.js";
import { isTrusted } from "./trusted.js";
import { checkParam, checkShape, isDeclaredList } from "./validate.js";

/** Where parameters stand in a table. */
export interface Scope {
  table: AnyTable;
  syntax: Syntax;
  /** The keys that lead to them from the top of the table, for messages. */
  location: readonly string[];
  /** The names of the groups around them. */
  path: readonly string[];
  /** What those groups say for all their rows. */
  inherited: Pick<ParameterSpec, "hidden" | "group">;
}

function kindOf({ type }: ParameterSpec): Kind {
  if (typeof type === "string") return type === "any" ? "validated" : (type as Kind);
  return "~standard" in type ? "validated" : "custom";
}

function typeOf({ emptyVariableIsBare }: Syntax, spec: ParameterSpec, kind: Kind): ValueType {
  if (spec.type === "any") return anyType;
  return kind === "boolean" && emptyVariableIsBare ? boostBooleanType : VALUE_TYPES[kind];
}

export function variableName(prefix: string, name: string): string {
  return prefix + name.toUpperCase().replaceAll("-", "_").replaceAll(".", "_");
}

function isRepeatable(spec: ParameterSpec, kind: Kind): boolean {
  if (kind === "map" || kind === "count" || spec.variadic || spec.merge) return true;
  if (spec.positional && spec.separator !== undefined) return true;
  return spec.repeatable ?? VALUE_TYPES[kind].many === true;
}

export function compileParam(
  scope: Scope,
  key: string,
  spec: ParameterSpec,
  index: number,
  builtin?: BuiltinFlag,
): Param {
  const { table, syntax, inherited } = scope;
  const path = [...scope.path, key];
  const name = path.join(".");
  const kind = kindOf(spec);
  const mergesKeys = kind === "json" && Boolean(spec.merge) && !isDeclaredList(spec);
  const type = mergesKeys ? mergingJsonType : typeOf(syntax, spec, kind);
  const repeatable = isRepeatable(spec, kind);
  // No variable's name starts with a digit.
  const hasVariable = table.envPrefix || (table.envPrefix === "" && name >= "A");
  const derived = hasVariable ? variableName(table.envPrefix ?? "", name) : undefined;
  const variable = spec.env === false ? undefined : (spec.env ?? derived);
  const positional = spec.positional === true;
  const longName = builtin === "usage" ? "-?" : longFlag(syntax, name);
  const flag = positional ? (spec.placeholder ?? wordsOf(name).join("_").toUpperCase()) : longName;
  const hasNegation =
    kind === "boolean" ? (spec.negatable ?? syntax.negatesByDefault) : spec.negated !== undefined;
  return {
    name,
    path,
    location: [...scope.location, key],
    names: spec.aliases
      ? [name, ...spec.aliases.map((alias) => [...scope.path, alias].join("."))]
      : [name],
    index,
    spec,
    kind,
    type,
    flag,
    variable,
    plainFlag: flag,
    plainVariable: variable,
    list:
      (repeatable && kind !== "count" && !mergesKeys) ||
      type.many === true ||
      spec.separator !== undefined,
    repeatable,
    mergesKeys,
    separator: spec.separator,
    negatable: hasNegation && !builtin && !positional && syntax.negation !== undefined,
    secret: spec.secret === true,
    gnuStyle: spec.gnuStyle === true,
    optional: kind === "boolean" || kind === "count" || spec.implicit !== undefined,
    positional,
    hidden: spec.hidden ?? inherited.hidden ?? false,
    heading: spec.group ?? inherited.group,
    builtin,
  };
}

/** Adds the rows of `parameters` to `rows`, and their groups to `groups`. */
export function addParams(
  scope: Scope,
  parameters: ParameterMap,
  params: Param[],
  groups: Map<string, Group>,
): void {
  const needsCheck = !isTrusted(scope.table);
  for (const key of Object.keys(parameters)) {
    const spec = parameters[key] as ParameterSpec;
    if (needsCheck) checkShape([...scope.location, key], spec);
    if (!spec.parameters) {
      const param = compileParam(scope, key, spec, params.length);
      if (needsCheck) checkParam(param);
      params.push(param);
      continue;
    }
    const path = [...scope.path, key];
    const { hidden = scope.inherited.hidden, group = scope.inherited.group } = spec;
    const first = params.length;
    addParams(
      {
        ...scope,
        path,
        location: [...scope.location, key, "parameters"],
        inherited: { hidden, group },
      },
      spec.parameters,
      params,
      groups,
    );
    groups.set(path.join("."), { name: path.join("."), spec, params: params.slice(first) });
  }
}
