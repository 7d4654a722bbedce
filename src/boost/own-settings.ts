// Finds the Boost.Test settings among the words of a command. The command may start with wrappers,
// as in `timeout -k 5 60 ./tests -t io`, and their flags are not Boost.Test's however they look.

import { usageError } from "../diagnostics/exit-error.js";
import { quoted } from "../diagnostics/text.js";
import { boostTest } from "../presets/boost.js";
import { looksLikeFlag, splitFlag } from "../syntax/tokens.js";
import { existsSync, resolve } from "../system/builtins.js";
import { findExecutable, type SpawnContext } from "../system/programs.js";
import { compile } from "../table/compile.js";
import { accepts, type Param } from "../table/param.js";
import { isBoostBinary } from "./recognize.js";

/** A setting that the binary gets from its command, where it beats ours. */
export interface OwnSetting {
  param: Param;
  index: number;
  words: number;
}

/** The flag at `index` as the binary would read it, if the binary would take it. */
function flagAt(
  command: readonly string[],
  index: number,
  place: SpawnContext,
): OwnSetting | undefined {
  const { syntax, flags } = compile(boostTest);
  const token = syntax.read(flags, command[index] ?? "", command[index + 1]);
  if (token.kind === "bare" || token.kind === "negation")
    return { param: token.flag, index, words: 1 };
  if (token.kind !== "flag") return undefined;
  const { flag: param, text = "", argCount: words } = token;
  // In `unshare -t ./tests`, the word after the flag is the program.
  const isProgram = words === 2 && text.includes("/") && findExecutable(text, place);
  return isProgram || (text !== "" && !accepts(param, text)) ? undefined : { param, index, words };
}

/** A program in a container or on another host cannot be found here, and shows by its path. */
function isProgram(word: string, place: SpawnContext): boolean {
  if (findExecutable(word, place)) return true;
  return word.includes("/") && !existsSync(resolve(place.cwd, word));
}

/** `end` is the index of the binary's own `--`, or else the length of the command. */
function readCommand(
  command: readonly string[],
  place: SpawnContext,
): { own: OwnSetting[]; end: number } {
  const { variables } = compile(boostTest);
  const assigned: OwnSetting[] = [];
  let flags: OwnSetting[] = [];
  // The program so far has been given something that a Boost.Test binary seldom gets.
  let isWrapper = false;
  let index = 1;
  for (; index < command.length; index++) {
    const word = command[index] ?? "";
    if (word === "--") {
      if (flags.length > 0 || !isProgram(command[index + 1] ?? "", place)) break;
      if (command.slice(0, index).some((each) => isBoostBinary(each, place))) break;
      continue;
    }
    const variable = word.includes("=") && variables.get(splitFlag(word, 0).name);
    const flag = flagAt(command, index, place);
    if (variable) {
      assigned.push({ param: variable, index, words: 1 });
    } else if (flag) {
      flags.push(flag);
      index += flag.words - 1;
    } else if (!looksLikeFlag(word) && isProgram(word, place)) {
      flags = [];
      isWrapper = false;
    } else {
      if (isWrapper && !looksLikeFlag(word)) flags = [];
      isWrapper = true;
    }
  }
  return { own: [...assigned, ...flags], end: Math.min(index, command.length) };
}

export function ownSettings(command: readonly string[], place: SpawnContext): OwnSetting[] {
  return readCommand(command, place).own;
}

/** The command with more flags for the binary. */
export function withFlags(
  command: readonly string[],
  place: SpawnContext,
  flags: readonly string[],
): string[] {
  const end = command.includes("--") ? readCommand(command, place).end : command.length;
  return command.toSpliced(end, 0, ...flags);
}

/** Stops at several binaries, as a shell's `*` gives them, since the first would take the others for words. */
export function refuseSeveral(command: readonly string[], place: SpawnContext): void {
  const words = command.slice(0, readCommand(command, place).end);
  const programs = words.filter((word) => findExecutable(word, place));
  // A binary may be large, so it is read only if another program follows it.
  const at = programs.slice(0, -1).findIndex((word) => isBoostBinary(word, place));
  const other =
    at < 0 ? undefined : programs.slice(at + 1).find((word) => isBoostBinary(word, place));
  if (other === undefined) return;
  usageError(
    `${quoted(other)} would not run: it is only an argument to ${quoted(programs[at] ?? "")}`,
    "Several binaries go to runparams run. A word for the binary itself goes after a second --.",
  );
}

/** Stops if the command sets one of these rows, since the binary would obey it in place of ours. */
export function refuseOwn(
  command: readonly string[],
  place: SpawnContext,
  names: readonly string[],
): void {
  const own = ownSettings(command, place).find(({ param }) => names.includes(param.name));
  if (!own) return;
  const typed = command.slice(own.index, own.index + own.words).join(" ");
  usageError(
    `${quoted(typed)} stands after --, where runparams cannot take it into account`,
    "Move it before --",
  );
}

export function withoutOwn(
  command: readonly string[],
  place: SpawnContext,
  names: readonly string[],
): string[] {
  const dropped = ownSettings(command, place).filter(({ param }) => names.includes(param.name));
  return command.filter(
    (_, at) => !dropped.some(({ index, words }) => at >= index && at < index + words),
  );
}
