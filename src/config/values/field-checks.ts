// Checks for the fields of a table, with their JSON Schemas.

import { isRecord, isString } from "./data.js";
import type { Schema } from "./json-schema/walk.js";

export interface FieldCheck {
  test(value: unknown): boolean;
  /** Completes the message "FIELD must be …". */
  expected: string;
  /** Absent for a field that a table file cannot contain, such as a function. */
  schema?: object | undefined;
}

export type Fields = Record<string, FieldCheck>;

export function check(expected: string, test: FieldCheck["test"], schema?: object): FieldCheck {
  return { expected, test, schema };
}

export function matching(expected: string, pattern: RegExp): FieldCheck {
  const schema = { type: "string", title: expected, pattern: pattern.source };
  return check(expected, (value) => isString(value) && pattern.test(value), schema);
}

export function oneOf(...values: unknown[]): FieldCheck {
  const expected = `one of ${values.join(", ")}`;
  return check(expected, (value) => values.includes(value), { enum: values });
}

export function either(expected: string, a: FieldCheck, b: FieldCheck): FieldCheck {
  return check(expected, (value) => a.test(value) || b.test(value), {
    anyOf: [a.schema, b.schema],
  });
}

export function arrayOf(expected: string, item: FieldCheck, minItems = 0): FieldCheck {
  const test = (value: unknown): boolean =>
    Array.isArray(value) && value.length >= minItems && value.every(item.test);
  return check(expected, test, {
    type: "array",
    items: item.schema,
    ...(minItems && { minItems }),
  });
}

export const isNonEmptyRecord = (value: unknown): boolean =>
  isRecord(value) && Object.keys(value).length > 0;

export const STRING = check("a string", isString, { type: "string" });
export const STRINGS = arrayOf("a non-empty array of strings", STRING, 1);
export const BOOLEAN = check("true or false", (value) => typeof value === "boolean", {
  type: "boolean",
});
export const NUMBER = check("a number", Number.isFinite, { type: "number" });
export const SYNONYMS = check("an object that maps synonyms to values", isRecord, {
  type: "object",
  additionalProperties: STRING.schema,
});

export const ANY_STRING = { type: "string" };

export function closedObject(properties: Schema, required = Object.keys(properties)): Schema {
  return { type: "object", properties, required, additionalProperties: false };
}
