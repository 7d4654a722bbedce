// Applies `exclusive`: of the members that are set, the one from the highest source wins.

import { groupBy } from "../../system/collections.js";
import { errorProblem } from "../diagnostics/problem.js";
import { settingLabel } from "../sources/origin.js";
import { readSetting } from "../sources/read-setting.js";
import { collectedSettings, isReset, type Layer, type Setting } from "../sources/setting.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Param } from "../table/param.js";
import { type ResolveContext, report } from "./context.js";

function areRivals({ exclusive }: CompiledTable, a: Param, b: Param): boolean {
  return exclusive.some(({ members }) => {
    const [first, second] = [a, b].map((param) =>
      members.find(({ params }) => params.includes(param)),
    );
    return first && second && first !== second;
  });
}

/** As for `conflicts`, a negation, `false`, `null` and an empty list do not count as set. */
function turnsOn(param: Param, settings: readonly Setting[]): boolean {
  const values = (param.list ? collectedSettings(param, [settings]) : settings.slice(-1))
    .filter((setting) => !isReset(setting))
    .map((setting) => readSetting(setting, []));
  return values.some((value) => value !== false && !(param.list && Object(value).length === 0));
}

export interface Choice {
  /** The members that are set, and not displaced. */
  chosen: Param[];
  /** For each displaced member, the setting of the member that wins. */
  displaced: Map<Param, Setting>;
}

export function chooseMembers(context: ResolveContext, layers: readonly Layer[]): Choice {
  const { table } = context.line;
  const undecided = new Set(
    table.exclusive.flatMap(({ members }) => members.flatMap(({ params }) => params)),
  );
  const winners: Setting[] = [];
  const displaced = new Map<Param, Setting>();
  for (const { settings } of layers) {
    const inLayer: Setting[] = [];
    for (const [param, paramSettings] of groupBy(settings, (each) => each.param)) {
      const setting = paramSettings.at(-1)!;
      const isOn = undecided.has(param) && turnsOn(param, paramSettings);
      // An empty list leaves a merged one to the lower sources.
      const addsNothing = param.spec.merge && !paramSettings.some(isReset);
      if (isOn || !addsNothing) undecided.delete(param);
      if (!isOn) continue;
      const isRival = (other: Setting): boolean => areRivals(table, param, other.param);
      const [higher, beside] = [winners.find(isRival), inLayer.find(isRival)];
      if (higher) displaced.set(param, higher);
      inLayer.push(setting);
      if (!beside) continue;
      const cause = `cannot be used with ${settingLabel(beside.param, beside.origin)}`;
      const severity = higher || displaced.has(beside.param) ? "warning" : "error";
      report(context, param, setting.origin, {
        ...errorProblem("conflict", cause, "Remove one of them."),
        severity,
      });
    }
    winners.push(...inLayer.filter(({ param }) => !displaced.has(param)));
  }
  return { chosen: winners.map(({ param }) => param), displaced };
}
