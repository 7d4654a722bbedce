import type { Problem } from "../diagnostics/problem.js";
import { errorProblem } from "../diagnostics/problem.js";
import { absolutePath } from "../sources/absolute-path.js";
import { contentOf, itemsIn } from "../sources/items.js";
import type { Setting } from "../sources/setting.js";
import {
  accepts,
  declaredValue,
  negatedValue,
  type Param,
  parseValue,
  splitItems,
} from "../table/param.js";
import { isString, tryParseJson } from "../values/data.js";
import { digitsError, jsonForKey } from "../values/json.js";
import { findRounded, precisionError } from "../values/precision.js";
import { treeOf } from "../values/tree.js";
import type { ValueOptions } from "./context.js";
import { explainRejection, shellMistake } from "./value-hints.js";

/** In a list, a leading "!" excludes. `!(a|b)` is an extended glob, and not an exclusion. */
const NEGATED_PATTERN = /^(!+)([^!(].*)/s;

/** Makes a path or a list of paths absolute. "-" and values such as `false` are left unchanged. */
export function resolvePaths(
  value: unknown,
  file: string | undefined,
  context: ValueOptions,
): unknown {
  const { cwd, env } = context;
  if (Array.isArray(value))
    return value.map((item) => {
      const [, negation, path] = (isString(item) && NEGATED_PATTERN.exec(item)) || [];
      return negation
        ? negation + resolvePaths(path, file, context)
        : resolvePaths(item, file, context);
    });
  return typeof value === "string" && value !== "" && value !== "-" && cwd !== undefined
    ? absolutePath(value, file, cwd, env)
    : value;
}

function readNative({ param, native, node }: Setting, problems: Problem[]): unknown {
  const value = param.type.readNative
    ? param.type.readNative(native?.value, param.spec, problems, node)
    : native?.value;
  return param.list ? [value] : value;
}

/** `problems` must be empty, and receives any errors and warnings. */
export function readSetting(setting: Setting, problems: Problem[]): unknown {
  const { param, text, error: sourceError } = setting;
  if (sourceError) {
    problems.push(sourceError);
    return undefined;
  }
  if (setting.isNull) return null;
  if (text === null) return [];
  if (setting.isNegation) return negatedValue(param);
  if (setting.keys) {
    const part = jsonForKey(setting.keys, text ?? "true", param.spec);
    const problem = digitsError(setting.keys, text ?? "", param.spec);
    return readSetting({ param, text: part, origin: setting.origin, error: problem }, problems);
  }
  if (setting.native) return readNative(setting, problems);

  if (text === undefined) {
    const { implicit = param.type.bareValue?.(param.spec) } = param.spec;
    if (param.optional) return declaredValue(param, implicit);
    const cause =
      "the environment variable is empty; give it a value, or unset it to use the default";
    problems.push({ severity: "error", code: "missing-value", cause });
    return undefined;
  }
  return param.list ? readList(setting, text, problems) : readText(setting, param, text, problems);
}

function readText(setting: Setting, param: Param, text: string, problems: Problem[]): unknown {
  // In cmd.exe, `set DIR=out && tool` adds a space.
  const isTrimmed = setting.isVariable && param.type.isPath && !param.isLenient;
  const value = parseValue(param, isTrimmed ? text.trim() : text, problems);
  const problem = problems[0];
  if (problem?.severity === "error") {
    if (!problem.path?.length) problems[0] = explainRejection(setting, text, problem);
    return undefined;
  }
  const mistake = param.type.isText || param.type.isList ? shellMistake(setting, text) : undefined;
  if (mistake) problems[0] = mistake;
  return value;
}

/** The items of a JSON array, or the entries of a JSON object, are read like those of a file. */
function readJsonItems(
  { param, origin }: Setting,
  text: string,
  json: unknown,
  problems: Problem[],
): unknown {
  const inexact = precisionError(json, findRounded(text));
  if (inexact) problems.push(inexact);
  return itemsIn(param, treeOf(json)).flatMap((item) => {
    const found: Problem[] = [];
    const content = contentOf(param, item, item.node.value);
    const items = readSetting({ param, origin, index: item.inner, ...content }, found);
    for (const problem of found)
      problems.push({ ...problem, path: [item.inner!, ...(problem.path ?? [])] });
    return items ?? [];
  });
}

const SEVERAL_PAIRS = /^[^=]+=(?:[^=]*[,;] *|[^= ]* )[\w.-]+=/;

function readList(setting: Setting, text: string, problems: Problem[]): unknown {
  const { param, index, isVariable } = setting;
  const { type, separator } = param;
  if (index !== undefined) {
    // An array item is split only if it is invalid as a whole, such as "3,4" in a list of numbers.
    const whole = separator === undefined ? param : { ...param, separator: undefined };
    return readText(
      setting,
      whole === param || accepts(whole, text) ? whole : param,
      text,
      problems,
    );
  }
  const mayBeJson = /^\s*[[{]/.test(text) && !(type.isList && param.isLenient);
  const json = mayBeJson ? tryParseJson(text) : undefined;
  if (isVariable && (Array.isArray(json) || (type.isMap && json)))
    return readJsonItems(setting, text, json, problems);
  if (separator !== undefined && Array.isArray(json) && splitItems(text, separator).length > 1) {
    const cause = `this JSON array would be cut at "${separator}"`;
    problems.push(
      errorProblem("value-form", cause, "Write the items without brackets and quotes."),
    );
  } else if (isVariable && type.isMap && separator === undefined && SEVERAL_PAIRS.test(text)) {
    const hint = 'Use a JSON object, such as {"a":"1","b":"2"}.';
    problems.push(errorProblem("value-form", "this may be one pair or several", hint));
  } else {
    return readText(setting, param, text, problems);
  }
  return undefined;
}

/** Reads a setting that takes effect, and makes its paths absolute. */
export function readWinner(setting: Setting, problems: Problem[], context: ValueOptions): unknown {
  const value = readSetting(setting, problems);
  return setting.param.type.isPath ? resolvePaths(value, setting.origin.file, context) : value;
}
