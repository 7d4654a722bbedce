import { load } from "../../system/load.js";
import { message, quotedValue } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { errorProblem, reject } from "../diagnostics/problem.js";
import { errorSummary } from "../diagnostics/text.js";
import { isRecord, isString, MAX_DEPTH, tryParseJson } from "./data.js";
import { BOOLEAN, check, either } from "./field-checks.js";
import { mergeParts } from "./merge.js";
import { findRounded, precisionError } from "./precision.js";
import type { ValueSpec, ValueType } from "./value-type.js";

const schemaChecks = (): typeof import("./json-schema/index.js") => load("./json-schema.js");

const TOO_DEEP = errorProblem(
  "invalid-value",
  `the value is not plain JSON data: it contains itself, or is nested more than ${MAX_DEPTH} levels deep`,
  "Reduce the nesting.",
);

/** Returns the error for the first part of a value that JSON cannot represent. */
export function notJsonError(value: unknown, depth = 0): Problem | undefined {
  const invalid = (cause: string, hint: string): Problem => ({
    ...errorProblem("invalid-value", `the value ${cause}`, hint),
    path: [],
  });
  if (value === null || typeof value === "string" || typeof value === "boolean") return undefined;
  if (typeof value === "number")
    return Number.isFinite(value)
      ? undefined
      : invalid("is a number that is too large", "Use a finite number.");
  if (!Array.isArray(value) && !isRecord(value))
    return invalid(
      "is not plain JSON data",
      "Put dates in quotes, and use no functions or other objects.",
    );
  if (depth >= MAX_DEPTH) return TOO_DEEP;
  for (const [key, item] of Object.entries(value)) {
    const problem = item === undefined ? undefined : notJsonError(item, depth + 1);
    if (problem) return { ...problem, path: problem.path && [key, ...problem.path] };
  }
  return undefined;
}

function validate(value: unknown, { schema }: ValueSpec): Problem[] {
  if (schema === undefined) return [];
  const { validateJson } = schemaChecks();
  try {
    return validateJson(schema, value).map(({ path, cause, keyHint, allowed }) => ({
      ...errorProblem(
        "invalid-value",
        keyHint === undefined ? `the value ${cause}` : "unknown key",
        keyHint,
      ),
      path,
      isWrongType: allowed !== undefined,
    }));
  } catch (thrown) {
    return [
      errorProblem("invalid-value", `the parameter's schema is invalid: ${errorSummary(thrown)}`),
    ];
  }
}

/** Checks only the outer type, because ajv is too slow to load whenever a table is defined. */
function hasSchemaType(text: string, { schema }: ValueSpec): boolean {
  if (!isRecord(schema) || schema.type === undefined) return true;
  const value: unknown = JSON.parse(text);
  const types: unknown[] = [schema.type].flat();
  if (Number.isInteger(value) && types.includes("integer")) return true;
  return types.includes(Array.isArray(value) ? "array" : value === null ? "null" : typeof value);
}

const plain: ValueType = {
  read(text, spec, problems) {
    const value = tryParseJson(text);
    if (value === undefined)
      return reject(
        problems,
        message`${quotedValue(text)} is not valid JSON; keys and strings need double quotes`,
      );
    const problem = notJsonError(value) ?? precisionError(value, findRounded(text));
    const found = problem ? [problem] : validate(value, spec);
    problems.push(...found);
    return found.length === 0 ? value : undefined;
  },
  validate,
  write: (value) => (notJsonError(value) ? undefined : JSON.stringify(value)),
  fromConfig(value, _raw, accepts) {
    if (!isString(value)) return plain.write(value);
    const asString = JSON.stringify(value);
    return !accepts(asString) && tryParseJson(value) !== undefined ? value : asString;
  },
  acceptsAnyJson: true,
  fields: { schema: either("a JSON Schema", check("", isRecord, { type: "object" }), BOOLEAN) },
  acceptsDeclared: hasSchemaType,
  placeholder: "JSON",
  schema: () => [],
  checkSpec({ schema }, fail) {
    if (typeof schema === "object") schemaChecks().checkKeywords(schema, fail);
  },
  describe: (spec) => (spec.schema ? "JSON that matches the parameter's schema" : "JSON"),
};

export const jsonType: ValueType = {
  ...plain,
  merging: {
    ...plain,
    // An object or a list need not match the schema yet: another source may complete it.
    read: (text, spec, problems) =>
      plain.read(text, /^\s*[{[]/.test(text) ? { type: "json" } : spec, problems),
    combine: mergeParts,
    schema: () => [{ type: "object" }],
  },
};

function typeAt(keys: readonly string[], { schema }: ValueSpec): unknown {
  const innermost = keys.reduce<unknown>((outer, key) => {
    const { properties = {}, additionalProperties, prefixItems, items } = Object(outer);
    const item = prefixItems?.[key] ?? (Array.isArray(items) ? items[Number(key)] : items);
    if (item && /^\d+$/.test(key)) return item;
    return Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
  }, schema);
  return Object(innermost).type;
}

/** Without a schema, the version in `--NAME.version=1.10` would silently become 1.1. */
export function digitsError(
  keys: readonly string[],
  text: string,
  spec: ValueSpec,
): Problem | undefined {
  const value = tryParseJson(text);
  if (typeof value !== "number" || String(value) === text || typeAt(keys, spec)) return undefined;
  // Reading the value reports that.
  if (findRounded(text).length > 0) return undefined;
  const hint =
    "Write the number in its shortest form, or the text in double quotes that the shell does not remove.";
  return errorProblem("value-form", "as a number, the value would not keep its digits", hint);
}

/**
 * Builds the JSON for `--NAME.a.b=text`. The text is parsed as JSON unless the schema wants a
 * string.
 */
export function jsonForKey(keys: readonly string[], text: string, spec: ValueSpec): string {
  const wantsText = typeAt(keys, spec) === "string";
  const isValue = !wantsText && tryParseJson(text) !== undefined;
  // Text that starts like an array or object is returned as is, to get a syntax error.
  if (!wantsText && !isValue && /^[[{]/.test(text)) return text;
  const value = isValue ? text : JSON.stringify(text);
  return keys.reduceRight((inner, key) => `{${JSON.stringify(key)}:${inner}}`, value);
}
