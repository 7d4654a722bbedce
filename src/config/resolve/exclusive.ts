// Applies `exclusive`: of the members that are set, the one from the highest source wins.

import { groupBy } from "../../system/collections.js";
import { errorProblem, warningProblem } from "../diagnostics/problem.js";
import { settingLabel } from "../sources/origin.js";
import { readSetting } from "../sources/read-setting.js";
import { collectedSettings, isReset, type Layer, type Setting } from "../sources/setting.js";
import type { Exclusive } from "../table/compiled.js";
import type { Param } from "../table/param.js";
import { type ResolveContext, report } from "./context.js";

/** As for `conflicts`, a negation, `false`, `null` and an empty list do not count as set. */
function turnsOn(param: Param, settings: readonly Setting[]): boolean {
  const values = (param.list ? collectedSettings(param, [settings]) : settings.slice(-1))
    .filter((setting) => !isReset(setting))
    .map((setting) => readSetting(setting, []));
  return values.some((value) => value !== false && !(param.list && Object(value).length === 0));
}

export interface Choice {
  /** The members that are set, and not displaced. */
  chosen: Set<Param>;
  /** For each displaced member, the setting of the member that wins. */
  displaced: Map<Param, Setting>;
}

type Member = Exclusive["members"][number];

/** For each entry of `exclusive`, the first setting of each of its members. */
type Claims = Map<Exclusive, Map<Member, Setting>>;

interface Membership {
  param: Param;
  entry: Exclusive;
  member: Member;
}

function claim(claims: Claims, memberships: readonly Membership[], setting: Setting): void {
  for (const { entry, member } of memberships) {
    const members = claims.get(entry) ?? new Map();
    if (!members.has(member)) claims.set(entry, members.set(member, setting));
  }
}

function rivalIn(claims: Claims, memberships: readonly Membership[]): Setting | undefined {
  for (const { entry, member } of memberships)
    for (const [other, setting] of claims.get(entry) ?? []) if (other !== member) return setting;
  return undefined;
}

export function chooseMembers(context: ResolveContext, layers: readonly Layer[]): Choice {
  const undecided = groupBy(
    context.line.table.exclusive.flatMap((entry) =>
      entry.members.flatMap((member) => member.params.map((param) => ({ param, entry, member }))),
    ),
    ({ param }) => param,
  );
  const { chosen, displaced }: Choice = { chosen: new Set(), displaced: new Map() };
  const above: Claims = new Map();
  for (const { settings } of layers) {
    const inLayer: Claims = new Map();
    const winners = new Map<Setting, Membership[]>();
    for (const [param, own] of groupBy(settings, (each) => each.param)) {
      const memberships = undecided.get(param);
      const isOn = memberships && turnsOn(param, own);
      // An empty list leaves a merged one to the lower sources.
      const addsNothing = param.spec.merge && !own.some(isReset);
      if (isOn || !addsNothing) undecided.delete(param);
      if (!isOn) continue;
      const setting = own.at(-1)!;
      const [higher, beside] = [rivalIn(above, memberships), rivalIn(inLayer, memberships)];
      claim(inLayer, memberships, setting);
      if (higher) displaced.set(param, higher);
      else winners.set(setting, memberships);
      if (!beside) continue;
      const cause = `cannot be used with ${settingLabel(beside.param, beside.origin)}`;
      const problem = higher || displaced.has(beside.param) ? warningProblem : errorProblem;
      report(context, param, setting.origin, problem("conflict", cause, "Remove one of them."));
    }
    for (const [setting, memberships] of winners) {
      claim(above, memberships, setting);
      chosen.add(setting.param);
    }
  }
  return { chosen, displaced };
}
