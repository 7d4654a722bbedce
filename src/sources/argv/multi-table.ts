// Reads one command line for several tables. Each flag goes to the table that it names best.

import { error } from "../../diagnostics/diagnostic.js";
import { shown } from "../../diagnostics/text.js";
import { looksLikeFlag, splitFlag } from "../../syntax/tokens.js";
import type { CompiledTable } from "../../table/compiled.js";
import { rowsAskedFor } from "../../table/flag-format.js";
import type { Row } from "../../table/param.js";
import { type CommandLine, type Reading, report, startReading, wordAt } from "./command-line.js";
import { candidatesOf, choiceHint } from "./flag-errors.js";
import { MOST_GUESSES } from "./guess.js";
import { readArgument } from "./read.js";

/** What one table would make of an argument. */
interface Trial {
  reading: Reading;
  next: number;
  /** The table would not pass it on. */
  isTaken: boolean;
  /** The table would read it without an error. */
  isRight: boolean;
  /** It spells a name of the table in full. */
  isExact: boolean;
  /** The rows that it sets, or may have been meant to. */
  rows: Row[];
}

function tryOn(reading: Reading, index: number, keep: boolean): Trial {
  const { table, argv } = reading;
  const trial = startReading(table, argv, keep);
  const next = readArgument(trial, index);
  const fault = trial.diagnostics.find(({ severity }) => severity === "error");
  const names = fault?.candidates ?? (fault?.parameter ? [fault.parameter] : []);
  const set = [...trial.settings, ...trial.requests].map(({ row }) => row);
  const rows = [
    ...set,
    ...names.flatMap((name) => table.flags.exact(table.syntax.key(name)) ?? []),
  ];
  const name = splitFlag(wordAt(reading, index), 0).name.replace(/^-+/, "");
  const isExact = Boolean(
    table.flags.exact(table.syntax.key(name)) ?? table.flags.shorts.get(name),
  );
  return {
    reading,
    next,
    isTaken: trial.rest.length === 0,
    isRight: !fault && set.length > 0,
    isExact,
    rows,
  };
}

function reportChoice(trials: readonly Trial[], index: number, isUnknown: boolean): number {
  const [{ reading, next }] = trials as [Trial];
  const rows = trials.flatMap((trial) => trial.rows);
  const flag = shown(splitFlag(wordAt(reading, index), 0).name);
  const diagnostic = isUnknown
    ? error("unknown-flag", `${flag}: unknown flag`, choiceHint(rows))
    : error("ambiguous-flag", `${flag}: ambiguous, since it fits several tables`, choiceHint(rows));
  report(reading, index, flag, { ...diagnostic, candidates: candidatesOf(rows) });
  return next;
}

function preferring(trials: Trial[], test: (trial: Trial) => boolean): Trial[] {
  return trials.some(test) ? trials.filter(test) : trials;
}

function readWord(readings: readonly Reading[], index: number): number {
  const first = readings[0]!;
  const step = (reading: Reading): number => readArgument(reading, index);
  const word = wordAt(first, index);
  if (word === "--" || !looksLikeFlag(word)) return step(first);
  const takers = readings
    .map((reading) => tryOn(reading, index, true))
    .filter((trial) => trial.isTaken);
  let trials = preferring(takers, (trial) => trial.isExact);
  if (trials.length === 0) {
    if (readings.reduce((sum, each) => sum + each.diagnostics.length, 0) > MOST_GUESSES)
      return step(first);
    const guesses = readings
      .map((reading) => tryOn(reading, index, false))
      .filter((trial) => trial.rows[0]);
    trials = preferring(guesses, (trial) => trial.isRight || trial.isExact);
  }
  const [best, rival] = trials;
  const asksForHelp = trials.every((trial) => trial.rows.every((row) => row.request));
  if (!rival || asksForHelp) return step(best?.reading ?? first);
  return reportChoice(trials, index, !takers[0] && !best!.isRight);
}

/** Moves a request for help on one parameter to the table that has it. */
function routeHelp(readings: readonly Reading[]): void {
  for (const reading of readings) {
    const at = reading.requests.findIndex(({ row, text }) => row.request === "help" && text);
    const name = reading.requests[at]?.text;
    if (!name) continue;
    const owners = readings.filter(({ table }) => rowsAskedFor(table, name)[0]);
    const owner = owners.find(({ table }) => table.byName.has(name)) ?? owners[0] ?? reading;
    owner.requests.push(...reading.requests.splice(at, 1));
  }
}

export function readSharedLine(
  tables: readonly CompiledTable[],
  argv: readonly string[],
): CommandLine[] {
  // Any table's secret could stand beside another table's mistake.
  const hasSecrets = tables.some((table) => table.hasSecrets);
  const readings = tables.map((table) => startReading({ ...table, hasSecrets }, argv, false));
  for (let index = 0; index < argv.length; ) index = readWord(readings, index);
  routeHelp(readings);
  return readings;
}
