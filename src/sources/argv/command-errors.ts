// The messages for commands and positional words.

import { type Diagnostic, error, MASK, warning } from "../../diagnostics/diagnostic.js";
import { meant, nearest } from "../../diagnostics/suggest.js";
import { listed, printable, quoted } from "../../diagnostics/text.js";
import { commandName, levelsOf, ownRows, rootOf, subcommandsOf } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { type Reading, report, wordAt } from "./command-line.js";

function commandList(level: CompiledTable): string {
  return listed(subcommandsOf(level).map(({ path }) => path.at(-1) ?? ""));
}

/** A mistyped command may be a secret that lost its flag. */
function wordShown(reading: Reading, index: number, isHarmless: boolean): string {
  return reading.table.hasSecrets && !isHarmless ? MASK : wordAt(reading, index);
}

export function missingCommand(level: CompiledTable, program: string): Diagnostic {
  const candidates = subcommandsOf(level).map(({ path }) => path.at(-1) ?? "");
  const message = `${printable([program, ...level.path].join(" "))} needs a command`;
  return { ...error("missing-command", message, `Give ${commandList(level)}.`), candidates };
}

/** The first word is no command. That is an error, unless the default command has a use for it. */
export function noCommand(reading: Reading, index: number, level: CompiledTable): void {
  const { table } = reading;
  const word = wordAt(reading, index);
  const words = [...level.commands.keys()];
  const isTaken =
    table.commands.size === 0 &&
    (table.positionals.length > 0 || table.passthrough === "from-first-word" || reading.keep);
  const candidates = isTaken ? nearest(word, words) : meant(word, words);
  const argument = wordShown(reading, index, candidates.length > 0);
  if (isTaken) {
    if (candidates.length === 0 || /[./\\]/.test(word)) return;
    const message = `${quoted(argument)} is not a command, so it goes to ${commandName(table)}`;
    const hint = `For the command, write ${listed(candidates)}. Otherwise write ${commandName(table)} before it.`;
    report(reading, index, argument, { ...warning("unknown-command", message, hint), candidates });
    return;
  }
  const help = word === "help" && level.requests.find(({ request }) => request === "help")?.flag;
  const [only, other] = help ? [help] : candidates;
  const hint =
    only && !other ? `Write: ${only}` : `Give ${other ? listed(candidates) : commandList(level)}.`;
  const message = `${quoted(argument)} is not a command${level.parent ? ` of ${commandName(level)}` : ""}`;
  report(reading, index, argument, {
    ...error("unknown-command", message, hint),
    ...(candidates[0] && { candidates }),
  });
  reading.explained = index;
}

export function surplusWord(reading: Reading, index: number): number {
  const { table } = reading;
  // A run of words is one mistake.
  const isExplained = reading.explained === index;
  reading.explained = index + 1;
  if (isExplained) return index + 1;
  const argument = wordShown(reading, index, false);
  const names = table.positionals.map(({ flag }) => flag);
  const taker = commandName(table) || table.source.name;
  const message = `${quoted(argument)} is one word too many: ${taker} takes ${names[0] ? `only ${listed(names, "and")}` : "none"}`;
  const hasRest = table.passthrough === "after-dashes";
  const hint = hasRest
    ? "Put it after -- to pass it on."
    : "Remove it, or put quotes around a value that has blanks.";
  report(reading, index, argument, error("surplus-word", message, hint));
  return index + 1;
}

/** Reports a flag that other commands have, and returns the next unread index. Nothing if none has it. */
export function foreignFlag(reading: Reading, index: number): number | undefined {
  const { table, argv } = reading;
  const word = wordAt(reading, index);
  const owners = levelsOf(rootOf(table)).flatMap((level) => {
    const token = level.syntax.read(level.flags, word, argv[index + 1], false);
    const rows =
      "flag" in token ? [token.flag, ...(token.kind === "flag" ? (token.before ?? []) : [])] : [];
    const row = rows.find(
      (each) => ownRows(level).includes(each) && !table.rows.includes(each) && !each.hidden,
    );
    return row ? { level, row, words: token.kind === "flag" ? token.words : 1 } : [];
  });
  const [first] = owners;
  if (!first) return undefined;
  const { row, words } = first;
  const names = listed(
    owners.map(({ level }) => commandName(level)),
    "and",
  );
  const isEarly = table.commands.size > 0;
  const message = `${row.flag}: a flag of ${names}${isEarly ? "" : `, not of ${commandName(table)}`}`;
  const hint = isEarly
    ? `Write it after ${commandName(first.level)}.`
    : `Remove it, or use the command ${commandName(first.level)}.`;
  const argument = table.hasSecrets ? row.flag : word;
  report(reading, index, argument, {
    ...error("unknown-flag", message, hint),
    parameter: row.name,
  });
  return index + words;
}
