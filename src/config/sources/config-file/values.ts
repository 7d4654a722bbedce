// Converts the value of a config key to settings.

import type { Origin } from "../../diagnostics/diagnostic.js";
import type { Problem } from "../../diagnostics/problem.js";
import { errorProblem } from "../../diagnostics/problem.js";
import type { CompiledTable } from "../../table/compiled.js";
import { namesFile, type Param } from "../../table/param.js";
import { isString } from "../../values/data.js";
import { leadingZeroErrorIn, precisionError } from "../../values/precision.js";
import type { ConfigNode } from "../../values/tree.js";
import { variableSetting } from "../environment.js";
import { tooManyItems } from "../files/file-error.js";
import { contentOf, type Item, itemsIn } from "../items.js";
import type { Setting } from "../setting.js";
import { type ExpansionContext, expandValue, keyError } from "./expand.js";
import { convertExpanded } from "./expanded-types.js";

export function negationOf(param: Param, value: unknown, origin: Origin): Setting[] {
  if (typeof value !== "boolean") {
    const cause = "a negated key must be true or false";
    const hint = `To set a value, use the key ${param.name}`;
    const problem: Problem = { severity: "error", code: "invalid-value", cause, hint };
    return [{ param, text: undefined, origin, error: problem }];
  }
  origin.text = String(value);
  if (param.type.isBoolean) return [{ param, text: String(!value), origin }];
  return value ? [{ param, text: undefined, origin, isNegation: true }] : [];
}

function backslashError(param: Param, value: unknown): Problem | undefined {
  if (!namesFile(param) || !isString(value) || !/[\b\f\n\r\t]/.test(value)) return undefined;
  const cause = "the file name contains a control character, probably from a backslash escape";
  return errorProblem("backslash-escape", cause, "Double each backslash, or use /");
}

function itemSetting(
  param: Param,
  item: Item,
  keyOrigin: Origin,
  context: ExpansionContext,
): Setting {
  const { node, inner, isEntry } = item;
  const expanded = expandValue(context, node.value, namesFile(param));
  const { value, inserted } = expanded;
  const error =
    expanded.error ?? (isEntry ? keyError(context, inner!) : backslashError(param, value));
  if (!error) convertExpanded(param, value, node.value);
  const content = contentOf(param, item, value);
  const origin = { ...keyOrigin, ...(node.line && { line: node.line }) };
  if (typeof content.text === "string") origin.text = content.text;
  return {
    param,
    ...content,
    origin,
    node,
    index: isEntry ? undefined : inner,
    inserted,
    ...(error && { error }),
  };
}

/** The settings of one key: one for each item of a list or a map, and otherwise just one. */
export function settingsOf(
  param: Param,
  node: ConfigNode,
  origin: Origin,
  source: ExpansionContext & { table: CompiledTable; rounded?: readonly number[] },
): Setting[] {
  const error =
    (param.type.acceptsAnyJson || param.type.isNumber) &&
    (precisionError(node.value, source.rounded ?? []) ??
      (!param.isLenient && leadingZeroErrorIn(node)));
  if (error) return [{ param, text: undefined, origin, node, error }];
  const items = itemsIn(param, node);
  if (items.length === 0) return [{ param, text: null, origin }];
  // A value that expands to nothing counts like an empty variable.
  const isEmptyVariable =
    isString(node.value) && node.value !== "" && expandValue(source, node.value).value === "";
  const expanded =
    param.list && isString(node.value) ? expandValue(source, node.value).value : undefined;
  const isVariable = expanded !== undefined && expanded !== node.value;
  if (isEmptyVariable) return [variableSetting(source.table, param, "", origin) ?? []].flat();
  const settings = items.map((item) => ({
    ...itemSetting(param, item, origin, source),
    isVariable,
  }));
  const limit = tooManyItems(
    param,
    settings.map(({ text }) => text ?? ""),
  );
  return limit ? [{ param, text: undefined, origin, error: limit }] : settings;
}
