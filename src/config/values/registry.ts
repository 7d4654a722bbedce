// The value types by name. To add a type, list it in `TypeName` and in the three declarations here.

import { booleanType } from "./boolean.js";
import { anyType, parseType } from "./custom.js";
import { isString } from "./data.js";
import { enumType } from "./enum.js";
import type { Filter } from "./filter-syntax.js";
import { filtersType } from "./filters.js";
import { jsonType } from "./json.js";
import type { FromSchema } from "./json-schema/infer.js";
import { type Logger, loggersType } from "./loggers.js";
import { mapType } from "./map.js";
import { countType, decimalType, durationType, longType, unsignedType } from "./number.js";
import { validatorType } from "./standard-schema.js";
import { pathType, stringType } from "./string.js";
import type { TypeDefinition, TypeName, TypeOptions, ValueType } from "./value-type.js";

export const VALUE_TYPES: Record<TypeName, TypeDefinition> = {
  string: stringType,
  boolean: booleanType,
  enum: enumType,
  unsigned: unsignedType,
  long: longType,
  number: decimalType,
  count: countType,
  duration: durationType,
  path: pathType,
  map: mapType,
  any: anyType,
  filters: filtersType,
  loggers: loggersType,
  json: jsonType,
};

type Options<Optional extends keyof TypeOptions, Needed extends keyof TypeOptions = never> = Pick<
  TypeOptions,
  Optional
> &
  Required<Pick<TypeOptions, Needed>>;

/** Each type's name, with the fields that it adds to a parameter. */
export type NamedType =
  | ({ type: "string" } & Options<"file">)
  | ({ type: "boolean" } & Options<"negatable">)
  | ({ type: "enum" } & Options<"synonyms", "values">)
  | ({ type: "unsigned" | "long" | "number" | "duration" } & Options<"min" | "max">)
  | ({ type: "loggers" } & Options<"synonyms", "formats" | "levels">)
  | ({ type: "json" } & Options<"schema">)
  | { type: "filters" | "count" | "path" | "map" | "any" };

/** The TypeScript type of one item of each type, for the parameter `P`. It is `unknown` if not listed. */
export interface ItemTypes<P> {
  string: string;
  boolean: boolean;
  enum: P extends { values: readonly (infer Value)[] } ? Value : never;
  unsigned: number;
  long: number;
  number: number;
  count: number;
  duration: number;
  path: string;
  map: string;

  filters: Filter;
  loggers: Logger;
  json: P extends { schema: infer S } ? FromSchema<S> : unknown;
}

const INTERNAL_TYPE = Symbol("value type");

/** A `type` field for a value type that only one of our own tables uses, and that has no name. */
export function internalType<Value>(type: ValueType): { parse(text: string): Value } {
  return { [INTERNAL_TYPE]: { create: () => type } } as never;
}

/** Returns undefined if `type` is not a valid `type` field. */
export function definitionOf(type: unknown): TypeDefinition | undefined {
  if (isString(type))
    return Object.hasOwn(VALUE_TYPES, type) ? VALUE_TYPES[type as TypeName] : undefined;
  const { parse, "~standard": standard, [INTERNAL_TYPE]: internal } = Object(type);
  if (internal) return internal;
  if (typeof (standard?.validate ?? parse) !== "function") return undefined;
  return standard ? validatorType : parseType;
}
