// A file or a stream that the engine writes to on behalf of all processes.

import { closeSync, openSync, write as writeToDescriptor } from "node:fs";
import { isFile } from "../../config/sources/files/directories.js";
import { pathToOpen } from "../../system/files.js";
import { isClosedPipe, STDERR, STDOUT, write } from "../../system/terminal.js";
import { writeError } from "../process/system-errors.js";

type Data = string | Uint8Array;

const STREAMS = new Map([
  ["stdout", STDOUT],
  ["/dev/stdout", STDOUT],
  ["stderr", STDERR],
  ["/dev/stderr", STDERR],
]);
const RETRY_MS = 2;

function writeSome(descriptor: number, bytes: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) =>
    writeToDescriptor(descriptor, bytes, (failure, written) => {
      if (!failure) resolve(written);
      else if (failure.code === "EAGAIN") setTimeout(resolve, RETRY_MS, 0);
      else if (isClosedPipe(failure.code)) resolve(bytes.length);
      else reject(failure);
    }),
  );
}

export class Sink {
  readonly descriptor: number;

  /** `name` is stdout, stderr or a file, which is emptied. */
  constructor(
    readonly name: string,
    cwd = ".",
  ) {
    try {
      this.descriptor = STREAMS.get(name) ?? openSync(pathToOpen(name, cwd), "w");
    } catch (thrown) {
      throw writeError(name, thrown);
    }
  }

  get isStream(): boolean {
    return STREAMS.has(this.name);
  }

  /** A reader that stalls, as `| less` does, delays only this promise. */
  async write(pieces: Iterable<Data>): Promise<void> {
    for (const piece of pieces) {
      let bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
      try {
        while (bytes.length > 0) bytes = bytes.subarray(await writeSome(this.descriptor, bytes));
      } catch (thrown) {
        throw writeError(this.name, thrown);
      }
    }
  }

  writeSync(texts: Iterable<string>): void {
    for (const text of texts) {
      try {
        write(this.descriptor, text);
      } catch (thrown) {
        throw writeError(this.name, thrown);
      }
    }
  }

  close(): void {
    if (!this.isStream) closeSync(this.descriptor);
  }
}

/** Joins many small texts, so that each write is worth its system call. */
export function* buffered(texts: Iterable<string>): Iterable<string> {
  let pending = "";
  for (const text of texts) {
    pending += text;
    if (pending.length < 64 * 1024) continue;
    yield pending;
    pending = "";
  }
  yield pending;
}

/** A regular file is written synchronously, so that an interrupted run cannot leave half of it. */
export async function writeSink(name: string, cwd: string, texts: Iterable<string>): Promise<void> {
  const sink = new Sink(name, cwd);
  try {
    if (!sink.isStream && isFile(pathToOpen(name, cwd))) sink.writeSync(buffered(texts));
    else await sink.write(buffered(texts));
  } finally {
    sink.close();
  }
}
