// Building blocks for the JSON Schemas of value types.

import type { Schema } from "./json-schema/walk.js";

const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

export const anyPattern = (patterns: readonly string[]): string => `(?:${patterns.join("|")})`;

export const anyLiteral = (texts: readonly string[]): string => anyPattern(texts.map(escapeRegExp));

export function ignoringCase(text: string): string {
  return text.replace(/[a-z]/g, (each) => `[${each}${each.toUpperCase()}]`);
}

export function closedObject(properties: Schema, required = Object.keys(properties)): Schema {
  return { type: "object", properties, required, additionalProperties: false };
}
