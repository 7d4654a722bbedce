// Chooses what the user sees of the log of a finished process.

import type { OutputSection } from "../../run/framework.js";
import type { Exit } from "../../run/process/exit.js";
import type { Verdicts } from "../../run/results.js";
import type { UnitLog } from "./log.js";
import { isAtLeast } from "./log-text.js";
import type { TextLog } from "./text-log.js";
import { hasFailure, type Judgement } from "./verdicts.js";

export interface Outcome extends Omit<Judgement, "verdicts"> {
  /** The engine's verdicts, which also cover the cases that the log does not name. */
  verdicts: Verdicts;
  exit: Exit;
}

function isFailed({ verdicts }: Outcome, unit: UnitLog | undefined): boolean {
  return unit !== undefined && verdicts.get(unit.node)?.status === "failed";
}

/**
 * The log at the user's level. A program with its own formatter writes errors that look like
 * messages, so everything that led to a failure is shown.
 */
export function shownLog(log: TextLog, outcome: Outcome): Iterable<string> {
  const { shownLevel } = log.options;
  const hasErrors = [...log.units.values()].some(({ errors }) => errors > 0);
  const isAllUnread =
    !hasErrors && !log.showsProgress && (outcome.exit !== 0 || hasFailure(outcome));
  return log.text.rest(shownLevel, ({ unit, level }) => {
    if (unit && outcome.tainted.has(unit.node)) return false;
    const mayBeError = isAllUnread || (unit?.errors === 0 && isFailed(outcome, unit));
    return (
      isAtLeast(level, shownLevel) ||
      (mayBeError && level !== "all" && isAtLeast("error", shownLevel))
    );
  });
}

/**
 * The output of the failed cases, and if the process failed, the output outside its cases. If it
 * failed at exit, the reason may be a report in a case that passed.
 */
export function failureSections(log: TextLog, outcome: Outcome): Iterable<OutputSection> {
  const { ending, exit } = outcome;
  if (!hasFailure(outcome) && (exit === 0 || ending.type === "cancelled")) return [];
  return log.text.sections(({ unit, level }) => {
    if (level === "all" && log.options.shownLevel !== "all") return false;
    if (!unit || unit.node.children || isFailed(outcome, unit)) return true;
    return ending.type !== "normal" && log.checkerReports.has(unit);
  });
}
