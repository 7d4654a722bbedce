// Finds the mistakes in a table that its types could not.

import { nearest } from "../diagnostics/suggest.js";
import { listOf, quoted } from "../diagnostics/text.js";
import { rangeOf } from "../values/number.js";
import type { Kind } from "../values/registry.js";
import { isRecord, type Problem } from "../values/value-type.js";
import { allCommands, commandAt, referencedParams } from "./commands.js";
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
import { formatItems, type Param, type ParameterSpec } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";

/** Thrown for a mistake in a table, which is its author's and not a user's. */
export interface TableError extends TypeError {
  code: "bad-table";
  /** The keys that lead to the mistake. */
  path: string[];
}

export function failTable(path: readonly string[], cause: string): never {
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
      failTable([...path, field], `is not a field here; use ${listOf(near[0] ? near : fields)}`);
    }
    if (value !== undefined && !expectation[0](value)) {
      failTable([...path, field], `must be ${expectation[1]}`);
    }
  }
  for (const field of needed) if (object[field] === undefined) failTable(path, `lacks "${field}"`);
}

export function checkTableFields(table: AnyTable): void {
  if (!isRecord(table)) failTable([], "must be an object with a name and parameters");
  checkFields([], table, HEAD, {}, table.commands ? ["name"] : ["name", "parameters"]);
  if (table.files) checkFields(["files"], { ...table.files }, FILES);
  if (table.files?.places && table.files.names)
    failTable(["files", "names"], "has no meaning beside places; put these names in a layer there");
}

export function checkCommand(path: readonly string[], command: CommandSpec): void {
  if (!isCommandWord(path.at(-1)))
    failTable(path, 'must be named by letters, digits, "_", "-", "." or ":"');
  if (!isRecord(command)) failTable(path, "must be an object");
  checkFields(path, command, COMMAND);
}

