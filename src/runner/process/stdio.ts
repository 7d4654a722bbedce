// Connects the stdout and stderr of a test process. Node's own pipes are sockets on Unix, which a
// test cannot open as /dev/stdout, and a test that opens a plain file that way empties it. So these
// are named pipes.

import type { ChildProcess, StdioOptions } from "node:child_process";
import { closeSync, constants, openSync, readSync, unlinkSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import { isWindows } from "../../system/platform.js";
import { runSystemTool } from "../../system/processes.js";

const CREATED_AT_ONCE = 32;
/** The most that a pipe can hold. Anything after it comes from a process that is still running. */
const MAX_PIPE_BYTES = 1024 * 1024;

interface Pipe {
  /** The descriptor for the child. Close it once the child has started. */
  writeEnd: number;
  /** Passes on what is left in the pipe, and discards whatever comes later. */
  finish(): void;
}

function readAvailable(descriptor: number): Buffer {
  const bytes = Buffer.allocUnsafe(MAX_PIPE_BYTES);
  try {
    return Buffer.from(bytes.subarray(0, readSync(descriptor, bytes)));
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "EAGAIN") throw thrown;
    return Buffer.alloc(0);
  }
}

interface Stdio {
  options: StdioOptions;
  /** Call this with the process, as soon as there is one. */
  attach(child: ChildProcess): void;
  /** Call this after the attempt to start the process. */
  closeChildEnds(): void;
  /** Call this when the process has ended. */
  finish(): void;
}

type Listener = (data: Buffer) => void;

export class NamedPipes {
  #unused: string[] = [];
  #count = 0;
  #isSupported = !isWindows;

  constructor(readonly directory: string) {}

  #create(): void {
    const paths = Array.from({ length: CREATED_AT_ONCE }, () =>
      join(this.directory, `pipe-${this.#count++}`),
    );
    // The PATH that the user set for the tests may not include the system's tools.
    this.#isSupported = ["/usr/bin/mkfifo", "mkfifo"].some(
      (tool) => runSystemTool(tool, paths) !== undefined,
    );
    if (this.#isSupported) this.#unused = paths;
  }

  /** Returns undefined where there are no named pipes. */
  #open(onData: Listener): Pipe | undefined {
    if (this.#isSupported && this.#unused.length === 0) this.#create();
    const path = this.#unused.pop();
    if (path === undefined) return undefined;
    const readEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const socket = new Socket({ fd: readEnd, readable: true, writable: false })
      .on("data", onData)
      .unref();
    try {
      return {
        writeEnd: openSync(path, "w"),
        finish() {
          if (!socket.destroyed) onData(readAvailable(readEnd));
          // A server that a test has left running would die of a closed pipe.
          socket.off("data", onData).resume();
        },
      };
    } catch (thrown) {
      socket.destroy();
      throw thrown;
    } finally {
      // Both ends are open, so the name is no longer needed.
      unlinkSync(path);
    }
  }

  connect(onStdout: Listener, onStderr: Listener): Stdio {
    const opened: (Pipe | undefined)[] = [];
    const closeChildEnds = (): void => {
      for (const pipe of opened) if (pipe) closeSync(pipe.writeEnd);
    };
    try {
      for (const listener of [onStdout, onStderr]) opened.push(this.#open(listener));
    } catch (thrown) {
      closeChildEnds();
      throw thrown;
    }
    return {
      options: ["ignore", ...opened.map((pipe) => pipe?.writeEnd ?? "pipe")],
      attach({ stdout, stderr }) {
        stdout?.on("data", onStdout);
        stderr?.on("data", onStderr);
      },
      closeChildEnds,
      finish() {
        for (const pipe of opened) pipe?.finish();
      },
    };
  }
}
