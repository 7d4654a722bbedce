// Handles `${NAME}` in the strings of a config file: expands it, or warns that it is not expanded.

import { isString, MAX_DEPTH } from "../../values/data.js";
import { isContainer } from "../../values/tree.js";
import { type Problem, warningProblem } from "../../values/value-type.js";
import type { Expansion } from "../env-file/expand.js";
import type { Expanded } from "../setting.js";

export interface ExpansionContext {
  /** Without it, `${NAME}` is ordinary text. */
  expansion?: Expansion | undefined;
  /**
   * The module whose function returned the values. They are not expanded, because the function may
   * have taken them from variables.
   */
  functionCode?: string | undefined;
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
  if (isString(value)) return value.includes("$") ? visit.string(value, path) : value;
  if (!isContainer(value)) return value;
  if (seen.has(value) || path.length > 2 * MAX_DEPTH) return seen.get(value) ?? value;
  seen.set(value, value);
  const fields = Object.getOwnPropertyDescriptors(value);
  let isChanged = false;
  for (const [key, field] of Object.entries(fields)) {
    path.push(key);
    if (key.includes("$")) visit.key(key, path);
    const inner = mapStrings(field.value, visit, seen, path);
    path.pop();
    if (Object.is(inner, field.value)) continue;
    field.value = inner;
    isChanged = true;
  }
  if (isChanged) seen.set(value, Object.defineProperties(Array.isArray(value) ? [] : {}, fields));
  return seen.get(value);
}

function usedAsText(name: string, why: string, hint: string): Problem {
  const cause = (what: string): string => `${what} is used as text, because ${why}`;
  return {
    ...warningProblem("value-form", cause(`the reference to ${name}`), hint),
    redacted: { cause: cause("a reference to a variable") },
  };
}

const REFERENCE = /(?<!\$)\$\{([A-Za-z_]\w*)/;

/** In `$ref` or `pa$word`, the name is not meant as a variable. */
function bareReference({ expansion }: ExpansionContext, text: string): string | undefined {
  return Array.from(text.matchAll(/(?<!\$)\$([A-Za-z_]\w*)/g), ([, name]) => name!).find(
    (name) => !/[a-z]/.test(name) || expansion?.isSet(name),
  );
}

export function keyWarning(context: ExpansionContext, key: string): Problem | undefined {
  if (!context.expansion?.expandsConfigFiles || context.functionCode !== undefined)
    return undefined;
  const name = REFERENCE.exec(key)?.[1] ?? bareReference(context, key);
  return name ? usedAsText(name, "keys are not expanded", "Write the key itself.") : undefined;
}

function expandString(context: ExpansionContext, text: string): Expanded {
  const { expansion, functionCode } = context;
  const asItIs = (name: string | false | undefined, why: string, hint: string): Expanded => ({
    text,
    inserted: [],
    warning: name ? usedAsText(name, why, hint) : undefined,
  });
  if (!expansion?.expandsConfigFiles) {
    const name = /^\$\{([A-Za-z_]\w*)\}$/.exec(text)?.[1];
    return asItIs(
      name && expansion?.isSet(name) && name,
      "this program does not expand variables in config files",
      "Write the value itself, or set it with a flag or an environment variable.",
    );
  }
  if (functionCode !== undefined) {
    const [reference, name] = REFERENCE.exec(text) ?? [];
    return asItIs(
      reference && functionCode.includes(reference) && name,
      "what a function returns is not expanded",
      "Read the variable in the function.",
    );
  }
  const expanded = expansion.ofText(text);
  const { warning } = asItIs(
    bareReference(context, text),
    "it has no braces",
    `Write \${NAME} to expand it, or $\${NAME} to leave it to a shell.`,
  );
  return { ...expanded, warning: expanded.warning ?? warning };
}

/** The error and the warning are the first ones in the value, each with its path. */
export function expandValue(context: ExpansionContext, value: unknown): ExpandedValue {
  const result: ExpandedValue = { value, inserted: [] };
  const at = (path: readonly string[], problem: Problem | undefined): Problem | undefined =>
    problem && path.length > 0 ? { ...problem, path: [...path] } : problem;
  const visitor: Visitor = {
    string(text, path) {
      const expanded = expandString(context, text);
      result.error ??= at(path, expanded.error);
      result.warning ??= at(path, expanded.warning);
      for (const each of expanded.inserted) result.inserted.push(each);
      return expanded.text;
    },
    key(key, path) {
      result.warning ??= at(path, keyWarning(context, key));
    },
  };
  result.value = mapStrings(value, visitor, new Map(), []);
  return result;
}
