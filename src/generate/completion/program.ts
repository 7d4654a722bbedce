import {
  type CompiledTable,
  commandNames,
  defaultCommandOf,
  visibleCommands,
} from "../../table/compiled.js";
import { type Completions, completionsOf, separateValuePatterns } from "./candidates.js";

export interface Program {
  names: string[];
  /** One for each command, starting with the program itself. */
  scopes: Completions[];
  /** In the scope `from`, `word` leads to the scope `to`. Without `word`, any other word does. */
  transitions: { from: number; word?: string; to: number }[];
}

export function programOf(
  tables: readonly [CompiledTable, ...CompiledTable[]],
  name: string,
): Program {
  const [first, ...others] = tables;
  // The default command runs without its name, so it has a scope even if it is hidden.
  const byDefault = defaultCommandOf(first);
  const commands = [
    ...new Set([...visibleCommands(first), ...(byDefault ? visibleCommands(byDefault) : [])]),
  ];
  const transitions = commands.flatMap((command, from) => {
    const fallback = defaultCommandOf(command);
    const named = commandNames(command).map((word) => ({
      from,
      word,
      to: commands.indexOf(command.commands.get(word)!),
    }));
    return fallback ? [...named, { from, to: commands.indexOf(fallback) }] : named;
  });
  return {
    names: [name],
    scopes: commands.map((command) => completionsOf([command, ...others])),
    transitions,
  };
}

/** A shell function name that is unique to the program. */
export function functionName({ names }: Program): string {
  return `_runparams_${names.join("").replace(/[^A-Za-z\d]/g, (each) => `_${each.charCodeAt(0).toString(16)}`)}`;
}

/**
 * The branches of a `case` on "SCOPE/WORD:", in matching order. A flag's value is skipped, because
 * it may be spelled like a command.
 */
export function scopeBranches({
  scopes,
  transitions,
}: Program): { patterns: string[]; to: number | "skip" | "stay" }[] {
  const leading = [...new Set(transitions.map(({ from }) => from))];
  const skips = leading.flatMap((from) =>
    separateValuePatterns(scopes[from]?.values ?? []).map((pattern) => `${from}/${pattern}`),
  );
  return [
    { patterns: leading.map((from) => `${from}/-*=*`), to: "stay" },
    ...(skips.length > 0 ? [{ patterns: skips, to: "skip" as const }] : []),
    { patterns: leading.map((from) => `${from}/-*`), to: "stay" },
    ...transitions.map(({ from, word = "*", to }) => ({ patterns: [`${from}/${word}:`], to })),
  ];
}

/** Writes one function per command, and a `dispatcher` that calls the current command's. */
export function shellFunctions(
  program: Program,
  scopeFunction: (name: string, completions: Completions) => string,
  dispatcher: (name: string, program: Program) => string,
): string {
  const name = functionName(program);
  if (program.transitions.length === 0) return scopeFunction(name, program.scopes[0]!);
  const functions = program.scopes.map((each, scope) => scopeFunction(`${name}__${scope}`, each));
  return functions.join("") + dispatcher(name, program);
}
