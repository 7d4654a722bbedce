// Reads a file, or a pipe, no further than its limit.

import { closeSync, fstatSync, lstatSync, openSync, readSync } from "node:fs";
import { causeOf } from "../../diagnostics/text.js";
import { FileFault, type Limits, tooLarge } from "./file-fault.js";

const CHUNK_BYTES = 64 * 1024;

const CAUSES: Record<string, [cause: string, hint: string]> = {
  EACCES: ["permission to read it is denied", "Make it readable."],
  EISDIR: ["it is a folder", "Name a file."],
  ELOOP: ["its links go round in a circle", "Mend or remove the link."],
};

function readFault(path: string, thrown: unknown): FileFault {
  const { code = "" } = thrown as NodeJS.ErrnoException;
  if (code !== "ENOENT" && code !== "ENOTDIR") {
    const [cause, hint] = CAUSES[code] ?? [causeOf(thrown), "Check the path."];
    return new FileFault("unreadable-file", `cannot be read: ${cause}`, hint);
  }
  const isLink = code === "ENOENT" && lstatSync(path, { throwIfNoEntry: false });
  return isLink
    ? new FileFault("unreadable-file", "it is a link to nothing", "Mend or remove the link.")
    : new FileFault("missing-file", "no such file", "Check the path.");
}

export function readBytes(path: string, limits: Limits): Buffer {
  const limit = limits.mebibytes * 1024 * 1024;
  let descriptor: number | undefined;
  try {
    // A parent's stdin is often a socket, which can be read but not opened by name.
    descriptor = path === "/dev/stdin" ? 0 : openSync(path, "r");
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= limit; ) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
      const length = readSync(descriptor, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } catch (thrown) {
    throw readFault(path, thrown);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
  throw tooLarge(limits);
}
