// Keeps the timings of a binary in the user's cache directory. An error here never affects a run.

import {
  join,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  resolve,
  rmSync,
  statSync,
  writeFileSync,
} from "../system/builtins.js";
import { cacheDirectory } from "../system/platform.js";
import type { TestBinary } from "./framework.js";
import { Timings } from "./timings.js";

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** FNV-1a. `node:crypto` takes longer to load than a short run takes, and a clash does no harm. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16);
}

function cachePathOf({
  invocation: { command, cwd, env },
}: TestBinary): [directory: string, file: string] {
  const directory = join(cacheDirectory(env), "runparams");
  return [directory, join(directory, `${hashOf([resolve(cwd), ...command].join("\0"))}.json`)];
}

function isTime(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < KEPT_MS;
}

export function loadTimings(binary: TestBinary): Timings {
  const timings = new Timings(binary.plan.tree.length);
  try {
    const [, file] = cachePathOf(binary);
    if (!statSync(file).isFile()) return timings;
    const stored = JSON.parse(readFileSync(file, "utf8"));
    for (const { path, children } of binary.plan.tree) {
      const kind = children ? "fixtures" : "cases";
      if (isTime(stored[kind][path])) timings[kind].set(path, stored[kind][path]);
    }
    if (isTime(stored.startMs) && timings.cases.known.size > 0) timings.startMs = stored.startMs;
  } catch {
    // It is missing or damaged.
  }
  return timings;
}

function removeOld(directory: string): void {
  for (const file of readdirSync(directory).map((name) => join(directory, name)))
    if (Date.now() - statSync(file).mtimeMs > KEPT_MS) rmSync(file, { force: true });
}

export function saveTimings(binary: TestBinary, { startMs, cases, fixtures }: Timings): void {
  try {
    const [directory, file] = cachePathOf(binary);
    const isNew = !statSync(file, { throwIfNoEntry: false });
    const stored = {
      startMs,
      cases: Object.fromEntries(cases.known),
      fixtures: Object.fromEntries(fixtures.known),
    };
    // A recursive mkdir never ends below /proc.
    for (const path of [join(directory, "../.."), join(directory, ".."), directory])
      if (!statSync(path, { throwIfNoEntry: false })) mkdirSync(path);
    // Another run may be reading the file, so it is replaced in one step.
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(stored));
    renameSync(`${file}.${process.pid}`, file);
    if (isNew) removeOld(directory);
  } catch {
    // The directory cannot be written.
  }
}
