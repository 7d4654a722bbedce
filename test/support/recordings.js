// What the real Boost.Test answered. See fixtures/boost/README.md.

import { readFileSync } from "node:fs";
import { join } from "node:path";

const read = (name) =>
  readFileSync(join(import.meta.dirname, "../../fixtures/boost", name), "utf8");

export const DEFAULTS = JSON.parse(read("defaults.json"));
export const recordings = (name) =>
  read(name)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

// Boost.Test's JUNIT log has four levels, and rounds the others.
const ROUNDED = {
  test_suite: "all",
  cpp_exception: "error",
  system_error: "error",
  fatal_error: "error",
  nothing: "error",
};

/** A config as far as the probe can see it: loggers in a fixed order, and JUNIT's level rounded. */
export function observable(config) {
  const logger = config.logger.map((each) => ({
    ...each,
    level: (each.format === "JUNIT" && ROUNDED[each.level]) || each.level,
  }));
  return { ...config, logger: logger.sort((a, b) => (a.format < b.format ? -1 : 1)) };
}
