// The value of a row that has several settings.

import { isError, type Origin } from "../diagnostics/diagnostic.js";
import { copyOrigin, gathered, placeOf, type Setting } from "../sources/setting.js";
import type { Row } from "../table/param.js";
import { mergeKeys } from "../values/json-parts.js";
import type { Problem } from "../values/value-type.js";
import { type Report, reportAll, reportAt, reportRepeat } from "./context.js";
import type { Situation } from "./paths.js";
import { locatedValue, readSetting } from "./value.js";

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
