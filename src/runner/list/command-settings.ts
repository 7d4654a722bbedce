// Finds the Boost.Test settings among the arguments of a command. The command may start with wrappers,
// as in `timeout -k 5 60 ./tests -t io`, and their flags are not Boost.Test's however they look.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { looksLikeFlag, splitFlag } from "../../config/syntax/tokens.js";
import { compile } from "../../config/table/compile.js";
import { accepts, type Param } from "../../config/table/param.js";
import { boostTest } from "../../presets/boost.js";
import { findExecutable, type SpawnContext } from "../../system/programs.js";
import type { Invocation } from "../binary.js";
import { isBoostBinary } from "./recognize.js";

/** A setting that the binary gets from its command. It takes priority over ours. */
export interface CommandSetting {
  param: Param;
  index: number;
  argCount: number;
}

/** The flag at `index` as the binary would read it, if the binary would take it. */
function flagAt(
  command: readonly string[],
  index: number,
  spawnContext: SpawnContext,
): CommandSetting | undefined {
  const { syntax, flags } = compile(boostTest);
  const token = syntax.read(flags, command[index] ?? "", command[index + 1]);
  if (token.kind === "bare" || token.kind === "negation")
    return { param: token.flag, index, argCount: 1 };
  if (token.kind !== "flag") return undefined;
  const { flag: param, text = "", argCount: words } = token;
  // In `unshare -t ./tests`, the argument after the flag is the program.
  const isProgram = words === 2 && text.includes("/") && findExecutable(text, spawnContext);
  return isProgram || (text !== "" && !accepts(param, text))
    ? undefined
    : { param, index, argCount: words };
}

/** A program in a container or on another host cannot be found here, and shows by its path. */
function isProgram(arg: string, spawnContext: SpawnContext): boolean {
  if (findExecutable(arg, spawnContext)) return true;
  return arg.includes("/") && !existsSync(resolve(spawnContext.cwd, arg));
}

/** `end` is the index of the binary's own `--`, or else the length of the command. */
function readCommand(
  command: readonly string[],
  spawnContext: SpawnContext,
): { settings: CommandSetting[]; end: number } {
  const { variables } = compile(boostTest);
  const assigned: CommandSetting[] = [];
  let flags: CommandSetting[] = [];
  // The current program has an argument that a Boost.Test binary seldom gets, so it may be a wrapper.
  let isWrapper = false;
  let index = 1;
  for (; index < command.length; index++) {
    const arg = command[index] ?? "";
    if (arg === "--") {
      if (flags.length > 0 || !isProgram(command[index + 1] ?? "", spawnContext)) break;
      if (command.slice(0, index).some((each) => isBoostBinary(each, spawnContext))) break;
      continue;
    }
    const variable = arg.includes("=") && variables.get(splitFlag(arg, 0).name)?.param;
    const flag = flagAt(command, index, spawnContext);
    if (variable) {
      assigned.push({ param: variable, index, argCount: 1 });
    } else if (flag) {
      flags.push(flag);
      index += flag.argCount - 1;
    } else if (!looksLikeFlag(arg) && isProgram(arg, spawnContext)) {
      flags = [];
      isWrapper = false;
    } else {
      if (isWrapper && !looksLikeFlag(arg)) flags = [];
      isWrapper = true;
    }
  }
  return { settings: [...assigned, ...flags], end: Math.min(index, command.length) };
}

export function settingsInCommand(
  command: readonly string[],
  spawnContext: SpawnContext,
): CommandSetting[] {
  return readCommand(command, spawnContext).settings;
}

/** Given one of these, a binary would write to the user's files, or list something else. */
const UNFIT_FOR_LISTING = [
  "logger",
  "log_sink",
  "report_sink",
  "report_memory_leaks_to",
  "list_content",
  "list_labels",
  "wait_for_debugger",
  "random",
];

/** A command that a user wrote, without the settings of these parameters. */
export function withoutSettings(
  words: readonly string[],
  { env, cwd }: SpawnContext,
  names: readonly string[],
): Invocation {
  const { settings, end } = readCommand(words, { env, cwd });
  const dropped = settings.filter(({ param }) => names.includes(param.name));
  const command = words
    .slice(0, end)
    .filter(
      (_, at) => !dropped.some(({ index, argCount }) => at >= index && at < index + argCount),
    );
  return { command, args: words.slice(end), env, cwd };
}

export function listingInvocation(
  words: readonly string[],
  spawnContext: SpawnContext,
): Invocation {
  return withoutSettings(words, spawnContext, UNFIT_FOR_LISTING);
}
