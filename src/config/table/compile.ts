import { mapAbove } from "../../system/collections.js";
import { SYNTAXES } from "../syntax/registry.js";
import { addParams } from "./compile-params.js";
import { type CompiledTable, commandAt, type Exclusive, type Indexes } from "./compiled.js";
import { buildIndexes } from "./indexes.js";
import type { Param } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";
import {
  checkCommand,
  checkReferences,
  checkTableFields,
  failTable,
  isTrusted,
  rejectUnknown,
} from "./validate.js";

const compiled = new WeakMap<object, CompiledTable>();

export function compile(table: AnyTable): CompiledTable {
  let result = compiled.get(table);
  if (!result) {
    if (!isTrusted(table)) checkTableFields(table);
    result = build(table, table, [], undefined);
    if (!isTrusted(table)) checkReferences(result);
    compiled.set(table, result);
  }
  return result;
}

function containsSecret(spec: unknown): boolean {
  const { parameters, commands, envFromFile, secret = envFromFile } = Object(spec);
  return (
    secret === true ||
    [...Object.values(parameters ?? {}), ...Object.values(commands ?? {})].some(containsSecret)
  );
}

function compileExclusive(
  location: readonly string[],
  { names, required = false }: NonNullable<CommandSpec["exclusive"]>[number],
  byName: Indexes["byName"],
  groups: CompiledTable["groups"],
): Exclusive {
  const members = names.map((name) => {
    const params = byName.has(name) ? [byName.get(name)!] : groups.get(name)?.params;
    return params
      ? { name, params }
      : rejectUnknown([...location, "names"], name, "parameter", [...byName.keys()]);
  });
  const params = members.flatMap((member) => member.params);
  const seen = new Set<Param>();
  const repeated = params.find((param) => seen.has(param) || !seen.add(param));
  if (repeated) failTable([...location, "names"], `includes ${repeated.name} twice`);
  const always = params.find(({ spec }) => spec.required);
  if (always)
    failTable(
      [...location, "names"],
      `includes ${always.name}, which is required; put required on this entry instead`,
    );
  return { members, isRequired: required };
}

function build(
  table: AnyTable,
  spec: CommandSpec,
  path: readonly string[],
  parent: CompiledTable | undefined,
): CompiledTable {
  const syntax = SYNTAXES[table.syntax ?? "gnu"];
  const location = path.flatMap((name) => ["commands", name]);
  const base = spec.standalone ? undefined : parent;
  const readsConfigFiles = !spec.standalone && (parent?.readsConfigFiles ?? true);
  const scope = {
    table,
    syntax,
    readsConfigFiles,
    location: [...location, "parameters"],
    path: [],
    inherited: {},
  };
  const params = base?.params.slice() ?? [];
  const groups = mapAbove(base?.groups);
  addParams(scope, spec.parameters ?? {}, params, groups);
  const own = params.slice(base?.params.length);
  const commands = new Map<string, CompiledTable>();
  const indexes = buildIndexes(scope, own, base);
  const inherit = (
    list: "positionals" | "required" | "constrained",
    test: (param: Param) => unknown,
  ): Param[] => (base?.[list] ?? []).concat(own.filter(test));
  const selectors = readsConfigFiles ? indexes.byName : undefined;
  const result: CompiledTable = {
    ...indexes,
    definition: table,
    syntax,
    spec,
    path,
    parent,
    base,
    readsConfigFiles,
    cwdParam: indexes.byName.get(table.cwdParameter ?? ""),
    configParam: selectors?.get(table.configParameter ?? ""),
    profileParam: selectors?.get(table.profileParameter ?? ""),
    commands,
    passthrough: spec.passthrough ?? parent?.passthrough,
    params,
    ownParams: own,
    groups,
    positionals: inherit("positionals", (param) => param.positional),
    hasSecrets:
      parent?.hasSecrets ??
      (spec.commands ? containsSecret(spec) : own.some((param) => param.secret)),
    hasSourceOptions:
      base?.hasSourceOptions || own.some((param) => param.sources || param.spec.envFromFile),
    required: inherit("required", (param) => param.spec.required),
    constrained: inherit("constrained", (param) => param.spec.conflicts || param.spec.requires),
    exclusive: [
      ...(base?.exclusive ?? []),
      ...(spec.exclusive ?? []).map((entry, at) =>
        compileExclusive([...location, "exclusive", String(at)], entry, indexes.byName, groups),
      ),
    ],
  };
  for (const [name, command] of Object.entries(spec.commands ?? {})) {
    checkCommand([...location, "commands", name], command);
    const built = build(table, command, [...path, name], result);
    for (const word of [name, ...(command.aliases ?? [])]) {
      const other = commands.get(word)?.path.at(-1) ?? name;
      if (other !== name)
        failTable(
          [...location, "commands", name],
          `shares the name "${word}" with ${other}; rename one of them`,
        );
      commands.set(word, built);
    }
  }
  return result;
}

export function exitCodeOf(table: AnyTable): number {
  return table.exitCode ?? 2;
}

export function commandOf(table: AnyTable, { command }: { command?: string }): CompiledTable {
  const root = compile(table);
  return (command === undefined ? undefined : commandAt(root, command)) ?? root;
}
