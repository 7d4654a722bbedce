import { groupBy } from "../../system/collections.js";
import { type Environment, isWindows, nameKey } from "../../system/platform.js";
import { NO_ORIGINS, type Origin, tryHint } from "../diagnostics/diagnostic.js";
import type { Message } from "../diagnostics/message.js";
import { errorProblem, warningProblem } from "../diagnostics/problem.js";
import { assignment } from "../diagnostics/shell.js";
import { nearest } from "../diagnostics/suggest.js";
import { clip } from "../diagnostics/text.js";
import { allCommands, type CompiledTable, rootOf } from "../table/compiled.js";
import { allows, type Param } from "../table/param.js";
import type { Layer, MutableLayer, Setting, SourceProblem } from "./setting.js";
import { textOf } from "./setting.js";

const withoutUnderscores = (name: string): string => name.replaceAll("_", "");

const byLetters = new WeakMap<CompiledTable, Map<string, Param[]>>();

/**
 * The underscores in a derived name do not matter, so MY_OUTDIR is MY_OUT_DIR. Without a prefix that
 * holds only in .env, because HOSTNAME in the environment is not meant for `host_name`.
 */
export function paramOfVariable(
  table: CompiledTable,
  name: string,
  isInFile: boolean,
): Param | undefined {
  const exact = table.variables.get(name);
  const { envPrefix } = table.definition;
  const mayMatch = envPrefix ? name.startsWith(envPrefix) : isInFile;
  if (exact || !mayMatch || table.syntax.isLenient) return exact;
  if (allCommands(rootOf(table)).some(({ variables }) => variables.has(name))) return undefined;
  if (!byLetters.has(table)) {
    const derived = [...table.variables.values()].filter(
      (param) => !(param.fileFor ?? param).spec.env,
    );
    byLetters.set(
      table,
      groupBy(derived, ({ variable }) => withoutUnderscores(variable!)),
    );
  }
  const [only, other] = byLetters.get(table)!.get(withoutUnderscores(name)) ?? [];
  return other ? undefined : only;
}

/** Whether a variable follows another tool's way to name a file, an item, a key or a negation. */
function isDerivedFrom(param: Param, variable: string, prefix: string): boolean {
  const declared = param.variable ?? "";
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

/** Finds the parameter whose variable is a close match for one that has the table's prefix. */
export function similarVariable(table: CompiledTable, variable: string): Param | undefined {
  const prefix = table.definition.envPrefix ?? "";
  // A variable of another command is not a typo.
  if (allCommands(rootOf(table)).some(({ variables }) => variables.has(variable))) return undefined;
  const params = new Map<string, Param>();
  for (const [name, param] of table.variables) {
    if (param.hidden || !allows(param, "env")) continue;
    if (name.startsWith(prefix)) params.set(name.slice(prefix.length), param);
    for (const alias of param.names) params.set(alias, param);
  }
  const [name] = nearest(variable.slice(prefix.length), params.keys(), 2);
  if (name !== undefined) return params.get(name);
  return [...params.values()].find((param) => isDerivedFrom(param, variable, prefix));
}

export function misspelledVariable(param: Param, text: string, origin: Origin): SourceProblem {
  const { name, variable = "" } = param;
  const typed = origin.variable ?? "";
  const cause = `${clip(typed)} is ignored: the variable for ${name} is ${variable}`;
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

/** Each guess examines every parameter, so only this many variables get one. */
export const MAX_VARIABLE_GUESSES = 200;

/** Returns undefined if the variable counts as unset. */
export function variableSetting(
  table: CompiledTable,
  param: Param,
  text: string,
  origin: Origin,
): Setting | undefined {
  if (text === "" && !table.syntax.emptyVariableIsBare) return undefined;
  return text
    ? { kind: "text", param, origin, text, isVariable: true }
    : { kind: "bare", param, origin };
}

export function hasPrefix(table: CompiledTable, variable: string): boolean {
  const prefix = table.definition.envPrefix;
  // Fast path: most variables differ in their first letter.
  if (!prefix || variable.charAt(0).toUpperCase() !== prefix.charAt(0).toUpperCase()) return false;
  return variable.slice(0, prefix.length).toUpperCase() === prefix.toUpperCase();
}

export function readEnvironment(table: CompiledTable, env: Environment): Layer {
  const found: MutableLayer = { settings: [], problems: [] };
  let guesses = 0;
  let hasOtherSpellings = false;
  const spellings = isWindows
    ? new Map(Array.from(table.variables.keys(), (name) => [nameKey(name), name]))
    : undefined;
  for (const name in env) {
    const variable = spellings?.get(nameKey(name)) ?? name;
    const param = paramOfVariable(table, variable, false);
    if (!param && !(hasPrefix(table, variable) && guesses++ < MAX_VARIABLE_GUESSES)) continue;
    const text = env[name];
    if (typeof text !== "string") continue;
    const origin: Origin = { source: "env", variable, text, overrode: NO_ORIGINS };
    const setting = param && variableSetting(table, param, text, origin);
    if (setting) found.settings.push(setting);
    hasOtherSpellings ||= param !== undefined && param.variable !== variable;
    const meant = param ? undefined : similarVariable(table, variable);
    if (meant?.variable && env[meant.variable] !== text)
      found.problems.push(misspelledVariable(meant, text, origin));
  }
  return hasOtherSpellings ? { ...found, settings: withoutRepeats(found.settings) } : found;
}

/** Two spellings of one variable must agree. */
function withoutRepeats(settings: readonly Setting[]): Setting[] {
  return Array.from(groupBy(settings, ({ param }) => param).values(), ([first, ...others]) => {
    const other = others.find((each) => textOf(each) !== textOf(first!));
    const cause = `cannot be used with ${other?.origin.variable}`;
    return other
      ? { ...first!, kind: "error", problem: errorProblem("conflict", cause, "Unset one of them.") }
      : first!;
  });
}
