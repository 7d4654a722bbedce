// Writes the winning settings as arguments or variables. Then it reads them as a child process would,
// and refuses what does not give the same config.

import { isDeepStrictEqual } from "../../system/builtins.js";
import { isError, type Origin } from "../diagnostics/diagnostic.js";
import { parseLine } from "../resolve/parse.js";
import { type Outcome, type Resolution, resolutionOf } from "../resolve/resolution.js";
import type { ResolvedLike } from "../resolve/result.js";
import { startsWithFalseDash } from "../sources/argv/flag-errors.js";
import { variableNamed } from "../sources/environment.js";
import { readWinner } from "../sources/read-setting.js";
import { isNull, textOf } from "../sources/setting.js";
import { rootOf } from "../table/compiled.js";
import { negatedFlag } from "../table/flag-format.js";
import { valueAt } from "../table/nesting.js";
import { formatItems, hasFlag, type Param, variableOf } from "../table/param.js";
import type { AnyTable, Config } from "../table/table.js";
import { isString, toJsonSafe } from "../values/data.js";
import { isColonList, isOpaque, takesData } from "../values/value-type.js";

/** One use of a flag: its text, the flag alone (`undefined`), or its negation. */
type Use = string | undefined | typeof NEGATION;
const NEGATION = null;

/** What a child process gets. Its environment is `env` on top of the parent's. */
interface Output {
  argv: string[];
  env: Record<string, string>;
}

/** `differing` are the parameters that an earlier attempt did not reproduce. */
type Writer = (resolution: Resolution, differing: ReadonlySet<Param>) => Output;

function inexpressible(cause: string, param?: Param): never {
  const error = new Error(param ? `${param.name} ${cause}` : cause);
  throw Object.assign(error, { code: "inexpressible", parameter: param?.name });
}

function usesOfValue(param: Param, value: unknown): Use[] {
  if (value === undefined) return [];
  if (param.negatable && value === param.spec.negated) return [NEGATION];
  if (value === null && param.spec.implicit === null) return [undefined];
  const texts = formatItems(param, value);
  return texts.includes(undefined)
    ? inexpressible("has a value that can only be set in a config file", param)
    : texts;
}

/** They come from the settings and not from the config, so that a logger's omitted fields stay omitted. */
function usesOfSettings({ settings, config, options }: Resolution, param: Param): Use[] {
  const winners = settings[param.index] ?? [];
  const last = winners.at(-1);
  if (last && (isNull(last) || (param.type.combine && last.kind !== "negation")))
    return usesOfValue(param, valueAt(config, param));
  return winners.flatMap((setting): Use[] => {
    if (isNull(setting)) return [];
    if (setting.kind === "negation") return [NEGATION];
    // An author's function may not read its own result back.
    if (isOpaque(param.type) && (setting.kind === "bare" || setting.origin.text !== undefined))
      return [textOf(setting)];
    const value = readWinner(setting, [], options);
    if (param.type.kind !== "map") return usesOfValue(param, value);
    return (value as unknown[]).map(param.type.write);
  });
}

/** The second attempt writes the final value, which also covers what a rule or a lower source did. */
function usesOf(resolution: Resolution, param: Param, differing: ReadonlySet<Param>): Use[] {
  const { table, config } = resolution;
  // A profile's settings are written out. An enum is a setting in its own right, and needs no file.
  if (param === table.profileParam && !param.spec.values && differing.size === 0) return [];
  const isRetry = differing.has(param) && !isOpaque(param.type);
  const uses = isRetry
    ? usesOfValue(param, valueAt(config, param))
    : usesOfSettings(resolution, param);
  const texts = uses.filter(isString);
  if (texts.some((text) => text.includes("\0"))) inexpressible("contains a NUL character", param);
  const { delimiter } = param;
  // A delimiter on its own is an empty list.
  const isJoined =
    delimiter !== undefined && texts.length === uses.length && (isRetry || texts.length > 0);
  return isJoined ? [texts.join(delimiter) || delimiter] : uses;
}

/** The flags that set one parameter. */
function flagsOf(
  resolution: Resolution,
  param: Param,
  differing: ReadonlySet<Param> = new Set(),
): string[] {
  const { syntax } = resolution.table;
  const uses = usesOf(resolution, param, differing);
  // A negation discards what the child's own sources would add to a merged value.
  if (differing.has(param) && param.spec.merge && param.negatable && uses[0] !== NEGATION)
    uses.unshift(NEGATION);
  return uses.flatMap((use) => {
    if (!hasFlag(param)) inexpressible("has no flag", param);
    if (use === NEGATION) return negatedFlag(syntax, param);
    return use === undefined ? param.flag : syntax.toArgs(param.flag, use);
  });
}

function argvWriter(rest: readonly string[]): Writer {
  return (resolution, differing) => {
    const { params, positionals, path, syntax, flags } = resolution.table;
    const words = positionals.flatMap((param) =>
      usesOf(resolution, param, differing).filter(isString),
    );
    // Positional arguments go first, where a variadic flag cannot take them.
    const isEarly = words.every(
      (word) => syntax.read(flags, word).kind === "positional" && !startsWithFalseDash(word),
    );
    const late = isEarly ? rest : [...words, ...rest];
    const argv = [
      ...path,
      ...(isEarly ? words : []),
      ...params.flatMap((param) => (param.positional ? [] : flagsOf(resolution, param, differing))),
      ...(late.length > 0 ? ["--", ...late] : []),
    ];
    return { argv, env: {} };
  };
}

