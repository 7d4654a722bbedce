// Gives each row the value of the highest layer that sets it, and records what that overrode.

import { isError, type Origin } from "../diagnostics/diagnostic.js";
import { copyOrigin, gathered, type Layer, placeOf, type Setting } from "../sources/setting.js";
import { groupBy } from "../system/collections.js";
import type { CompiledTable } from "../table/compiled.js";
import { declaredValue, type Row } from "../table/param.js";
import { checkWhole, mergeKeys } from "../values/json.js";
import type { Problem } from "../values/value-type.js";
import {
  type Report,
  reportAll,
  reportAt,
  reportDeprecated,
  reportRepeat,
  type Situation,
} from "./context.js";
import { locatedValue, locatePaths, readSetting } from "./value.js";
import { discreetCause } from "./value-hints.js";

/** A bad value that is not used does no harm today, and would once it is. */
function checkUnused(report: Report, setting: Setting, why: () => string): void {
  const problems: Problem[] = [];
  readSetting(setting, problems);
  const problem = problems.find(isError);
  if (!problem) return;
  const cause = `${problem.cause} (not used, since ${why()})`;
  reportAt(report, setting.row, setting.origin, { ...problem, severity: "warning", cause });
}

export function checkUnchosen(report: Report, settings: readonly Setting[]): void {
  for (const setting of settings) checkUnused(report, setting, () => "this profile is not chosen");
}

/** The settings that make up the value, in their order there. `rivals` has a list for each layer. */
function winnersOf(report: Report, row: Row, rivals: readonly Setting[][]): Setting[] {
  const [highest = []] = rivals;
  const [first, ...repeats] = highest;
  if (row.repeatable || first?.origin.argument === undefined) return gathered(row, rivals);
  if (report.line.table.syntax.lastWins) return highest.slice(-1);
  for (const repeat of repeats) reportRepeat(report, first, repeat);
  return [first];
}

function combined(row: Row, winners: readonly Setting[], values: readonly unknown[]): unknown {
  if (values.length === 1) return values[0];
  if (row.list) return values.flatMap((items) => (Array.isArray(items) ? items : []));
  if (row.mergesKeys) return values.reduce(mergeKeys);
  if (row.kind !== "count") return values[0];
  const isBare = ({ text, isNegation }: Setting): boolean => text === undefined && !isNegation;
  const last = Math.max(
    0,
    winners.findLastIndex((setting) => !isBare(setting)),
  );
  return Number(values[last]) + winners.length - 1 - last;
}

/** `rivals` has one list for each layer that sets the row, highest first. */
export function contest(
  report: Report,
  row: Row,
  rivals: readonly Setting[][],
  situation: Situation,
): { value: unknown; origin: Origin } {
  const winners = winnersOf(report, row, rivals);
  const isWinner = new Set(winners);
  const [lead = winners[0]!, ...helpers] = rivals.flat().filter((setting) => isWinner.has(setting));
  const origin = copyOrigin(lead.origin);
  const problems: Problem[] = [];
  const values = winners.map((winner) => {
    const value = locatedValue(winner, problems, situation);
    reportAll(report, row, winner === lead ? origin : winner.origin, problems);
    return value;
  });

  // On a command line the later setting is the higher. A repeat that was refused is no loser.
  const [highest = [], ...lower] = rivals;
  const isRefused = !row.repeatable && !report.line.table.syntax.lastWins;
  const losers = [...(isRefused ? [] : highest.toReversed()), ...lower.flat()].filter(
    (setting) => !isWinner.has(setting),
  );
  for (const loser of losers)
    checkUnused(report, loser, () => `${placeOf(row, lead.origin)} overrides it`);
  if (helpers.length > 0) origin.also = helpers.map((each) => each.origin);
  if (losers.length > 0) origin.overrode = losers.map((each) => each.origin);
  return { value: combined(row, winners, values), origin };
}

export interface Values {
  config: Record<string, unknown>;
  origins: Record<string, Origin>;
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
function copyDefaults(
  table: CompiledTable,
  { config, origins }: Values,
  situation: Situation,
): void {
  for (const row of table.unsetWork) {
    if (origins[row.name]?.source !== "default") continue;
    const declared = row.spec.default;
    const copy = declared === undefined ? [] : declaredValue(row, declared);
    const value = row.kind === "path" ? locatePaths(copy, undefined, situation) : copy;
    config[row.name] = row.type.complete?.(value, row.spec, situation.program, []) ?? value;
  }
}

/** A part that was refused leaves a gap, which is no second mistake. */
function checkMerged(report: Report, row: Row, value: unknown, problems: Problem[]): void {
  if (report.diagnostics.some((each) => isError(each) && each.parameter === row.name)) return;
  const [problem] = checkWhole(value, row.spec);
  if (problem)
    problems.push(row.secret ? { ...problem, cause: discreetCause(row, "", problem) } : problem);
}

export function chooseValues(
  report: Report,
  layers: readonly Layer[],
  situation: Situation,
): Values {
  const { table } = report.line;
  const config = { ...table.defaults };
  const origins = { ...table.defaultOrigins };
  const problems: Problem[] = [];
  const contested = findRivals(table, layers);
  for (const { settings, unused } of layers) {
    if (unused) checkUnchosen(report, unused);
    if (table.hasDeprecated) reportDeprecated(report, settings);
    for (const setting of settings) {
      const { row } = setting;
      const rivals = contested?.get(row);
      if (rivals && rivals[0]?.[0] !== setting) continue;
      let { origin } = setting;
      let value: unknown;
      if (rivals) ({ value, origin } = contest(report, row, rivals, situation));
      else value = locatedValue(setting, problems, situation);
      if (row.type.complete && value) {
        value = row.type.complete(value, row.spec, situation.program, row.secret ? [] : problems);
      }
      if (row.mergesKeys) checkMerged(report, row, value, problems);
      if (row.type.doubts) problems.push(...row.type.doubts(row.spec));
      if (problems.length > 0) reportAll(report, row, origin, problems);
      config[row.name] = value;
      origins[row.name] = origin;
    }
  }
  const values = { config, origins };
  copyDefaults(table, values, situation);
  return values;
}
