// A short seeded run. With FUZZ_SECONDS, each target runs for that long on a fresh seed.

import fc from "fast-check";
import { test } from "vitest";
import { runs } from "../support/runs.js";
import { FILE_TARGETS } from "./file-targets.js";
import { assertCleanPrototypes, TARGETS } from "./targets.js";

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const options = seconds
  ? { seed: Date.now(), numRuns: Infinity, interruptAfterTimeLimit: seconds * 1000 }
  : { numRuns: runs(3000) };

test.each(Object.keys({ ...TARGETS, ...FILE_TARGETS }))(
  "%s: nothing throws, hangs or pollutes a prototype",
  async (name) => {
    // A run that writes files takes ten times as long.
    const fewer = name in FILE_TARGETS && !seconds ? { numRuns: runs(500) } : {};
    await fc.assert(TARGETS[name] ?? FILE_TARGETS[name](), { ...options, ...fewer });
    assertCleanPrototypes();
  },
  (seconds + 180) * 1000,
);
