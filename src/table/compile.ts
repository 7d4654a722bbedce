// Turns a table into the indexes that parsing needs, once for each table.

import { NOTHING, type Origin } from "../diagnostics/diagnostic.js";
import { SYNTAXES } from "../syntax/registry.js";
import { isRecord } from "../values/value-type.js";
import { addRows } from "./compile-params.js";
import type { CompiledTable } from "./compiled.js";
import { indexRows } from "./indexes.js";
import { declaredValue, type Row } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";
import { isChecked } from "./trusted.js";
import { checkCommand, checkHead, checkReferences, refuse } from "./validate.js";

const DEFAULT_ORIGIN: Origin = Object.freeze({ source: "default", overrode: NOTHING });

const compiled = new WeakMap<object, CompiledTable>();

export function compile(table: AnyTable): CompiledTable {
  let result = compiled.get(table);
  if (!result) {
    if (!isChecked(table)) checkHead(table);
    result = build(table, table, [], undefined);
    if (!isChecked(table)) checkReferences(result);
    compiled.set(table, result);
  }
  return result;
}

function holdsSecret({
  parameters,
  commands,
  secret,
}: {
  parameters?: object;
  commands?: object;
  secret?: unknown;
}): boolean {
  const inner = [...Object.values(parameters ?? {}), ...Object.values(commands ?? {})];
  return secret === true || inner.some((each) => isRecord(each) && holdsSecret(each));
}

function defaultOf(row: Row): unknown {
  const declared = row.spec.default;
  if (row.kind === "count") return declared ?? 0;
  return row.kind === "duration" && declared !== undefined
    ? declaredValue(row, declared)
    : declared;
}

function needsFreshDefault({ list, kind, spec }: Row): boolean {
  return list || ((kind === "json" || kind === "path") && Boolean(spec.default));
}

function build(
  table: AnyTable,
  spec: CommandSpec,
  path: readonly string[],
  parent: CompiledTable | undefined,
): CompiledTable {
  const syntax = SYNTAXES[table.syntax ?? "gnu"];
  const location = path.flatMap((name) => ["commands", name]);
  const scope = { table, syntax, location: [...location, "parameters"], path: [], inherited: {} };
  const rows = [...(parent?.rows ?? [])];
  const groups = new Map(parent?.groups);
  addRows(scope, spec.parameters ?? {}, rows, groups);
  const withDefaults = rows.filter((row) => row.list || defaultOf(row) !== undefined);
  const commands = new Map<string, CompiledTable>();
  const result: CompiledTable = {
    ...indexRows(scope, rows.slice(parent?.rows.length), parent),
    source: table,
    syntax,
    spec,
    path,
    parent,
    commands,
    passthrough: spec.passthrough ?? parent?.passthrough,
    rows,
    groups,
    positionals: rows.filter((row) => row.positional),
    hasSecrets:
      parent?.hasSecrets ?? (spec.commands ? holdsSecret(spec) : rows.some((row) => row.secret)),
    hasDeprecated: rows.some((row) => row.spec.deprecated),
    // Objects made in one step keep the layout that V8 copies fastest.
    defaults: Object.fromEntries(withDefaults.map((row) => [row.name, defaultOf(row)])),
    defaultOrigins: Object.fromEntries(rows.map((row) => [row.name, DEFAULT_ORIGIN])),
    required: rows.filter((row) => row.spec.required),
    related: rows.filter((row) => row.spec.conflicts || row.spec.requires),
    unsetWork: rows.filter(needsFreshDefault),
  };
  for (const [name, command] of Object.entries(spec.commands ?? {})) {
    checkCommand([...location, "commands", name], command);
    const built = build(table, command, [...path, name], result);
    for (const word of [name, ...(command.aliases ?? [])]) {
      const other = commands.get(word)?.path.at(-1) ?? name;
      if (other !== name)
        refuse(
          [...location, "commands", name],
          `shares the word "${word}" with ${other}; change one`,
        );
      commands.set(word, built);
    }
  }
  return result;
}

export function exitCodeOf(table: AnyTable): number {
  return table.exitCode ?? 2;
}
