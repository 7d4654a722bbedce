// Handles the strings of a config file: expands `${NAME}`, or refuses one that is plainly meant to be.

import { message, plainValue } from "../../diagnostics/message.js";
import { errorProblem, type Problem } from "../../diagnostics/problem.js";
import { isString, MAX_DEPTH } from "../../values/data.js";
import type { ConfigNode } from "../../values/tree.js";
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
  if (!key.includes("$")) return undefined;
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

export interface ExpandedNode extends Omit<Expanded, "text"> {
  node: ConfigNode;
}

/** The error is the first one in the value, with its path. */
export function expandNode(
  context: ExpansionContext,
  root: ConfigNode,
  isPath = false,
): ExpandedNode {
  const result: ExpandedNode = { node: root, inserted: [] };
  const path: string[] = [];
  const done = new Map<object, ConfigNode>();
  const report = (problem: Problem | undefined): void => {
    result.error ??= problem && { ...problem, path: [...path] };
  };
  /** Copies only what changes, so that other objects keep their identity. */
  const visit = (node: ConfigNode): ConfigNode => {
    const { value, children, line } = node;
    if (isString(value)) {
      const { text, inserted, error } = expandString(context, value, isPath);
      report(error);
      for (const each of inserted) result.inserted.push(each);
      return text === value ? node : { value: text, line, isExpanded: true };
    }
    if (!children || path.length > 2 * MAX_DEPTH) return node;
    if (done.has(children))
      return done.get(children)!.isExpanded ? { ...done.get(children)!, line } : node;
    done.set(children, node);
    const changed = [...children].flatMap(([key, child]) => {
      path.push(key);
      report(keyError(context, key));
      const inner = visit(child);
      path.pop();
      return inner === child ? [] : [[key, inner] as const];
    });
    if (changed.length === 0) return node;
    // Getters are copied, and not called.
    const fields = Object.getOwnPropertyDescriptors(value);
    for (const [key, inner] of changed) fields[key]!.value = inner.value;
    const copy = Object.defineProperties(Array.isArray(value) ? [] : {}, fields);
    done.set(children, {
      value: copy,
      line,
      children: new Map([...children, ...changed]),
      isExpanded: true,
    });
    return done.get(children)!;
  };
  result.node = visit(root);
  return result;
}
