// What a parallel run shows: the output of each process in one piece, and progress on a terminal.

import { closeSync, openSync, readSync } from "node:fs";
import { STDERR, STDOUT, write } from "../../resolve/terminal.js";
import type { Node } from "../../select/tree.js";
import type { Environment } from "../../sources/setting.js";
import { isatty } from "../../system/builtins.js";
import type { Verdict } from "../junit/report.js";
import type { Outlet } from "../outlet.js";
import type { ProcessLog } from "./log.js";

const CLEAR_LINE = "\r\x1b[K";
const CHUNK_BYTES = 1024 * 1024;
const NEWLINE = 10;

export interface Tally {
  passed: number;
  failed: number;
  skipped: number;
}

export function tallyOf(verdicts: Iterable<Verdict>): Tally {
  const tally = { passed: 0, failed: 0, skipped: 0 };
  for (const { status } of verdicts) tally[status]++;
  return tally;
}

/** Copies a file in chunks, since a test may print more than fits in memory, and ends its last line. */
function copyTo(stream: number, file: string): void {
  const descriptor = openSync(file, "r");
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let last = NEWLINE;
  for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk)) {
    write(stream, chunk.subarray(0, length));
    last = chunk.readUInt8(length - 1);
  }
  closeSync(descriptor);
  if (last !== NEWLINE) write(stream, "\n");
}

export class Display {
  readonly #isTerminal: boolean;
  #hasHead = false;

  /** `log` is the sink of the text log, if there is one. */
  constructor(
    readonly log: Outlet | undefined,
    env: Environment,
  ) {
    this.#isTerminal = isatty(STDERR) && env.TERM !== "dumb";
  }

  clearProgress(): void {
    if (this.#isTerminal) write(STDERR, CLEAR_LINE);
  }

  showProgress(verdicts: ReadonlyMap<Node, Verdict>, total: number): void {
    if (!this.#isTerminal) return;
    write(
      STDERR,
      `${CLEAR_LINE}${verdicts.size}/${total} cases, ${tallyOf(verdicts.values()).failed} failed`,
    );
  }

  showProcess([stdout, stderr]: readonly [string, string], { head, shown }: ProcessLog): void {
    this.clearProgress();
    copyTo(STDOUT, stdout);
    copyTo(STDERR, stderr);
    // Every process starts its log with the same lines.
    this.log?.write(this.#hasHead ? shown : head + shown);
    this.#hasHead = true;
  }
}
