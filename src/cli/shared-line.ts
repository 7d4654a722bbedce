// Reads one command line for several tables. Each flag goes to the table that it names best.

import { error } from "../diagnostics/diagnostic.js";
import { shown } from "../diagnostics/text.js";
import { rowsAskedFor } from "../resolve/requests.js";
import { MOST_GUESSES } from "../sources/argv/guess.js";
import { candidatesOf, choiceHint } from "../sources/argv/mistakes.js";
import { readArgv, STEPS } from "../sources/argv/read.js";
import { type Reading, report, startReading } from "../sources/argv/reading.js";
import type { CompiledTable } from "../table/compile.js";
import type { Row } from "../table/row.js";
import { flagName, looksLikeFlag } from "../table/spelling.js";

/** What one table would make of an argument. */
interface Trial {
  reading: Reading;
  next: number;
  isTaken: boolean;
  isRight: boolean;
  isExact: boolean;
  rows: Row[];
  code: string | undefined;
}

function tryOn(reading: Reading, index: number, keep: boolean): Trial {
  const { table, argv } = reading;
  const trial = startReading(table, argv, keep);
  const next = STEPS[table.syntax](trial, index);
  const fault = trial.diagnostics.find(({ severity }) => severity === "error");
  const names = fault?.candidates ?? (fault?.parameter ? [fault.parameter] : []);
  const set = [...trial.settings, ...trial.requests].map(({ row }) => row);
  const rows = [
    ...set,
    ...names.flatMap((name) => table.flags.exact(flagName(table.syntax, name)) ?? []),
  ];
  const name = argv[index]!.replace(/^-+/, "").split("=", 1)[0]!;
  const isExact = Boolean(
    table.flags.exact(flagName(table.syntax, name)) ?? table.shorts.get(name),
  );
  return {
    reading,
    next,
    isTaken: trial.rest.length === 0,
    isRight: !fault && set.length > 0,
    isExact,
    rows,
    code: fault?.code,
  };
}

function reportChoice(trials: readonly Trial[], index: number, isUnknown: boolean): number {
  const [{ reading, next }] = trials as [Trial];
  const rows = trials.flatMap((trial) => trial.rows);
  const flag = shown(reading.argv[index]!.split("=", 1)[0]!);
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
  const step = (reading: Reading): number => STEPS[reading.table.syntax](reading, index);
  const word = first.argv[index]!;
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
): Reading[] {
  if (tables.length === 1) return [readArgv(tables[0]!, argv, false)];
  // Any table's secret could stand beside another table's mistake.
  const hasSecrets = tables.some((table) => table.hasSecrets);
  const readings = tables.map((table) => startReading({ ...table, hasSecrets }, argv, false));
  for (let index = 0; index < argv.length; ) index = readWord(readings, index);
  routeHelp(readings);
  return readings;
}
