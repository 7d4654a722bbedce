/** Which cases may share a process. */
export type Isolation = "batch" | "suite" | "case" | "binary";

export interface RunOptions {
  jobs: number;
  isolation: Isolation;
  failFast: boolean;
  /** 0 for no limit. */
  timeoutMs: number;
  retries: number;
  rounds: number;
}

export const DEFAULT_OPTIONS: RunOptions = {
  jobs: 1,
  isolation: "batch",
  failFast: false,
  timeoutMs: 0,
  retries: 0,
  rounds: 1,
};
