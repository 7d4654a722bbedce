import { realpathSync } from "node:fs";
import { createRequire } from "node:module";

/** Finds packages as the running script does, so the runner is the one at work and not another copy. */
export function runnersRequire(): NodeJS.Require {
  const script = realpathSync(process.argv[1] ?? ".");
  return createRequire(script);
}
