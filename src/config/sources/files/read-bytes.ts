import { closeSync, fstatSync, lstatSync, openSync, readSync } from "../../../system/builtins.js";
import { errorSummary } from "../../diagnostics/text.js";
import { isDescriptor } from "../absolute-path.js";
import type { Pipes } from "./context.js";
import { FileError, type Limits, tooLarge } from "./file-error.js";

const CHUNK_BYTES = 64 * 1024;

const CAUSES: Record<string, [cause: string, hint: string]> = {
  EACCES: ["permission denied", "Make it readable."],
  EISDIR: ["it is a directory", "Use the path of a file."],
  ELOOP: ["too many levels of symbolic links", "Fix or remove the link."],
};

function toFileError(path: string, thrown: unknown): FileError {
  const { code = "" } = thrown as NodeJS.ErrnoException;
  if (code !== "ENOENT" && code !== "ENOTDIR") {
    const [cause, hint] = CAUSES[code] ?? [code || errorSummary(thrown), "Check the path."];
    return new FileError("unreadable-file", `cannot be read: ${cause}`, hint);
  }
  const isLink = code === "ENOENT" && lstatSync(path, { throwIfNoEntry: false });
  return isLink
    ? new FileError("unreadable-file", "broken symbolic link", "Fix or remove the link.")
    : new FileError("missing-file", "no such file", "Check the path.");
}

/** The contents of the process's inherited pipes, which cannot be read again by a later call. */
const inherited = new Map<string, Buffer>();

/** Retries while a non-blocking descriptor has no data. */
function readSome(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function readAll(descriptor: number, size: number, limits: Limits): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let total = 0; Math.max(size, total) <= limits.mebibytes * 1024 * 1024; ) {
    const length = readSome(descriptor, chunk);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, length)));
    total += length;
  }
  throw tooLarge(limits);
}

export function readBytes(path: string, limits: Limits, pipes?: Pipes): Buffer {
  const known = pipes?.get(path);
  if (known) return Buffer.from(known);
  let descriptor: number | undefined;
  try {
    // A parent's stdin is often a socket, which can be read but not opened by name.
    descriptor = path === "/dev/stdin" ? 0 : openSync(path, "r");
    const stats = fstatSync(descriptor);
    let bytes = readAll(descriptor, stats.size, limits);
    if (isDescriptor(path) && !(stats.isFile() && descriptor !== 0)) {
      const identity = `${stats.dev}:${stats.ino}`;
      if (bytes.length === 0) bytes = inherited.get(identity) ?? bytes;
      inherited.set(identity, bytes);
    }
    if (!stats.isFile()) pipes?.set(path, bytes);
    return bytes;
  } catch (thrown) {
    throw thrown instanceof FileError ? thrown : toFileError(path, thrown);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}
