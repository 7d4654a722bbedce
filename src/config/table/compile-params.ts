import type { BuiltinFlag } from "../syntax/flags.js";
import { wordsOf } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import { definitionOf } from "../values/registry.js";
import { isColonList, type ValueType } from "../values/value-type.js";
import type { Group } from "./compiled.js";
import { longFlag } from "./flag-format.js";
import type { Param, ParameterSpec } from "./param.js";
import type { AnyTable, ParameterMap } from "./table.js";
import { checkParam, checkShape, isDeclaredList, isTrusted } from "./validate.js";

export interface Scope {
  table: AnyTable;
  syntax: Syntax;
  readsConfigFiles: boolean;
  /** The path of these parameters in the table, for errors. */
  location: readonly string[];
  path: readonly string[];
  inherited: Pick<ParameterSpec, "hidden" | "group" | "sources">;
}

export function variableName(prefix: string, name: string): string {
  return prefix + name.toUpperCase().replaceAll("-", "_").replaceAll(".", "_");
}

function isRepeatable(spec: ParameterSpec, type: ValueType): boolean {
  if (type.kind === "map" || type.combine || spec.variadic || spec.merge) return true;
  if (spec.positional && spec.separator !== undefined) return true;
  return spec.repeatable ?? isColonList(type);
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
  const isLenient = syntax.isLenient && !spec.gnuStyle;
  const type = definitionOf(spec.type)!.create(spec, {
    isLenient,
    merges: Boolean(spec.merge) && !isDeclaredList(spec),
  });
  const repeatable = isRepeatable(spec, type);
  // No variable's name starts with a digit.
  const hasVariable = table.envPrefix || (table.envPrefix === "" && name >= "A");
  const derived = hasVariable ? variableName(table.envPrefix ?? "", name) : undefined;
  const variables = (spec.env ?? derived) || [];
  const positional = spec.positional === true;
  const isCwd = name === table.cwdParameter;
  let sources = spec.sources ?? inherited.sources;
  if (!scope.readsConfigFiles || isCwd)
    sources = (sources ?? ["argv", "env"]).filter((each) => each !== "config-file");
  const names = [name, ...(spec.aliases ?? []).map((alias) => [...scope.path, alias].join("."))];
  const longFlags = builtin === "usage" ? ["-?"] : names.map((each) => longFlag(syntax, each));
  let flag = sources?.includes("argv") === false ? name : longFlags[0]!;
  if (positional) flag = spec.placeholder ?? wordsOf(name).join("_").toUpperCase();
  const hasNegation =
    type.kind === "boolean"
      ? (spec.negatable ?? syntax.negatesByDefault)
      : spec.negated !== undefined;
  return {
    name,
    path,
    location: [...scope.location, key],
    names,
    index,
    spec,
    type,
    flag,
    longFlags,
    variables: typeof variables === "string" ? [variables] : variables,
    list: (repeatable && !type.combine) || isColonList(type) || spec.separator !== undefined,
    repeatable,
    mergesKeys: type.readKey !== undefined,
    separator: spec.separator,
    delimiter: isColonList(type) ? ":" : spec.separator,
    negatable: hasNegation && !builtin && !positional && syntax.negation !== undefined,
    secret: spec.secret ?? spec.envFromFile === true,
    isLenient,
    gnuStyle: spec.gnuStyle === true,
    allowsHyphenValues: spec.allowHyphenValues === true,
    optional: type.bareValue !== undefined || spec.implicit !== undefined,
    positional,
    isCwd,
    sources,
    hidden: spec.hidden ?? inherited.hidden ?? false,
    heading: spec.group ?? inherited.group,
    builtin,
  };
}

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
    const { inherited } = scope;
    const {
      hidden = inherited.hidden,
      group = inherited.group,
      sources = inherited.sources,
    } = spec;
    const first = params.length;
    addParams(
      {
        ...scope,
        path,
        location: [...scope.location, key, "parameters"],
        inherited: { hidden, group, sources },
      },
      spec.parameters,
      params,
      groups,
    );
    groups.set(path.join("."), { name: path.join("."), spec, params: params.slice(first) });
  }
}
