// The parsed command line, and the parser's state. A function that consumes the argument at `index`
// returns the index of the next unread argument, throughout this directory.

import { type Diagnostic, NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { maskUrls } from "../../diagnostics/masking.js";
import type { UserText } from "../../diagnostics/message.js";
import { quoteForUser } from "../../diagnostics/shell.js";
import { clip } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import { argumentWithoutValue } from "../origin.js";
import type { Layer, Setting, SourceProblem } from "../setting.js";

/** The layer of the command line, with the command and the built-in flags. */
export interface CommandLine extends Layer {
  /** The command that runs, or the table itself. */
  readonly table: CompiledTable;
  /** The command that help is for: the one that was named, never the default command. */
  readonly namedCommand: CompiledTable;
  readonly argv: readonly string[];
  /** The other tables that share the command line. */
  readonly siblings: readonly CompiledTable[];
  /** Unknown arguments go to `rest` without a diagnostic. */
  readonly keep: boolean;
  readonly rest: readonly string[];
  readonly builtins: readonly Setting[];
}

export interface ArgvState extends CommandLine {
  /** The source of a string that holds these arguments. */
  embeddedIn?: "env" | "config-file";
  /** The command whose flags are read. Before a command is named, it is the default one. */
  table: CompiledTable;
  namedCommand: CompiledTable;
  /** The next positional argument names a command. */
  awaitsCommand: boolean;
  /** The indexes of the commands' names. */
  readonly commandIndexes: number[];
  /** How many positional arguments have been consumed. */
  positionalCount: number;
  readonly settings: Setting[];
  readonly problems: SourceProblem[];
  readonly rest: string[];
  readonly builtins: Setting[];
  /** The index of a stray argument that an earlier diagnostic already covers. */
  reportedIndex: number;
}

export function createState(
  table: CompiledTable,
  argv: readonly string[],
  keep: boolean,
  siblings: readonly CompiledTable[] = [],
): ArgvState {
  return {
    table,
    namedCommand: table,
    awaitsCommand: false,
    commandIndexes: [],
    positionalCount: 0,
    argv,
    siblings,
    keep,
    settings: [],
    problems: [],
    rest: [],
    builtins: [],
    reportedIndex: -1,
  };
}

export function argAt({ argv }: CommandLine, index: number): string {
  return argv[index] ?? "";
}

/** The command that an argument would name, if it came next. */
export function commandNamed(state: ArgvState, arg: string): CompiledTable | undefined {
  if (!state.awaitsCommand) return undefined;
  return state.namedCommand.commands.get(arg) ?? state.table.commands.get(arg);
}

/** Records a flag. If `argCount` is 2, its value is the next argument. */
export function record(
  state: ArgvState,
  param: Param,
  typed: string | undefined,
  index: number,
  argCount: 1 | 2 = 1,
  keys?: readonly string[],
): number {
  const arg = argAt(state, index);
  const argument = argCount === 1 ? arg : `${arg} ${typed}`;
  const { unquote } = state.table.syntax;
  const text = unquote && typed && !param.positional ? unquote(typed) : typed;
  const origin: Origin =
    text === undefined
      ? { source: "argv", index, argument, overrode: NO_ORIGINS }
      : { source: "argv", index, argument, text, overrode: NO_ORIGINS };
  const settings = param.builtin ? state.builtins : state.settings;
  if (keys) settings.push({ kind: "key", param, origin, text: text ?? "true", keys });
  else
    settings.push(
      text === undefined ? { kind: "bare", param, origin } : { kind: "text", param, origin, text },
    );
  return index + argCount;
}

export function recordNegation(state: ArgvState, param: Param, index: number): void {
  const argument = argAt(state, index);
  const origin: Origin = { source: "argv", index, argument, overrode: NO_ORIGINS };
  state.settings.push(
    param.type.kind === "boolean"
      ? { kind: "text", param, origin, text: "no" }
      : { kind: "negation", param, origin },
  );
}

export function passThrough(state: ArgvState, index: number): number {
  state.rest.push(argAt(state, index));
  return index + 1;
}

/** An argument as it was typed. `value` is its end, if that is not just a flag's name. */
export interface TypedArgument {
  argument: string;
  value?: string | undefined;
}

/** The argument as a part of a message. Where secrets are possible, its value is hidden. */
export function argumentText(
  { argument, value }: TypedArgument,
  format: (text: string) => string = clip,
): UserText {
  return {
    text: argument,
    kind: "value",
    format,
    hidden: format(argumentWithoutValue(argument, value)),
  };
}

export function reportArg(
  state: ArgvState,
  index: number,
  { argument, value }: TypedArgument,
  problem: SourceProblem,
): void {
  const origin: Origin = { source: "argv", index, argument, overrode: NO_ORIGINS };
  if (value !== undefined) origin.text = value;
  state.problems.push({ ...problem, origin });
}

/** Shows an argument with its neighbours. */
export function excerptOf(
  { argv }: CommandLine,
  origin: Origin,
): NonNullable<Diagnostic["excerpt"]> {
  const { index = 0, argument = "" } = origin;
  const end = index + (argument.length > maskUrls(argv[index] ?? "").length ? 2 : 1);
  const line = (from: number, to: number, length: number): string[] =>
    argv.slice(from, to).map((arg) => {
      const text = clip(maskUrls(arg), length);
      return text === "" || text.includes(" ") ? quoteForUser(text) : text;
    });
  const first = Math.max(0, index - 2);
  const before = [...(first > 0 ? ["…"] : []), ...line(first, index, 30), ""];
  const after = ["", ...line(end, end + 1, 30), ...(end + 1 < argv.length ? ["…"] : [])];
  return {
    before: before.join(" "),
    marked: line(index, end, 80).join(" "),
    after: after.join(" "),
  };
}
