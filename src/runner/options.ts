// The settings that can differ from case to case.

import type { Locks } from "./process/scheduler.js";

/** Which cases may share a process, from the least strict to the most. */
const ISOLATIONS = ["batch", "binary", "suite", "case"] as const;

export interface CaseOptions extends Locks {
  isolation: (typeof ISOLATIONS)[number];
  /** 0 for no limit. */
  timeoutMs: number;
  retries: number;
}

/** A group of cases holds the locks of each, and has the strictest isolation among them. */
export function combineOptions(
  options: readonly CaseOptions[],
): Locks & Pick<CaseOptions, "isolation"> {
  const all = [...new Set(options)];
  if (all.length === 1) return all[0]!;
  return {
    isolation: ISOLATIONS.findLast((each) => all.some(({ isolation }) => isolation === each))!,
    locks: [...new Set(all.flatMap(({ locks }) => locks))].sort(),
    isSerial: all.some(({ isSerial }) => isSerial),
  };
}
