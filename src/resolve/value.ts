import { absolutePath } from "../sources/absolute-path.js";
import type { Setting } from "../sources/setting.js";
import { accepts, declaredValue, negatedValue, parseValue } from "../table/param.js";
import { isString } from "../values/data.js";
import { digitsWarning, jsonForKey } from "../values/json.js";
import type { Problem } from "../values/value-type.js";
import type { ResolveContext } from "./context.js";
import { explainRejection, textWarning } from "./value-hints.js";

/** In a list, a leading "!" excludes. `!(a|b)` is an extended glob, and not an exclusion. */
const NEGATED_PATTERN = /^(!+)([^!(].*)/s;

/** Makes a path or a list of paths absolute. "-" and values such as `false` are left unchanged. */
export function resolvePaths(
  value: unknown,
  file: string | undefined,
  context: ResolveContext,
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
    const value = readSetting({ param, text: part, origin: setting.origin }, problems);
    const warning = problems[0] ? undefined : digitsWarning(setting.keys, text ?? "", param.spec);
    if (warning) problems.push(warning);
    return value;
  }
  if (setting.native) return readNative(setting, problems);

  if (text === undefined) {
    if (param.optional)
      return declaredValue(
        param,
        param.spec.implicit ?? param.type.bareValue?.(param.spec) ?? true,
      );
    const cause =
      "the environment variable is empty; give it a value, or unset it to use the default";
    problems.push({ severity: "error", code: "missing-value", cause });
    return undefined;
  }
  // An array item is split only if it is invalid as a whole, such as "3,4" in a list of numbers.
  const whole =
    setting.index !== undefined && param.separator ? { ...param, separator: undefined } : param;
  const value = parseValue(whole !== param && accepts(whole, text) ? whole : param, text, problems);
  const problem = problems[0];
  if (problem?.severity === "error") {
    if (!problem.path?.length) problems[0] = explainRejection(setting, text, problem);
    return undefined;
  }
  const warning = param.type.isText || param.list ? textWarning(setting, text) : undefined;
  if (warning) problems[0] = warning;
  return value;
}

/** Reads a setting that takes effect, and makes its paths absolute. */
export function readWinner(
  setting: Setting,
  problems: Problem[],
  context: ResolveContext,
): unknown {
  const value = readSetting(setting, problems);
  return setting.param.type.isPath ? resolvePaths(value, setting.origin.file, context) : value;
}
