// What a shard and a parallel run have in common: a part of a binary's cases, and its loggers.

import { error } from "../diagnostics/diagnostic.js";
import { stop } from "../diagnostics/stop.js";
import type { Plan } from "../select/plan.js";
import { shardFilters } from "../select/shard-filter.js";
import { type Filter, filterText } from "../values/filter.js";
import type { Logger } from "../values/loggers.js";
import { SETUP_ERROR, type Surroundings } from "./exit.js";
import { JunitReport } from "./junit/report.js";
import { claimJunitName } from "./outlet.js";

export interface SplitRun extends Surroundings {
  command: readonly string[];
  plan: Plan;
  /** The user's filters, and the variable that takes filters to the binary. */
  filters: readonly Filter[];
  filterVariable: string;
  /** The loggers that are in effect. A sink is "" where the user left it to the binary. */
  loggers: readonly Logger[];
}

/** The variable's text that makes the binary run just the cases of a plan. "" if they are all. */
export function filterTextFor({ filters: given }: SplitRun, plan: Plan): string {
  const filters = shardFilters(plan, given);
  if (filters) return filters.map(filterText).join(":");
  const message = "no filter selects just this part of the cases";
  return stop(SETUP_ERROR, [error("inexpressible", message, "Give every unit a name.")]);
}

/** A report that starts with the cases that a dependency holds back. */
export function startJunit({ tree, skipped }: Plan): JunitReport {
  const report = new JunitReport(tree);
  for (const { node, reason } of skipped)
    report.confirm(node, { status: "skipped", cause: reason });
  return report;
}

export function junitLoggerOf({ loggers, plan, cwd }: SplitRun): Logger | undefined {
  const logger = loggers.find(({ format }) => format === "JUNIT");
  return logger && { ...logger, sink: logger.sink || claimJunitName(plan.tree[0].unit.name, cwd) };
}

export function loggerSet(loggers: readonly Logger[]): string {
  return loggers.map(({ format, level, sink }) => `${format},${level},${sink}`).join(":");
}
