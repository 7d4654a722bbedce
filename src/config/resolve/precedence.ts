// Gives each parameter the value from the highest layer that sets it, and records what it overrode.

import { groupBy } from "../../system/collections.js";
import { isError, type Origin } from "../diagnostics/diagnostic.js";
import { message } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { settingLabel } from "../sources/origin.js";
import { readSetting, readWinner } from "../sources/read-setting.js";
import { collectedSettings, isNull, type Layer, type Setting } from "../sources/setting.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Param } from "../table/param.js";
import { isContainer } from "../values/tree.js";
import { type ResolveContext, reportDeprecated, reportRepeat, reportValue } from "./context.js";
import { defaultsOf, freshDefault } from "./defaults.js";
import { type Choice, chooseMembers } from "./exclusive.js";

/** An invalid value that is not used is only a warning. */
function checkUnused(context: ResolveContext, setting: Setting, why: () => string): void {
  // Its variables may exist only where it applies, and a shell or dotenvx may have evaluated it.
  if (setting.kind === "error" && /^(unset-variable|env-dialect)$/.test(setting.problem.code))
    return;
  const problems: Problem[] = [];
  readSetting(setting, problems);
  const problem = problems.find(isError);
  if (!problem) return;
  const cause = message`${problem.cause} (not used, because ${why()})`;
  reportValue(context, setting, { ...problem, cause, severity: "warning" });
}

/** The settings that contribute to the value. `byLayer` is ordered by priority. */
function winnersOf(
  context: ResolveContext,
  param: Param,
  byLayer: readonly Setting[][],
): Setting[] {
  const highest = byLayer[0]!;
  const [first, ...repeats] = highest as [Setting, ...Setting[]];
  if (param.repeatable || first.origin.argument === undefined)
    return collectedSettings(param, byLayer);
  if (context.line.table.syntax.lastWins) return highest.slice(-1);
  for (const repeat of repeats) reportRepeat(context, first, repeat);
  return [first];
}

function combined(
  param: Param,
  winners: readonly Setting[],
  values: readonly unknown[],
  problems: Problem[],
): unknown {
  const { list, type } = param;
  if (list && values.length > 1)
    return values.flatMap((items) => (Array.isArray(items) ? items : []));
  // An invalid part leaves a gap, which is not a second error.
  if (!type.combine || values.includes(undefined) || isNull(winners.at(-1)!)) return values[0];
  const parts = winners.map((setting, at) => ({
    value: values[at],
    isBare: setting.kind === "bare",
    keys: setting.kind === "key" ? setting.keys : undefined,
  }));
  return type.combine(parts, problems);
}

/**
 * Adds the other winners and the losers to the origin of the first winner, which it returns. Within
 * one layer the later setting wins.
 */
function recordOthers(
  context: ResolveContext,
  byLayer: readonly Setting[][],
  winners: ReadonlySet<Setting>,
): Setting {
  const [first, ...others] = byLayer.flat().filter((each) => winners.has(each));
  const { param, origin } = first!;
  const [highest, ...lower] = byLayer;
  // A repeat that was reported as an error is left out.
  const isRejected = !param.repeatable && !context.line.table.syntax.lastWins;
  const losers = [...(isRejected ? [] : highest!.toReversed()), ...lower.flat()].filter(
    (setting) => !winners.has(setting),
  );
  for (const loser of losers)
    checkUnused(context, loser, () => `${settingLabel(param, origin)} overrides it`);
  if (others.length > 0) origin.also = others.map((each) => each.origin);
  origin.overrode = losers.map((each) => each.origin);
  return first!;
}

/** Of the settings that were merged, the last one that has the most of this path. */
function settingAt(
  path: readonly string[],
  winners: readonly Setting[],
  values: readonly unknown[],
): Setting {
  const depths = values.map((value) => {
    let depth = 0;
    for (
      let part = value;
      depth < path.length && isContainer(part) && Object.hasOwn(part, path[depth]!);
      depth++
    )
      part = Reflect.get(part, path[depth]!);
    return depth;
  });
  return winners[depths.lastIndexOf(depths.reduce((a, b) => Math.max(a, b)))]!;
}

