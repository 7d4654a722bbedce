// Checks data against a JSON Schema with ajv, and words its errors as our own.

import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import { nearest } from "../diagnostics/suggest.js";
import { listed, quoted, shown } from "../diagnostics/text.js";

export interface Violation {
  /** The keys and indexes that lead to the fault. */
  path: string[];
  cause: string;
}

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  integer: "a whole number",
  number: "a number",
  object: "an object",
  string: "text",
};

const validators = new WeakMap<object, ValidateFunction>();

function compileSchema(schema: object): ValidateFunction {
  const dialect = /20(19|20)/.exec(String((schema as { $schema?: unknown }).$schema))?.[0];
  const Validator = { 2019: Ajv2019, 2020: Ajv2020 }[dialect ?? ""] ?? Ajv;
  const options = { allErrors: true, verbose: true, strict: false, validateFormats: false };
  return new Validator({ ...options, ownProperties: true, logger: false }).compile(schema);
}

function violationOf(failure: ErrorObject): Violation {
  const { keyword, params, instancePath, propertyName, parentSchema } = failure;
  const unescaped = (key: string): string => key.replaceAll("~1", "/").replaceAll("~0", "~");
  const path = instancePath.split("/").slice(1).map(unescaped);
  if (propertyName !== undefined) path.push(propertyName);
  if (keyword === "additionalProperties") {
    const key: string = params.additionalProperty;
    const known = Object.keys(parentSchema?.properties ?? {});
    const near = nearest(key, known);
    const advice =
      near.length > 0 ? `write ${listed(near)}` : `the keys are ${listed(known, "and")}`;
    return { path: [...path, key], cause: `is not a known key${known[0] ? `; ${advice}` : ""}` };
  }
  if (keyword === "required") return { path, cause: `lacks ${quoted(params.missingProperty)}` };
  if (keyword === "pattern" && typeof parentSchema?.title === "string") {
    return { path, cause: `must be ${shown(parentSchema.title)}` };
  }
  if (keyword === "enum") {
    const values = (params.allowedValues as unknown[]).map((value) => JSON.stringify(value));
    return { path, cause: `must be ${listed(values)}` };
  }
  if (keyword === "type") {
    const types = [params.type as string].flat().map((type) => TYPE_NAMES[type] ?? type);
    return { path, cause: `must be ${listed(types)}` };
  }
  return { path, cause: shown(failure.message ?? "is not allowed", 200) };
}

/** One violation for each place at fault. Throws if the schema itself is wrong. */
export function violations(schema: object | boolean, data: unknown): Violation[] {
  if (typeof schema === "boolean") return schema ? [] : [{ path: [], cause: "is not allowed" }];
  const validate = validators.get(schema) ?? compileSchema(schema);
  validators.set(schema, validate);
  if (validate(data)) return [];
  const found = new Map<string, Violation>();
  // Putting a flood of errors into words would take longer than finding them.
  for (const failure of (validate.errors ?? []).slice(0, 1000)) {
    if (failure.keyword === "if" || failure.keyword === "propertyNames") continue;
    const violation = violationOf(failure);
    const place = JSON.stringify([violation.path, failure.params.missingProperty]);
    if (!found.has(place)) found.set(place, violation);
  }
  return found.size > 0 ? [...found.values()] : [{ path: [], cause: "is not allowed" }];
}

/** A violation as a sentence, with `whole` standing for the data itself. */
export function violationText({ path, cause }: Violation, whole: string): string {
  return `${path.length > 0 ? shown(path.join(".")) : whole} ${cause}`;
}
