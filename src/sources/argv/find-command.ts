import { looksLikeFlag } from "../../syntax/tokens.js";
import { allCommands, type CompiledTable, defaultCommandOf } from "../../table/compiled.js";
import { isVariadicValue } from "./positionals.js";
import { readToken } from "./token.js";

export interface CommandMatch {
  /** The command that was named, or the table itself if none was. */
  namedCommand: CompiledTable;
  /** The command that runs. If it still has subcommands, a command name is missing. */
  table: CompiledTable;
  /** The index of each command name, with the command whose flags may precede it. */
  steps: { index: number; before: CompiledTable }[];
  /** The argument that is in a command's position, but is not a command. */
  unknown?: { index: number; parent: CompiledTable };
}

function endOfFlag(
  tables: readonly CompiledTable[],
  argv: readonly string[],
  index: number,
): number | undefined {
  for (const table of tables) {
    const token = readToken(table, argv[index] ?? "", argv[index + 1], false);
    if (!("flag" in token)) continue;
    if (token.kind !== "flag") return index + 1;
    let end = index + token.argCount;
    if (token.flag.spec.variadic && token.text !== undefined)
      while (isVariadicValue(argv[end])) end++;
    return end;
  }
  return undefined;
}

/** The index of the first argument from `start` that is not a flag or a flag's value. */
function firstPositional(
  parent: CompiledTable,
  argv: readonly string[],
  start: number,
): number | undefined {
  for (let index = start; index < argv.length && argv[index] !== "--"; ) {
    if (
      !looksLikeFlag(argv[index] ?? "") &&
      !parent.flags.shorts.has(argv[index]?.match(/^-(\d)/)?.[1] ?? "")
    )
      return index;
    const end = endOfFlag(
      [defaultCommandOf(parent) ?? parent, ...allCommands(parent)],
      argv,
      index,
    );
    // The argument after an unknown flag is probably its value, unless it is a command.
    const next = argv[index + 1] ?? "";
    const mayHaveValue =
      !argv[index]?.includes("=") && !next.startsWith("-") && !parent.commands.has(next);
    index = end ?? index + (mayHaveValue ? 2 : 1);
  }
  return undefined;
}

export function findCommand(root: CompiledTable, argv: readonly string[]): CommandMatch {
  const match: CommandMatch = { namedCommand: root, table: root, steps: [] };
  while (match.table.commands.size > 0) {
    const parent = match.table;
    const index = firstPositional(parent, argv, (match.steps.at(-1)?.index ?? -1) + 1);
    const command = index === undefined ? undefined : parent.commands.get(argv[index] ?? "");
    const fallback = defaultCommandOf(parent);
    if (index !== undefined && command) {
      // The default command's flags may come first, even if its name follows.
      match.steps.push({ index, before: command === fallback ? command : parent });
      // The flags of the commands above a standalone one would have no effect.
      if (command.spec.standalone) for (const step of match.steps) step.before = command;
      match.namedCommand = command;
      match.table = command;
      match.unknown = undefined;
      continue;
    }
    if (index !== undefined) match.unknown ??= { index, parent };
    if (!fallback) break;
    match.table = fallback;
  }
  return match;
}
