import { NO_ORIGINS, type Origin } from "../diagnostics/diagnostic.js";
import { SYNTAXES } from "../syntax/registry.js";
import { addParams } from "./compile-params.js";
import { type CompiledTable, commandAt, type Exclusive, type Indexes } from "./compiled.js";
import { buildIndexes } from "./indexes.js";
import { declaredValue, type Param } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";
import { isTrusted } from "./trusted.js";
import {
  checkCommand,
  checkReferences,
  checkTableFields,
  failTable,
  rejectUnknown,
} from "./validate.js";

const DEFAULT_ORIGIN: Origin = Object.freeze({ source: "default", overrode: NO_ORIGINS });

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

function defaultOf(param: Param): unknown {
  const { spec, type } = param;
  if (spec.default === undefined) return type.kind === "count" ? 0 : undefined;
  return type.kind === "duration" ? declaredValue(param, spec.default) : spec.default;
}

function needsFreshDefault({ list, type, spec }: Param): boolean {
  return (
    list || Boolean(spec.default && (type.kind === "path" || typeof spec.default === "object"))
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
  const repeated = params.find((param, at) => params.indexOf(param) < at);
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
  const params = [...(base?.params ?? [])];
  const groups = new Map(base?.groups);
  addParams(scope, spec.parameters ?? {}, params, groups);
  const withDefaults = params.filter((param) => param.list || defaultOf(param) !== undefined);
  const commands = new Map<string, CompiledTable>();
  const indexes = buildIndexes(scope, params.slice(base?.params.length), base);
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
    configParam: selectors?.get(table.configParameter ?? ""),
    profileParam: selectors?.get(table.profileParameter ?? ""),
    commands,
    passthrough: spec.passthrough ?? parent?.passthrough,
    params,
    groups,
    positionals: params.filter((param) => param.positional),
    hasSecrets:
      parent?.hasSecrets ??
      (spec.commands ? containsSecret(spec) : params.some((param) => param.secret)),
    hasSourceOptions: params.some((param) => param.sources || param.spec.envFromFile),
    // `Object.fromEntries` gives objects the layout that V8 copies fastest.
    defaults: Object.fromEntries(withDefaults.map((param) => [param.name, defaultOf(param)])),
    defaultOrigins: Object.fromEntries(params.map((param) => [param.name, DEFAULT_ORIGIN])),
    required: params.filter((param) => param.spec.required),
    constrained: params.filter((param) => param.spec.conflicts || param.spec.requires),
    exclusive: [
      ...(base?.exclusive ?? []),
      ...(spec.exclusive ?? []).map((entry, at) =>
        compileExclusive([...location, "exclusive", String(at)], entry, indexes.byName, groups),
      ),
    ],
    withFreshDefault: params.filter(needsFreshDefault),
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
