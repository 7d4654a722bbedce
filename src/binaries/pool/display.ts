// What a run shows while it lasts: the output of each process in one piece, and its progress.

import { printable } from "../../diagnostics/text.js";
import { closeSync, isatty, openSync, readSync } from "../../system/builtins.js";
import type { Environment } from "../../system/platform.js";
import { STDERR, STDOUT, write } from "../../system/terminal.js";
import type { Judgement } from "../evidence/judge.js";
import { type Outcomes, tallyOf } from "../outcomes.js";
import type { Outlet } from "../outlet.js";
import { caseLabel } from "../summary.js";
import type { Attempt, Remains } from "./attempt.js";

const CLEAR_LINE = "\r\x1b[K";
const NEWLINE = 10;
/** A terminal names a case that has run for this long. A log does so after each minute. */
const SLOW_MS = 2000;
const MINUTE_MS = 60_000;
const REDRAW_MS = 90;

const chunk = Buffer.allocUnsafe(256 * 1024);

/** Copies a file in chunks, since a test may print more than fits in memory, and ends its last line. */
function copyTo(stream: number, file: string): void {
  const descriptor = openSync(file, "r");
  let last = NEWLINE;
  for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk)) {
    write(stream, chunk.subarray(0, length));
    last = chunk.readUInt8(length - 1);
  }
  closeSync(descriptor);
  if (last !== NEWLINE) write(stream, "\n");
}

function runningText({ target, running, log, idleMs }: Attempt): string {
  const suite = log.open.at(-1)?.node.path || "the module";
  const label = caseLabel(target.name, running?.path ?? `a fixture of ${suite}`);
  return printable(`${label} (${Math.floor(idleMs / 1000)}s)`);
}

export class Display {
  readonly #isTerminal: boolean;
  readonly #heads = new Set<string>();
  /** The step and the minute at which each process was last named. */
  readonly #named = new WeakMap<Attempt, string>();
  #drawnAt = -Infinity;

  /** `log` is the sink of the text log, if there is one. */
  constructor(
    readonly log: Outlet | undefined,
    env: Environment,
  ) {
    this.#isTerminal = isatty(STDERR) && env.TERM !== "dumb";
  }

  clearProgress(): void {
    if (this.#isTerminal) write(STDERR, CLEAR_LINE);
    this.#drawnAt = -Infinity;
  }

  showLine(text: string): void {
    this.clearProgress();
    write(STDERR, `${text}\n`);
  }

  showProgress(binaries: readonly Outcomes[], attempts: readonly Attempt[]): void {
    for (const attempt of attempts.filter(({ idleMs }) => idleMs >= MINUTE_MS)) {
      const moment = `${attempt.log.steps} ${Math.floor(attempt.idleMs / MINUTE_MS)}`;
      if (this.#named.get(attempt) !== moment)
        this.showLine(`still running: ${runningText(attempt)}`);
      this.#named.set(attempt, moment);
    }
    if (!this.#isTerminal || performance.now() - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = performance.now();
    const { passed, failed, skipped, notRun } = tallyOf(binaries);
    const ended = attempts.flatMap(({ log }) =>
      [...log.units.values()].filter(({ node, hasEnded }) => hasEnded && !node.children),
    );
    const total = passed + failed + skipped + notRun;
    const done = Math.min(total, total - notRun + ended.length);
    const slow = attempts.filter(({ idleMs }) => idleMs >= SLOW_MS).map(runningText);
    const line = `${done}/${total} cases, ${failed} failed${slow[0] ? `; running: ${slow.join(", ")}` : ""}`;
    write(STDERR, CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  showProcess(
    attempt: Attempt,
    { log, exit }: Remains,
    { verdicts, faults, tainted }: Judgement,
  ): void {
    this.clearProgress();
    copyTo(STDOUT, attempt.file("stdout"));
    copyTo(STDERR, attempt.file("stderr"));
    const failed = [...verdicts].flatMap(([node, { status }]) => (status === "failed" ? node : []));
    const hasFailure = exit !== 0 || failed.length + faults.length > 0;
    // Every process of a binary starts its log with the same lines.
    const head = this.#heads.has(log.head) ? "" : log.head;
    this.#heads.add(head);
    this.log?.write(head + log.shown(new Set(failed), hasFailure, tainted));
  }
}
