import { render } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { fold, nearest } from "../diagnostics/suggest.js";
import { listOf, quoted } from "../diagnostics/text.js";
import { SYNTAXES } from "../syntax/registry.js";
import { isRecord, isString } from "../values/data.js";
import type { Fields } from "../values/field-checks.js";
import { hasSchemaType } from "../values/json.js";
import { parseDuration } from "../values/number.js";
import { definitionOf, VALUE_TYPES } from "../values/registry.js";
import { isColonList, isOpaque } from "../values/value-type.js";
import {
  allCommands,
  type CompiledTable,
  commandAt,
  configurableCommands,
  referencedParams,
  sectionsOf,
} from "./compiled.js";
import {
  COMMAND_FIELDS,
  COMMAND_NAME,
  FILE_FIELDS,
  GROUP_FIELDS,
  NAME,
  PARAMETER_FIELDS,
  TABLE_FIELDS,
} from "./fields.js";
import { allows, formatItems, type Param, type ParameterSpec } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";

/** Thrown for an invalid table. It is the author's error, not a user's. */
export interface TableError extends TypeError {
  code: "bad-table";
  path: string[];
}

export function failTable(path: readonly string[], cause: string): never {
  const mistake = new TypeError(`${["table", ...path].join(".")} ${cause}`);
  throw Object.assign(mistake, { code: "bad-table", path: [...path] });
}

function checkFields(
  path: readonly string[],
  object: object,
  common: Fields,
  extraFields: Fields = {},
  required: readonly string[] = [],
): void {
  const values = object as Record<string, unknown>;
  for (const field in values) {
    const { test, expected } = extraFields[field] ?? common[field] ?? {};
    if (!test) {
      const fields = Object.keys({ ...extraFields, ...common });
      const near = nearest(field, fields);
      failTable([...path, field], `is not a known field; use ${listOf(near[0] ? near : fields)}`);
    }
    if (values[field] !== undefined && !test(values[field]))
      failTable([...path, field], `must be ${expected}`);
  }
  for (const field of required)
    if (values[field] === undefined) failTable(path, `is missing "${field}"`);
}

export function checkTableFields(table: AnyTable): void {
  if (!isRecord(table)) failTable([], "must be an object with a name and parameters");
  checkFields([], table, TABLE_FIELDS, {}, table.commands ? ["name"] : ["name", "parameters"]);
  if (table.files) checkFields(["files"], table.files, FILE_FIELDS);
  if (table.flagCase === "camel" && !SYNTAXES[table.syntax ?? "gnu"].splitsCamelCase)
    failTable(
      ["flagCase"],
      `cannot be used with the syntax ${table.syntax}, which spells each flag as it is named`,
    );
  if (table.files?.places && table.files.names)
    failTable(
      ["files", "names"],
      "cannot be used with places; add these names to a layer of places",
    );
}

export function checkCommand(path: readonly string[], command: CommandSpec): void {
  if (!COMMAND_NAME.test(path.at(-1)))
    failTable(path, `has an invalid name; use ${COMMAND_NAME.expected}`);
  if (!isRecord(command)) failTable(path, "must be an object");
  checkFields(path, command, COMMAND_FIELDS);
}

/** Checks each field of a parameter or group on its own, before it is compiled. */
export function checkShape(path: readonly string[], spec: ParameterSpec): void {
  if (!NAME.test(path.at(-1))) failTable(path, `has an invalid name; use ${NAME.expected}`);
  if (!isRecord(spec)) failTable(path, "must be an object with a type");
  if (spec.type === undefined && spec.parameters !== undefined) {
    if (path.at(-1)?.includes("."))
      failTable(path, "is a group, so its name cannot contain a dot; nest two groups instead");
    checkFields(path, spec, GROUP_FIELDS);
    return;
  }
  const type = definitionOf(spec.type);
  if (!type)
    failTable(
      [...path, "type"],
      `must be ${Object.keys(VALUE_TYPES).join(", ")}, { parse(text) } or a Standard Schema`,
    );
  checkFields(path, spec, PARAMETER_FIELDS, type.fields, type.requiredFields);
}

