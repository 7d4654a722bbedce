// Handles the strings of a config file: expands `${NAME}`, or refuses one that is plainly meant to be.

import { message, plainValue } from "../../diagnostics/message.js";
import type { Problem } from "../../diagnostics/problem.js";
import { errorProblem } from "../../diagnostics/problem.js";
import { isString, MAX_DEPTH } from "../../values/data.js";
import { isContainer } from "../../values/tree.js";
import type { Variables } from "../env-file/variables.js";
import { UNDECODED, undecodable } from "../files/decode.js";
import type { Expanded } from "../setting.js";

export interface ExpansionContext {
  /** Without them, `${NAME}` is ordinary text. */
  variables?: Variables | undefined;
  /**
   * The module whose function returned the values. They are not expanded, because the function may
   * have taken them from variables.
   */
  functionCode?: string | undefined;
  isDamaged?: boolean | undefined;
}

export interface ExpandedValue extends Omit<Expanded, "text"> {
  value: unknown;
}

interface Visitor {
  /** Returns what replaces the string. */
  string(text: string, path: readonly string[]): string;
  key(key: string, path: readonly string[]): void;
}

/** Copies only what changes, so that other objects keep their identity. Getters are not called. */
function mapStrings(
  value: unknown,
  visit: Visitor,
  seen: Map<object, unknown>,
  path: string[],
): unknown {
  if (isString(value)) return visit.string(value, path);
  if (!isContainer(value)) return value;
  if (seen.has(value) || path.length > 2 * MAX_DEPTH) return seen.get(value) ?? value;
  seen.set(value, value);
  const fields = Object.getOwnPropertyDescriptors(value);
  let isChanged = false;
  for (const [key, field] of Object.entries(fields)) {
    path.push(key);
    visit.key(key, path);
    const inner = mapStrings(field.value, visit, seen, path);
    path.pop();
    if (Object.is(inner, field.value)) continue;
    field.value = inner;
    isChanged = true;
  }
  if (isChanged) seen.set(value, Object.defineProperties(Array.isArray(value) ? [] : {}, fields));
  return seen.get(value);
}

function notExpanded(reference: string, why: string, hint: string): Problem {
  return errorProblem(
    "value-form",
    message`${plainValue(reference)} is not expanded, because ${why}`,
    hint,
  );
}

export function expandsStrings({ variables, functionCode }: ExpansionContext): boolean {
  return variables?.table.definition.files?.expand === "all" && functionCode === undefined;
}

export function keyError(context: ExpansionContext, key: string): Problem | undefined {
  if (context.isDamaged && key.includes(UNDECODED)) return undecodable().problem;
  const [reference, name] = /(?<!\$)\$\{([A-Za-z_]\w*)\}?/.exec(key) ?? [];
  return reference && expandsStrings(context) && context.variables!.isSet(name!)
    ? notExpanded(reference, "it is in a key", "Write the key itself.")
    : undefined;
}

function expandString(context: ExpansionContext, text: string, isPath: boolean): Expanded {
  const { variables, isDamaged, functionCode } = context;
  const asItIs = (error?: Problem): Expanded => ({ text, inserted: [], error });
  if (isDamaged && text.includes(UNDECODED)) return asItIs(undecodable().problem);
  if (!variables || !text.includes("$")) return asItIs();
  if (expandsStrings(context)) return variables.ofText(text, isPath);
  const name = /^\$\{([A-Z_][A-Z\d_]*)\}$/.exec(text)?.[1];
  if (!name || !variables.isSet(name) || variables.table.definition.files?.expand === false)
    return asItIs();
  if (functionCode?.includes(text) === false) return asItIs();
  const why = functionCode
    ? "a function returned it"
    : "this program does not expand variables in config files";
  const hint = "Write the value itself, or set it with a flag or an environment variable.";
  return asItIs(notExpanded(text, why, hint));
}

/** The error is the first one in the value, with its path. */
export function expandValue(
  context: ExpansionContext,
  value: unknown,
  isPath = false,
): ExpandedValue {
  const result: ExpandedValue = { value, inserted: [] };
  const at = (path: readonly string[], problem: Problem | undefined): Problem | undefined =>
    problem && path.length > 0 ? { ...problem, path: [...path] } : problem;
  const visitor: Visitor = {
    string(text, path) {
      const expanded = expandString(context, text, isPath);
      result.error ??= at(path, expanded.error);
      for (const each of expanded.inserted) result.inserted.push(each);
      return expanded.text;
    },
    key(key, path) {
      result.error ??= at(path, keyError(context, key));
    },
  };
  result.value = mapStrings(value, visitor, new Map(), []);
  return result;
}
