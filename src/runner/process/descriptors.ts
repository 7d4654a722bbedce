// Files such as /dev/fd/3, which a shell opened for us. A child of Node gets only those it is given.

import type { StdioOptions } from "node:child_process";
import { fstatSync, lstatSync, readdirSync, statSync } from "../../system/builtins.js";

const DESCRIPTOR_PATH = /\/(?:dev|proc\/self)\/fd\/(\d{1,4})\b/g;
const OWNER_MAY_WRITE = 0o200;

/** Node opens pipes for its own use. We hold both ends of those, and one end of a shell's. */
function isNodesPipe(inode: number): boolean {
  if (process.platform !== "linux") return false;
  const ends = readdirSync("/proc/self/fd")
    .map((name) => `/proc/self/fd/${name}`)
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.ino === inode);
  return new Set(ends.map((path) => lstatSync(path).mode & OWNER_MAY_WRITE)).size > 1;
}

function isInherited(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFIFO() ? !isNodesPipe(stats.ino) : stats.isFile() || stats.isCharacterDevice();
  } catch {
    return false;
  }
}

function descriptorsIn(text: string): number[] {
  return Array.from(text.matchAll(DESCRIPTOR_PATH), ([, number]) => Number(number));
}

export function namesClosedDescriptor(path: string): boolean {
  return descriptorsIn(path).some((descriptor) => descriptor > 2 && !isInherited(descriptor));
}

/** Our three streams, and each further descriptor that one of the texts names. */
export function streamsFor(texts: readonly (string | undefined)[]): StdioOptions {
  const named = texts.flatMap((text) => descriptorsIn(text ?? "")).filter(isInherited);
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, descriptor) =>
    descriptor <= 2 || named.includes(descriptor) ? descriptor : "ignore",
  );
}
