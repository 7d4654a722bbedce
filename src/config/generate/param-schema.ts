import { allows, type Param } from "../table/param.js";
import { ANY_STRING } from "../values/field-checks.js";
import { pointerOf, type Schema } from "../values/json-schema/walk.js";
import { isOpaque } from "../values/value-type.js";
import { embedded, type OutputDialect, variableReference } from "./embed-schema.js";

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

function valueSchema(param: Param, context: SchemaContext): Schema {
  const { type, spec, separator } = param;
  const own = spec.type === "json" ? (spec.schema ?? true) : undefined;
  const forms: Schema[] = structuredClone(type.schema?.() ?? [ANY_STRING]);
  const off = param.negatable && spec.negated === false ? [false] : [];
  const choices = forms.length === 1 ? forms[0]!.enum : undefined;
  if (Array.isArray(choices) && !param.list && !context.expands)
    return { enum: [...choices, ...off, null] };
  if (own !== undefined) forms.unshift(ownSchema(own, param, context));
  if (separator !== undefined && !forms.some((form) => form.type === "string") && own === undefined)
    forms.push({ ...ANY_STRING });
  if (context.expands) forms.push(variableReference());
  const unset = [...off.map((value) => ({ const: value })), { type: "null" }];
  if (!param.list) return { anyOf: [...forms, ...unset] };
  const item = { anyOf: forms };
  // An array is always read as the list of items, never as one JSON item.
  const single = own === undefined ? item : { allOf: [item], not: { type: "array" } };
  const entry = { anyOf: ["string", "number", "boolean"].map((type) => ({ type })) };
  const map = param.type.kind === "map" ? [{ type: "object", additionalProperties: entry }] : [];
  return { anyOf: [...map, { type: "array", items: item }, single, ...unset] };
}

export function paramSchema(param: Param, context: SchemaContext): Schema {
  if (!allows(param, "config-file")) return { type: "null" };
  const { help, details, default: fallback } = param.spec;
  const description = [help, details].filter(Boolean).join(help?.endsWith(".") ? " " : ". ");
  const showsDefault = fallback !== undefined && !param.secret && !isOpaque(param.type);
  return {
    ...(description && { description }),
    ...(showsDefault && { default: structuredClone(fallback) }),
    ...(param.spec.deprecated && { deprecated: true }),
    ...valueSchema(param, context),
  };
}
