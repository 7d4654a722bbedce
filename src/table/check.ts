// Finds the mistakes in a table that its types could not.

import { nearest } from "../diagnostics/suggest.js";
import { listed, quoted } from "../diagnostics/text.js";
import { rangeOf } from "../values/number.js";
import { isRecord, type Problem } from "../values/value-type.js";
import { type Row, type Spec, textsOf } from "./row.js";
import type { AnyTable } from "./table.js";

/** Thrown for a mistake in a table, which is its author's and not a user's. */
export interface TableError extends TypeError {
  code: "bad-table";
  /** The keys that lead to the mistake. */
  path: string[];
}

export function refuse(path: string[], cause: string): never {
  const mistake = new TypeError(`${["table", ...path].join(".")} ${cause}`);
  throw Object.assign(mistake, { code: "bad-table", path });
}

type Expectation = [test: (value: unknown) => boolean, description: string];

const isText = (value: unknown): value is string => typeof value === "string";
const matches = (pattern: RegExp) => (value: unknown) => isText(value) && pattern.test(value);
const isName = matches(/^[A-Za-z]\w*(?:[-.]\w+)*$/);
const isVariable = matches(/^[A-Za-z_]\w*$/);

const TEXT: Expectation = [isText, "text"];
const SWITCH: Expectation = [(value) => typeof value === "boolean", "true or false"];
const NUMBER: Expectation = [Number.isFinite, "a number"];
const ANYTHING: Expectation = [() => true, ""];
const WORDS: Expectation = [
  (value) => Array.isArray(value) && value.length > 0 && value.every(isText),
  "a list of at least one text",
];
const SYNONYMS: Expectation = [isRecord, "an object from synonym to main name"];
const RANGE = { min: NUMBER, max: NUMBER };

const HEAD: Record<string, Expectation> = {
  $schema: TEXT,
  name: [matches(/^[^\s/\\]+$/), "a name without blanks or slashes"],
  description: TEXT,
  envPrefix: [(value) => value === "" || isVariable(value), "the start of a variable's name"],
  syntax: [matches(/^(gnu|boost|single-dash)$/), "gnu, boost or single-dash"],
  version: TEXT,
  exitCode: [
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 255,
    "a whole number from 1 to 255",
  ],
  configParameter: TEXT,
  parameters: [isRecord, "an object of rows"],
  rules: [(value) => typeof value === "function", "a function"],
};

const EVERY_ROW: Record<string, Expectation> = {
  type: ANYTHING,
  help: TEXT,
  details: TEXT,
  group: TEXT,
  example: TEXT,
  short: [matches(/^[A-Za-z\d]$/), "one letter or digit"],
  aliases: [(value) => Array.isArray(value) && value.every(isName), "a list of names"],
  env: [(value) => value === false || isVariable(value), "a variable's name, or false"],
  default: ANYTHING,
  implicit: ANYTHING,
  required: SWITCH,
  repeatable: SWITCH,
  separator: [(value) => isText(value) && value !== "", "at least one character"],
  secret: SWITCH,
};

const BY_TYPE: Record<string, Record<string, Expectation>> = {
  string: { file: [(value) => value === "sink" || SWITCH[0](value), 'true, false or "sink"'] },
  boolean: { negatable: SWITCH },
  enum: { values: WORDS, synonyms: SYNONYMS },
  unsigned: RANGE,
  long: RANGE,
  number: RANGE,
  filters: {},
  loggers: {
    formats: [(value) => isRecord(value) && Object.keys(value).length > 0, "an object of formats"],
    levels: WORDS,
    synonyms: SYNONYMS,
  },
  json: { schema: [(value) => isRecord(value) || SWITCH[0](value), "a JSON Schema"] },
};

const NEEDED: Record<string, string[]> = { enum: ["values"], loggers: ["formats", "levels"] };

