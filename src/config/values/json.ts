import { load } from "../../system/load.js";
import { message, quotedValue } from "../diagnostics/message.js";
import { errorProblem, type Problem, reject } from "../diagnostics/problem.js";
import { errorSummary } from "../diagnostics/text.js";
import { isRecord, isString, MAX_DEPTH, tryParseJson } from "./data.js";
import { convertExpanded } from "./expanded.js";
import { BOOLEAN, check, either } from "./field-checks.js";
import { mergeParts } from "./merge.js";
import { inexactError, literalErrorIn } from "./precision.js";
import { isContainer } from "./tree.js";
import type { TypeDefinition, ValueSpec, ValueType } from "./value-type.js";

const schemaChecks = (): typeof import("./json-schema/index.js") => load("./json-schema.js");

const TOO_DEEP = errorProblem(
  "invalid-value",
  `the value is not plain JSON data: it contains itself, or is nested more than ${MAX_DEPTH} levels deep`,
  "Reduce the nesting.",
);

/** Returns the error for the first part of a value that JSON cannot represent. */
function notJsonError(value: unknown, depth = 0): Problem | undefined {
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

function validate(value: unknown, schema: ValueSpec["schema"]): Problem[] {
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
export function hasSchemaType(value: unknown, schema: ValueSpec["schema"]): boolean {
  if (!isRecord(schema) || schema.type === undefined) return true;
  const types: unknown[] = [schema.type].flat();
  if (Number.isInteger(value) && types.includes("integer")) return true;
  return types.includes(Array.isArray(value) ? "array" : value === null ? "null" : typeof value);
}

/** Parses JSON, without checking it against a schema. */
export function readJson(text: string, problems: Problem[]): unknown {
  const value = tryParseJson(text);
  if (value === undefined)
    return reject(
      problems,
      message`${quotedValue(text)} is not valid JSON; keys and strings need double quotes`,
    );
  const problem = notJsonError(value) ?? inexactError(value, text);
  if (problem) problems.push(problem);
  return problem ? undefined : value;
}

export const writeJson = (value: unknown): string | undefined =>
  notJsonError(value) ? undefined : JSON.stringify(value);

function typeAt(keys: readonly string[], schema: ValueSpec["schema"]): unknown {
  const innermost = keys.reduce<unknown>((outer, key) => {
    const { properties = {}, additionalProperties, prefixItems, items } = Object(outer);
    const item = prefixItems?.[key] ?? (Array.isArray(items) ? items[Number(key)] : items);
    if (item && /^\d+$/.test(key)) return item;
    return Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
  }, schema);
  return Object(innermost).type;
}

/** Builds the object for `--NAME.a.b=text`. The text is parsed as JSON unless the schema wants a string. */
export function readKey(
  keys: readonly string[],
  text: string,
  problems: Problem[],
  schema?: ValueSpec["schema"],
): unknown {
  const type = typeAt(keys, schema);
  const isJson = type !== "string" && (/^[[{]/.test(text) || tryParseJson(text) !== undefined);
  const value = isJson ? readJson(text, problems) : text;
  // Without a schema, the version in `--NAME.version=1.10` would silently become 1.1.
  if (typeof value === "number" && String(value) !== text && !type) {
    const hint =
      "Write the number in its shortest form, or the text in double quotes that the shell does not remove.";
    problems.push(
      errorProblem("value-form", "as a number, the value would not keep its digits", hint),
    );
  }
  const whole = keys.reduceRight((inner, key) => ({ [key]: inner }), value);
  if (keys.length > MAX_DEPTH) problems.push(TOO_DEEP);
  return problems.length > 0 ? undefined : whole;
}

function createJson({ schema, default: fallback }: ValueSpec, merges: boolean): ValueType {
  const errorsOf = (value: unknown): Problem[] => validate(value, schema);
  const checked = (value: unknown, problems: Problem[], isPart = merges): unknown => {
    // An object or a list that merges need not match the schema yet: another source may complete it.
    const found = value === undefined || (isPart && isContainer(value)) ? [] : errorsOf(value);
    problems.push(...found);
    return found.length === 0 ? value : undefined;
  };
  const type: ValueType = {
    kind: "json",
    read: (text, problems) => checked(readJson(text, problems), problems),
    readNode(node, problems) {
      const { value } = node;
      if (isString(value) && tryParseJson(value) !== undefined && errorsOf(value).length > 0)
        return type.read(value, problems);
      const problem = notJsonError(value) ?? literalErrorIn(node);
      if (problem) return void problems.push(problem);
      convertExpanded(node, errorsOf);
      // The copy has no undefined fields, and none of the shared parts that YAML's aliases make.
      return checked(JSON.parse(JSON.stringify(value)), problems);
    },
    write: writeJson,
    placeholder: "JSON",
    describe: () => (schema ? "JSON that matches the parameter's schema" : "JSON"),
    schema: () => (merges ? [{ type: "object" }] : []),
  };
  if (!merges) return type;
  return {
    ...type,
    readKey: (keys, text, problems) => readKey(keys, text, problems, schema),
    combine(parts, problems) {
      const value = mergeParts(parts, problems, fallback);
      return problems.length === 0 && isContainer(value) ? checked(value, problems, false) : value;
    },
  };
}

export const jsonType: TypeDefinition = {
  create: (spec, { merges }) => createJson(spec, merges),
  fields: { schema: either("a JSON Schema", check("", isRecord, { type: "object" }), BOOLEAN) },
  check({ schema }, fail) {
    if (typeof schema === "object") schemaChecks().checkKeywords(schema, fail);
  },
};
