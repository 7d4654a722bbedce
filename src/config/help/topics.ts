// Resolves the NAME of --help=NAME to a parameter, a group or a command.

import { groupBy } from "../../system/collections.js";
import { fold, suggest } from "../diagnostics/suggest.js";
import {
  type CompiledTable,
  commandAt,
  commandName,
  commandNames,
  type Group,
  rootOf,
  visibleCommands,
} from "../table/compiled.js";
import { paramsForHelp } from "../table/flag-format.js";
import { allows, hasFlag, type Param } from "../table/param.js";

export type Topic = "summary" | "usage" | "version" | Param | Group;

export interface HelpTarget {
  name: string;
  table: CompiledTable;
  topic: Topic;
}

function isNamed(name: string, text: string): boolean {
  return fold(name) === fold(text);
}

function exactTarget(table: CompiledTable, text: string): HelpTarget | undefined {
  const topic =
    table.flags.exact(table.syntax.helpKey(text)) ??
    table.params.find((param) => !allows(param, "argv") && isNamed(param.name, text)) ??
    table.positionals.find((param) => isNamed(param.name, text) || param.flag === text) ??
    [...table.groups.values()].find((group) => isNamed(group.name, text));
  return topic && { name: topic.name, table, topic };
}

function prefixTargets(table: CompiledTable, text: string): HelpTarget[] {
  const args = table.params.filter(
    (param) => !hasFlag(param) && !param.hidden && param.name.startsWith(text),
  );
  const flags = paramsForHelp(table, text);
  return [...flags, ...args.filter(({ gnuStyle }) => !gnuStyle || flags.length === 0)].map(
    (param) => ({
      name: param.name,
      table,
      topic: param,
    }),
  );
}

/** An exact name has priority over a prefix, and `from` over its subcommands. */
export function findHelpTargets(from: CompiledTable, text: string): HelpTarget[] {
  const command = commandAt(from, text) ?? commandAt(rootOf(from), text);
  if (command) return [{ name: commandName(command), table: command, topic: "summary" }];
  const commands = visibleCommands(from);
  for (const table of commands) {
    const target = exactTarget(table, text);
    if (target) return [target];
  }
  const nested = commands.find(({ path }) => path.at(-1) === text);
  if (nested) return [{ name: commandName(nested), table: nested, topic: "summary" }];
  const prefixed = groupBy(
    commands.flatMap((table) => prefixTargets(table, text)),
    ({ name }) => name,
  );
  return [...prefixed.values()].flatMap((targets) => targets.slice(0, 1));
}

export function suggestHelpTargets(from: CompiledTable, text: string): string[] {
  const names = visibleCommands(from).flatMap((table) => [
    ...table.flags.named(suggest(text, table.flags.names())).map(({ name }) => name),
    ...suggest(text, [
      ...commandNames(table),
      ...[...table.groups.values(), ...table.params.filter((param) => !hasFlag(param))]
        .filter(isVisible)
        .map(({ name }) => name),
    ]),
  ]);
  return [...new Set(names)].sort();
}

export function isVisible(topic: Param | Group): boolean {
  return "params" in topic ? topic.params.some(isVisible) : !topic.hidden;
}