/** Checks what must hold before a row or a group can be compiled. */
export function checkShape(path: readonly string[], spec: ParameterSpec): void {
  if (!isName(path.at(-1))) failTable(path, `must be named by ${NAME_FORM}`);
  if (!isRecord(spec)) failTable(path, "must be an object with a type");
  const { type } = spec;
  if (type === undefined && spec.parameters !== undefined) {
    if (path.at(-1)?.includes("."))
      failTable(path, "is a group, whose name cannot hold a dot; nest two groups");
    checkFields(path, spec, GROUP);
    return;
  }
  const { parse, "~standard": standard } = Object(type);
  const isKnown = isText(type)
    ? Object.hasOwn(BY_TYPE, type)
    : typeof (standard?.validate ?? parse) === "function";
  if (!isKnown)
    failTable(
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

function checkDeclared(param: Param, field: "default" | "implicit" | "negated"): void {
  const { spec, type, kind, list } = param;
  const value = spec[field];
  if (value === undefined) return;
  const path = [...param.location, field];
  if (field === "default" && list && !type.many && !type.itemsOf && !Array.isArray(value)) {
    failTable(path, "must be a list");
  }
  if (kind === "custom" || kind === "validated") return;
  // A negation may give "off", or a value that is out of the user's reach, as 0 is with a minimum of 1.
  const isNegation = field === "negated";
  if (isNegation && (value === false || value === null)) return;
  for (const text of formatItems(param, value)) {
    if (text === undefined || (kind === "json" && !hasSchemaType(JSON.parse(text), spec.schema))) {
      failTable(path, `must be ${kind === "map" ? "an object of texts" : type.describe(spec)}`);
    }
    if (kind === "json" || (isNegation && kind !== "duration" && !type.many)) continue;
    const problems: Problem[] = [];
    const read = type.read(
      text,
      isNegation ? { ...spec, min: undefined, max: undefined } : spec,
      problems,
    );
    if (read === undefined)
      failTable(path, `is wrong${param.secret ? "" : `: ${problems[0]?.cause}`}`);
    if (kind === "enum" && read !== text) failTable(path, `must be the main name, "${read}"`);
  }
}

function rejectFields(param: Param, fields: readonly (keyof ParameterSpec)[], why: string): void {
  const field = fields.find(
    (each) => param.spec[each] !== undefined && (param.spec[each] !== false || each === "negated"),
  );
  if (field) failTable([...param.location, field], `has no meaning ${why}`);
}

export function isDeclaredList({ repeatable, variadic, separator }: ParameterSpec): boolean {
  return Boolean(repeatable || variadic || separator);
}

function checkCombinations(param: Param): void {
  const { spec, kind, type } = param;
  if (param.positional)
    rejectFields(
      param,
      ["short", "aliases", "implicit", "negated", "variadic"],
      "for a positional row, which has no flag",
    );
  if (kind === "count")
    rejectFields(
      param,
      ["repeatable", "separator", "variadic", "merge", "implicit", "positional"],
      "for a count",
    );
  if (kind === "boolean") rejectFields(param, ["negated", "variadic"], "for a boolean");
  const isCollection = isDeclaredList(spec) || type.many || kind === "map" || kind === "json";
  if (!isCollection)
    rejectFields(param, ["merge"], "without a list, a map or json; add repeatable");
}

/** Checks that a row's fields agree with each other. */
export function checkParam(param: Param): void {
  const { spec } = param;
  const path = param.location;
  const { values, levels, formats, synonyms } = spec;
  checkCombinations(param);
  if (param.type.many && spec.separator) failTable([...path, "separator"], 'is always ":" here');
  if (spec.min !== undefined || spec.max !== undefined) {
    const [min, max] = rangeOf(spec);
    if (min > max) failTable(path, "has no value between its min and its max");
  }
  for (const format in formats) {
    const { level = "", sink } = formats[format] ?? {};
    if (!levels?.includes(level) || !sink || !isText(sink)) {
      failTable([...path, "formats", format], "must have a sink, and a level that is in levels");
    }
  }
  for (const synonym in synonyms) {
    const main = synonyms[synonym]!;
    if (!(values ?? levels)?.includes(main) && !(formats && Object.hasOwn(formats, main))) {
      failTable([...path, "synonyms", synonym], `names ${quoted(String(main))}, which is no value`);
    }
  }
  if (spec.required && spec.default !== undefined)
    failTable(path, "is required, yet has a default");
  checkDeclared(param, "default");
  checkDeclared(param, "implicit");
  checkDeclared(param, "negated");
}

function rejectUnknown(
  location: readonly string[],
  name: string,
  what: string,
  known: readonly string[],
): never {
  const near = nearest(name, known);
  failTable(
    location,
    `names ${quoted(name)}, which is no ${what}${known[0] ? `; use ${listOf(near[0] ? near : known)}` : ""}`,
  );
}

/** The row of the table itself that a field such as `configParameter` names. */
function checkReference(
  table: CompiledTable,
  field: "configParameter" | "profileParameter",
  kinds: readonly Kind[],
): void {
  const name = table.definition[field];
  const param = table.byName.get(name ?? "");
  const takesMany = field === "profileParameter";
  if (name === undefined || (param && kinds.includes(param.kind) && (takesMany || !param.list)))
    return;
  failTable(
    [field],
    `must name a parameter that takes one ${listOf(kinds)}${takesMany ? ", or several" : ""}`,
  );
}

function checkRelations(level: CompiledTable, param: Param): void {
  for (const field of ["conflicts", "requires"] as const) {
    for (const name of [param.spec[field] ?? []].flat()) {
      // A row of the table may name one that only some commands have.
      if (allCommands(level).some((each) => referencedParams(each, param, name).length > 0))
        continue;
      const others = [...level.byName.keys()].filter((each) => each !== param.name);
      rejectUnknown([...param.location, field], name, "other row", others);
    }
  }
}

function checkCompiledCommand(level: CompiledTable): void {
  const { positionals, params, parent } = level;
  const list = positionals.findIndex((param) => param.list);
  const late = list < 0 ? undefined : positionals[list + 1];
  if (late)
    failTable(
      late.location,
      `would get no word, since the list ${positionals[list]?.name} takes all that remain`,
    );
  const inherited = new Set(parent?.params.map((param) => param.path[0]));
  for (const param of params.slice(parent?.params.length)) {
    if (inherited.has(param.path[0]))
      failTable(
        param.location,
        `shares the name "${param.path[0]}" with a row that it inherits; change one`,
      );
    if (param.spec.conflicts || param.spec.requires) checkRelations(level, param);
  }
}

export function checkReferences(table: CompiledTable): void {
  checkReference(table, "configParameter", ["string", "path"]);
  checkReference(table, "profileParameter", ["string"]);
  const { defaultCommand } = table.definition;
  if (defaultCommand !== undefined && !commandAt(table, defaultCommand)) {
    rejectUnknown(["defaultCommand"], defaultCommand, "command", [...table.commands.keys()]);
  }
  for (const level of allCommands(table)) checkCompiledCommand(level);
}
