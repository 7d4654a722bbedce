// JSON files in the user's cache directory. Each is removed after a month without use.

import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { cacheDirectory, type Environment } from "../system/platform.js";

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** FNV-1a. Loading `node:crypto` would add 7 ms to each run. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16);
}

/** Undefined if the user has no cache directory. */
export function cacheFile(env: Environment, key: readonly string[]): string | undefined {
  const directory = cacheDirectory(env);
  return directory && join(directory, "runparams", `${hashOf(key.join("\0"))}.json`);
}

/** Returns undefined if the file is missing or damaged. */
export function readCache(file: string | undefined): unknown {
  try {
    return file && statSync(file).isFile() ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  } catch {
    return undefined;
  }
}

function removeOld(directory: string): void {
  for (const file of readdirSync(directory).map((name) => join(directory, name)))
    if (Date.now() - statSync(file).mtimeMs > KEPT_MS) rmSync(file, { force: true });
}

/** Node's recursive mkdir never ends below /proc. */
function makeDirectories(path: string): void {
  if (existsSync(path) || path === dirname(path)) return;
  makeDirectories(dirname(path));
  try {
    mkdirSync(path);
  } catch (thrown) {
    // Another run may have done this already.
    if (!existsSync(path)) throw thrown;
  }
}

function attempt(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** Returns false if the file cannot be written. Its old content is then removed, if that is possible. */
export function writeCache(file: string | undefined, value: unknown): boolean {
  if (!file) return false;
  const isNew = !existsSync(file);
  const draft = `${file}.${process.pid}`;
  const isWritten = attempt(() => {
    makeDirectories(dirname(file));
    // Another run may be reading the file, so it is replaced in one step.
    writeFileSync(draft, JSON.stringify(value));
    renameSync(draft, file);
  });
  if (!isWritten)
    for (const each of [draft, file])
      attempt(() => rmSync(each)) || attempt(() => truncateSync(each));
  else if (isNew) attempt(() => removeOld(dirname(file)));
  return isWritten;
}
