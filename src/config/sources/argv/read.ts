// Parses a command line, acting on the token that the syntax returns for each argument.

import { looksLikeFlag } from "../../syntax/tokens.js";
import { type CompiledTable, defaultCommandOf, usesPositionals } from "../../table/compiled.js";
import { accepts, allows, hasFlag, type Param } from "../../table/param.js";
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
  falseDash,
  isFlagWithFalseDash,
  missingValue,
  misspelled,
  namelessFlag,
  notAFlag,
  startsWithFalseDash,
  strayArgument,
  swallowedCommand,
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

/** Whether the argument after a flag without a value was meant as its value. */
function isDetachedValue(
  state: ArgvState,
  index: number,
  token: KeyedToken & { flag: Param },
): boolean {
  const { flag: param, kind } = token;
  const next = state.argv[index + 1];
  if (!next?.trim() || looksLikeFlag(next) || param.builtin) return false;
  const isValid = token.keys !== undefined || accepts(param, next);
  if (param.isLenient) return kind === "bare" && !state.keep && next[0] !== "-" && isValid;
  if (kind === "negation" && param.type.kind !== "boolean") return false;
  if (isValid && param.type.choices) return true;
  // "off" is not a valid boolean, but `--color off` must not turn the color on.
  const isMeant = isValid || (param.type.kind === "boolean" && /^(on|off)$/i.test(next));
  return isMeant && !(nextPositional(state) || commandNamed(state, next));
}

/** Returns the index of the next argument, after a flag that has no value. */
function afterBareFlag(
  state: ArgvState,
  index: number,
  token: KeyedToken & { flag: Param },
): number {
  if (!isDetachedValue(state, index, token)) return index + 1;
  detachedValue(state, index, token.flag, token.kind === "negation");
  return index + (token.flag.isLenient ? 1 : 2);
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
    for (const list of [state.settings, state.problems, state.rest, state.builtins])
      list.length = 0;
    state.table = before;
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
  const isFalseDash = startsWithFalseDash(arg);
  if (isFalseDash && !state.table.syntax.isLenient) return falseDash(state, index);
  const command = commandNamed(state, arg);
  if (command) return enterCommand(state, index, command);
  if (state.awaitsCommand && !followsKeptFlag(state, index)) {
    state.awaitsCommand = false;
    unknownCommand(state, index, state.namedCommand);
  }
  if (isFalseDash) falseDash(state, index);
  else if (state.table.syntax.isLenient && !state.keep && !usesPositionals(state.table))
    strayArgument(state, index);
  return addPositional(state, index);
}

/** Reads the arguments that a variadic flag takes after its first value. */
function readMoreValues(state: ArgvState, param: Param, start: number): number {
  let index = start;
  for (
    let arg = state.argv[index];
    isVariadicValue(arg) && !startsWithFalseDash(arg);
    arg = state.argv[index]
  ) {
    if (commandNamed(state, arg)) {
      swallowedCommand(state, index, param);
      break;
    }
    index = record(state, param, arg, index);
  }
  return index;
}

function readFlag(state: ArgvState, index: number, token: KeyedToken & { kind: "flag" }): number {
  const { flag: param, text, argCount, before, warning, keys } = token;
  if (warning) takenValue(state, index, param, warning);
  if (argCount === 2 && !param.isLenient && isFlagWithFalseDash(state, text!))
    return falseDash(state, index + 1);
  if (before) for (const each of before) record(state, each, undefined, index);
  const next = record(state, param, text, index, argCount, keys);
  if (text === undefined) return afterBareFlag(state, index, token);
  return param.spec.variadic ? readMoreValues(state, param, next) : next;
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
      record(state, token.flag, undefined, index, 1, token.keys);
      return afterBareFlag(state, index, token);
    case "negation":
      recordNegation(state, token.flag, index);
      return afterBareFlag(state, index, token);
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
