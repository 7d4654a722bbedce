import { groupBy, memoized, ownKeys } from "../../system/collections.js";
import { type Environment, isWindows, nameKey } from "../../system/platform.js";
import { NO_ORIGINS, type Origin, tryHint } from "../diagnostics/diagnostic.js";
import type { Message } from "../diagnostics/message.js";
import { warningProblem } from "../diagnostics/problem.js";
import { assignment } from "../diagnostics/shell.js";
import { fold, nearest } from "../diagnostics/suggest.js";
import { clip, listOf } from "../diagnostics/text.js";
import { variableName } from "../table/compile-params.js";
import { allCommands, type CompiledTable, rootOf, type Variable } from "../table/compiled.js";
import { allows, type Param, variableOf } from "../table/param.js";
import type { SourceProblem } from "./setting.js";
import type { Assignments } from "./variable-layers.js";

const withoutUnderscores = (name: string): string => name.replaceAll("_", "");

const variablesOfAllCommands = memoized(
  (root: CompiledTable) =>
    new Set(allCommands(root).flatMap(({ variables }) => ownKeys(variables))),
);

const byLetters = memoized(({ variables }: CompiledTable) =>
  groupBy(
    [...variables.values()].filter(({ param }) => param && !param.spec.env),
    ({ name }) => withoutUnderscores(name),
  ),
);

/**
 * The underscores in a derived name do not matter, so MY_OUTDIR is MY_OUT_DIR. Without a prefix that
 * holds only in .env, because HOSTNAME in the environment is not meant for `host_name`.
 */
export function variableNamed(
  table: CompiledTable,
  name: string,
  isInFile: boolean,
): Variable | undefined {
  const exact = table.variables.get(name);
  const { envPrefix } = table.definition;
  const mayMatch = envPrefix ? name.startsWith(envPrefix) : isInFile;
  if (exact || !mayMatch || table.syntax.isLenient) return exact;
  if (variablesOfAllCommands(rootOf(table)).has(name)) return undefined;
  const [only, other] = byLetters(table).get(withoutUnderscores(name)) ?? [];
  return other ? undefined : only;
}

/** Whether a variable follows another tool's way to name a file, an item, a key or a negation. */
function isDerivedFrom(param: Param, variable: string, prefix: string): boolean {
  const [declared = ""] = param.variables;
  if (param.negatable && variable === `${prefix}NO_${declared.slice(prefix.length)}`) return true;
  if (!variable.startsWith(`${declared}_`)) return false;
  const suffix = variable.slice(declared.length + 1);
  return (
    suffix === "FILE" ||
    param.type.kind === "map" ||
    param.mergesKeys ||
    (param.list && /^\d+$/.test(suffix))
  );
}

/** Finds the variable that is a close match for a name with the table's prefix. */
function similarVariable(table: CompiledTable, typed: string): Variable | undefined {
  const prefix = table.definition.envPrefix ?? "";
  // A variable of another command is not a typo.
  if (variablesOfAllCommands(rootOf(table)).has(typed)) return undefined;
  const known = new Map<string, Variable>();
  for (const [name, variable] of table.variables) {
    const { param } = variable;
    if (param && (param.hidden || !allows(param, "env"))) continue;
    if (name.startsWith(prefix)) known.set(name.slice(prefix.length), variable);
    for (const alias of name === param?.variables[0] ? param.names : []) known.set(alias, variable);
  }
  const [name] = nearest(typed.slice(prefix.length), known.keys(), 2);
  if (name !== undefined) return known.get(name);
  return [...known.values()].find(
    ({ kind, param }) => kind === "value" && isDerivedFrom(param, typed, prefix),
  );
}

function misspelledVariable(
  { name: variable, param }: Variable,
  text: string,
  origin: Origin,
): SourceProblem {
  const typed = origin.variable ?? "";
  const cause = `${clip(typed)} is ignored: the variable for ${param?.name ?? "arguments"} is ${variable}`;
  // The value of a variable such as NAME_FILE or NO_NAME would mean something else under NAME.
  const isOtherForm =
    typed.startsWith(`${variable}_`) || (/(^|_)NO_/.test(typed) && !/(^|_)NO_/.test(variable));
  const rename = `Rename it to ${variable}.`;
  const hint: Message = isOtherForm
    ? `Set ${variable} to the whole value.`
    : {
        text,
        kind: "value",
        format: (shown) =>
          tryHint(assignment(variable, shown, origin.file !== undefined)) ?? rename,
        hidden: rename,
      };
  return { ...warningProblem("unknown-variable", cause, hint), meant: param, origin };
}

/** The variables of the group that a variable is named after, as APP_DB is after `db`. */
function variablesOfGroup(table: CompiledTable, typed: string): string[] {
  const prefix = table.definition.envPrefix ?? "";
  const group = [...table.groups.values()].find(
    ({ name }) => fold(variableName(prefix, name)) === fold(typed),
  );
  return group?.params.flatMap((param) => (!param.hidden && variableOf(param)) || []) ?? [];
}

/** The warning for a variable that sets nothing, if it looks like ours. */
export function unknownVariable(
  table: CompiledTable,
  text: string,
  origin: Origin,
  env: Environment = {},
): SourceProblem[] {
  const typed = origin.variable!;
  const members = variablesOfGroup(table, typed);
  if (members[0] && text && (table.definition.envPrefix || text[0] === "{")) {
    const cause = `${clip(typed)} is ignored: a group has one variable for each parameter`;
    return [{ ...warningProblem("unknown-variable", cause, `Set ${listOf(members)}.`), origin }];
  }
  const meant = hasPrefix(table, typed) ? similarVariable(table, typed) : undefined;
  return meant && env[meant.name] !== text ? [misspelledVariable(meant, text, origin)] : [];
}

/** Each guess examines every parameter, so only this many variables get one. */
export const MAX_VARIABLE_GUESSES = 200;

function hasPrefix(table: CompiledTable, variable: string): boolean {
  const prefix = table.definition.envPrefix;
  // Fast path: most variables differ in their first letter.
  if (!prefix || variable.charAt(0).toUpperCase() !== prefix.charAt(0).toUpperCase()) return false;
  return variable.slice(0, prefix.length).toUpperCase() === prefix.toUpperCase();
}

export function mayBeOurs(table: CompiledTable, variable: string): boolean {
  return table.definition.envPrefix === ""
    ? table.groups.size > 0 && variablesOfGroup(table, variable).length > 0
    : hasPrefix(table, variable);
}

export function readEnvironment(table: CompiledTable, env: Environment): Assignments {
  const found: Assignments = { assignments: [], problems: [] };
  let guesses = 0;
  const spellings = isWindows
    ? new Map(Array.from(table.variables.keys(), (name) => [nameKey(name), name]))
    : undefined;
  for (const key in env) {
    const name = spellings?.get(nameKey(key)) ?? key;
    const variable = variableNamed(table, name, false);
    if (!variable && !(mayBeOurs(table, name) && guesses++ < MAX_VARIABLE_GUESSES)) continue;
    const text = env[key];
    if (typeof text !== "string") continue;
    const origin: Origin = { source: "env", variable: name, text, overrode: NO_ORIGINS };
    if (variable) found.assignments.push({ variable, text, origin });
    else found.problems.push(...unknownVariable(table, text, origin, env));
  }
  return found;
}
