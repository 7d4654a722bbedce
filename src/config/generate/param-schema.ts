import { allows, type Param } from "../table/param.js";
import { pointerOf, type Schema } from "../values/json-schema/walk.js";
import { anyLiteral, anyPattern, ignoringCase } from "../values/schema-helpers.js";
import type { ItemSchema } from "../values/value-type.js";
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

function digitsUpTo(most: number): string {
  const letter = most.toString(16);
  return most < 10 ? `[0-${most}]` : `[0-9a-${letter}A-${letter.toUpperCase()}]`;
}

/** Matches the numerals up to `limit`. The position of "'" is checked in `magnitudes`. */
function atMost(limit: number, base: number): string {
  const digit = `(?:${digitsUpTo(base - 1)}'?)`;
  const sameLength = (digits: string): string => {
    if (digits === "") return "";
    if ([...digits].every((each) => Number.parseInt(each, base) === base - 1))
      return `${digit}{${digits.length}}`;
    const first = Number.parseInt(digits[0]!, base);
    const equal = `${ignoringCase(digits[0]!)}'?${sameLength(digits.slice(1))}`;
    return first === 0
      ? equal
      : anyPattern([`${digitsUpTo(first - 1)}'?${digit}{${digits.length - 1}}`, equal]);
  };
  const digits = limit.toString(base);
  return `(?:0'?)*${anyPattern([`${digit}{0,${digits.length - 1}}`, sameLength(digits)])}(?!'|${digitsUpTo(base - 1)})`;
}

function magnitudes(least: number, most: number): string {
  const forms = [["", 10] as const, ["0[xX]", 16] as const, ["0[bB]", 2] as const].map(
    ([prefix, base]) => {
      const digit = digitsUpTo(base - 1);
      const notBelow = least > 0 ? `(?!${atMost(least - 1, base)})` : "";
      return `${prefix}(?=${atMost(most, base)})${notBelow}${digit}(?:'?${digit})*`;
    },
  );
  return anyPattern(forms);
}

/** A regular expression for the C++ integers in a range, such as `0x1F` or `1'000`. */
function integerPattern(minimum: number, maximum: number): string {
  const [min, max] = [Math.ceil(minimum), Math.floor(maximum)];
  const signed = [
    ...(max >= 0 ? [`\\+?${magnitudes(Math.max(0, min), max)}`] : []),
    ...(min <= 0 ? [`-${magnitudes(Math.max(0, -max), -min)}`] : []),
  ];
  return `[ \\t-\\r]*${anyPattern(signed)}(?:[uU][lL]{0,2}|[lL]{1,2}[uU]?)?`;
}
