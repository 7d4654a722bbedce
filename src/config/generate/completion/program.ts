import {
  type CompiledTable,
  commandNames,
  defaultCommandOf,
  visibleCommands,
} from "../../table/compiled.js";
import { type Completions, completionsOf, triggerPattern } from "./candidates.js";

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
 * What an argument before the cursor means. `cluster` drops the first letter of `-vo` and reads the
 * rest again. After `value` and `variadic`, the next argument is a value. `attached` is a variadic
 * flag with its first value. `flag` needs nothing more, and a number enters the scope of a command.
 */
export type Action = "cluster" | "value" | "variadic" | "attached" | "flag" | number;

/** The branches of a `case` on "SCOPE/ARGUMENT:", in matching order. The flags come first. */
export function argumentBranches({
  scopes,
  transitions,
}: Program): { patterns: string[]; action: Action }[] {
  const branch = (
    action: Action,
    patternsOf: (scope: Completions) => string[],
  ): { patterns: string[]; action: Action } => ({
    action,
    patterns: scopes.flatMap((scope, at) => patternsOf(scope).map((pattern) => `${at}/${pattern}`)),
  });
  const triggers =
    (joined: boolean, isVariadic: boolean) =>
    ({ values }: Completions): string[] =>
      values
        .filter((each) => Boolean(each.isVariadic) === isVariadic)
        .flatMap((each) => each.triggers.filter((trigger) => trigger.joined === joined))
        .map((trigger) => triggerPattern(trigger) + (joined ? "*" : ""));
  return [
    branch("attached", triggers(true, true)),
    branch("flag", ({ switches }) => ["-*=*", ...switches.map((short) => `${short}:`)]),
    branch("cluster", ({ switches }) => switches.map((short) => `${short}*`)),
    branch("variadic", triggers(false, true)),
    branch("value", triggers(false, false)),
    branch("flag", () => ["-*"]),
    ...transitions.map(({ from, word = "*", to }) => ({
      patterns: [`${from}/${word}:`],
      action: to,
    })),
  ].filter(({ patterns }) => patterns.length > 0);
}

/** Writes one function per command, and a `dispatcher` that reads the line and calls one of them. */
export function shellFunctions(
  program: Program,
  scopeFunction: (name: string, completions: Completions) => string,
  dispatcher: (name: string, program: Program) => string,
): string {
  const name = functionName(program);
  const functions = program.scopes.map((each, scope) => scopeFunction(`${name}__${scope}`, each));
  return functions.join("") + dispatcher(name, program);
}
