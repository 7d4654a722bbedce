import { type Diagnostic, MASK, type Origin } from "../diagnostics/diagnostic.js";
import { fold } from "../diagnostics/suggest.js";
import { parseWith } from "../resolve/parse.js";
import { type Resolution, resolutionOf } from "../resolve/resolution.js";
import type { ParseOptions, ResolvedLike } from "../resolve/result.js";
import { isDeepStrictEqual } from "../system/builtins.js";
import { groupBy } from "../system/collections.js";
import { commandOf } from "../table/compile.js";
import { allCommands, type CompiledTable, rootOf } from "../table/compiled.js";
import { negatedFlag } from "../table/flag-format.js";
import { valueAt } from "../table/nesting.js";
import {
  allows,
  declaredValue,
  formatItems,
  hasFlag,
  type Param,
  parseValue,
  variableOf,
} from "../table/param.js";
import type { AnyTable, Config } from "../table/table.js";

/** A copy of a result has no `settings`. */
type AnyResult = { config: object; origins: object } & Partial<Pick<Resolution, "settings">>;

function withSettings(result: { config: unknown; origins: object }): AnyResult {
  const { config, origins } = result;
  return { config: config as object, origins, settings: resolutionOf(result)?.settings };
}

/** Represents the negated flag in a list of values. A flag without a value is `undefined`. */
const NEGATION = null;
type Text = string | undefined | typeof NEGATION;

function inexpressible(param: Param, cause: string): never {
  throw Object.assign(new Error(`${param.name} ${cause}`), {
    code: "inexpressible",
    parameter: param.name,
  });
}

/**
 * Normalizes the items of one setting. They come from the text and not from the final value, so
 * that a logger's omitted fields stay omitted.
 */
function itemsAt(param: Param, origin: Origin): Text[] {
  const { text } = origin;
  // An empty variable is a bare flag.
  if (text === undefined || (text === "" && origin.variable !== undefined && !origin.argument)) {
    return origin.key !== undefined && param.list
      ? []
      : formatItems(param, declaredValue(param, param.spec.implicit));
  }
  if (param.type.isOpaque) return [text];
  return (
    param.list ? (parseValue(param, text, []) as unknown[]) : [parseValue(param, text, [])]
  ).map(param.type.write);
}

/** Whether an origin is `--no-NAME`, or a config key that means the same. */
function isNegatedAt(
  { syntax, flags, path, definition }: CompiledTable,
  param: Param,
  origin: Origin,
): boolean {
  const { key, argument = "" } = origin;
  if (!param.negatable) return false;
  if (key === undefined) return syntax.read(flags, argument).kind === "negation";
  const sections = definition.files?.commandSections ? path : [];
  const ownKey = sections.reduce(
    (rest, name) => (rest.startsWith(`${name}.`) ? rest.slice(name.length + 1) : rest),
    key,
  );
  const isKey = (name: string): boolean =>
    fold(name).replaceAll(".", "") === fold(ownKey).replaceAll(".", "");
  if (!param.names.some(isKey) && param.names.some((name) => isKey(`no-${name}`)))
    return !param.type.isBoolean;
  return param.spec.negated === false && origin.text === "false";
}

/** The settings in the order of their items. An origin lists them by priority instead. */
function settingsOf(param: Param, origin: Origin, result: AnyResult): Origin[] {
  const settings = new Map(result.settings?.get(param.name)?.map((each) => [each.origin, each]));
  const all = [origin, ...(origin.also ?? [])].flatMap((each) => {
    const setting = settings.get(each);
    // A null that another source added to contributes nothing.
    if (setting?.isNull) return [];
    if (!setting && param.spec.nullable && param.spec.merge && each.text === "null" && each.key)
      inexpressible(
        param,
        "may have been null in a config file, which a copy of the result cannot tell",
      );
    return setting && each.text !== undefined ? { ...each, text: setting.text ?? "" } : each;
  });
  if (param.spec.merge !== true) return all;
  return [
    ...groupBy(all, ({ source, file, profile, variable, key }) =>
      JSON.stringify([source, file, profile, variable, key]),
    ).values(),
  ]
    .reverse()
    .flat();
}

function hasRules(table: CompiledTable): boolean {
  return allCommands(rootOf(table)).some(({ spec }) => spec.rules);
}

/** In a copy of a result the text of a secret is lost. The value will do if it reads back the same. */
function itemsOfMasked(table: CompiledTable, param: Param, value: unknown): Text[] {
  const items = formatItems(param, value);
  const values = items.flatMap((text) => (text === undefined ? [] : [parseValue(param, text, [])]));
  if (!hasRules(table) && isDeepStrictEqual(param.list ? values.flat() : values[0], value))
    return items;
  return inexpressible(
    param,
    "contains a secret that is masked in this copy of the result; pass the original result",
  );
}

