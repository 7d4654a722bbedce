// Finds the Boost.Test settings among the arguments of a command. The command may start with wrappers,
// as in `timeout -k 5 60 ./tests -t io`, and their flags are not Boost.Test's however they look.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { usageError } from "../config/diagnostics/exit-error.js";
import { quoted } from "../config/diagnostics/text.js";
import { looksLikeFlag, splitFlag } from "../config/syntax/tokens.js";
import { compile } from "../config/table/compile.js";
import { accepts, type Param } from "../config/table/param.js";
import { boostTest } from "../presets/boost.js";
import { findExecutable, type SpawnContext } from "../system/programs.js";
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

/** The command with more flags for the binary. */
export function withFlags(
  command: readonly string[],
  spawnContext: SpawnContext,
  flags: readonly string[],
): string[] {
  const end = command.includes("--") ? readCommand(command, spawnContext).end : command.length;
  return command.toSpliced(end, 0, ...flags);
}

/** Rejects several binaries, as a shell's `*` produces: the first would get the others as arguments. */
export function rejectSeveral(command: readonly string[], spawnContext: SpawnContext): void {
  const words = command.slice(0, readCommand(command, spawnContext).end);
  const programs = words.filter((arg) => findExecutable(arg, spawnContext));
  // A binary may be large, so it is read only if another program follows it.
  const at = programs.slice(0, -1).findIndex((arg) => isBoostBinary(arg, spawnContext));
  const other =
    at < 0 ? undefined : programs.slice(at + 1).find((arg) => isBoostBinary(arg, spawnContext));
  if (other === undefined) return;
  usageError(
    `${quoted(other)} would not run: it is only an argument to ${quoted(programs[at] ?? "")}`,
    "Use runparams run for several binaries. To pass it to the first one, put it after a second --.",
  );
}

/** Exits if the command sets one of these parameters, because it would override our value. */
export function rejectSetInCommand(
  command: readonly string[],
  spawnContext: SpawnContext,
  names: readonly string[],
): void {
  const setting = settingsInCommand(command, spawnContext).find(({ param }) =>
    names.includes(param.name),
  );
  if (!setting) return;
  const typed = command.slice(setting.index, setting.index + setting.argCount).join(" ");
  usageError(`${quoted(typed)} comes after --, where runparams cannot see it`, "Move it before --");
}

export function withoutSettings(
  command: readonly string[],
  spawnContext: SpawnContext,
  names: readonly string[],
): string[] {
  const dropped = settingsInCommand(command, spawnContext).filter(({ param }) =>
    names.includes(param.name),
  );
  return command.filter(
    (_, at) => !dropped.some(({ index, argCount: words }) => at >= index && at < index + words),
  );
}
