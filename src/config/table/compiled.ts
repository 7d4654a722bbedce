import type { Flags } from "../syntax/flags.js";
import type { Syntax } from "../syntax/syntax.js";
import type { Param, ParameterSpec } from "./param.js";
import type { AnyTable, CommandSpec } from "./table.js";

/** Parameters nested under one name, such as `coverage.provider` in `coverage`. */
export interface Group {
  readonly name: string;
  readonly spec: ParameterSpec;
  readonly params: readonly Param[];
}

/** An entry of `exclusive`. A member is one parameter, or all those of a group. */
export interface Exclusive {
  readonly members: readonly { readonly name: string; readonly params: readonly Param[] }[];
  readonly isRequired: boolean;
}

/** An environment variable: a parameter's value, the `NAME_FILE` that has it, or more arguments. */
export type Variable = { readonly name: string } & (
  | { readonly kind: "value" | "file"; readonly param: Param }
  | { readonly kind: "arguments"; readonly param?: undefined }
);

/** The name of a variable, without the `_FILE` of one that names a file. */
export function stemOf({ kind, name }: Variable): string {
  return kind === "file" ? name.slice(0, -"_FILE".length) : name;
}

export interface Indexes {
  readonly byName: ReadonlyMap<string, Param>;
  readonly flags: Flags<Param>;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly builtins: readonly Param[];
  /** The built-in help flag, unless the table has a parameter of that name. */
  readonly help: Param | undefined;
}

/** A compiled table, or one of its commands together with everything that it inherits. */
export interface CompiledTable extends Indexes {
  readonly definition: AnyTable;
  readonly syntax: Syntax;
  readonly spec: CommandSpec;
  /** The command's full name, such as `["cache", "clear"]`. Empty for the table itself. */
  readonly path: readonly string[];
  readonly parent: CompiledTable | undefined;
  /** What it inherits parameters and rules from: its parent, unless it is standalone. */
  readonly base: CompiledTable | undefined;
  /** False for a standalone command, and for the commands below one. */
  readonly readsConfigFiles: boolean;
  /** The parameters that `cwdParameter`, `configParameter` and `profileParameter` name. */
  readonly cwdParam: Param | undefined;
  readonly configParam: Param | undefined;
  readonly profileParam: Param | undefined;
  /** The direct subcommands, by name and by alias. */
  readonly commands: ReadonlyMap<string, CompiledTable>;
  readonly passthrough: CommandSpec["passthrough"];
  readonly params: readonly Param[];
  /** Those that it does not inherit. */
  readonly ownParams: readonly Param[];
  readonly groups: ReadonlyMap<string, Group>;
  readonly positionals: readonly Param[];
  readonly hasSecrets: boolean;
  /** A parameter has `sources` or `envFromFile`, so the layers need another pass. */
  readonly hasSourceOptions: boolean;
  readonly required: readonly Param[];
  readonly constrained: readonly Param[];
  readonly exclusive: readonly Exclusive[];
}

export function rootOf(table: CompiledTable): CompiledTable {
  return table.parent ? rootOf(table.parent) : table;
}

/** The command's full name, as in "cache clear". */
export function commandName({ path }: CompiledTable): string {
  return path.join(" ");
}

function subcommandsOf({ commands }: CompiledTable): CompiledTable[] {
  return [...new Set(commands.values())];
}

export function visibleSubcommands(table: CompiledTable): CompiledTable[] {
  return subcommandsOf(table).filter(({ spec }) => !spec.hidden);
}

/** Like `allCommands`, without the hidden ones. */
export function visibleCommands(table: CompiledTable): CompiledTable[] {
  return [table, ...visibleSubcommands(table).flatMap(visibleCommands)];
}

/** The names and aliases that can be suggested. */
export function commandNames({ commands }: CompiledTable): string[] {
  return [...commands].flatMap(([name, { spec }]) => (spec.hidden ? [] : name));
}

export function allCommands(table: CompiledTable): CompiledTable[] {
  return [table, ...subcommandsOf(table).flatMap(allCommands)];
}

/** The commands whose keys a config file can have. */
export function configurableCommands(table: CompiledTable): CompiledTable[] {
  return allCommands(table).filter(({ readsConfigFiles }) => readsConfigFiles);
}

/** The subcommands that have a section in this command's part of a config file, by key. */
export function sectionsOf(table: CompiledTable): Map<string, CompiledTable> {
  const commands = table.definition.files?.commandSections ? subcommandsOf(table) : [];
  return new Map(commands.map((command) => [command.path.at(-1)!, command]));
}

export function commandAt(table: CompiledTable, name: string): CompiledTable | undefined {
  return name
    .split(" ")
    .reduce<CompiledTable | undefined>((command, word) => command?.commands.get(word), table);
}

/** The command that runs when none is named. Only the top level has one. */
export function defaultCommandOf(table: CompiledTable): CompiledTable | undefined {
  const name = table.definition.defaultCommand;
  return name === undefined || table.parent ? undefined : commandAt(table, name);
}

/** Whether positional arguments have a meaning here, instead of simply going to `rest`. */
export function usesPositionals({
  commands,
  parent,
  positionals,
  passthrough,
}: CompiledTable): boolean {
  return (
    commands.size > 0 || parent !== undefined || positionals.length > 0 || passthrough !== undefined
  );
}

/** Resolves a name in `conflicts` or `requires` to one parameter, or to those of a group. */
export function referencedParams(
  { byName, groups }: CompiledTable,
  from: Param,
  name: string,
): readonly Param[] {
  // Inside a group, a sibling can be named without the group's prefix.
  for (const full of [[...from.path.slice(0, -1), name].join("."), name]) {
    const param = byName.get(full);
    const params = param ? [param] : groups.get(full)?.params;
    if (params && param !== from) return params;
  }
  return [];
}
