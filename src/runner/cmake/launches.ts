// Answers the launchers that ctest starts.

import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { isWindows } from "../../system/platform.js";
import type { SpawnContext } from "../../system/programs.js";
import type { RunContext } from "../context.js";
import { removeQuietly } from "../process/temporary-directory.js";

/** The path of a socket has at most 103 bytes on macOS, and 107 on Linux. */
const MAX_SOCKET_BYTES = 103;

/** A test as ctest has started it. */
export interface Launch extends SpawnContext {
  name: string;
  command: string[];
  /** Settles if the launcher is gone, as after a timeout of ctest. */
  ended: Promise<unknown>;
}

/** The launcher prints `text` and exits with `code`, or else it starts `program` itself. */
export type Answer = { code: number; text: string } | { program: string };

/** `work` gets the words that start the launcher of a test. Returns once all launches are answered. */
export async function withLaunchers<T>(
  context: RunContext,
  answer: (launch: Launch) => Promise<Answer>,
  work: (launcherOf: (name: string) => string[]) => Promise<T>,
): Promise<T> {
  const { scheduler } = context;
  const { limit } = scheduler;
  const file = context.nextPath();
  const isTooLong = !isWindows && Buffer.byteLength(file) > MAX_SOCKET_BYTES;
  const shortDirectory = isTooLong ? mkdtempSync("/tmp/runparams-") : undefined;
  const path = isWindows
    ? `\\\\.\\pipe\\${basename(context.directory)}-${basename(file)}`
    : join(shortDirectory ?? context.directory, basename(file));
  const pending = new Set<Promise<void>>();
  const server = createServer((socket) => {
    const ended = new Promise((resolve) => socket.on("close", resolve));
    // A launcher that was killed resets its connection.
    const lines = createInterface({ input: socket.on("error", () => {}) }).on("error", () => {});
    lines.once("line", (line) => {
      const answered: Promise<void> = answer({ ...JSON.parse(line), ended })
        .then(
          (reply) => void socket.end(JSON.stringify(reply)),
          (thrown) => {
            context.abort(thrown);
            socket.destroy();
          },
        )
        .finally(() => pending.delete(answered));
      // A test that ctest has started must not wait for a job, because its time is running.
      scheduler.limit = Math.max(scheduler.limit, pending.add(answered).size);
    });
  });
  await once(server.listen(path), "listening");
  try {
    // The build puts this module into a file next to the directory `cmake`.
    const script = fileURLToPath(new URL("cmake/launcher.cjs", import.meta.url));
    return await work((name) => [process.execPath, script, path, name]);
  } finally {
    server.close();
    if (shortDirectory) removeQuietly(shortDirectory);
    await Promise.all(pending);
    scheduler.limit = limit;
  }
}
