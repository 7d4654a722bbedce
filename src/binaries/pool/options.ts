// How the cases of a run are to be run.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Isolation } from "./queue.js";

export interface PoolOptions {
  jobs: number;
  isolation: Isolation;
  failsFast: boolean;
  /** 0 for none. */
  timeoutMs: number;
  retries: number;
  /** The level of the user's text log, and of the JUnit log if there is one. */
  logLevel: string;
  junitLevel: string | undefined;
  report(diagnostics: readonly Diagnostic[]): void;
}

/** As the binary alone runs its cases. */
export const PLAIN = { isolation: "batch", failsFast: false, timeoutMs: 0, retries: 0 } as const;
