// Keeps the timings of a binary from one run to the next. An error here never affects a run.

import { resolve } from "node:path";
import { cacheFile, readCache, writeCache } from "./cache.js";
import type { TestBinary } from "./framework.js";
import { Timings } from "./timings.js";

const MAX_TIME_MS = 30 * 24 * 60 * 60 * 1000;

function fileOf({ invocation: { command, cwd, env } }: TestBinary): string {
  return cacheFile(env, [resolve(cwd), ...command]);
}

function isTime(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < MAX_TIME_MS;
}

export function loadTimings(binary: TestBinary): Timings {
  const timings = new Timings(binary.plan.tree.length);
  const stored = Object(readCache(fileOf(binary)));
  for (const { path, children } of binary.plan.tree) {
    const kind = children ? "fixtures" : "cases";
    if (isTime(stored[kind]?.[path])) timings[kind].set(path, stored[kind][path]);
  }
  if (isTime(stored.startMs) && timings.cases.known.size > 0) timings.startMs = stored.startMs;
  return timings;
}

export function saveTimings(binary: TestBinary, { startMs, cases, fixtures }: Timings): void {
  writeCache(fileOf(binary), {
    startMs,
    cases: Object.fromEntries(cases.known),
    fixtures: Object.fromEntries(fixtures.known),
  });
}
