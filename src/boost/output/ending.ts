// Classifies how a process ended. The verdicts of its cases follow from that.

import type { Ending, Stop, Visibility } from "../../run/framework.js";
import { type Exit, endingText } from "../../run/process/exit.js";
import { isBoostExit } from "../exit-codes.js";
import { hasLoggedFailure, type ProcessLog } from "./log.js";
import { isFine, type Report, type UnitResult } from "./report.js";

/** Everything that a process left behind. */
export interface Evidence {
  exit: Exit;
  log: ProcessLog;
  report?: Report | undefined;
  stop?: Stop | undefined;
  /** It never opened our log, or Boost.Test rejected its settings. */
  isRefused?: boolean;
  /** With `result_code=no`, it exits with 0 even if a case fails. */
  isExitMuted?: boolean;
}

export function visibilityOf({ log, report, isRefused, stop }: Evidence): Visibility {
  if (log.showsProgress) return "progress";
  const hasSuiteFailure = [...log.units.values()].some(
    (unit) => unit.node.children && hasLoggedFailure(unit),
  );
  const isEmptyRun = log.isComplete && !stop;
  return report || hasSuiteFailure || isEmptyRun || (isRefused && !stop) ? "results" : "nothing";
}

function showsFailure({ log, report }: Evidence): boolean {
  if (!report) return [...log.units.values()].some(hasLoggedFailure);
  const isFailure = ({ result, failures }: UnitResult): boolean => failures > 0 || !isFine(result);
  return report.unlisted.length > 0 || [...report.units.values()].some(isFailure);
}

export function classify(evidence: Evidence): Ending {
  const { exit, log, report, stop, isRefused } = evidence;
  if (stop)
    return stop.isTimeout
      ? { type: "timed-out" }
      : { type: "cancelled", isBlamed: stop.cause !== undefined };
  const isSilent = visibilityOf(evidence) === "nothing";
  if (isSilent && isBoostExit(exit)) return { type: "no-evidence", hasPassed: exit === 0 };
  if (!report && !log.isComplete)
    return { type: log.running && !isRefused ? "died-in-case" : "died-outside-case" };
  // Boost.Test goes on after a signal, but the process can no longer be trusted.
  const signalled = [...log.units.values()].find(({ hasSignal }) => hasSignal);
  const hasFailure = showsFailure(evidence);
  if (signalled && hasFailure && exit !== 0)
    return { type: signalled.node.children ? "died-outside-case" : "died-in-case" };
  return { type: exit === 0 || (hasFailure && isBoostExit(exit)) ? "normal" : "failed-at-exit" };
}

export function describeEnding({ exit, stop }: Evidence): string {
  return stop?.cause ?? endingText(exit);
}
