import { mapAbove } from "../../system/collections.js";
import { type BuiltinFlag, Flags, type PrefixRank } from "../syntax/flags.js";
import { camelCase, kebabCase } from "../syntax/name-case.js";
import type { Syntax } from "../syntax/syntax.js";
import { compileParam, type Scope, variableName } from "./compile-params.js";
import type { Indexes, Variable } from "./compiled.js";
import { longFlag } from "./flag-format.js";
import { allows, hasFlag, type Param, type ParameterSpec } from "./param.js";
import { failTable } from "./validate.js";

function rejectClash(param: Param, other: Param | undefined, what: string, key: string): void {
  if (other && other !== param && !other.builtin) {
    failTable(param.location, `shares ${what} "${key}" with ${other.name}; change one of them`);
  }
}

/** A parameter without a flag is indexed by its full name too, so that using it gets a clear error. */
function rankOf(param: Param): PrefixRank {
  if (param.hidden || !hasFlag(param)) return "whole";
  return param.gnuStyle ? "second" : "first";
}

function addFlags(syntax: Syntax, flags: Flags<Param>, param: Param): void {
  for (const name of param.names) {
    const key = syntax.key(name);
    if (syntax.dashes === "-" && hasFlag(param) && /^\d/.test(key))
      failTable(
        param.location,
        `has the flag -${key}, which would be read as a number; start it with a letter`,
      );
    rejectClash(param, flags.exact(key), "the flag", key);
    flags.add(key, param, rankOf(param));
  }
  const { short } = param.spec;
  if (!short) return;
  rejectClash(param, flags.shorts.get(short), "the short flag", short);
  flags.shorts.set(short, param);
}

/** A table's own parameter has priority over a built-in flag with the same name or letter. */
function addBuiltinFlags(scope: Scope, flags: Flags<Param>): Param[] {
  const { table, syntax } = scope;
  const builtins: Param[] = [];
  const isFree = (param: Param | undefined): boolean =>
    !param || param.builtin !== undefined || !hasFlag(param);
  const add = (builtin: BuiltinFlag, spec: ParameterSpec): void => {
    const param = compileParam(scope, builtin, { ...spec, env: false }, -1, builtin);
    builtins.push(param);
    if (builtin !== "usage") flags.add(builtin, param, "first");
    if (spec.short) flags.shorts.set(spec.short, param);
  };
  if (isFree(flags.exact("help"))) {
    const help = `Print help, or details on one ${table.commands ? "command or " : ""}parameter`;
    const short = syntax.helpLetter === "h" && isFree(flags.shorts.get("h")) ? { short: "h" } : {};
    add("help", { type: "string", implicit: "", help, example: "help", ...short });
  }
  if (syntax.helpLetter === "?")
    add("usage", { type: "boolean", short: "?", help: "Print a short usage summary" });
  const { versionShort: short } = table;
  const hasVersion = table.version !== undefined && isFree(flags.exact("version"));
  const holder = flags.shorts.get(short ?? "");
  if (short && !(hasVersion && syntax.hasShorts))
    failTable(
      ["versionShort"],
      "requires a version, a syntax with short flags, and no parameter named version",
    );
  if (holder && holder.builtin !== "version")
    failTable(
      ["versionShort"],
      `shares the short flag "${short}" with ${holder.name}; change one of them`,
    );
  if (hasVersion) add("version", { type: "boolean", help: "Print the version", short });
  return builtins;
}

function showFlag(param: Param, index: number, flag: string): void {
  param.longFlags[index] = flag;
  if (index === 0 && hasFlag(param)) param.flag = flag;
}

/**
 * Adds `--out-dir` and `PREFIX_OUT_DIR` for the parameter `outDir`, and makes them the spellings
 * that are shown. A spelling that already means something else is not added.
 */
function addKebabNames(
  { table, syntax }: Scope,
  params: readonly Param[],
  flags: Flags<Param>,
  variables: Map<string, Variable>,
): void {
  for (const param of params) {
    for (const [index, name] of param.names.entries()) {
      const key = kebabCase(name);
      if (key === undefined) continue;
      const isNegation = key.startsWith("no-") && flags.exact(key.slice(3))?.negatable;
      if (!param.positional && !isNegation && !flags.exact(key)) {
        flags.add(key, param, rankOf(param));
        showFlag(param, index, longFlag(syntax, key));
      }
      const variable = variableName(table.envPrefix ?? "", key);
      const [derived = ""] = param.variables;
      if (
        name !== param.name ||
        param.spec.env ||
        variables.has(variable) ||
        variables.get(derived)?.param !== param
      )
        continue;
      variables.delete(derived);
      variables.set(variable, { kind: "value", name: variable, param });
      param.variables = [variable];
    }
  }
}

/** For `flagCase: "camel"`: adds `--outDir` for the parameter `out-dir`, and shows that spelling. */
function addCamelNames({ syntax }: Scope, params: readonly Param[], flags: Flags<Param>): void {
  for (const param of params.filter(({ positional }) => !positional)) {
    for (const [index, name] of param.names.map(camelCase).entries()) {
      const key = syntax.key(name);
      if (!flags.exact(key)) flags.add(key, param, rankOf(param));
      if (flags.exact(key) === param) showFlag(param, index, syntax.dashes + name);
    }
  }
}

function addVariable(
  variables: Map<string, Variable>,
  kind: "value" | "file",
  name: string,
  param: Param,
): void {
  const other = variables.get(name);
  // A variable that only gives a warning has lower priority than one that sets a parameter.
  if (other && !allows(param, "env")) return;
  if (other && (!other.param || allows(other.param, "env")))
    failTable(
      param.location,
      `shares the environment variable "${name}" with ${other.param?.name ?? "argumentsVariable"}; change one of them`,
    );
  variables.set(name, { kind, name, param });
}

export function buildIndexes(
  scope: Scope,
  params: readonly Param[],
  inherited: Indexes | undefined,
): Indexes {
  const byName = mapAbove(inherited?.byName);
  const flags = new Flags(scope.table.prefixes ?? true, inherited?.flags);
  const variables = mapAbove(inherited?.variables);
  // The arguments in the variable are for parameters that a standalone command does not have.
  const name = scope.readsConfigFiles ? scope.table.argumentsVariable : undefined;
  if (name) variables.set(name, { kind: "arguments", name });
  for (const param of params) {
    if (!param.positional) addFlags(scope.syntax, flags, param);
    rejectClash(param, byName.get(param.name), "the name", param.name);
    byName.set(param.name, param);
    for (const name of param.variables) addVariable(variables, "value", name, param);
  }
  const builtins = addBuiltinFlags(scope, flags);
  if (scope.syntax.splitsCamelCase) addKebabNames(scope, params, flags, variables);
  if (scope.table.flagCase === "camel") addCamelNames(scope, params, flags);
  if (scope.table.flagCase === "declared")
    for (const param of params)
      for (const [index, name] of param.names.entries())
        showFlag(param, index, scope.syntax.dashes + name);
  for (const param of params)
    if (param.spec.envFromFile)
      for (const name of param.variables) addVariable(variables, "file", `${name}_FILE`, param);
  const help = builtins.find(({ builtin }) => builtin === "help");
  return { byName, flags, variables, builtins, help };
}
