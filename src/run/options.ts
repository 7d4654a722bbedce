import type { Node } from "../select/tree.js";

/** Which cases may share a process, from the least strict to the most. */
export const ISOLATIONS = ["batch", "binary", "suite", "case"] as const;
export type Isolation = (typeof ISOLATIONS)[number];

/** The settings that can differ from case to case. */
export interface CaseOptions {
  isolation: Isolation;
  /** 0 for no limit. */
  timeoutMs: number;
  retries: number;
  /** Processes that share a lock never run at the same time. */
  locks: readonly string[];
  /** No other process runs at the same time. */
  isSerial: boolean;
}

/**
 * What happens to stdout and stderr. With "all" they are collected, with "failures" they are mixed
 * with the log so that they can be divided by test case, and with "live" they are inherited.
 */
export type ShowOutput = "all" | "failures" | "live";

export interface RunOptions {
  showOutput: ShowOutput;
  jobs: number;
  /** The run stops after so many failures. It may be infinite. */
  maxFailures: number;
  /** A case that passes only in a retry counts as failed. */
  failsFlaky: boolean;
  rounds: number;
}

export const DEFAULT_CASE_OPTIONS: CaseOptions = {
  isolation: "batch",
  timeoutMs: 0,
  retries: 0,
  locks: [],
  isSerial: false,
};

export const DEFAULT_OPTIONS: RunOptions = {
  showOutput: "all",
  jobs: 1,
  maxFailures: Infinity,
  failsFlaky: false,
  rounds: 1,
};

/** The options of a process that runs cases with all of these. It needs the locks of each. */
export function combineOptions(options: readonly CaseOptions[]): CaseOptions {
  const [first = DEFAULT_CASE_OPTIONS] = options;
  if (options.every((each) => each === first)) return first;
  const all = [...new Set(options)];
  const timeouts = all.map(({ timeoutMs }) => timeoutMs);
  return {
    isolation: ISOLATIONS.findLast((each) => all.some(({ isolation }) => isolation === each))!,
    timeoutMs: timeouts.includes(0) ? 0 : Math.max(...timeouts),
    retries: Math.max(...all.map(({ retries }) => retries)),
    locks: [...new Set(all.flatMap(({ locks }) => locks))].sort(),
    isSerial: all.some(({ isSerial }) => isSerial),
  };
}

/** Whether two processes with these options must not run at the same time. */
export function areExclusive(a: CaseOptions, b: CaseOptions): boolean {
  return a.isSerial || b.isSerial || a.locks.some((lock) => b.locks.includes(lock));
}

/** The longest limit that one of the cases has, or 0 if none has one. */
export function longestTimeout(
  cases: readonly Node[],
  optionsOf: (node: Node) => CaseOptions,
): number {
  return cases.reduce((ms, node) => Math.max(ms, optionsOf(node).timeoutMs), 0);
}
