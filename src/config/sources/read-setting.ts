// Gives a setting to its value type, in the form that the type reads.

import type { Environment } from "../../system/platform.js";
import { isError } from "../diagnostics/diagnostic.js";
import { errorProblem, type Problem } from "../diagnostics/problem.js";
import {
  accepts,
  declaredValue,
  negatedValue,
  type Param,
  parseValue,
  splitItems,
} from "../table/param.js";
import { isRecord, isString, tryParseJson } from "../values/data.js";
import { treeOfJson } from "../values/precision.js";
import { type ConfigNode, scalarText } from "../values/tree.js";
import { isColonList, isText, takesData } from "../values/value-type.js";
import { absolutePath } from "./absolute-path.js";
import { partsOf, type Setting } from "./setting.js";
import { explainRejection, shellMistake } from "./shell-mistakes.js";

/** In a list, a leading "!" excludes. `!(a|b)` is an extended glob, and not an exclusion. */
const NEGATED_PATTERN = /^(!+)([^!(].*)/s;

const SEVERAL_PAIRS = /^[^=]+=(?:[^=]*[,;] *|[^= ]* )[\w.-]+=/;

export interface PathOptions {
  /** Without it, paths are left as typed. */
  readonly cwd: string | undefined;
  /** What `cwd` was, if the `cwdParameter` has changed it. */
  readonly startCwd?: string | undefined;
  readonly env: Environment;
}

/** Makes a path or a list of paths absolute. "-" and values such as `false` are left unchanged. */
export function resolvePaths(
  param: Param,
  value: unknown,
  file: string | undefined,
  options: PathOptions,
): unknown {
  const { env } = options;
  const cwd = (param.isCwd && options.startCwd) || options.cwd;
  if (Array.isArray(value))
    return value.map((item) => {
      const [, negation, path] = (isString(item) && NEGATED_PATTERN.exec(item)) || [];
      return negation
        ? negation + resolvePaths(param, path, file, options)
        : resolvePaths(param, item, file, options);
    });
  return typeof value === "string" && value !== "" && value !== "-" && cwd !== undefined
    ? absolutePath(value, file, cwd, env)
    : value;
}

function readText(setting: Setting, param: Param, text: string, problems: Problem[]): unknown {
  const value = parseValue(param, text, problems);
  const problem = problems[0];
  if (problem?.severity === "error") {
    if (!problem.path?.length) problems[0] = explainRejection(setting, text, problem);
    return undefined;
  }
  const mistake =
    isText(param.type) || isColonList(param.type) ? shellMistake(setting, text) : undefined;
  if (mistake) problems[0] = mistake;
  return value;
}

/** The items of a JSON array, or the entries of a JSON object, are read like those of a file. */
function readJsonItems({ param, origin }: Setting, tree: ConfigNode, problems: Problem[]): unknown {
  return partsOf(param, tree).flatMap((part) => {
    const found: Problem[] = [];
    const items = readSetting({ ...part, param, origin }, found);
    const above = "key" in part ? [part.key] : [];
    for (const problem of found)
      problems.push({ ...problem, path: [...above, ...(problem.path ?? [])] });
    return items ?? [];
  });
}

/** Reads a string that stands for the whole value, or for what one flag adds to it. */
function readString(
  setting: Setting,
  text: string,
  isVariable: boolean,
  problems: Problem[],
): unknown {
  const { param } = setting;
  const { type, separator, list, isLenient } = param;
  const mayBeJson = list && !(isLenient && isColonList(type)) && /^\s*[[{]/.test(text);
  const json = mayBeJson ? tryParseJson(text) : undefined;
  if (isVariable && (Array.isArray(json) || (type.kind === "map" && json)))
    return readJsonItems(setting, treeOfJson(json, text), problems);
  if (separator !== undefined && Array.isArray(json) && splitItems(text, separator).length > 1) {
    const cause = `this JSON array would be cut at "${separator}"`;
    return void problems.push(
      errorProblem("value-form", cause, "Write the items without brackets and quotes."),
    );
  }
  if (isVariable && type.kind === "map" && separator === undefined && SEVERAL_PAIRS.test(text)) {
    const hint = 'Use a JSON object, such as {"a":"1","b":"2"}.';
    return void problems.push(errorProblem("value-form", "this may be one pair or several", hint));
  }
  // In cmd.exe, `set DIR=out && tool` adds a space.
  const isTrimmed = isVariable && type.kind === "path" && !isLenient;
  return readText(setting, param, isTrimmed ? text.trim() : text, problems);
}

function wrongType(param: Param, node: ConfigNode, container: "list" | "map"): Problem {
  const { value } = node;
  const invalid = (cause: string, hint?: string): Problem =>
    errorProblem("invalid-value", cause, hint);
  if (value === null || value === undefined)
    return invalid(`a ${container} cannot contain an empty item`);
  if (Array.isArray(value)) return invalid("a list is not allowed here");
  const kind = value instanceof Date ? "date" : typeof value;
  if (kind === "object") return invalid("this object is not allowed here");
  // In quotes, false would be the text "false", which is rarely meant.
  const text = kind === "boolean" ? undefined : scalarText(node);
  const hint = text !== undefined && accepts(param, text) ? "Put the value in quotes." : undefined;
  return invalid(`a ${kind} is not allowed here`, hint);
}

/** Reads the whole value of a key, or one item of its list. */
function readNode(
  setting: Setting,
  node: ConfigNode,
  isWhole: boolean,
  problems: Problem[],
): unknown {
  const { param } = setting;
  const { type, list, separator } = param;
  const { value, isExpanded = false } = node;
  const isEmptyList = list && (Array.isArray(value) || (type.kind === "map" && isRecord(value)));
  if (isWhole && (value === null || isEmptyList)) return value && [];
  // A type that takes any data gets a string as it is, unless it has to be split or was a variable.
  const isNative =
    takesData(type) && !(isWhole && separator) && !(isExpanded && (type.kind !== "json" || list));
  const text =
    type.kind === "parse" ? scalarText(node) : isString(value) && !isNative ? value : undefined;
  if (text !== undefined && isWhole) return readString(setting, text, isExpanded, problems);
  if (text !== undefined) {
    // An item is split only if it is invalid as a whole, such as "3,4" in a list of numbers.
    const unsplit = separator === undefined ? param : { ...param, separator: undefined };
    return readText(
      setting,
      unsplit === param || accepts(unsplit, text) ? unsplit : param,
      text,
      problems,
    );
  }
  const item = type.readNode?.(node, problems);
  if (item === undefined && problems.length === 0 && !takesData(type))
    problems.push(wrongType(param, node, "list"));
  if (problems.some(isError)) return undefined;
  return list && !isColonList(type) ? [item] : item;
}

/** For a list, returns the items that the setting adds. `problems` must be empty. */
export function readSetting(setting: Setting, problems: Problem[]): unknown {
  const { param } = setting;
  switch (setting.kind) {
    case "text":
      return readString(setting, setting.text, setting.isVariable === true, problems);
    case "bare": {
      const { implicit = param.type.bareValue } = param.spec;
      if (param.optional) return declaredValue(param, implicit);
      const cause =
        "the environment variable is empty; give it a value, or unset it to use the default";
      return void problems.push(errorProblem("missing-value", cause));
    }
    case "negation":
      return negatedValue(param);
    case "key":
      return param.type.readKey!(setting.keys, setting.text, problems);
    case "node":
    case "item":
      return readNode(setting, setting.node, setting.kind === "node", problems);
    case "entry": {
      const text = scalarText(setting.node);
      return text === undefined
        ? void problems.push(wrongType(param, setting.node, "map"))
        : [[setting.key, text]];
    }
    case "error":
      return void problems.push(setting.problem);
  }
}

/** Reads a setting that takes effect, and makes its paths absolute. */
export function readWinner(setting: Setting, problems: Problem[], options: PathOptions): unknown {
  const value = readSetting(setting, problems);
  return setting.param.type.kind === "path"
    ? resolvePaths(setting.param, value, setting.origin.file, options)
    : value;
}
