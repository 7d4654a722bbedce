// JSON files in the user's cache directory. Each is removed after a month without use.

import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { cacheDirectory, type Environment } from "../system/platform.js";

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** FNV-1a. `node:crypto` takes longer to load than a short run takes. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16);
}

export function cacheFile(env: Environment, key: readonly string[]): string {
  return join(cacheDirectory(env), "runparams", `${hashOf(key.join("\0"))}.json`);
}

/** Returns undefined if the file is missing or damaged. */
export function readCache(file: string): unknown {
  try {
    return statSync(file).isFile() ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  } catch {
    return undefined;
  }
}

function removeOld(directory: string): void {
  for (const file of readdirSync(directory).map((name) => join(directory, name)))
    if (Date.now() - statSync(file).mtimeMs > KEPT_MS) rmSync(file, { force: true });
}

/** Returns false if the directory cannot be written. */
export function writeCache(file: string, value: unknown): boolean {
  const directory = dirname(file);
  try {
    const isNew = !statSync(file, { throwIfNoEntry: false });
    // A recursive mkdir never ends below /proc.
    for (const path of [join(directory, "../.."), join(directory, ".."), directory])
      if (!statSync(path, { throwIfNoEntry: false })) mkdirSync(path);
    // Another run may be reading the file, so it is replaced in one step.
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(value));
    renameSync(`${file}.${process.pid}`, file);
    if (isNew) removeOld(directory);
    return true;
  } catch {
    return false;
  }
}
