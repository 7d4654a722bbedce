// JSON files in the user's cache directory. Each is removed after a month without use.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { load } from "../system/load.js";

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** A cache must never fail a run, so an error gives undefined. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A container may run as a user who has no home directory. */
export function cacheDirectory(): Promise<string | undefined> {
  return import("env-paths").then(
    ({ default: paths }) => paths("runparams", { suffix: "" }).cache,
    () => undefined,
  );
}

export function hashOf(...key: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(key)).digest("hex").slice(0, 16);
}

/** Returns undefined if the file is missing or damaged. */
export function readCache(file: string): unknown {
  return attempt(() =>
    statSync(file).isFile() ? JSON.parse(readFileSync(file, "utf8")) : undefined,
  );
}

export function removeOldFiles(directory: string): void {
  for (const file of attempt(() => readdirSync(directory))?.map((name) => join(directory, name)) ??
    [])
    attempt(() => Date.now() - statSync(file).mtimeMs > KEPT_MS && rmSync(file));
}

/** Node's recursive mkdir never ends below /proc. */
export function makeDirectories(path: string): void {
  if (existsSync(path) || path === dirname(path)) return;
  makeDirectories(dirname(path));
  attempt(() => mkdirSync(path));
}

/** Returns false if the file cannot be written. */
export function writeCache(file: string, value: unknown): boolean {
  makeDirectories(dirname(file));
  const write = (): true => {
    load("write-file-atomic").sync(file, JSON.stringify(value), { fsync: false });
    return true;
  };
  return attempt(write) ?? false;
}
