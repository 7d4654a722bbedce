// Turns a table into the indexes that parsing needs, once for each table.

import { NOTHING, type Origin } from "../diagnostics/diagnostic.js";
import { Flags, type Request } from "../syntax/flags.js";
import type { Syntax } from "../syntax/syntax.js";
import { SYNTAXES } from "../syntax/syntaxes.js";
import { VALUE_TYPES } from "../values/value-types.js";
import { checkHead, checkRow, checkShape, refuse } from "./check.js";
import { CHECKED } from "./checked.js";
import { longNames, type Row, type Spec } from "./row.js";
import { longFlag } from "./spelling.js";
import type { AnyTable } from "./table.js";

export interface CompiledTable {
  readonly source: AnyTable;
  readonly syntax: Syntax;
  readonly rows: readonly Row[];
  /** Help, usage and version, as far as the table has them. */
  readonly requests: readonly Row[];
  readonly byName: ReadonlyMap<string, Row>;
  readonly flags: Flags<Row>;
  readonly variables: ReadonlyMap<string, Row>;
  readonly hasSecrets: boolean;
  /** What every result starts as a copy of. */
  readonly defaults: Readonly<Record<string, unknown>>;
  readonly defaultOrigins: Readonly<Record<string, Origin>>;
  readonly required: readonly Row[];
  /** The rows that get a fresh list or object when nothing sets them. */
  readonly unsetWork: readonly Row[];
}

const DEFAULT_ORIGIN: Origin = Object.freeze({ source: "default", overrode: NOTHING });

const compiled = new WeakMap<object, CompiledTable>();

export function compile(table: AnyTable): CompiledTable {
  let result = compiled.get(table);
  if (!result) {
    result = build(table);
    compiled.set(table, result);
  }
  return result;
}

function syntaxOf(table: AnyTable): Syntax {
  return SYNTAXES[table.syntax ?? "gnu"];
}

function rowOf(table: AnyTable, name: string, spec: Spec, index: number, request?: Request): Row {
  const { envPrefix } = table;
  const syntax = syntaxOf(table);
  const kind = typeof spec.type === "string" ? (spec.type as Row["kind"]) : "custom";
  const type = VALUE_TYPES[kind];
  const repeatable = spec.repeatable ?? type.many === true;
  const upper = name.toUpperCase().replaceAll("-", "_").replaceAll(".", "_");
  const derived = envPrefix === undefined ? undefined : envPrefix + upper;
  return {
    name,
    index,
    spec,
    kind,
    type,
    flag: request === "usage" ? "-?" : longFlag(syntax, name),
    variable: spec.env === false ? undefined : (spec.env ?? derived),
    list: repeatable || type.many === true || spec.separator !== undefined,
    repeatable,
    separator: spec.separator,
    negatable:
      kind === "boolean" &&
      !request &&
      syntax.negation !== undefined &&
      (spec.negatable ?? syntax.negatesByDefault),
    secret: spec.secret === true,
    optional: kind === "boolean" || spec.implicit !== undefined,
    request,
  };
}

/** The flags that are not parameters. A table's own row keeps a name or letter that they want. */
function requestsOf(table: AnyTable, flags: Flags<Row>): Row[] {
  const { shorts } = flags;
  const requests: Row[] = [];
  const add = (request: Request, spec: Spec): void => {
    const row = rowOf(table, request, { ...spec, env: false }, -1 - requests.length, request);
    requests.push(row);
    if (request !== "usage") flags.add(request, row);
    if (spec.short) shorts.set(spec.short, row);
  };
  const { helpLetter } = syntaxOf(table);
  if (!flags.exact("help")) {
    const help = "Print this summary, or all about one parameter";
    const short = helpLetter === "h" && !shorts.has("h") ? { short: "h" } : {};
    add("help", { type: "string", implicit: "", help, example: "help", ...short });
  }
  if (helpLetter === "?")
    add("usage", { type: "boolean", short: "?", help: "Print the flags in brief" });
  if (table.version !== undefined && !flags.exact("version")) {
    add("version", { type: "boolean", help: "Print the version" });
  }
  return requests;
}

function build(table: AnyTable): CompiledTable {
  const isChecked = Object.hasOwn(table, CHECKED);
  if (!isChecked) checkHead(table);
  const syntax = syntaxOf(table);
  const rows: Row[] = [];
  const byName = new Map<string, Row>();
  const flags = new Flags<Row>();
  const { shorts } = flags;
  const variables = new Map<string, Row>();
  const defaults: [string, unknown][] = [];
  const unsetWork: Row[] = [];

  for (const name of Object.keys(table.parameters)) {
    const spec = table.parameters[name] as Spec;
    if (!isChecked) checkShape(name, spec);
    const row = rowOf(table, name, spec, rows.length);
    if (!isChecked) checkRow(row);
    rows.push(row);
    byName.set(name, row);
    for (const long of longNames(row)) {
      const key = syntax.key(long);
      refuseClash(row, flags.exact(key), "the flag", key);
      flags.add(key, row);
    }
    if (spec.short) {
      refuseClash(row, shorts.get(spec.short), "the short flag", spec.short);
      shorts.set(spec.short, row);
    }
    if (row.variable) {
      refuseClash(row, variables.get(row.variable), "the variable", row.variable);
      variables.set(row.variable, row);
    }
    if (row.list || spec.default !== undefined) defaults.push([name, spec.default]);
    if (row.list || (row.kind === "json" && spec.default)) unsetWork.push(row);
  }
  return {
    source: table,
    syntax,
    rows,
    requests: requestsOf(table, flags),
    byName,
    flags,
    variables,
    hasSecrets: rows.some((row) => row.secret),
    // Objects made in one step keep the layout that V8 copies fastest.
    defaults: Object.fromEntries(defaults),
    defaultOrigins: Object.fromEntries(rows.map((row) => [row.name, DEFAULT_ORIGIN])),
    required: rows.filter((row) => row.spec.required),
    unsetWork,
  };
}

function refuseClash(row: Row, other: Row | undefined, what: string, key: string): void {
  if (other && other !== row) {
    refuse(["parameters", row.name], `shares ${what} "${key}" with ${other.name}; change one`);
  }
}

export function exitCodeOf(table: AnyTable): number {
  return table.exitCode ?? 2;
}
