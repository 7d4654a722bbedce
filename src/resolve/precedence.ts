// Gives each row the value of the highest layer that sets it, and records what that overrode.

import { isError, type Origin } from "../diagnostics/diagnostic.js";
import { copyOrigin, type Layer, placeOf, type Setting } from "../sources/setting.js";
import type { CompiledTable } from "../table/compile.js";
import { declaredValue, type Row } from "../table/row.js";
import { groupBy } from "../values/lists.js";
import type { Problem } from "../values/value-type.js";
import { type Report, reportAt, reportRepeat } from "./report.js";
import { readSetting } from "./value.js";

export interface Values {
  config: Record<string, unknown>;
  origins: Record<string, Origin>;
}

/** Reports the problems, and empties the list for the next setting. */
function reportAll(report: Report, row: Row, origin: Origin, problems: Problem[]): void {
  for (const problem of problems) reportAt(report, row, origin, problem);
  problems.length = 0;
}

/** A bad value that lost does no harm today, and would once the winner is gone. */
function checkLoser(report: Report, loser: Setting, winner: Setting): void {
  const problems: Problem[] = [];
  readSetting(loser, problems);
  const problem = problems.find(isError);
  if (!problem) return;
  const cause = `${problem.cause} (not used, since ${placeOf(winner.row, winner.origin)} overrides it)`;
  reportAt(report, loser.row, loser.origin, { ...problem, severity: "warning", cause });
}

/** Divides a row's settings, which come as one list for each layer, highest first. */
function divide(
  report: Report,
  row: Row,
  [highest = [], ...lower]: Setting[][],
): { winners: Setting[]; losers: Setting[] } {
  const losers = lower.flat();
  const [first, ...repeats] = highest;
  if (row.repeatable || first?.origin.source !== "argv") return { winners: highest, losers };
  if (report.line.table.syntax.lastWins) {
    return { winners: highest.slice(-1), losers: highest.slice(0, -1).reverse().concat(losers) };
  }
  for (const repeat of repeats) reportRepeat(report, first, repeat);
  return { winners: [first], losers };
}

/** The value of a row that has several settings. */
function contest(
  report: Report,
  row: Row,
  rivals: Setting[][],
): { value: unknown; origin: Origin } {
  const { winners, losers } = divide(report, row, rivals);
  const first = winners[0]!;
  const origin = copyOrigin(first.origin);
  const problems: Problem[] = [];
  const values = winners.map((winner) => {
    const value = readSetting(winner, problems);
    reportAll(report, row, winner === first ? origin : winner.origin, problems);
    return value;
  });
  for (const loser of losers) checkLoser(report, loser, first);
  if (winners.length > 1) origin.also = winners.slice(1).map((each) => each.origin);
  if (losers.length > 0) origin.overrode = losers.map((each) => each.origin);
  return { value: row.list ? values.flatMap((items) => items ?? []) : values[0], origin };
}

/** For each row with several settings, one list of them for each layer that sets it. */
function findRivals(
  table: CompiledTable,
  layers: readonly Layer[],
): Map<Row, Setting[][]> | undefined {
  // Most runs have no such row, and this first pass sees that without making any list.
  const isSet = new Array<boolean>(table.rows.length);
  let rivals: Map<Row, Setting[][]> | undefined;
  for (const { settings } of layers) {
    for (const { row } of settings) {
      if (isSet[row.index]) {
        rivals ??= new Map();
        rivals.set(row, []);
      }
      isSet[row.index] = true;
    }
  }
  if (!rivals) return undefined;
  for (const { settings } of layers) {
    for (const [row, own] of groupBy(settings, (setting) => setting.row))
      rivals.get(row)?.push(own);
  }
  return rivals;
}

/** Each result gets lists and objects of its own, so that no caller can change the table's. */
function copyDefaults(table: CompiledTable, { config, origins }: Values, program: string): void {
  for (const row of table.unsetWork) {
    if (origins[row.name]?.source !== "default") continue;
    const declared = row.spec.default;
    const value = declared === undefined ? [] : declaredValue(row, declared);
    config[row.name] = row.type.complete?.(value, row.spec, program, []) ?? value;
  }
}

export function chooseValues(report: Report, layers: readonly Layer[], program: string): Values {
  const { table } = report.line;
  const config = { ...table.defaults };
  const origins = { ...table.defaultOrigins };
  const problems: Problem[] = [];
  const contested = findRivals(table, layers);
  for (const { settings } of layers) {
    for (const setting of settings) {
      const { row } = setting;
      const rivals = contested?.get(row);
      if (rivals && rivals[0]?.[0] !== setting) continue;
      let { origin } = setting;
      let value: unknown;
      if (rivals) ({ value, origin } = contest(report, row, rivals));
      else value = readSetting(setting, problems);
      if (row.type.complete && value) {
        value = row.type.complete(value, row.spec, program, row.secret ? [] : problems);
      }
      if (problems.length > 0) reportAll(report, row, origin, problems);
      config[row.name] = value;
      origins[row.name] = origin;
    }
  }
  const values = { config, origins };
  copyDefaults(table, values, program);
  return values;
}
