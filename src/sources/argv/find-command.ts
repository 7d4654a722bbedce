// Finds the command that a command line names, before its flags are read.

import { looksLikeFlag } from "../../syntax/tokens.js";
import { defaultCommandOf, levelsOf } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { isVariadicValue } from "./positionals.js";
import { tokenOf } from "./token.js";

export interface Route {
  /** The command that was named, or the table itself if none was. */
  named: CompiledTable;
  /** The command that runs. It still has commands of its own if a word is missing. */
  table: CompiledTable;
  /** Each word that names a command, with the level whose flags stand before it. */
  steps: { index: number; before: CompiledTable }[];
  /** The index of a word that stands in the place of a command, and is none. */
  miss?: { index: number; level: CompiledTable };
}

/** The index after the flag at `index` and its values, if one of the tables can read it. */
function endOfFlag(
  tables: readonly CompiledTable[],
  argv: readonly string[],
  index: number,
): number | undefined {
  for (const table of tables) {
    const token = tokenOf(table, argv[index] ?? "", argv[index + 1], false);
    if (!("flag" in token)) continue;
    if (token.kind !== "flag") return index + 1;
    let end = index + token.words;
    if (token.flag.spec.variadic && token.text !== undefined)
      while (isVariadicValue(argv[end])) end++;
    return end;
  }
  return undefined;
}

/** The index of the first word from `start` on that is neither a flag nor a flag's value. */
function firstWord(
  level: CompiledTable,
  argv: readonly string[],
  start: number,
): number | undefined {
  for (let index = start; index < argv.length && argv[index] !== "--"; ) {
    if (
      !looksLikeFlag(argv[index] ?? "") &&
      !level.flags.shorts.has(argv[index]?.match(/^-(\d)/)?.[1] ?? "")
    )
      return index;
    const end = endOfFlag([defaultCommandOf(level) ?? level, ...levelsOf(level)], argv, index);
    // The word after an unknown flag is probably its value, unless it is a command.
    const next = argv[index + 1] ?? "";
    const mayHaveValue =
      !argv[index]?.includes("=") && !next.startsWith("-") && !level.commands.has(next);
    index = end ?? index + (mayHaveValue ? 2 : 1);
  }
  return undefined;
}

export function routeOf(root: CompiledTable, argv: readonly string[]): Route {
  const route: Route = { named: root, table: root, steps: [] };
  while (route.table.commands.size > 0) {
    const level = route.table;
    const index = firstWord(level, argv, (route.steps.at(-1)?.index ?? -1) + 1);
    const command = index === undefined ? undefined : level.commands.get(argv[index] ?? "");
    const fallback = defaultCommandOf(level);
    if (index !== undefined && command) {
      // The flags of the default command may stand first, whether or not its name follows.
      route.steps.push({ index, before: command === fallback ? command : level });
      route.named = command;
      route.table = command;
      route.miss = undefined;
      continue;
    }
    if (index !== undefined) route.miss ??= { index, level };
    if (!fallback) break;
    route.table = fallback;
  }
  return route;
}
