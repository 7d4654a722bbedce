// Finds what the name after the help flag means: a parameter, a group or a command.

import { fold, meant } from "../diagnostics/suggest.js";
import { groupBy } from "../system/collections.js";
import { commandAt, commandName, levelsOf, rootOf } from "../table/commands.js";
import type { CompiledTable, Group } from "../table/compiled.js";
import { rowsAskedFor } from "../table/flag-format.js";
import type { Row } from "../table/param.js";

/** What a user asked to see. */
export type Topic = "summary" | "usage" | "version" | Row | Group;

/** A topic, and the command in which it stands. */
export interface Subject {
  name: string;
  table: CompiledTable;
  topic: Topic;
}

function isNamed(name: string, text: string): boolean {
  return fold(name) === fold(text);
}

function exactSubject(table: CompiledTable, text: string): Subject | undefined {
  const topic =
    table.flags.exact(table.syntax.helpKey(text)) ??
    table.positionals.find((row) => isNamed(row.name, text) || row.flag === text) ??
    [...table.groups.values()].find((group) => isNamed(group.name, text));
  return topic && { name: topic.name, table, topic };
}

function begunSubjects(table: CompiledTable, text: string): Subject[] {
  const words = table.positionals.filter((row) => !row.hidden && row.name.startsWith(text));
  return [...rowsAskedFor(table, text), ...words].map((row) => ({
    name: row.name,
    table,
    topic: row,
  }));
}

/** A whole name comes before a start of one, and `level` before the commands below it. */
export function subjectsFor(level: CompiledTable, text: string): Subject[] {
  const command = commandAt(level, text) ?? commandAt(rootOf(level), text);
  if (command) return [{ name: commandName(command), table: command, topic: "summary" }];
  const levels = levelsOf(level);
  for (const table of levels) {
    const subject = exactSubject(table, text);
    if (subject) return [subject];
  }
  const nested = levels.find(({ path }) => path.at(-1) === text);
  if (nested) return [{ name: commandName(nested), table: nested, topic: "summary" }];
  const begun = groupBy(
    levels.flatMap((table) => begunSubjects(table, text)),
    ({ name }) => name,
  );
  return [...begun.values()].flatMap((subjects) => subjects.slice(0, 1));
}

/** The names to suggest for a text that means nothing. */
export function subjectsMeant(level: CompiledTable, text: string): string[] {
  const names = levelsOf(level).flatMap((table) => [
    ...table.flags.named(meant(text, table.flags.names())).map(({ name }) => name),
    ...meant(text, [
      ...table.commands.keys(),
      ...[...table.groups.values(), ...table.positionals].filter(isShown).map(({ name }) => name),
    ]),
  ]);
  return [...new Set(names)].sort();
}

export function isShown(topic: Row | Group): boolean {
  return "rows" in topic ? topic.rows.some(isShown) : !topic.hidden;
}
