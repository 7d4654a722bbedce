// Finds the mistakes in a table that its types could not.

import { nearest } from "../diagnostics/suggest.js";
import { listed, quoted } from "../diagnostics/text.js";
import { rangeOf } from "../values/number.js";
import type { Kind } from "../values/registry.js";
import { isRecord, type Problem } from "../values/value-type.js";
import { commandAt, levelsOf, rowsReferredTo } from "./commands.js";
import type { CompiledTable } from "./compiled.js";
import {
  BY_TYPE,
  COMMAND,
  EVERY_ROW,
  FILES,
  type Fields,
  GROUP,
  HEAD,
  isCommandWord,
  isName,
  isText,
  NAME_FORM,
  NEEDED,
} from "./fields.js";
import { type Row, type Spec, textsOf } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";

/** Thrown for a mistake in a table, which is its author's and not a user's. */
export interface TableError extends TypeError {
  code: "bad-table";
  /** The keys that lead to the mistake. */
  path: string[];
}

export function refuse(path: readonly string[], cause: string): never {
  const mistake = new TypeError(`${["table", ...path].join(".")} ${cause}`);
  throw Object.assign(mistake, { code: "bad-table", path: [...path] });
}

function checkFields(
  path: readonly string[],
  object: Record<string, unknown>,
  common: Fields,
  own: Fields = {},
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
  checkFields([], table, HEAD, {}, table.commands ? ["name"] : ["name", "parameters"]);
  if (table.files) checkFields(["files"], { ...table.files }, FILES);
  if (table.files?.places && table.files.names)
    refuse(["files", "names"], "has no meaning beside places; put these names in a layer there");
}

export function checkCommand(path: readonly string[], command: CommandSpec): void {
  if (!isCommandWord(path.at(-1)))
    refuse(path, 'must be named by letters, digits, "_", "-", "." or ":"');
  if (!isRecord(command)) refuse(path, "must be an object");
  checkFields(path, command, COMMAND);
}