function variableText(
  resolution: Resolution,
  param: Param,
  differing: ReadonlySet<Param>,
): string | undefined {
  const uses = usesOf(resolution, param, differing);
  const value = valueAt(resolution.config, param);
  const isJson = differing.has(param)
    ? !(isColonList(param.type) && param.isLenient)
    : uses.length > 1;
  if (param.list && isJson && typeof value === "object" && value !== null) {
    const isData = param.type.kind === "map" || takesData(param.type);
    return JSON.stringify(
      isData ? toJsonSafe(value) : isOpaque(param.type) ? uses : formatItems(param, value),
    );
  }
  if (uses.length === 0) return undefined;
  return uses[0] ?? formatItems(param, value).join(param.delimiter);
}

/** The parent's variables that would be in the same source as ours, and would then conflict or win. */
function variablesToClear(
  { table, origins, settings, options }: Resolution,
  differing: ReadonlySet<Param>,
): string[] {
  const winners = table.params.filter(({ index }) => settings[index]);
  const declared = winners.flatMap(({ spec, variables }) => [
    ...variables.slice(1),
    ...(spec.envFromFile ? variables.map((name) => `${name}_FILE`) : []),
  ]);
  const overridden = new Set(
    winners.flatMap((param) =>
      valueAt<Origin>(origins, param)!.overrode.map(({ variable }) => variable),
    ),
  );
  const others = Object.keys(options.env).filter((name) => {
    const { kind, param } = variableNamed(table, name, false) ?? {};
    if (kind === "arguments") return differing.size > 0;
    // It is another spelling of a variable that we write, or it lost to a member of `exclusive`.
    return param && (overridden.has(name) || settings[param.index]);
  });
  return [...declared, ...others];
}

const envWriter: Writer = (resolution, differing) => {
  const { params, path, configParam } = resolution.table;
  const entries = params.flatMap((param) => {
    // The config file's settings are written out, so the file itself is not needed.
    if (!variableOf(param) && param === configParam) return [];
    const text = variableText(resolution, param, differing);
    if (text === undefined) return [];
    return [[variableOf(param) ?? inexpressible("has no environment variable", param), text]];
  });
  const cleared = variablesToClear(resolution, differing).map((name) => [name, ""]);
  return { argv: [...path], env: Object.fromEntries([...cleared, ...entries]) };
};

/** An author's function may give a new object each time, so its input is compared too. */
function isSame(param: Param, parent: Resolution, child: Resolution): boolean {
  if (isDeepStrictEqual(valueAt(parent.config, param), valueAt(child.config, param))) return true;
  const inputs = ({ settings }: Resolution): unknown[] =>
    settings[param.index]?.map((each) =>
      "node" in each && takesData(param.type) ? each.node?.value : textOf(each),
    ) ?? [];
  return isOpaque(param.type) && isDeepStrictEqual(inputs(parent), inputs(child));
}

/** The parameters that the child gets wrong. Undefined stands for a mistake that is about none. */
function differences(parent: Resolution, child: Outcome): (Param | undefined)[] {
  const { params, byName, profileParam, configParam } = parent.table;
  if (child.status !== "ok")
    return child.diagnostics.filter(isError).map(({ parameter = "" }) => byName.get(parameter));
  const isLeftOut = (param: Param): boolean =>
    (param === profileParam || param === configParam) && !child.settings[param.index];
  return params.filter((param) => !isSame(param, parent, child) && !isLeftOut(param));
}

/** With `inPlace`, the child may also have the parent's files and environment. */
function verified(resolution: Resolution, write: Writer, form: string, inPlace: boolean): Output {
  const { table, options, resolveAgain } = resolution;
  for (let differing = new Set<Param>(), isRetry = false; ; isRetry = true) {
    const output = write(resolution, differing);
    const { argv, env } = output;
    const children = [
      parseLine(rootOf(table), { ...options, cwd: options.startCwd ?? options.cwd, argv, env }),
    ];
    if (inPlace) children.push(resolveAgain(argv, { ...options.env, ...env }));
    const [alone = [], together = []] = children.map((child) => differences(resolution, child));
    const wrong = [...alone, ...together];
    if (wrong.length === 0) return output;
    const why =
      alone.length > 0
        ? ""
        : ", because a child would also read the files or variables that it came from";
    if (isRetry)
      inexpressible(
        `${wrong[0] ? "has a value that" : "the config"} cannot be written in ${form}${why}`,
        wrong[0],
      );
    differing = new Set(wrong.filter((param) => param !== undefined));
  }
}

export function argvOf(resolution: Resolution, rest: readonly string[], inPlace = false): string[] {
  return verified(resolution, argvWriter(rest), "a command line", inPlace).argv;
}

export function envOf(resolution: Resolution, inPlace = false): Record<string, string> {
  return verified(resolution, envWriter, "environment variables", inPlace).env;
}

function originalOf({ name }: AnyTable, result: { origins: object }): Resolution {
  return (
    resolutionOf(result) ??
    inexpressible(
      `a deep copy of a result of ${name} has lost its settings; pass the result itself`,
    )
  );
}

/**
 * Converts a result back to arguments: the command, every parameter that was set, and `rest`.
 * Throws an error with the code `inexpressible` if they would not give a child the same config.
 */
export function toArgv<T extends AnyTable>(table: T, result: ResolvedLike<Config<T>>): string[] {
  return argvOf(originalOf(table, result), result.rest, true);
}

/**
 * Converts every parameter that was set to an environment variable. Throws an error with the code
 * `inexpressible` if they would not give a child the same config.
 */
export function toEnv<T extends AnyTable>(
  table: T,
  result: ResolvedLike<Config<T>>,
): Record<string, string> {
  return envOf(originalOf(table, result), true);
}
