// What the user asked of a run.

import type { Diagnostic, Origin } from "../config/diagnostics/diagnostic.js";
import type { Environment } from "../system/platform.js";
import type { SpawnContext } from "../system/programs.js";
import type { WrittenPath } from "./list/globs.js";
import type { OverrideEntry } from "./plan/overrides/entries.js";
import type { Outputs } from "./reporters/outputs.js";
import type { RunConfig } from "./table.js";

export interface Settings extends SpawnContext {
  /** `random` is a seed, also if the user asked for one from the clock. */
  config: RunConfig & { jobs: number };
  origins: Readonly<Record<keyof RunConfig, Origin>>;
  binaries: readonly WrittenPath[];
  durations: readonly WrittenPath[];
  overrides: readonly OverrideEntry[];
  /** The arguments after `--`. */
  args: readonly string[];
  /** The settings of Boost.Test, as the variables of a binary. */
  variables: Environment;
  /** The environment for ctest, with the settings of Boost.Test that we do not replace. */
  ctestEnv: Environment;
  outputs: Outputs;
  /** The run stops after so many failures. It may be infinite. */
  maxFailures: number;
  /** Undefined if the user has no cache directory. */
  cache: string | undefined;
  report(diagnostics: readonly Diagnostic[]): void;
  /** The command line of another run with these settings, which selects with `args`. */
  commandWith(args: readonly string[]): string[];
}
