// The JSON Schema of what a config file may hold for one row.

import type { Param } from "../table/param.js";
import { withSynonyms } from "../values/enum.js";
import { pointerOf, type Schema } from "../values/json-schema/walk.js";
import { rangeOf } from "../values/number.js";
import { embedded, type OutputDialect } from "./embed-schema.js";
import { formatsOf, logLevelsOf, textPattern } from "./text-patterns.js";

/** What the schemas of all rows share. */
export interface SchemaContext {
  readonly definitions: Record<string, Schema>;
  readonly dialect: OutputDialect;
}

const ACTION = { enum: ["select", "enable", "disable"] };

function record(properties: Schema, required: string[] = Object.keys(properties)): Schema {
  return { type: "object", properties, required, additionalProperties: false };
}

function listOf(items: Schema): Schema {
  return { type: "array", minItems: 1, items };
}

/** A schema that refers to its own parts goes into `definitions`, so that it stands only once. */
function ownSchema(
  { location, spec: { schema = true } }: Param,
  { definitions, dialect }: SchemaContext,
): Schema {
  if (typeof schema === "boolean") return schema ? {} : { not: {} };
  const name = location.join(".");
  const own = embedded(schema, ["definitions", name], dialect);
  if (!own.refers) return own.schema;
  definitions[name] = own.schema;
  return { $ref: pointerOf(["definitions", name]) };
}

/** The values other than text that one item may be. */
function nativeForms(param: Param): Schema[] {
  switch (param.kind) {
    case "boolean":
      return [{ type: "boolean" }, { enum: [0, 1] }];
    case "unsigned":
    case "long":
    case "number": {
      const [minimum, maximum] = rangeOf(param.spec);
      return [{ type: param.kind === "number" ? "number" : "integer", minimum, maximum }];
    }
    case "count":
      return [{ type: "integer", minimum: 0, maximum: 2 ** 32 - 1 }];
    case "duration": {
      const [minimum, maximum] = rangeOf(param.spec);
      return [{ type: "number", minimum, maximum }];
    }
    case "validated":
      return [{}];
    case "filters":
      return [
        record({ action: ACTION, label: { type: "string", pattern: "^[^:]+$" } }),
        record({ action: ACTION, path: listOf(listOf({ type: "string", pattern: "^[^:/,]+$" })) }),
      ];
    case "loggers": {
      const sink = { type: "string", pattern: "^(?:[^,:]|:[/\\\\])*$" };
      const fields = {
        format: { enum: formatsOf(param) },
        level: { enum: [...logLevelsOf(param), ""] },
        sink,
      };
      return [record(fields, ["format"])];
    }
    case "custom":
      return [{ type: "number" }, { type: "boolean" }];
    default:
      return [];
  }
}

function valueSchema(param: Param, context: SchemaContext): Schema {
  const choices =
    param.kind === "enum" ? withSynonyms(param.spec.values ?? [], param.spec) : undefined;
  const off = param.negatable && param.spec.negated === false ? [false] : [];
  if (choices && !param.list) return { enum: [...choices, ...off, null] };
  const pattern = textPattern(param);
  const text = { type: "string", ...(pattern && { pattern }) };
  const forms =
    param.kind === "json"
      ? [ownSchema(param, context), ...(param.mergesKeys ? [{ type: "object" }] : [])]
      : [...(choices ? [{ enum: choices }] : []), ...nativeForms(param), text];
  const unset = [...off.map((value) => ({ const: value })), { type: "null" }];
  if (!param.list) return { anyOf: [...forms, ...unset] };
  const item = { anyOf: forms };
  // A list is always read as the row's items, never as one JSON item.
  const single = param.kind === "json" ? { allOf: [item], not: { type: "array" } } : item;
  const entry = { anyOf: ["string", "number", "boolean"].map((type) => ({ type })) };
  const map = param.kind === "map" ? [{ type: "object", additionalProperties: entry }] : [];
  return { anyOf: [...map, { type: "array", items: item }, single, ...unset] };
}

export function paramSchema(param: Param, context: SchemaContext): Schema {
  const { help, details, default: fallback } = param.spec;
  const description = [help, details].filter(Boolean).join(help?.endsWith(".") ? " " : ". ");
  const showsDefault =
    fallback !== undefined &&
    !param.secret &&
    param.kind !== "custom" &&
    param.kind !== "validated";
  return {
    ...(description && { description }),
    ...(showsDefault && { default: structuredClone(fallback) }),
    ...(param.spec.deprecated && { deprecated: true }),
    ...valueSchema(param, context),
  };
}
