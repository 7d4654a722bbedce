// Checks the runner's version, because any version may be installed next to this package.

import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";

/** Resolves packages from the running script, to get the running copy of Mocha or Vitest. */
export function requireFromRunner(): NodeJS.Require {
  const script = realpathSync(process.argv[1] ?? ".");
  return createRequire(script);
}

export type Runner = "Mocha" | "Vitest";

const OLDEST: Record<Runner, string> = { Mocha: "11", Vitest: "4.1" };

function runningVersion(runner: Runner): string | undefined {
  try {
    return requireFromRunner()(`${runner.toLowerCase()}/package.json`).version;
  } catch {
    return undefined;
  }
}

export function isOlderThan(runner: Runner, version: string): boolean {
  const running = runningVersion(runner);
  return running !== undefined && running.localeCompare(version, "en", { numeric: true }) < 0;
}

export function versionError(runner: Runner): Diagnostic | undefined {
  if (!isOlderThan(runner, OLDEST[runner])) return undefined;
  const name = runner.toLowerCase();
  return error(
    "runner-version",
    `runparams/${name} requires ${runner} ${OLDEST[runner]} or later, but found ${runner} ${runningVersion(runner)}`,
    `Update ${runner}, or remove runparams/${name} from its config.`,
  );
}