export interface Values {
  config: Record<string, unknown>;
  origins: Record<string, Origin>;
  /** The settings that make up each value, by the index of its parameter. */
  settings: (Setting[] | undefined)[];
  /** The members of `exclusive` that are set. */
  chosen?: ReadonlySet<Param>;
}

function resolveParam(
  context: ResolveContext,
  param: Param,
  byLayer: readonly Setting[][],
  { config, origins, settings }: Values,
): void {
  const isSetOnce = byLayer.length === 1 && byLayer[0]!.length === 1;
  const winners = isSetOnce ? byLayer[0]! : winnersOf(context, param, byLayer);
  const problems: Problem[] = [];
  const values = new Array<unknown>(winners.length);
  for (let at = 0; at < winners.length; at++) {
    values[at] = readWinner(winners[at]!, problems, context);
    while (problems.length > 0) reportValue(context, winners[at]!, problems.shift()!);
  }
  const first = isSetOnce ? winners[0]! : recordOthers(context, byLayer, new Set(winners));

  const { type, name } = param;
  let value = isSetOnce && !type.combine ? values[0] : combined(param, winners, values, problems);
  if (type.complete && value) value = type.complete(value, context.program, problems);
  for (const problem of problems)
    reportValue(context, problem.path ? settingAt(problem.path, winners, values) : first, problem);
  config[name] = value;
  origins[name] = first.origin;
  settings[param.index] = winners;
}

/** Adds the settings of displaced members to what the winning member overrode. */
function recordDisplaced(
  context: ResolveContext,
  layers: readonly Layer[],
  { displaced }: Choice,
  { origins }: Values,
): void {
  const rank = new Map(
    layers.flatMap(({ settings }, at) => settings.map(({ origin }) => [origin, at] as const)),
  );
  const losers = layers.flatMap(({ settings }) =>
    settings.filter(({ param }) => displaced.has(param)),
  );
  for (const [winner, beaten] of groupBy(losers, ({ param }) => displaced.get(param)!)) {
    for (const loser of beaten)
      checkUnused(
        context,
        loser,
        () => `${settingLabel(winner.param, winner.origin)} overrides it`,
      );
    const origin = origins[winner.param.name]!;
    origin.overrode = [...origin.overrode, ...beaten.map((each) => each.origin)].sort(
      (a, b) => rank.get(a)! - rank.get(b)!,
    );
  }
}

/**
 * Groups the settings by parameter, and then by layer. The parameters come in the order in which they
 * first appear, which becomes the order of the config's keys.
 */
function settingsByParam({ params }: CompiledTable, layers: readonly Layer[]): Setting[][][] {
  const found: Setting[][][] = [];
  const byIndex = new Array<Setting[][] | undefined>(params.length);
  const lastLayers = new Array<Layer | undefined>(params.length);
  for (const layer of layers)
    for (const setting of layer.settings) {
      const { index } = setting.param;
      if (lastLayers[index] === layer) byIndex[index]!.at(-1)!.push(setting);
      else if (byIndex[index]) byIndex[index].push([setting]);
      else {
        byIndex[index] = [[setting]];
        found.push(byIndex[index]);
      }
      lastLayers[index] = layer;
    }
  return found;
}

export function applyPrecedence(context: ResolveContext, layers: readonly Layer[]): Values {
  const { table } = context.line;
  for (const { unused, unusedBecause = "" } of layers)
    if (unused) for (const setting of unused) checkUnused(context, setting, () => unusedBecause);
  const defaults = defaultsOf(table);
  const values: Values = {
    config: { ...defaults.config },
    origins: { ...defaults.origins },
    settings: new Array(table.params.length),
  };
  const choice = table.exclusive.length > 0 ? chooseMembers(context, layers) : undefined;
  for (const byLayer of settingsByParam(table, layers)) {
    const { param } = byLayer[0]![0]!;
    if (param.spec.deprecated) for (const [first] of byLayer) reportDeprecated(context, first!);
    if (!choice?.displaced.has(param)) resolveParam(context, param, byLayer, values);
  }
  if (choice) {
    recordDisplaced(context, layers, choice, values);
    values.chosen = choice.chosen;
  }
  for (const param of defaults.fresh)
    if (!values.settings[param.index]) values.config[param.name] = freshDefault(param, context);
  return values;
}