function textsOfNull(param: Param): Text[] {
  if (param.negatable && param.spec.negated === null) return [NEGATION];
  if (param.spec.type === "json" && !param.list) return ["null"];
  return inexpressible(param, "is null, which can only be set in a config file");
}

/** Returns one string for each flag that is needed to set the parameter. */
function textsToWrite(table: CompiledTable, param: Param, result: AnyResult): Text[] {
  const { config, origins } = result;
  const origin = valueAt<Origin>(origins, param);
  if (!origin || origin.source === "default" || origin.via !== undefined) return [];
  // The profile's settings are written out, so the profile itself is not needed. An enum is a
  // setting in its own right, and is valid without the profile.
  if (param === table.profileParam && !param.spec.values) return [];
  const value = valueAt(config, param);
  if (value === null && param.spec.nullable) return textsOfNull(param);
  const settings = settingsOf(param, origin, result).filter(
    (each) => !isNegatedAt(table, param, each),
  );
  if (settings.length === 0 && !param.type.isBoolean) return [NEGATION];
  // These use the final value, because the text is missing, partial or relative to a file.
  const isByValue =
    param.type.bareValue || param.type.isPath || param.type.isMap || param.mergesKeys;
  const isMasked = !result.settings && settings.some(({ text }) => text?.includes(MASK));
  const items = isByValue
    ? formatItems(param, value)
    : isMasked
      ? itemsOfMasked(table, param, value)
      : settings.flatMap((each) => itemsAt(param, each));
  const hasDefault =
    param.spec.default !== undefined && formatItems(param, param.spec.default).length > 0;
  if (items.length === 0 && param.spec.type !== "loggers" && !hasDefault) return [];
  if (param.type.isMap && Object.keys(Object(value)).some((key) => key.includes("=")))
    inexpressible(param, 'has a key that contains "=", which can only be set in a config file');
  const { separator } = param;
  const hasSeparator = (text: string | undefined): boolean =>
    text?.includes(separator ?? "") === true;
  if (
    separator !== undefined &&
    !param.type.isOpaque &&
    formatItems(param, value).some(hasSeparator)
  )
    inexpressible(
      param,
      `has an item that contains "${separator}", which can only be set in a config file`,
    );
  const { delimiter } = param;
  if (delimiter !== undefined && !items.includes(undefined))
    return [items.join(delimiter) || delimiter];
  return items.length > 0
    ? items
    : inexpressible(param, "is an empty list, which can only be set in a config file");
}

/** Parses the output again, and throws if a value changed. */
function verifyRoundTrip(
  table: CompiledTable,
  params: readonly Param[],
  result: AnyResult,
  written: ParseOptions,
  form: string,
): void {
  // Rules are skipped, because only the settings are compared.
  const again = parseWith(table.definition, written, false);
  for (const param of params) {
    const texts = textsToWrite(table, param, result);
    const isAboutParam = ({ parameter, code, severity }: Diagnostic): boolean =>
      parameter === param.name &&
      severity === "error" &&
      code !== "required" &&
      code !== "requires";
    let isSame = again.status === "error" && !again.diagnostics.some(isAboutParam);
    if (again.status === "ok") {
      // Comparing text would confuse the number 3 with "3", or a negation with its value.
      const isByValue =
        texts.includes(NEGATION) ||
        (texts.length > 0 &&
          !hasRules(table) &&
          Boolean(param.type.readNative || param.type.isMap));
      isSame = isByValue
        ? isDeepStrictEqual(valueAt(again.config, param), valueAt(result.config, param))
        : isDeepStrictEqual(textsToWrite(table, param, withSettings(again)), texts);
    }
    if (!isSame) inexpressible(param, `has a value that cannot be written in ${form}`);
    if (texts.some((text) => text?.includes("\0")))
      inexpressible(param, `contains a NUL character, which cannot be written in ${form}`);
  }
}

/** Positional parameters are filled in order, so none can be set after one that is not. */
function positionalArgs(table: CompiledTable, result: AnyResult): string[] {
  let open: Param | undefined;
  return table.positionals.flatMap((param) => {
    const words = textsToWrite(table, param, result).map((text) => text ?? "");
    if (open && words.length > 0)
      inexpressible(
        param,
        `is set but ${open.name} is not, which cannot be written as positional arguments`,
      );
    if (words.length === 0) open ??= param;
    if (table.passthrough === "after-dashes" && !words.every((word) => isPositional(table, word))) {
      inexpressible(
        param,
        "has a value that looks like a flag, which cannot be written as a positional argument",
      );
    }
    return words;
  });
}