function checkDeclared(param: Param, field: "default" | "implicit" | "negated"): void {
  const { spec, type, list } = param;
  const value = spec[field];
  if (value === undefined || (value === null && spec.nullable)) return;
  const path = [...param.location, field];
  if (
    field === "default" &&
    list &&
    !isColonList(type) &&
    type.kind !== "map" &&
    !Array.isArray(value)
  )
    failTable(path, "must be an array");
  // A negation may give a value that users cannot type: false, null, or 0 with a minimum of 1.
  const isNegation = field === "negated";
  if (isOpaque(type) || (isNegation && (value === false || value === null))) return;
  for (const text of formatItems(param, value)) {
    const isValid =
      text !== undefined &&
      (type.kind !== "json" || hasSchemaType(JSON.parse(text), spec.schema)) &&
      (type.kind !== "duration" || !isNegation || parseDuration(text) !== undefined);
    if (!isValid)
      failTable(path, `must be ${type.kind === "map" ? "an object of strings" : type.describe()}`);
    if (type.kind === "json" || (isNegation && !isColonList(type))) continue;
    const problems: Problem[] = [];
    const read = type.read(text, problems);
    if (read === undefined)
      failTable(path, `is invalid${param.secret ? "" : `: ${render(problems[0]!.cause)}`}`);
    if (isString(read) && read !== text)
      failTable(path, `is a synonym${param.secret ? "" : `; use "${read}"`}`);
  }
}

function rejectFields({ spec, location }: Param, fields: readonly string[], reason: string): void {
  const field = fields.find((each) => {
    const value = spec[each as keyof ParameterSpec];
    return value !== undefined && (value !== false || each === "negated");
  });
  if (field) failTable([...location, field], `cannot be used ${reason}`);
}

export function isDeclaredList({ repeatable, variadic, separator }: ParameterSpec): boolean {
  return Boolean(repeatable || variadic || separator);
}

function checkSources(param: Param): void {
  const { spec, sources, location } = param;
  if (sources?.length === 0)
    failTable(location, "can only be set in a config file, which is not read for it");
  if (!allows(param, "argv"))
    rejectFields(
      param,
      ["short", "positional", "variadic", "gnuStyle", "allowHyphenValues"],
      'without "argv" in sources',
    );
  if (!allows(param, "env"))
    rejectFields(param, ["env", "envFromFile"], 'without "env" in sources');
  if (param.variables[0]) return;
  const fix = "set env, or the table's envPrefix";
  if (spec.envFromFile)
    failTable([...location, "envFromFile"], `requires an environment variable; ${fix}`);
  if (sources?.every((source) => source === "env"))
    failTable(location, `can only be set in the environment, but has no variable; ${fix}`);
}

export function checkParam(param: Param): void {
  const { spec, type, location } = param;
  if (param.positional)
    rejectFields(
      param,
      ["short", "aliases", "implicit", "negated", "variadic", "allowHyphenValues"],
      "on a positional parameter, which has no flag",
    );
  if (param.sources || spec.envFromFile) checkSources(param);
  if (param.optional) rejectFields(param, ["allowHyphenValues"], "on a flag that needs no value");
  if (spec.required) rejectFields(param, ["defaultText"], "on a required parameter");
  const { excludedFields = [], check } = definitionOf(spec.type)!;
  rejectFields(param, excludedFields, `with the type ${spec.type}`);
  if (!isDeclaredList(spec) && !isColonList(type) && type.kind !== "map" && !param.mergesKeys)
    rejectFields(param, ["merge"], "without a list, a map, json or any; add repeatable: true");
  if (isColonList(type))
    rejectFields(param, ["separator"], 'with this type, which always uses ":"');
  check?.(spec, (path, message) => failTable([...location, ...path], message));
  if (spec.required && spec.default !== undefined)
    failTable(location, "cannot be required and also have a default");
  checkDeclared(param, "default");
  checkDeclared(param, "implicit");
  checkDeclared(param, "negated");
}

export function rejectUnknown(
  location: readonly string[],
  name: string,
  what: string,
  known: readonly string[],
): never {
  const near = nearest(name, known);
  failTable(
    location,
    `refers to the unknown ${what} ${quoted(name)}${known[0] ? `; use ${listOf(near[0] ? near : known)}` : ""}`,
  );
}

