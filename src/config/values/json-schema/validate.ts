import type { ErrorObject } from "ajv";
import { nearest } from "../../diagnostics/suggest.js";
import { clip, listOf, quoted } from "../../diagnostics/text.js";
import { createValidator, type Validator } from "./validator.js";
import { keysOfPointer } from "./walk.js";

export interface Violation {
  /** The path of the invalid value. */
  path: string[];
  cause: string;
  /** Set if the key is unknown. It suggests other keys, or is empty. */
  keyHint?: string;
  /** The allowed types or values, if the data is none of them. */
  allowed?: string[];
}

interface SchemaError extends Violation {
  /** Distinguishes the errors for two missing keys of the same object. */
  missing?: string;
}

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  integer: "a whole number",
  number: "a number",
  object: "an object",
  string: "text",
};

/** Translating more errors than this would take longer than validating. */
const MAX_ERRORS = 1000;

const validators = new WeakMap<object, Validator>();

function mustBe(path: string[], allowed: string[]): SchemaError {
  return { path, allowed, cause: `must be ${listOf(allowed)}` };
}

function translateError(failure: ErrorObject): SchemaError {
  const { keyword, params, instancePath, propertyName, parentSchema, schema } = failure;
  const path = keysOfPointer(instancePath);
  if (propertyName !== undefined) path.push(propertyName);
  switch (keyword) {
    case "additionalProperties":
    case "unevaluatedProperties": {
      const key: string = params.additionalProperty ?? params.unevaluatedProperty;
      const known =
        keyword === "additionalProperties" ? Object.keys(parentSchema?.properties ?? {}) : [];
      const near = nearest(key, known);
      const all = known.length > 0 ? `The keys are ${listOf(known, "and")}.` : "";
      const keyHint = near.length > 0 ? `Did you mean ${listOf(near)}?` : all;
      return { path: [...path, key], cause: "is not a known key", keyHint };
    }
    case "required":
      return {
        path,
        missing: params.missingProperty,
        cause: `is missing ${quoted(params.missingProperty)}`,
      };
    case "enum":
    case "const": {
      const values: unknown[] = params.allowedValues ?? [params.allowedValue];
      return mustBe(
        path,
        values.map((value) => JSON.stringify(value)),
      );
    }
    case "type":
      return mustBe(
        path,
        [params.type as string].flat().map((type) => TYPE_NAMES[type] ?? type),
      );
    case "multipleOf":
      return { path, cause: `must be a multiple of ${schema}` };
    case "false schema":
      return { path, cause: "is not allowed" };
  }
  if (keyword === "pattern" && typeof parentSchema?.title === "string")
    return { path, cause: `must be ${clip(parentSchema.title)}` };
  if (params.passingSchemas)
    return { path, cause: "matches more than one of the allowed alternatives" };
  return { path, cause: clip(failure.message ?? "is not allowed", 200) };
}

/** Returns the errors of the branch that is closest to the data, which is at `depth`. */
function nearestBranch(branches: readonly SchemaError[][], depth: number): SchemaError[] {
  const mismatchAt = (errors: readonly SchemaError[], level: number): SchemaError | undefined =>
    errors.findLast(({ allowed, path }) => allowed && path.length === level);
  const fitting = branches.filter((errors) => !mismatchAt(errors, depth));
  if (fitting.length === 0) {
    const mismatches = branches.flatMap((errors) => mismatchAt(errors, depth) ?? []);
    return [
      mustBe(mismatches[0]!.path, [...new Set(mismatches.flatMap(({ allowed = [] }) => allowed))]),
    ];
  }
  // A discriminator key with a fixed value shows which branch was intended.
  const tags = fitting.map((errors) =>
    errors.find(({ allowed, path }) => allowed?.[0]?.startsWith('"') && path.length === depth + 1),
  );
  const [tag] = tags;
  if (tag && fitting.length > 1 && tags.every((each) => each?.path.at(-1) === tag.path.at(-1)))
    return [mustBe(tag.path, [...new Set(tags.flatMap((each) => each?.allowed ?? []))])];
  const tagged = fitting.filter((_, index) => !tags[index]);
  return (tagged.length > 0 ? tagged : fitting).reduce((best, each) =>
    each.length < best.length ? each : best,
  );
}

/**
 * Iterates backwards, because ajv lists the errors of all branches before that of their `anyOf`.
 */
function translateErrors(validator: Validator, errors: readonly ErrorObject[]): SchemaError[] {
  const found: SchemaError[][] = [];
  for (let index = Math.min(errors.length, MAX_ERRORS) - 1; index >= 0; index--) {
    const failure = errors[index]!;
    const { keyword, params, instancePath } = failure;
    if (keyword === "if" || keyword === "propertyNames") continue;
    const isChoice = keyword === "anyOf" || keyword === "oneOf";
    // A `oneOf` stops at the second branch that fits.
    const branches = isChoice
      ? validator.branchesOf(failure).slice(0, params.passingSchemas?.[1])
      : [];
    index -= branches.flat().length;
    if (branches.length === 0 || params.passingSchemas) found.push([translateError(failure)]);
    else
      found.push(
        nearestBranch(
          branches.map((each) => translateErrors(validator, each)),
          keysOfPointer(instancePath).length,
        ),
      );
  }
  return found.reverse().flat();
}

/** Returns one violation per invalid value. Throws if the schema itself is invalid. */
export function validateJson(schema: object | boolean, data: unknown): Violation[] {
  if (typeof schema === "boolean") return schema ? [] : [{ path: [], cause: "is not allowed" }];
  const validator = validators.get(schema) ?? createValidator(schema);
  validators.set(schema, validator);
  const errors = validator.errorsOf(data);
  if (errors.length === 0) return [];
  const found = new Map<string, Violation>();
  for (const violation of translateErrors(validator, errors)) {
    const key = JSON.stringify([violation.path, violation.missing]);
    if (!found.has(key)) found.set(key, violation);
  }
  return found.size > 0 ? [...found.values()] : [{ path: [], cause: "is not allowed" }];
}
