// On a machine with much memory, V8 lets garbage grow to four times the data that is in use. A run
// competes for that memory with its tests.

import module from "node:module";

/** A shorter run has no time to grow, and should not wait for `node:v8` to load. */
const DELAY_MS = 300;
/** V8 prints an error for a flag that it does not know. These exist from Node 20 to 24. */
const FLAGS = "--semi-space-growth-factor=1 --heap-growing-percent=30";
const NEWEST_CHECKED_NODE = 24;

export function limitHeapGrowth(): void {
  if (Number.parseInt(process.versions.node, 10) > NEWEST_CHECKED_NODE) return;
  setTimeout(() => {
    // Code that is cached under other flags is rejected at the next start.
    (module as { flushCompileCache?(): void }).flushCompileCache?.();
    process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS);
  }, DELAY_MS).unref();
}