/** Checks that a field such as `configParameter` names a top-level parameter of the right type. */
function checkReference(
  table: CompiledTable,
  field: "cwdParameter" | "configParameter" | "profileParameter",
  types: readonly string[],
): void {
  const name = table.definition[field];
  const param = table.byName.get(name ?? "");
  if (field === "configParameter" && param && !allows(param, "argv") && !allows(param, "env"))
    failTable([field], "names a parameter that can only be set in a config file");
  if (name === undefined) return;
  if (!param || !types.includes(param.spec.type as string))
    failTable([field], `must name a parameter of the type ${listOf(types)}`);
  if (field === "cwdParameter")
    rejectFields(param, ["repeatable", "variadic", "separator", "envFromFile"], `on the ${field}`);
  if (param.spec.values?.some((value) => !isString(value)))
    failTable([field], "names an enum with true or false, which cannot be the name of a profile");
}

function checkRelations(command: CompiledTable, param: Param): void {
  for (const field of ["conflicts", "requires"] as const) {
    for (const name of [param.spec[field] ?? []].flat()) {
      // A top-level parameter may refer to one that only some commands have.
      const heirs = allCommands(command).filter(({ byName }) => byName.get(param.name) === param);
      if (heirs.some((each) => referencedParams(each, param, name).length > 0)) continue;
      const others = [...command.byName.keys()].filter((each) => each !== param.name);
      rejectUnknown([...param.location, field], name, "parameter", others);
    }
  }
}

function checkCompiledCommand(command: CompiledTable): void {
  const { positionals, base } = command;
  const list = positionals.findIndex((param) => param.list);
  const late = list < 0 ? undefined : positionals[list + 1];
  if (late)
    failTable(
      late.location,
      `can never be set by position, because the list ${positionals[list]?.name} takes all remaining arguments`,
    );
  for (const param of command.ownParams) {
    const key = param.path[0]!;
    if (base?.byName.get(key)?.path.length === 1 || base?.groups.has(key))
      failTable(
        param.location,
        `has the same name as the inherited parameter "${param.path[0]}"; rename one of them`,
      );
    if (param.spec.conflicts || param.spec.requires) checkRelations(command, param);
  }
}

/** The section of a command must not look like a parameter that is allowed next to it. */
function checkSections(command: CompiledTable): void {
  const sections = sectionsOf(command);
  if (sections.size === 0) return;
  const below = configurableCommands(command)
    .slice(1)
    .flatMap(({ ownParams }) => ownParams);
  const params = [...command.params, ...below];
  const otherKeys = command.parent ? [] : (command.definition.files?.otherKeys ?? []);
  const keys = [
    ...params.flatMap(({ name, names }) => names.map((key) => [key, name] as const)),
    ...otherKeys.map((key) => [key, key] as const),
  ];
  const owners = new Map(
    keys
      .reverse()
      .flatMap(([key, owner]) => [key, key.split(".")[0]!].map((each) => [fold(each), owner])),
  );
  const shorts = new Map(
    command.syntax.hasFlagKeys ? params.map(({ spec, name }) => [spec.short, name]) : [],
  );
  for (const [name, { path }] of sections) {
    const clash = owners.get(fold(name)) ?? shorts.get(name);
    if (clash !== undefined)
      failTable(
        path.flatMap((each) => ["commands", each]),
        `has the same config key as ${clash}, so it cannot have a section; rename one of them`,
      );
  }
}

export function checkReferences(table: CompiledTable): void {
  checkReference(table, "cwdParameter", ["string", "path"]);
  checkReference(table, "configParameter", ["string", "path"]);
  checkReference(table, "profileParameter", ["string", "enum"]);
  const { defaultCommand } = table.definition;
  if (defaultCommand !== undefined && !commandAt(table, defaultCommand)) {
    rejectUnknown(["defaultCommand"], defaultCommand, "command", [...table.commands.keys()]);
  }
  for (const command of allCommands(table)) checkCompiledCommand(command);
  if (!table.definition.files?.commandSections) return;
  if (table.commands.size === 0) failTable(["files", "commandSections"], "requires commands");
  for (const command of configurableCommands(table)) checkSections(command);
}

const tables = new WeakSet<object>();

/**
 * Built-in tables skip validation, because the tests validate them. For Boost.Test's table that
 * saves a twelfth of the start-up time. A copy of the table is validated as usual.
 */
export function trusted<T extends object>(table: T): T {
  tables.add(table);
  return table;
}

export function isTrusted(table: object): boolean {
  return tables.has(table);
}
