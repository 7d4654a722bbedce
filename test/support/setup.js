import fc from "fast-check";
import { runs } from "./runs.js";

fc.configureGlobal({
  seed: Number(process.env.TEST_SEED ?? 1),
  numRuns: runs(300),
});
