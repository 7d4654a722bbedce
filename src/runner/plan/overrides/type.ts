// The value type of an entry of `overrides`. An entry is read like a small config file.

import { isError, MASK, NO_ORIGINS, type Origin } from "../../../config/diagnostics/diagnostic.js";
import { errorProblem, type Problem } from "../../../config/diagnostics/problem.js";
import { suggest } from "../../../config/diagnostics/suggest.js";
import { listOf } from "../../../config/diagnostics/text.js";
import { paramSchema } from "../../../config/generate/param-schema.js";
import { hintFor } from "../../../config/resolve/format.js";
import { keyWithoutValue } from "../../../config/sources/origin.js";
import { readSetting } from "../../../config/sources/read-setting.js";
import { partsOf } from "../../../config/sources/setting.js";
import { compile } from "../../../config/table/compile.js";
import { keyTreeOf } from "../../../config/table/config-keys.js";
import type { Param } from "../../../config/table/param.js";
import { trusted } from "../../../config/table/validate.js";
import { isRecord } from "../../../config/values/data.js";
import { type ConfigNode, entriesOf, scalarText } from "../../../config/values/tree.js";
import type { ValueType } from "../../../config/values/value-type.js";
import { OVERRIDE_PARAMETERS, type Override, PER_BINARY_KEYS } from "./parameters.js";

const table = compile(trusted({ name: "override", parameters: OVERRIDE_PARAMETERS }));
const keys = keyTreeOf(table.params, table.syntax);

function unknownKey(key: string): Problem {
  const names = [...table.byName.keys()];
  const typos = suggest(key === "run_test" ? "filter" : key, names);
  const similar = typos[0] ? typos : names.filter((name) => name.slice(0, 4) === key.slice(0, 4));
  const hint = similar[0] ? `Did you mean ${listOf(similar)}?` : `Use ${listOf(names)}.`;
  return errorProblem("unknown-key", "unknown key", hint);
}

/** In an entry, a number or a boolean also counts as text, as in `args: [-n, 5]`. */
function asText(node: ConfigNode): ConfigNode {
  return { ...node, value: scalarText(node) ?? node.value };
}

function readKey(param: Param, key: string, node: ConfigNode, problems: Problem[]): unknown {
  const origin: Origin = { source: "config-file", key, overrode: NO_ORIGINS };
  // `filter:` without a value would otherwise select everything.
  if (node.value === null || node.value === undefined) {
    const problem = errorProblem("invalid-value", "the value is missing");
    problems.push({ ...problem, hint: hintFor(table.syntax, param, origin, problem), path: [key] });
    return undefined;
  }
  const items = Array.isArray(node.value) ? entriesOf(node) : [];
  const children = new Map(items.map(([index, item]) => [index, asText(item)]));
  const written = items.length > 0 ? { ...node, children } : asText(node);
  const values = partsOf(param, written).map((part) => {
    const keyProblems: Problem[] = [];
    const value = readSetting({ ...part, param, origin }, keyProblems);
    const path = part.kind === "item" ? [key, part.key] : [key];
    for (const problem of keyProblems)
      problems.push({ ...problem, hint: hintFor(table.syntax, param, origin, problem), path });
    return value ?? [];
  });
  const value = param.list ? values.flat() : values[0];
  return param.type.complete?.(value, "", []) ?? value;
}

/** The mistakes that involve more than the value of one key. */
function checkKey(name: string, override: Override): Problem | undefined {
  const invalid = (cause: string, hint: string): Problem =>
    errorProblem("invalid-value", cause, hint);
  if ((name === "binary" || name === "filter") && override[name]?.length === 0)
    return invalid("it is empty", "To select everything, leave the key out.");
  if (PER_BINARY_KEYS.includes(name) && override.filter)
    return invalid(
      "it applies to a whole binary, so it cannot be combined with filter",
      "Move it to an entry of its own, with a binary selector.",
    );
  return undefined;
}

function readOverride(node: ConfigNode | undefined, problems: Problem[]): Override {
  const override: Record<string, unknown> = {};
  if (!node || !isRecord(node.value)) {
    const hint = 'For example: { filter: "@network", retries: 2 }';
    problems.push(errorProblem("invalid-value", "each entry must be an object", hint));
    return override;
  }
  for (const [key, child] of entriesOf(node)) {
    const param = keys.params.get(key);
    if (param) override[param.name] = readKey(param, key, child, problems);
    else problems.push({ ...unknownKey(key), path: [key] });
  }
  if (problems.some(isError)) return override;
  for (const name of Object.keys(override)) {
    const problem = checkKey(name, override);
    if (problem) problems.push({ ...problem, path: [name] });
  }
  return override;
}

/** Nothing says which variables are secrets. They are an object, a `NAME=value`, or a list of those. */
function maskedVariables(env: unknown): unknown {
  if (Array.isArray(env)) return env.map(maskedVariables);
  return isRecord(env)
    ? Object.fromEntries(Object.keys(env).map((name) => [name, MASK]))
    : keyWithoutValue(String(env));
}

export const overrideType: ValueType = {
  kind: "any",
  read: (_text, problems) => readOverride(undefined, problems),
  readNode: readOverride,
  write: (value) => JSON.stringify(value),
  withoutSecrets: (entry) =>
    isRecord(entry)
      ? Object.fromEntries(
          Object.entries(entry).map(([key, value]) => [
            key,
            keys.params.get(key)?.name === "env" ? maskedVariables(value) : value,
          ]),
        )
      : entry,
  placeholder: "OVERRIDE",
  describe: () => `an object with any of the keys ${listOf([...table.byName.keys()], "and")}`,
  schema() {
    const context = { definitions: {}, dialect: "draft-07", expands: false } as const;
    const properties = table.params.map((param) => [param.name, paramSchema(param, context)]);
    const entry = {
      type: "object",
      properties: Object.fromEntries(properties),
      additionalProperties: false,
    };
    return [entry];
  },
};
