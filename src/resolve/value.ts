// Turns one setting into a value.

import { absolutePath } from "../sources/absolute-path.js";
import type { Setting } from "../sources/setting.js";
import { accepts, declaredValue, negatedValue, type Row, readText } from "../table/param.js";
import { partAt } from "../values/json.js";
import type { Problem } from "../values/value-type.js";
import type { Situation } from "./context.js";
import { discreetCause, doubtAbout, explainRefusal, otherForm } from "./value-hints.js";

/** One path or a list of them. Any other value, such as that of a negation or "-" for a stream, stays as it is. */
export function locatePaths(
  value: unknown,
  file: string | undefined,
  situation: Situation,
): unknown {
  const { cwd, env } = situation;
  if (Array.isArray(value)) return value.map((item) => locatePaths(item, file, situation));
  return typeof value === "string" && value !== "" && value !== "-" && cwd !== undefined
    ? absolutePath(value, file, cwd, env)
    : value;
}

/** Whether a text that its type takes is worth a closer look: it has a quote, or ends in a blank. */
function mayBeDamaged({ kind, type }: Row, text: string): boolean {
  return (kind === "string" || kind === "path" || type.many === true) && /["'“‘]| $/.test(text);
}

function readNative({ row, text }: Setting, native: unknown, problems: Problem[]): unknown {
  const value = row.type.readNative?.(native, row.spec, problems);
  if (problems[0] && row.secret)
    problems[0] = { ...problems[0], cause: discreetCause(row, text ?? "", problems[0]) };
  return row.list ? [value] : value;
}

/** The value of a setting. What is wrong with it is added to `problems`, which starts empty. */
export function readSetting(setting: Setting, problems: Problem[]): unknown {
  const { row, text, fault } = setting;
  if (fault) {
    problems.push(fault);
    return undefined;
  }
  if (text === null) return [];
  if (setting.isNegation) return negatedValue(row);
  if (setting.keys) {
    const part = partAt(setting.keys, text ?? "true", row.spec);
    return readSetting({ row, text: part, origin: setting.origin }, problems);
  }
  if (setting.native) return readNative(setting, setting.native.value, problems);
  if (text === undefined && row.kind === "count") return Number(row.spec.default ?? 0) + 1;
  if (text === undefined) {
    if (row.optional) return declaredValue(row, row.spec.implicit ?? true);
    const cause = "the variable is empty, and needs a value; unset it to get the default";
    problems.push({ severity: "error", code: "missing-value", cause });
    return undefined;
  }
  // An item of a file's list is cut only where it is no value as it stands, as "3,4" is no number.
  const whole = setting.isItem && row.separator ? { ...row, separator: undefined } : row;
  const value = readText(whole !== row && accepts(whole, text) ? whole : row, text, problems);
  const problem = problems[0];
  if (problem?.severity === "error") {
    problems[0] = explainRefusal(setting, text, problem);
    return undefined;
  }
  const doubt =
    otherForm(setting, text) ?? (mayBeDamaged(row, text) ? doubtAbout(setting, text) : undefined);
  if (doubt) problems[0] = doubt;
  else if (problem && row.secret) problems[0] = { ...problem, cause: "the value looks mistyped" };
  return value;
}

/** The same for a setting that wins, with each path made absolute. */
export function locatedValue(setting: Setting, problems: Problem[], situation: Situation): unknown {
  const value = readSetting(setting, problems);
  if (setting.doubt) problems.push(setting.doubt);
  return setting.row.kind === "path" ? locatePaths(value, setting.origin.file, situation) : value;
}
