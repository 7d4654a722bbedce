// Divides the groups of a binary among processes. Only groups with the isolation "batch" share one.

import { balance } from "../../select/balance.js";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import type { Binary } from "../binary.js";
import { areExclusive } from "../process/scheduler.js";
import { type Group, groupsToRun, optionsOfGroup, runningOrderOf } from "./groups.js";

/** The groups of one process. */
export type Batch = readonly Group[];

/** A process is worth starting for this much work. It also has to register each unit of its binary. */
const START_MS = 10;
const MS_PER_UNIT = 0.05;
/** A suite stays whole, and runs its fixtures once, if it is at most this share of a batch. */
const WHOLE_SUITE = 1 / 4;
/** Neighbours stay together until they are this share of a batch, which keeps its filter short. */
const NEIGHBOURS = 1 / 25;

/** Splits groups, which are sorted by name, into `count` batches of about equal time. */
function split(
  groups: readonly Group[],
  times: readonly number[],
  batchMs: number,
  count: number,
): Batch[] {
  const suiteTimes = new Map<Node, number>();
  for (const [at, [first]] of groups.entries())
    for (let suite = first!.parent; suite; suite = suite.parent)
      suiteTimes.set(suite, (suiteTimes.get(suite) ?? 0) + times[at]!);
  const pieces: { groups: Group[]; ms: number }[] = [];
  let last: Node | undefined;
  for (const [at, group] of groups.entries()) {
    const suite = ancestry(group[0]!.parent!).find(
      (each) => suiteTimes.get(each)! <= batchMs * WHOLE_SUITE,
    );
    const piece = pieces.at(-1);
    if (piece && ((suite && suite === last) || piece.ms + times[at]! <= batchMs * NEIGHBOURS)) {
      piece.groups.push(group);
      piece.ms += times[at]!;
    } else {
      pieces.push({ groups: [group], ms: times[at]! });
    }
    last = suite;
  }
  const assigned = balance(
    pieces.map(({ ms }) => Math.ceil(1000 * ms)),
    count,
  );
  return Array.from(groupBy(pieces.keys(), (at) => assigned[at]).values(), (all) =>
    all.flatMap((at) => pieces[at]!.groups),
  );
}

/** In running order. `msOf` gives the expected time of some cases. */
export function batchesOf(binary: Binary, jobs: number, msOf: (cases: Group) => number): Batch[] {
  const shared = groupBy(groupsToRun(binary), (group) => {
    const { isolation, locks, isSerial } = optionsOfGroup(binary, group);
    // With one job, locks have no effect.
    return isolation === "batch" ? (jobs > 1 ? `${isSerial}\0${locks.join("\0")}` : "") : group;
  });
  const batches = [...shared.values()].flatMap((groups): Batch[] => {
    const options = optionsOfGroup(binary, groups[0]!);
    if (groups.length === 1 || areExclusive(options, options)) return [groups];
    const times = groups.map(msOf);
    const total = times.reduce((sum, ms) => sum + ms, 0);
    const count = Math.min(
      jobs,
      Math.ceil(total / (START_MS + MS_PER_UNIT * binary.plan.tree.length)),
    );
    return count > 1 ? split(groups, times, total / count, count) : [groups];
  });
  const inOrder = runningOrderOf(binary);
  return batches.sort((a, b) => inOrder(a[0]![0]!, b[0]![0]!));
}