function checkFields(
  path: string[],
  object: Record<string, unknown>,
  common: Record<string, Expectation>,
  own: Record<string, Expectation> = {},
  needed: string[] = [],
): void {
  for (const field in object) {
    const expectation = own[field] ?? common[field];
    const value = object[field];
    if (!Array.isArray(expectation)) {
      const fields = Object.keys({ ...own, ...common });
      const near = nearest(field, fields);
      refuse([...path, field], `is not a field here; use ${listed(near[0] ? near : fields)}`);
    }
    if (value !== undefined && !expectation[0](value)) {
      refuse([...path, field], `must be ${expectation[1]}`);
    }
  }
  for (const field of needed) if (object[field] === undefined) refuse(path, `lacks "${field}"`);
}

export function checkHead(table: AnyTable): void {
  if (!isRecord(table)) refuse([], "must be an object with a name and parameters");
  checkFields([], table, HEAD, {}, ["name", "parameters"]);
  const { configParameter, parameters } = table;
  if (configParameter === undefined) return;
  const row = parameters[configParameter];
  if (row?.type !== "string" || row.repeatable || row.separator) {
    refuse(["configParameter"], "must name a parameter that takes one string");
  }
}

/** Checks what must hold before a row can be compiled. */
export function checkShape(name: string, spec: Spec): void {
  const path = ["parameters", name];
  if (!isName(name)) refuse(path, 'must be named by a letter, then letters, digits, "_" or "-"');
  if (!isRecord(spec)) refuse(path, "must be an object with a type");
  const { type } = spec;
  const isKnown = isText(type) ? Object.hasOwn(BY_TYPE, type) : typeof type?.parse === "function";
  if (!isKnown) {
    refuse([...path, "type"], `must be ${listed([...Object.keys(BY_TYPE), "{ parse(text) }"])}`);
  }
  const key = isText(type) ? type : "";
  checkFields(path, spec, EVERY_ROW, BY_TYPE[key], NEEDED[key]);
}

/** ajv is too slow to load for this, so a JSON value is held to its outer type alone. */
function hasSchemaType(value: unknown, schema: unknown): boolean {
  if (!isRecord(schema) || schema.type === undefined) return true;
  const types: unknown[] = [schema.type].flat();
  if (Number.isInteger(value) && types.includes("integer")) return true;
  return types.includes(Array.isArray(value) ? "array" : value === null ? "null" : typeof value);
}

function checkDeclared(row: Row, field: "default" | "implicit"): void {
  const { spec, type, kind, list } = row;
  const value = spec[field];
  if (value === undefined) return;
  const path = ["parameters", row.name, field];
  if (field === "default" && list && !type.many && !Array.isArray(value)) {
    refuse(path, "must be a list");
  }
  if (kind === "custom") return;
  for (const text of textsOf(row, value)) {
    if (text === undefined || (kind === "json" && !hasSchemaType(JSON.parse(text), spec.schema))) {
      refuse(path, `must be ${type.describe(spec)}`);
    }
    if (kind === "json") continue;
    const problems: Problem[] = [];
    const read = type.read(text, spec, problems);
    if (read === undefined) refuse(path, `is wrong${row.secret ? "" : `: ${problems[0]?.cause}`}`);
    if (kind === "enum" && read !== text) refuse(path, `must be the main name, "${read}"`);
  }
}

/** Checks that a row's fields agree with each other. */
export function checkRow(row: Row): void {
  const { spec } = row;
  const path = ["parameters", row.name];
  const { values, levels, formats, synonyms } = spec;
  if (row.type.many && spec.separator) refuse([...path, "separator"], 'is always ":" here');
  if (spec.min !== undefined || spec.max !== undefined) {
    const [min, max] = rangeOf(spec);
    if (min > max) refuse(path, "has no value between its min and its max");
  }
  for (const format in formats) {
    const { level = "", sink } = formats[format] ?? {};
    if (!levels?.includes(level) || !sink || !isText(sink)) {
      refuse([...path, "formats", format], "must have a sink, and a level that is in levels");
    }
  }
  for (const synonym in synonyms) {
    const main = synonyms[synonym]!;
    if (!(values ?? levels)?.includes(main) && !(formats && Object.hasOwn(formats, main))) {
      refuse([...path, "synonyms", synonym], `names ${quoted(String(main))}, which is no value`);
    }
  }
  if (spec.required && spec.default !== undefined) refuse(path, "is required, yet has a default");
  checkDeclared(row, "default");
  checkDeclared(row, "implicit");
}
