// V8 trades memory for speed by default, which doubles the peak of a run with 100,000 cases. The
// benchmark `scale` shows the difference.

import module from "node:module";

/** V8 prints an error for a flag that it does not know. These exist from Node 20 to 24. */
const FLAGS = "--semi-space-growth-factor=1 --heap-growing-percent=20";
const NEWEST_CHECKED_NODE = 24;

export function limitHeapGrowth(): void {
  if (Number.parseInt(process.versions.node, 10) > NEWEST_CHECKED_NODE) return;
  // Code that is cached under other flags is rejected at the next start.
  (module as { flushCompileCache?(): void }).flushCompileCache?.();
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS);
}
