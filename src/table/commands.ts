import type { CompiledTable } from "./compiled.js";
import type { Param } from "./param.js";

export function rootOf(table: CompiledTable): CompiledTable {
  return table.parent ? rootOf(table.parent) : table;
}

/** The command's full name, as in "cache clear". */
export function commandName({ path }: CompiledTable): string {
  return path.join(" ");
}

export function subcommandsOf({ commands }: CompiledTable): CompiledTable[] {
  return [...new Set(commands.values())];
}

export function allCommands(table: CompiledTable): CompiledTable[] {
  return [table, ...subcommandsOf(table).flatMap(allCommands)];
}

export function ownParams({ params, parent }: CompiledTable): readonly Param[] {
  return params.slice(parent?.params.length);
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
