// Parses a command line, acting on the token that the syntax returns for each argument.

import { type CompiledTable, defaultCommandOf, usesPositionals } from "../../table/compiled.js";
import { accepts, acceptsAnything, allows, hasFlag, type Param } from "../../table/param.js";
import { unknownCommand } from "./command-errors.js";
import {
  type ArgvState,
  argAt,
  type CommandLine,
  commandNamed,
  createState,
  passThrough,
  record,
  recordNegation,
} from "./command-line.js";
import {
  ambiguous,
  detachedValue,
  missingValue,
  misspelled,
  namelessFlag,
  notAFlag,
  strayArgument,
  takenValue,
  unknownFlag,
} from "./flag-errors.js";
import {
  addPositional,
  endFlags,
  followsKeptFlag,
  isVariadicValue,
  nextPositional,
} from "./positionals.js";
import { type KeyedToken, keyParam, readToken } from "./token.js";

function looksLikeValue(
  { table, keep }: ArgvState,
  param: Param,
  next: string | undefined,
): boolean {
  if (keep || !next?.trim() || next[0] === "-" || param.builtin) return false;
  return !(!table.syntax.isLenient && acceptsAnything(param)) && accepts(param, next);
}

/**
 * An argument that starts with a quote, a space, a dash or Unicode punctuation may be a mistyped
 * flag.
 */
function isPlainPositional({ table }: ArgvState, arg: string): boolean {
  if (table.syntax.isLenient && !usesPositionals(table)) return false;
  if (arg[0] === "-") return !Number.isNaN(Number(arg.slice(1)));
  return !/^[ "'\u2010-\uffff]/.test(arg);
}

/** `-R=dot` is this table's flag in the wrong form, so it is not passed through. */
function isOwnShort({ table }: ArgvState, arg: string): boolean {
  const letters = table.syntax.hasShorts ? /^-(\w+)=/.exec(arg)?.[1] : undefined;
  return letters !== undefined && [...letters].every((letter) => table.flags.shorts.has(letter));
}

/** Reads the flags before a command's name again, if they were read as those of another command. */
function enterCommand(state: ArgvState, index: number, command: CompiledTable): number {
  const { commandIndexes } = state;
  const before = command.spec.standalone ? command : command.parent!;
  if (index > commandIndexes.length && state.table !== before && state.table !== command) {
    for (const list of [state.settings, state.diagnostics, state.rest, state.builtins])
      list.length = 0;
    state.table = before;
    state.awaitsCommand = false;
    for (let at = 0; at < index; )
      at = commandIndexes.includes(at) ? at + 1 : readArgument(state, at);
  }
  commandIndexes.push(index);
  state.namedCommand = command;
  state.table = command;
  state.awaitsCommand = command.commands.size > 0;
  return index + 1;
}

function readPositional(state: ArgvState, index: number): number {
  const arg = argAt(state, index);
  const command = commandNamed(state, arg);
  if (command) return enterCommand(state, index, command);
  if (state.awaitsCommand && !followsKeptFlag(state, index)) {
    state.awaitsCommand = false;
    unknownCommand(state, index, state.namedCommand);
  }
  if (!state.keep && !isPlainPositional(state, arg)) strayArgument(state, index);
  return addPositional(state, index);
}

function readFlag(state: ArgvState, index: number, token: KeyedToken & { kind: "flag" }): number {
  const { flag: param, text, argCount, before, warning, keys } = token;
  if (warning) takenValue(state, index, param, warning);
  if (before) for (const each of before) record(state, each, undefined, index);
  let next = record(state, param, text, index, argCount, keys);
  if (!param.spec.variadic || text === undefined) return next;
  while (isVariadicValue(state.argv[next])) next = record(state, param, state.argv[next], next);
  return next;
}

function paramOf(token: KeyedToken): Param | undefined {
  if ("flag" in token) return token.flag;
  return token.kind === "misspelled" ? token.match.candidates[0] : undefined;
}

export function readArgument(state: ArgvState, index: number): number {
  const { table, argv, keep } = state;
  const arg = argAt(state, index);
  const next = argv[index + 1];
  const token = readToken(table, arg, next, keep);
  const named = table.hasSourceOptions ? paramOf(token) : undefined;
  if (named && !hasFlag(named) && !(state.embeddedIn && allows(named, state.embeddedIn)))
    return keep ? passThrough(state, index) : notAFlag(state, index, named);
  switch (token.kind) {
    case "flag":
      return readFlag(state, index, token);
    case "bare":
      if (looksLikeValue(state, token.flag, next)) detachedValue(state, index, token.flag);
      return record(state, token.flag, undefined, index, 1, token.keys);
    case "negation":
      return recordNegation(state, token.flag, index);
    case "missing-value":
      return missingValue(state, index, token.keys ? keyParam(token.flag, token.keys) : token.flag);
    case "ambiguous":
      return ambiguous(state, index, token.match);
    case "misspelled":
      return misspelled(state, index, token.match);
    case "unknown":
      // Boost.Test's syntax treats a path such as /.cache as a flag.
      if (arg[0] !== "-" && nextPositional(state)) return addPositional(state, index);
      return keep && !isOwnShort(state, arg)
        ? passThrough(state, index)
        : unknownFlag(state, index);
    case "positional":
      return readPositional(state, index);
    case "end":
      if (arg === "--") return endFlags(state, index);
      return keep ? passThrough(state, index) : namelessFlag(state, index);
  }
}

export function readArgv(
  table: CompiledTable,
  argv: readonly string[],
  keep: boolean,
): CommandLine {
  const state = createState(table, argv, keep);
  if (table.commands.size > 0) {
    state.awaitsCommand = true;
    state.table = defaultCommandOf(table) ?? table;
  }
  for (let index = 0; index < argv.length; ) index = readArgument(state, index);
  return state;
}
