// Splits the groups of all binaries into shards. Each machine must compute the same split, so it
// depends only on the names and on `durations`.

import { warning } from "../../config/diagnostics/diagnostic.js";
import { balance } from "../../select/balance.js";
import { narrowPlan } from "../../select/cases.js";
import { toShard } from "../../select/shard-spec.js";
import { compareStrings, groupBy } from "../../system/collections.js";
import type { Binary } from "../binary.js";
import type { Settings } from "../settings.js";
import { weightsOf } from "./durations.js";
import { groupsOf, optionsOfGroup } from "./groups.js";

export function inShard(binaries: readonly Binary[], settings: Settings): readonly Binary[] {
  const { shard } = settings.config;
  if (shard === undefined) return binaries;
  const { index, count } = toShard(shard)!;
  const weightOf = weightsOf(binaries, settings);
  const groups = binaries
    .toSorted((a, b) => compareStrings(a.name, b.name))
    .flatMap((binary) => groupsOf(binary).map((group) => ({ binary, group, shard: 0 })));
  const weights = groups.map(({ group }) => group.reduce((sum, node) => sum + weightOf(node), 0));
  for (const [at, each] of balance(weights, count).entries()) groups[at]!.shard = each + 1;
  const isWhole = ({ binary, group }: (typeof groups)[number]): boolean =>
    optionsOfGroup(binary, group).isolation === "binary";
  if (!groups.some((each) => each.shard === index)) {
    const canSplit = groups.some((each) => each.group[1] && isWhole(each));
    const hint = canSplit
      ? "Each binary stays whole; --isolate=batch would spread its cases over the shards."
      : undefined;
    settings.report([warning("empty-shard", `shard ${shard} has no test cases to run`, hint)]);
  }
  const byBinary = groupBy(groups, ({ binary }) => binary);
  return binaries.map((binary) => {
    const all = byBinary.get(binary) ?? [];
    const own = all.filter((each) => each.shard === index);
    // One shard has the skipped cases: the one that runs the binary whole, or else the first.
    const skipped = (all.find(isWhole)?.shard ?? 1) === index ? binary.plan.skipped : [];
    const plan =
      own.length === all.length
        ? binary.plan
        : narrowPlan(
            binary.plan,
            own.flatMap(({ group }) => group),
          );
    return { ...binary, plan: { ...plan, skipped } };
  });
}
