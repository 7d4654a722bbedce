// Finds the Boost.Test settings among the words of a command. The command may start with wrappers,
// as in `timeout -k 5 60 ./tests -t io`, and their flags are not Boost.Test's however they look.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { misuse } from "../diagnostics/stop.js";
import { quoted } from "../diagnostics/text.js";
import { looksLikeFlag, splitFlag } from "../syntax/words.js";
import { compile } from "../table/compile.js";
import { accepts, type Row } from "../table/row.js";
import { boostTest } from "../tables/boost.js";
import type { Surroundings } from "./exit.js";
import { findExecutable } from "./start-fault.js";

/** A setting that the binary gets from its command, where it beats ours. */
export interface OwnSetting {
  row: Row;
  index: number;
  words: number;
}

/** The flag at `index` as the binary would read it, if the binary would take it. */
function flagAt(
  command: readonly string[],
  index: number,
  place: Surroundings,
): OwnSetting | undefined {
  const { syntax, flags } = compile(boostTest);
  const token = syntax.read(flags, command[index] ?? "", command[index + 1], false);
  if (token.kind === "bare" || token.kind === "negation")
    return { row: token.flag, index, words: 1 };
  if (token.kind !== "flag") return undefined;
  const { flag: row, text = "", words } = token;
  // In `unshare -t ./tests`, the word after the flag is the program.
  const isProgram = words === 2 && text.includes("/") && findExecutable(text, place);
  return isProgram || (text !== "" && !accepts(row, text)) ? undefined : { row, index, words };
}

/** A program in a container or on another host cannot be found here, and shows by its path. */
function isProgram(word: string, place: Surroundings): boolean {
  if (findExecutable(word, place)) return true;
  return word.includes("/") && !existsSync(resolve(place.cwd, word));
}

export function ownSettings(command: readonly string[], place: Surroundings): OwnSetting[] {
  const { variables } = compile(boostTest);
  const assigned: OwnSetting[] = [];
  let flags: OwnSetting[] = [];
  // The program so far has been given something that a Boost.Test binary seldom gets.
  let isWrapper = false;
  for (let index = 1; index < command.length; index++) {
    const word = command[index] ?? "";
    if (word === "--") {
      if (flags.length > 0 || !isProgram(command[index + 1] ?? "", place)) break;
      continue;
    }
    const variable = word.includes("=") && variables.get(splitFlag(word, 0).name);
    const flag = flagAt(command, index, place);
    if (variable) {
      assigned.push({ row: variable, index, words: 1 });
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
  return [...assigned, ...flags];
}

/** Stops if the command sets one of these rows, since the binary would obey it in place of ours. */
export function refuseOwn(
  command: readonly string[],
  place: Surroundings,
  names: readonly string[],
): void {
  const own = ownSettings(command, place).find(({ row }) => names.includes(row.name));
  if (!own) return;
  const typed = command.slice(own.index, own.index + own.words).join(" ");
  misuse(
    `${quoted(typed)} stands after --, where runparams cannot take it into account`,
    "Move it before --",
  );
}

export function withoutOwn(
  command: readonly string[],
  place: Surroundings,
  names: readonly string[],
): string[] {
  const dropped = ownSettings(command, place).filter(({ row }) => names.includes(row.name));
  return command.filter(
    (_, at) => !dropped.some(({ index, words }) => at >= index && at < index + words),
  );
}
