// A command line while it is being read. Only the files of this folder change one.

import { type Diagnostic, MASK, NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { quoteForUser } from "../../diagnostics/shell.js";
import { clip } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import { type Layer, maskText, type Setting } from "../setting.js";

/** The layer of a command line, and what else it says. */
export interface CommandLine extends Layer {
  /** The command that runs, or the table itself. */
  readonly table: CompiledTable;
  /** The command that help is about: the one that was named, not the default. */
  readonly namedCommand: CompiledTable;
  readonly argv: readonly string[];
  /** What is not the table's is passed on to `rest` without a message. */
  readonly keep: boolean;
  readonly rest: readonly string[];
  /** The help, usage and version flags. */
  readonly builtins: readonly Setting[];
}

export interface ArgvState extends CommandLine {
  /** Before the word of a command, it is the level above that command. */
  table: CompiledTable;
  namedCommand: CompiledTable;
  /** How many words the positional rows have taken. */
  positionalCount: number;
  readonly settings: Setting[];
  readonly diagnostics: Diagnostic[];
  readonly rest: string[];
  readonly builtins: Setting[];
  /** The index of a stray word that an earlier message covers. */
  reportedIndex: number;
}

export function createState(
  table: CompiledTable,
  argv: readonly string[],
  keep: boolean,
): ArgvState {
  return {
    table,
    namedCommand: table,
    positionalCount: 0,
    argv,
    keep,
    settings: [],
    diagnostics: [],
    rest: [],
    builtins: [],
    reportedIndex: -1,
  };
}

export function argAt({ argv }: CommandLine, index: number): string {
  return argv[index] ?? "";
}

// Each step below reads the argument at `index`, and returns the index of the next unread one.

/** Records a flag, whose value is the following argument if `words` is 2. */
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
  if (param.secret && typed) {
    origin.argument = argument.slice(0, -typed.length) + MASK;
    maskText(origin);
  }
  (param.builtin ? state.builtins : state.settings).push(
    keys ? { param, text, origin, keys } : { param, text, origin },
  );
  return index + argCount;
}

export function recordNegation(state: ArgvState, param: Param, index: number): number {
  const argument = argAt(state, index);
  const origin: Origin = { source: "argv", index, argument, overrode: NO_ORIGINS };
  state.settings.push(
    param.type.isBoolean
      ? { param, text: "no", origin }
      : { param, text: undefined, origin, isNegation: true },
  );
  return index + 1;
}

export function passThrough(state: ArgvState, index: number): number {
  state.rest.push(argAt(state, index));
  return index + 1;
}

/** Adds a diagnostic about the argument at `index`, shown as `argument`. */
export function reportArg(
  state: ArgvState,
  index: number,
  argument: string,
  diagnostic: Diagnostic,
): void {
  const origin: Origin = { source: "argv", index, argument, overrode: NO_ORIGINS };
  state.diagnostics.push({ ...diagnostic, origin, excerpt: excerptOf(state, origin) });
}

/** An argument with its neighbours. In a table with secrets it stands alone, since any of them may be one. */
export function excerptOf(
  { argv, table }: CommandLine,
  origin: Origin,
): NonNullable<Diagnostic["excerpt"]> {
  const { index = 0, argument = "" } = origin;
  const end = index + (argument.length > (argv[index] ?? "").length ? 2 : 1);
  if (table.hasSecrets) return { before: "", marked: clip(argument), after: "" };
  const line = (from: number, to: number, length: number): string[] =>
    argv.slice(from, to).map((arg) => {
      const text = clip(arg, length);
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
