// Walks the commands of a compiled table.

import type { CompiledTable } from "./compiled.js";
import type { Param } from "./param.js";

export function rootOf(table: CompiledTable): CompiledTable {
  return table.parent ? rootOf(table.parent) : table;
}

/** The command's full name, as in "cache clear". */
export function commandName({ path }: CompiledTable): string {
  return path.join(" ");
}

/** The commands right below it, each once. */
export function subcommandsOf({ commands }: CompiledTable): CompiledTable[] {
  return [...new Set(commands.values())];
}

/** The table or command itself, and all commands below it. */
export function allCommands(table: CompiledTable): CompiledTable[] {
  return [table, ...subcommandsOf(table).flatMap(allCommands)];
}

/** The rows that a command adds to those that it inherits. */
export function ownParams({ params, parent }: CompiledTable): readonly Param[] {
  return params.slice(parent?.params.length);
}

export function commandAt(table: CompiledTable, name: string): CompiledTable | undefined {
  return name
    .split(" ")
    .reduce<CompiledTable | undefined>((command, word) => command?.commands.get(word), table);
}

/** The command that runs when none is named at this level. */
export function defaultCommandOf(table: CompiledTable): CompiledTable | undefined {
  const name = table.definition.defaultCommand;
  return name === undefined || table.parent ? undefined : commandAt(table, name);
}

/** Words that are no flags mean something to it, so they do not simply go to `rest`. */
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

/** The rows that a name in `conflicts` or `requires` means: one row, or those of a group. */
export function referencedParams(
  { byName, groups }: CompiledTable,
  from: Param,
  name: string,
): readonly Param[] {
  // Inside a group, a neighbour may go by its own name alone.
  for (const full of [[...from.path.slice(0, -1), name].join("."), name]) {
    const param = byName.get(full);
    const params = param ? [param] : groups.get(full)?.params;
    if (params && param !== from) return params;
  }
  return [];
}
