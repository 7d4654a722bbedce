import { allows, type Param } from "../table/param.js";
import { pointerOf, type Schema } from "../values/json-schema/walk.js";
import { anyLiteral } from "../values/schema-helpers.js";
import type { ItemSchema } from "../values/value-type.js";
import { embedded, type OutputDialect, variableReference } from "./embed-schema.js";
import { integerPattern } from "./integer-pattern.js";

export interface SchemaContext {
  readonly definitions: Record<string, Schema>;
  readonly dialect: OutputDialect;
  /** Any value may be a string that refers to a variable. */
  readonly expands: boolean;
}

/** A schema with internal references is stored once, in `definitions`. */
function ownSchema(
  schema: object | boolean,
  { location }: Param,
  { definitions, dialect, expands }: SchemaContext,
): Schema {
  if (typeof schema === "boolean") return schema ? {} : { not: {} };
  const name = location.join(".");
  const own = embedded(schema, ["definitions", name], dialect, expands);
  if (!own.refers) return own.schema;
  definitions[name] = own.schema;
  return { $ref: pointerOf(["definitions", name]) };
}

function stringSchema({ delimiter }: Param, { native: [first] = [], pattern }: ItemSchema): Schema {
  const item =
    first?.type === "integer"
      ? integerPattern(Number(first.minimum), Number(first.maximum))
      : pattern;
  if (item === undefined) return { type: "string" };
  if (delimiter === undefined) return { type: "string", pattern: `^${item}$` };
  const between = anyLiteral([delimiter]);
  return { type: "string", pattern: `^${between}*(?:${item}(?:${between}+|$))*$` };
}

function valueSchema(param: Param, context: SchemaContext): Schema {
  const described = param.type.schema?.(param.spec) ?? {};
  const { native = [], choices, own } = described;
  const off = param.negatable && param.spec.negated === false ? [false] : [];
  if (choices && !param.list && !context.expands) return { enum: [...choices, ...off, null] };
  const stringForms = described.isNativeOnly ? [] : [stringSchema(param, described)];
  const forms: Schema[] =
    own === undefined
      ? [...(choices ? [{ enum: choices }] : []), ...native, ...stringForms]
      : [ownSchema(own, param, context), ...native];
  if (context.expands) forms.push(variableReference());
  const unset = [...off.map((value) => ({ const: value })), { type: "null" }];
  if (!param.list) return { anyOf: [...forms, ...unset] };
  const item = { anyOf: forms };
  // An array is always read as the list of items, never as one JSON item.
  const single = own === undefined ? item : { allOf: [item], not: { type: "array" } };
  const entry = { anyOf: ["string", "number", "boolean"].map((type) => ({ type })) };
  const map = param.type.isMap ? [{ type: "object", additionalProperties: entry }] : [];
  return { anyOf: [...map, { type: "array", items: item }, single, ...unset] };
}

export function paramSchema(param: Param, context: SchemaContext): Schema {
  if (!allows(param, "config-file")) return { type: "null" };
  const { help, details, default: fallback } = param.spec;
  const description = [help, details].filter(Boolean).join(help?.endsWith(".") ? " " : ". ");
  const showsDefault = fallback !== undefined && !param.secret && !param.type.isOpaque;
  return {
    ...(description && { description }),
    ...(showsDefault && { default: structuredClone(fallback) }),
    ...(param.spec.deprecated && { deprecated: true }),
    ...valueSchema(param, context),
  };
}
