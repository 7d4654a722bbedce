// A short seeded run. With FUZZ_SECONDS, each target runs for that long on a fresh seed.

import fc from "fast-check";
import { test } from "vitest";
import { assertCleanPrototypes, TARGETS } from "./targets.js";

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const options = seconds
  ? { seed: Date.now(), numRuns: Infinity, interruptAfterTimeLimit: seconds * 1000 }
  : { numRuns: 3000 };

test.each(Object.keys(TARGETS))(
  "%s: nothing throws, hangs or pollutes a prototype",
  (name) => {
    fc.assert(TARGETS[name], options);
    assertCleanPrototypes();
  },
  (seconds + 180) * 1000,
);
