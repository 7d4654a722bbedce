// Gives each parameter the value from the highest layer that sets it, and records what it overrode.

import { isError, type Origin } from "../diagnostics/diagnostic.js";
import { settingLabel } from "../sources/origin.js";
import { collectedSettings, type Layer, type Setting } from "../sources/setting.js";
import { groupBy } from "../system/collections.js";
import type { CompiledTable } from "../table/compiled.js";
import { declaredValue, type Param } from "../table/param.js";
import { validateMerged } from "../values/json.js";
import type { Problem } from "../values/value-type.js";
import {
  type ResolveContext,
  report,
  reportAll,
  reportDeprecated,
  reportRepeat,
} from "./context.js";
import { readSetting, readWinner, resolvePaths } from "./value.js";
import { secretCause } from "./value-hints.js";

/** An invalid value that is not used is only a warning. */
function checkUnused(context: ResolveContext, setting: Setting, why: () => string): void {
  const problems: Problem[] = [];
  readSetting(setting, problems);
  const problem = problems.find(isError);
  if (!problem) return;
  const cause = `${problem.cause} (not used, because ${why()})`;
  report(context, setting.param, setting.origin, { ...problem, severity: "warning", cause });
}

function checkInactiveProfile(context: ResolveContext, settings: readonly Setting[]): void {
  // A profile may refer to variables that exist only where it is selected.
  for (const setting of settings)
    if (setting.error?.code !== "unset-variable")
      checkUnused(context, setting, () => "this profile is not selected");
}

/** The settings that contribute to the value. `byLayer` is ordered by priority. */
function winnersOf(
  context: ResolveContext,
  param: Param,
  byLayer: readonly Setting[][],
): Setting[] {
  const [highest = []] = byLayer;
  const [first, ...repeats] = highest;
  if (param.repeatable || first?.origin.argument === undefined)
    return collectedSettings(param, byLayer);
  if (context.line.table.syntax.lastWins) return highest.slice(-1);
  for (const repeat of repeats) reportRepeat(context, first, repeat);
  return [first];
}

function combined(param: Param, winners: readonly Setting[], values: readonly unknown[]): unknown {
  if (values.length === 1) return values[0];
  if (param.list) return values.flatMap((items) => (Array.isArray(items) ? items : []));
  const isBare = winners.map(({ text, isNegation }) => text === undefined && !isNegation);
  return param.type.combine ? param.type.combine(values, isBare) : values[0];
}

function resolveSettings(
  context: ResolveContext,
  param: Param,
  byLayer: readonly Setting[][],
): { value: unknown; origin: Origin; winners: Setting[] } {
  const winners = winnersOf(context, param, byLayer);
  const isWinner = new Set(winners);
  const [first = winners[0]!, ...others] = byLayer
    .flat()
    .filter((setting) => isWinner.has(setting));
  const { origin } = first;
  const problems: Problem[] = [];
  const values = winners.map((winner) => {
    const value = readWinner(winner, problems, context);
    reportAll(context, param, winner.origin, problems);
    return value;
  });

  // Within one layer the later setting wins. A repeat that was reported as an error is left out.
  const [highest = [], ...lower] = byLayer;
  const isRejected = !param.repeatable && !context.line.table.syntax.lastWins;
  const losers = [...(isRejected ? [] : highest.toReversed()), ...lower.flat()].filter(
    (setting) => !isWinner.has(setting),
  );
  for (const loser of losers)
    checkUnused(context, loser, () => `${settingLabel(param, first.origin)} overrides it`);
  if (others.length > 0) origin.also = others.map((each) => each.origin);
  if (losers.length > 0) origin.overrode = losers.map((each) => each.origin);
  return { value: combined(param, winners, values), origin, winners };
}

export interface Values {
  config: Record<string, unknown>;
  origins: Record<string, Origin>;
  settings: Map<string, Setting[]>;
}

/** Finds the parameters that are set more than once, with their settings grouped by layer. */
function findRepeated(
  table: CompiledTable,
  layers: readonly Layer[],
): Map<Param, Setting[][]> | undefined {
  // This first pass allocates no lists, because most runs have no such parameter.
  const isSet = new Array<boolean>(table.params.length);
  let byLayer: Map<Param, Setting[][]> | undefined;
  for (const { settings } of layers) {
    for (const { param } of settings) {
      if (isSet[param.index]) {
        byLayer ??= new Map();
        byLayer.set(param, []);
      }
      isSet[param.index] = true;
    }
  }
  if (!byLayer) return undefined;
  for (const { settings } of layers) {
    for (const [param, own] of groupBy(settings, (setting) => setting.param))
      byLayer.get(param)?.push(own);
  }
  return byLayer;
}

/** Copies lists and objects, so that changing a result cannot change the table's defaults. */
function copyDefaults(context: ResolveContext, { config, origins }: Values): void {
  for (const param of context.line.table.withFreshDefault) {
    if (origins[param.name]?.source !== "default") continue;
    const declared = param.spec.default;
    const copy = declared === undefined ? [] : declaredValue(param, declared);
    const value = param.type.isPath ? resolvePaths(copy, undefined, context) : copy;
    config[param.name] = param.type.complete?.(value, param.spec, context.program, []) ?? value;
  }
}

/** Skipped after an invalid part, because the gap that it leaves is not a second error. */
function checkMerged(
  context: ResolveContext,
  param: Param,
  value: unknown,
  problems: Problem[],
): void {
  if (context.diagnostics.some((each) => isError(each) && each.parameter === param.name)) return;
  const [problem] = validateMerged(value, param.spec);
  if (problem)
    problems.push(param.secret ? { ...problem, cause: secretCause(param, "", problem) } : problem);
}

export function applyPrecedence(context: ResolveContext, layers: readonly Layer[]): Values {
  const { table } = context.line;
  const config = { ...table.defaults };
  const origins = { ...table.defaultOrigins };
  const values: Values = { config, origins, settings: new Map() };
  const problems: Problem[] = [];
  const repeated = findRepeated(table, layers);
  for (const { settings, unused } of layers) {
    if (unused) checkInactiveProfile(context, unused);
    if (table.hasDeprecated) reportDeprecated(context, settings);
    for (const setting of settings) {
      const { param } = setting;
      const byLayer = repeated?.get(param);
      if (byLayer && byLayer[0]?.[0] !== setting) continue;
      let { origin } = setting;
      let value: unknown;
      let winners = [setting];
      if (byLayer) ({ value, origin, winners } = resolveSettings(context, param, byLayer));
      else value = readWinner(setting, problems, context);
      if (param.type.complete && value) {
        value = param.type.complete(
          value,
          param.spec,
          context.program,
          param.secret ? [] : problems,
        );
      }
      if (param.mergesKeys) checkMerged(context, param, value, problems);
      if (param.type.lint) problems.push(...param.type.lint(param.spec));
      if (problems.length > 0) reportAll(context, param, origin, problems);
      config[param.name] = value;
      origins[param.name] = origin;
      values.settings.set(param.name, winners);
    }
  }
  copyDefaults(context, values);
  return values;
}
