// Gives each row the value of the highest layer that sets it, and records what that overrode.

import { isError, type Origin } from "../diagnostics/diagnostic.js";
import type { Layer, Setting } from "../sources/setting.js";
import { groupBy } from "../system/collections.js";
import type { CompiledTable } from "../table/compiled.js";
import { declaredValue, type Row } from "../table/param.js";
import { checkWhole } from "../values/json-parts.js";
import type { Problem } from "../values/value-type.js";
import { checkUnchosen, contest } from "./contest.js";
import { type Report, reportAll, reportDeprecated } from "./context.js";
import { locatePaths, type Situation } from "./paths.js";
import { locatedValue } from "./value.js";
import { discreetCause } from "./value-hints.js";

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