/** Checks what must hold before a row or a group can be compiled. */
export function checkShape(path: readonly string[], spec: Spec): void {
  if (!isName(path.at(-1))) refuse(path, `must be named by ${NAME_FORM}`);
  if (!isRecord(spec)) refuse(path, "must be an object with a type");
  const { type } = spec;
  if (type === undefined && spec.parameters !== undefined) {
    if (path.at(-1)?.includes("."))
      refuse(path, "is a group, whose name cannot hold a dot; nest two groups");
    checkFields(path, spec, GROUP);
    return;
  }
  const { parse, "~standard": standard } = Object(type);
  const isKnown = isText(type)
    ? Object.hasOwn(BY_TYPE, type)
    : typeof (standard?.validate ?? parse) === "function";
  if (!isKnown)
    refuse(
      [...path, "type"],
      `must be ${Object.keys(BY_TYPE).join(", ")}, { parse(text) } or a Standard Schema`,
    );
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

function checkDeclared(row: Row, field: "default" | "implicit" | "negated"): void {
  const { spec, type, kind, list } = row;
  const value = spec[field];
  if (value === undefined) return;
  const path = [...row.location, field];
  if (field === "default" && list && !type.many && !type.itemsOf && !Array.isArray(value)) {
    refuse(path, "must be a list");
  }
  if (kind === "custom" || kind === "validated") return;
  // A negation may give "off", or a value that is out of the user's reach, as 0 is with a minimum of 1.
  const isNegation = field === "negated";
  if (isNegation && (value === false || value === null)) return;
  for (const text of textsOf(row, value)) {
    if (text === undefined || (kind === "json" && !hasSchemaType(JSON.parse(text), spec.schema))) {
      refuse(path, `must be ${kind === "map" ? "an object of texts" : type.describe(spec)}`);
    }
    if (kind === "json" || (isNegation && kind !== "duration" && !type.many)) continue;
    const problems: Problem[] = [];
    const read = type.read(
      text,
      isNegation ? { ...spec, min: undefined, max: undefined } : spec,
      problems,
    );
    if (read === undefined) refuse(path, `is wrong${row.secret ? "" : `: ${problems[0]?.cause}`}`);
    if (kind === "enum" && read !== text) refuse(path, `must be the main name, "${read}"`);
  }
}

function refuseFields(row: Row, fields: readonly (keyof Spec)[], why: string): void {
  const field = fields.find(
    (each) => row.spec[each] !== undefined && (row.spec[each] !== false || each === "negated"),
  );
  if (field) refuse([...row.location, field], `has no meaning ${why}`);
}

export function isDeclaredList({ repeatable, variadic, separator }: Spec): boolean {
  return Boolean(repeatable || variadic || separator);
}

function checkCombinations(row: Row): void {
  const { spec, kind, type } = row;
  if (row.positional)
    refuseFields(
      row,
      ["short", "aliases", "implicit", "negated", "variadic"],
      "for a positional row, which has no flag",
    );
  if (kind === "count")
    refuseFields(
      row,
      ["repeatable", "separator", "variadic", "merge", "implicit", "positional"],
      "for a count",
    );
  if (kind === "boolean") refuseFields(row, ["negated", "variadic"], "for a boolean");
  const gathers = isDeclaredList(spec) || type.many || kind === "map" || kind === "json";
  if (!gathers) refuseFields(row, ["merge"], "without a list, a map or json; add repeatable");
}

/** Checks that a row's fields agree with each other. */
export function checkRow(row: Row): void {
  const { spec } = row;
  const path = row.location;
  const { values, levels, formats, synonyms } = spec;
  checkCombinations(row);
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
  checkDeclared(row, "negated");
}

function refuseUnknown(
  location: readonly string[],
  name: string,
  what: string,
  known: readonly string[],
): never {
  const near = nearest(name, known);
  refuse(
    location,
    `names ${quoted(name)}, which is no ${what}${known[0] ? `; use ${listed(near[0] ? near : known)}` : ""}`,
  );
}

/** The row of the table itself that a field such as `configParameter` names. */
function checkNamingRow(
  table: CompiledTable,
  field: "configParameter" | "profileParameter",
  kinds: readonly Kind[],
): void {
  const name = table.source[field];
  const row = table.byName.get(name ?? "");
  const takesMany = field === "profileParameter";
  if (name === undefined || (row && kinds.includes(row.kind) && (takesMany || !row.list))) return;
  refuse(
    [field],
    `must name a parameter that takes one ${listed(kinds)}${takesMany ? ", or several" : ""}`,
  );
}

function checkRelations(level: CompiledTable, row: Row): void {
  for (const field of ["conflicts", "requires"] as const) {
    for (const name of [row.spec[field] ?? []].flat()) {
      // A row of the table may name one that only some commands have.
      if (levelsOf(level).some((each) => rowsReferredTo(each, row, name).length > 0)) continue;
      const others = [...level.byName.keys()].filter((each) => each !== row.name);
      refuseUnknown([...row.location, field], name, "other row", others);
    }
  }
}

function checkLevel(level: CompiledTable): void {
  const { positionals, rows, parent } = level;
  const list = positionals.findIndex((row) => row.list);
  const late = list < 0 ? undefined : positionals[list + 1];
  if (late)
    refuse(
      late.location,
      `would get no word, since the list ${positionals[list]?.name} takes all that remain`,
    );
  const inherited = new Set(parent?.rows.map((row) => row.path[0]));
  for (const row of rows.slice(parent?.rows.length)) {
    if (inherited.has(row.path[0]))
      refuse(
        row.location,
        `shares the name "${row.path[0]}" with a row that it inherits; change one`,
      );
    if (row.spec.conflicts || row.spec.requires) checkRelations(level, row);
  }
}

export function checkReferences(table: CompiledTable): void {
  checkNamingRow(table, "configParameter", ["string", "path"]);
  checkNamingRow(table, "profileParameter", ["string"]);
  const { defaultCommand } = table.source;
  if (defaultCommand !== undefined && !commandAt(table, defaultCommand)) {
    refuseUnknown(["defaultCommand"], defaultCommand, "command", [...table.commands.keys()]);
  }
  for (const level of levelsOf(table)) checkLevel(level);
}
