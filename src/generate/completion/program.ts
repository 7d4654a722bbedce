// The offers of each command of a program, and the words that lead from one to the next.

import { defaultCommandOf, levelsOf } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { apartPatterns, type Offers, offersOf } from "./candidates.js";

export interface Program {
  names: string[];
  /** The first is the program's own. A script finds the one in which the cursor stands. */
  scopes: Offers[];
  /** In the scope `from`, a word leads to the scope `to`. Without `word`, any other word does. */
  moves: { from: number; word?: string; to: number }[];
}

export function programOf(
  tables: readonly [CompiledTable, ...CompiledTable[]],
  name: string,
): Program {
  const [first, ...others] = tables;
  const levels = levelsOf(first);
  const moves = levels.flatMap((level, from) => {
    const fallback = defaultCommandOf(level);
    const named = Array.from(level.commands, ([word, command]) => ({
      from,
      word,
      to: levels.indexOf(command),
    }));
    return fallback ? [...named, { from, to: levels.indexOf(fallback) }] : named;
  });
  return { names: [name], scopes: levels.map((level) => offersOf([level, ...others])), moves };
}

/** A shell function's name that no other program's script has. */
export function functionName({ names }: Program): string {
  return `_runparams_${names.join("").replace(/[^A-Za-z\d]/g, (each) => `_${each.charCodeAt(0).toString(16)}`)}`;
}

/**
 * The branches of a `case` on "SCOPE/WORD:", in the order in which they must be tried. A flag's
 * value is passed over, since it may be spelled like a command.
 */
export function scopeBranches({
  scopes,
  moves,
}: Program): { patterns: string[]; to: number | "skip" | "stay" }[] {
  const leading = [...new Set(moves.map(({ from }) => from))];
  const skips = leading.flatMap((from) =>
    apartPatterns(scopes[from]?.values ?? []).map((pattern) => `${from}/${pattern}`),
  );
  return [
    { patterns: leading.map((from) => `${from}/-*=*`), to: "stay" },
    ...(skips.length > 0 ? [{ patterns: skips, to: "skip" as const }] : []),
    { patterns: leading.map((from) => `${from}/-*`), to: "stay" },
    ...moves.map(({ from, word = "*", to }) => ({ patterns: [`${from}/${word}:`], to })),
  ];
}
