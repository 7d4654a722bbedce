// The JSON Schema of a table's config file. It accepts what the resolver accepts.

import { compile } from "../table/compile.js";
import { configKeys } from "../table/keys.js";
import type { Row } from "../table/row.js";
import type { AnyTable } from "../table/table.js";
import { spellingsOf } from "../values/enum.js";
import { rangeOf } from "../values/number.js";
import { formatsOf, levelsOf, literal, textPattern } from "./text-patterns.js";

type Schema = Record<string, unknown>;

const ACTION = { enum: ["select", "enable", "disable"] };

function record(properties: Schema, required: string[] = Object.keys(properties)): Schema {
  return { type: "object", properties, required, additionalProperties: false };
}

function listOf(items: Schema): Schema {
  return { type: "array", minItems: 1, items };
}

function ownSchema({ name, spec: { schema = true } }: Row): Schema {
  if (typeof schema === "boolean") return schema ? {} : { not: {} };
  const { $schema: _dialect, ...own } = structuredClone(schema) as Schema;
  // An id of its own keeps a "#/…" reference inside it pointing at the same place.
  return JSON.stringify(own).includes('"$ref"') ? { $id: `urn:runparams:${name}`, ...own } : own;
}

/** The values other than text that one item may be. */
function nativeForms(row: Row): Schema[] {
  switch (row.kind) {
    case "boolean":
      return [{ type: "boolean" }, { enum: [0, 1] }];
    case "unsigned":
    case "long":
    case "number": {
      const [minimum, maximum] = rangeOf(row.spec);
      return [{ type: row.kind === "number" ? "number" : "integer", minimum, maximum }];
    }
    case "filters":
      return [
        record({ action: ACTION, label: { type: "string", pattern: "^[^:]+$" } }),
        record({ action: ACTION, path: listOf(listOf({ type: "string", pattern: "^[^:/,]+$" })) }),
      ];
    case "loggers": {
      const sink = { type: "string", pattern: "^(?:[^,:]|:[/\\\\])*$" };
      const fields = {
        format: { enum: formatsOf(row) },
        level: { enum: [...levelsOf(row), ""] },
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

function valueSchema(row: Row, pointer: string): Schema {
  const choices = row.kind === "enum" ? spellingsOf(row.spec.values ?? [], row.spec) : undefined;
  if (choices && !row.list) return { enum: [...choices, null] };
  const pattern = textPattern(row);
  const text = { type: "string", ...(pattern && { pattern }) };
  const forms =
    row.kind === "json"
      ? [ownSchema(row)]
      : [...(choices ? [{ enum: choices }] : []), ...nativeForms(row), text];
  if (!row.list) return { anyOf: [...forms, { type: "null" }] };
  const item = { $ref: `${pointer}/definitions/item` };
  // A list is always read as the row's items, never as one JSON item.
  const single = row.kind === "json" ? { allOf: [item], not: { type: "array" } } : item;
  return {
    anyOf: [{ type: "array", items: item }, single, { type: "null" }],
    definitions: { item: { anyOf: forms } },
  };
}

function propertyOf(row: Row): Schema {
  const { help, details, default: fallback } = row.spec;
  const description = [help, details].filter(Boolean).join(help?.endsWith(".") ? " " : ". ");
  const showsDefault = fallback !== undefined && !row.secret && row.kind !== "custom";
  return {
    ...(description && { description }),
    ...(showsDefault && { default: structuredClone(fallback) }),
    ...valueSchema(row, `#/properties/${row.name}`),
  };
}

/** The JSON Schema (draft 7) of a table's config file, for editors to complete and check it. */
export function jsonSchema(table: AnyTable): Record<string, unknown> {
  const compiled = compile(table);
  const spellings = new Map(compiled.rows.map((row) => [row, [] as string[]]));
  for (const [key, row] of configKeys(compiled)) spellings.get(row)!.push(key);
  // Editors offer the properties, so only the main spellings are among them.
  const patternProperties: Schema = {};
  const dependencies: Schema = {};
  for (const [row, keys] of spellings) {
    const others = keys.slice(1).map(literal).join("|");
    if (others) patternProperties[`^(?:${others})$`] = { $ref: `#/properties/${row.name}` };
    for (const [index, key] of keys.slice(0, -1).entries()) {
      dependencies[key] = {
        properties: Object.fromEntries(keys.slice(index + 1).map((other) => [other, false])),
      };
    }
  }
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: `A config file of ${table.name}`,
    ...(table.description && { description: table.description }),
    type: "object",
    properties: {
      $schema: {},
      ...Object.fromEntries(compiled.rows.map((row) => [row.name, propertyOf(row)])),
    },
    patternProperties,
    additionalProperties: false,
    dependencies,
  };
}
