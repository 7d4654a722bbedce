// Gives each row the value of its highest source, and records what that overrode.

import { isError, type Origin } from "../diagnostics/diagnostic.js";
import { shown } from "../diagnostics/text.js";
import type { Reading } from "../sources/argv/reading.js";
import { placeOf, type Setting } from "../sources/setting.js";
import { declaredValue, type Row } from "../table/row.js";
import { completeLoggers, type Logger } from "../values/loggers.js";
import type { Problem } from "../values/value-type.js";
import { readSetting, reportAt } from "./value.js";

export interface Values {
  config: Record<string, unknown>;
  origins: Record<string, Origin>;
}

function reportAll(reading: Reading, row: Row, origin: Origin, problems: Problem[]): void {
  for (const problem of problems) reportAt(reading, row, origin, problem);
  problems.length = 0;
}

export function reportRepeat(reading: Reading, first: Setting, { row, origin }: Setting): void {
  const cause = `given twice; the first is ${shown(first.origin.argument ?? "")}`;
  const advice = row.separator
    ? `Give it once, with its values joined by "${row.separator}".`
    : "Give it once.";
  reportAt(reading, row, origin, { severity: "error", code: "repeated-flag", cause, advice });
}

/** A bad value that lost does no harm today, and would once the winner is gone. */
function checkLoser(reading: Reading, loser: Setting, winner: Setting): void {
  const problems: Problem[] = [];
  readSetting(loser, problems);
  const problem = problems.find(isError);
  if (!problem) return;
  const cause = `${problem.cause} (not used, since ${placeOf(winner.row, winner.origin)} overrides it)`;
  reportAt(reading, loser.row, loser.origin, { ...problem, severity: "warning", cause });
}

/** The value of a row that has several settings, given from the highest source down. */
function contest(reading: Reading, rivals: Setting[]): { value: unknown; origin: Origin } {
  const first = rivals[0]!;
  const { row } = first;
  const { source } = first.origin;
  let winners = rivals.filter((each) => each.origin.source === source);
  let losers = rivals.slice(winners.length);
  if (source === "argv" && !row.repeatable && winners.length > 1) {
    if (reading.table.syntax === "gnu") losers = winners.slice(0, -1).reverse().concat(losers);
    else for (const repeat of winners.slice(1)) reportRepeat(reading, first, repeat);
    winners = [reading.table.syntax === "gnu" ? winners.at(-1)! : first];
  }
  const problems: Problem[] = [];
  const values = winners.map((winner) => {
    const value = readSetting(winner, problems);
    reportAll(reading, row, winner.origin, problems);
    return value;
  });
  for (const loser of losers) checkLoser(reading, loser, winners[0]!);

  const { origin } = winners[0]!;
  if (winners.length > 1) origin.also = winners.slice(1).map((each) => each.origin);
  if (losers.length > 0) origin.overrode = losers.map((each) => each.origin);
  return { value: row.list ? values.flatMap((items) => items ?? []) : values[0], origin };
}

/** The settings of each row that has more than one. */
function findRivals({ table, settings }: Reading): Map<Row, Setting[]> | undefined {
  const firsts = new Array<Setting | undefined>(table.rows.length);
  let rivals: Map<Row, Setting[]> | undefined;
  for (const setting of settings) {
    const { row } = setting;
    const first = firsts[row.index];
    if (!first) {
      firsts[row.index] = setting;
      continue;
    }
    rivals ??= new Map();
    if (!rivals.get(row)?.push(setting)) rivals.set(row, [first, setting]);
  }
  return rivals;
}

export function chooseValues(reading: Reading, program: string): Values {
  const { table, settings } = reading;
  const config = { ...table.defaults };
  const origins = { ...table.defaultOrigins };
  const problems: Problem[] = [];
  const contested = findRivals(reading);
  for (const setting of settings) {
    const { row } = setting;
    const rivals = contested?.get(row);
    if (rivals && rivals[0] !== setting) continue;
    let { origin } = setting;
    let value: unknown;
    if (rivals) ({ value, origin } = contest(reading, rivals));
    else value = readSetting(setting, problems);
    if (row.kind === "loggers" && value) {
      value = completeLoggers(value as Logger[], row.spec, program, row.secret ? [] : problems);
    }
    if (problems.length > 0) reportAll(reading, row, origin, problems);
    config[row.name] = value;
    origins[row.name] = origin;
  }
  for (const row of table.unsetWork) {
    if (origins[row.name]!.source !== "default") continue;
    const declared = row.spec.default;
    const value = declared === undefined ? [] : declaredValue(row, declared);
    config[row.name] =
      row.kind === "loggers" ? completeLoggers(value as Logger[], row.spec, program, []) : value;
  }
  return { config, origins };
}