function isPositional({ syntax, flags }: CompiledTable, word: string): boolean {
  return syntax.read(flags, word).kind === "positional";
}

/**
 * Converts a result back to arguments: the command, every parameter that was set, and `rest`.
 * Throws an error with the code `inexpressible` if a value cannot be written as arguments.
 */
export function toArgv<T extends AnyTable>(table: T, result: ResolvedLike<Config<T>>): string[] {
  return argvOf(commandOf(table, result), withSettings(result), result.rest);
}

export function argvOf(
  command: CompiledTable,
  settings: AnyResult,
  rest: readonly string[],
): string[] {
  const { syntax } = command;
  const flags = command.params
    .filter((param) => !param.positional)
    .flatMap((param) =>
      textsToWrite(command, param, settings).flatMap((text) => {
        if (!hasFlag(param)) inexpressible(param, "has no flag");
        if (text === NEGATION) return negatedFlag(syntax, param);
        return text === undefined ? param.plainFlag : syntax.toArgs(param.plainFlag, text);
      }),
    );
  const words = positionalArgs(command, settings);
  // Positional arguments go first, where a variadic flag cannot consume them.
  const [early, late] = words.every((word) => isPositional(command, word))
    ? [words, []]
    : [[], words];
  const withRest = (rest: readonly string[]): string[] =>
    [...command.path, ...early, ...flags].concat(
      late.length + rest.length > 0 ? ["--", ...late] : [],
      rest,
    );
  verifyRoundTrip(command, command.params, settings, { argv: withRest([]) }, "a command line");
  return withRest(rest);
}

function variableText(param: Param, texts: readonly Text[], result: AnyResult): string {
  const [text, another] =
    texts[0] === NEGATION ? formatItems(param, valueAt(result.config, param)) : texts;
  if (texts[0] === NEGATION && text === undefined)
    inexpressible(param, "is negated, which cannot be written in an environment variable");
  if (another !== undefined || texts.length > 1)
    inexpressible(
      param,
      "has several values, which cannot be written in one environment variable; give the parameter a separator",
    );
  if (text === "")
    inexpressible(param, "is empty, which cannot be written in an environment variable");
  return text ?? "";
}

/**
 * Clears the variables of the members of `exclusive` that lost. In the environment of a child
 * process, they would be in the same source as the member that won.
 */
function displacedVariables(
  table: CompiledTable,
  { origins }: AnyResult,
): (readonly [string, string])[] {
  const members = table.exclusive.flatMap((entry) => entry.members.flatMap(({ params }) => params));
  return members.flatMap((winner) =>
    valueAt<Origin>(origins, winner)!.overrode.flatMap(({ source, variable = "" }) => {
      const found = source === "env" ? table.variables.get(variable) : undefined;
      const loser = found?.fileFor ?? found;
      if (!loser || loser === winner || !members.includes(loser)) return [];
      if (table.syntax.emptyVariableIsBare)
        inexpressible(winner, `overrides ${variable}, which an empty value does not unset`);
      return [[variable, ""] as const];
    }),
  );
}

/**
 * Converts every parameter that was set to an environment variable. Throws an error with the code
 * `inexpressible` if a value cannot be written as a variable.
 */
export function toEnv<T extends AnyTable>(
  table: T,
  result: ResolvedLike<Config<T>>,
): Record<string, string> {
  const command = commandOf(table, result);
  const settings = withSettings(result);
  const entries = command.params.flatMap((param) => {
    const texts = textsToWrite(command, param, settings);
    // The config file's settings are written out, so the file itself is not needed.
    if (texts.length === 0 || (!variableOf(param) && param === command.configParam)) return [];
    if (!param.plainVariable || !allows(param, "env"))
      inexpressible(param, "has no environment variable");
    const entry = [param.plainVariable, variableText(param, texts, settings)] as const;
    // An inherited NAME_FILE would conflict with NAME, and an empty one counts as unset.
    const fileVariables = param.spec.envFromFile
      ? [...command.variables].filter(([, { fileFor }]) => fileFor === param)
      : [];
    return [entry, ...fileVariables.map(([name]) => [name, ""] as const)];
  });
  const env = Object.fromEntries([...displacedVariables(command, settings), ...entries]);
  if (entries.length > 0)
    verifyRoundTrip(
      command,
      command.params.filter((param) => param.variable),
      settings,
      { argv: command.path, env },
      "an environment variable",
    );
  return env;
}
