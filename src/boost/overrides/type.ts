// Reads one entry of `overrides`. Each key has a value type, and each mistake gets its own line.

import { isError, tryHint } from "../../diagnostics/diagnostic.js";
import { suggest } from "../../diagnostics/suggest.js";
import { listOf, quoted } from "../../diagnostics/text.js";
import { paramSchema } from "../../generate/param-schema.js";
import { type Item, itemsIn } from "../../sources/config-file/values.js";
import { fileLocation } from "../../sources/origin.js";
import { compile } from "../../table/compile.js";
import { keyTreeOf } from "../../table/config-keys.js";
import { type Param, parseValue } from "../../table/param.js";
import { trusted } from "../../table/trusted.js";
import { scalarText, validatedType } from "../../values/custom.js";
import { isRecord } from "../../values/data.js";
import { type ConfigNode, entriesOf, nodeAt } from "../../values/tree.js";
import {
  errorProblem,
  type ObjectSource,
  type Problem,
  reject,
  type ValueType,
  warningProblem,
} from "../../values/value-type.js";
import { OVERRIDE_PARAMETERS, type Override, PER_BINARY_KEYS } from "./parameters.js";

const table = compile(trusted({ name: "override", parameters: OVERRIDE_PARAMETERS }));
const keys = keyTreeOf(table.params, table.syntax).params;
const sources = new WeakMap<Override, ObjectSource>();

export function fileOf(override: Override): string | undefined {
  return sources.get(override)?.file;
}

/** Records that `copy` was written where `original` was. */
export function copySource(original: Override, copy: Override): Override {
  sources.set(copy, sources.get(original)!);
  return copy;
}

/** Names an entry, or one of its keys, for a message. */
export function overrideLabel(override: Override, ...path: string[]): string {
  const { file, node } = sources.get(override)!;
  return `${fileLocation(file, nodeAt(node, path).line)}: ${["overrides", ...path].join(": ")}`;
}

function unknownKey(key: string): Problem {
  const names = [...table.byName.keys()];
  const typos = suggest(key === "run_test" ? "filter" : key, names);
  const similar = typos[0] ? typos : names.filter((name) => name.slice(0, 4) === key.slice(0, 4));
  const hint = similar[0] ? `Did you mean ${listOf(similar)}?` : `Use ${listOf(names)}.`;
  return errorProblem("unknown-key", `unknown key ${quoted(key)}`, hint);
}

function readItem(param: Param, item: Item, problems: Problem[]): unknown {
  const { value, text: raw } = item.node;
  const text = scalarText(value, raw) ?? param.type.write(value);
  if (text === undefined) {
    const isEmpty = value === null || value === undefined;
    return reject(problems, isEmpty ? "the value is missing" : "this is not a single value");
  }
  if (item.isEntry) return [[item.inner, text]];
  // The items of a list are not split further.
  return parseValue(item.inner ? { ...param, separator: undefined } : param, text, problems);
}

function readKey(param: Param, key: string, node: ConfigNode, problems: Problem[]): unknown {
  const values = itemsIn(param, node).map((item) => {
    const own: Problem[] = [];
    const value = readItem(param, item, own);
    for (const { fix, ...problem } of own) {
      const expected = `Expected ${param.type.describe(param.spec)}, for example ${key}: "${param.spec.example}"`;
      const hint = fix ? tryHint(`${key}: ${JSON.stringify(fix)}`) : (problem.hint ?? expected);
      problems.push({
        ...problem,
        cause: `${key}: ${problem.cause}`,
        hint,
        line: item.node.line,
      });
    }
    return value ?? [];
  });
  if (param.type.isMap) return Object.fromEntries(values.flat() as [string, string][]);
  return param.list ? values.flat() : values[0];
}

/** The mistakes that involve more than the value of one key. */
function checkKey(name: string, override: Override): Problem | undefined {
  const invalid = (cause: string, hint: string): Problem =>
    errorProblem("invalid-value", cause, hint);
  if ((name === "binary" || name === "filter") && override[name]?.length === 0)
    return invalid(`${name} is empty`, "To select everything, leave the key out.");
  if (PER_BINARY_KEYS.includes(name) && override.filter)
    return invalid(
      `${name} applies to a whole binary, so it cannot be combined with filter`,
      "Move it to an entry of its own, with a binary selector.",
    );
  return undefined;
}

function readOverride(
  given: unknown,
  source: ObjectSource | undefined,
  problems: Problem[],
): Override {
  const override: Record<string, unknown> = {};
  if (!isRecord(given) || !source) {
    const hint = 'For example: { filter: "@network", retries: 2 }';
    problems.push(errorProblem("invalid-value", "each entry must be an object", hint));
    return override;
  }
  sources.set(override, source);
  const add = (key: string, problem: Problem | undefined): void => {
    if (problem) problems.push({ ...problem, line: nodeAt(source.node, [key]).line });
  };
  for (const [key, node] of entriesOf(source.node)) {
    const param = keys.get(key);
    if (param) override[param.name] = readKey(param, key, node, problems);
    else add(key, unknownKey(key));
  }
  if (problems.some(isError)) return override;
  for (const name of Object.keys(override)) add(name, checkKey(name, override));
  if (Object.keys(override).every((name) => name === "binary" || name === "filter"))
    problems.push(
      warningProblem(
        "value-form",
        "this entry has no settings",
        "Add one, such as timeout or lock.",
      ),
    );
  return override;
}

export const overrideType: ValueType = {
  ...validatedType,
  read: (text, _spec, problems) => readOverride(text, undefined, problems),
  readNative: (value, _spec, problems, source) => readOverride(value, source, problems),
  write: (value) => JSON.stringify(value),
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
    return { native: [entry], isNativeOnly: true };
  },
};
