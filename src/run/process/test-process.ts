// One process that runs a batch of test cases: starts it, follows its log, and ends it if asked to.

import type { ChildProcess } from "node:child_process";
import { closeSync, existsSync, fstatSync, mkdirSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import {
  hasEndedNormally,
  type LogEvent,
  type PreparedBatch,
  type ProcessResult,
  type Stop,
  type TestBinary,
} from "../framework.js";
import { type CaseOptions, longestTimeout, type RunOptions } from "../options.js";
import type { Task } from "../schedule/groups.js";
import { diskFullError, isDiskFull } from "../temporary-directory.js";
import { CapturedStream, type ProcessOutput } from "./capture.js";
import type { Exit } from "./exit.js";
import type { Processes } from "./processes.js";
import { withSlot } from "./program.js";
import type { NamedPipes } from "./stdio.js";
import { INHERITED_STDIO, mergedStdio, type Stdio, separateStdio } from "./stdio.js";

export interface Batch extends PreparedBatch {
  binary: TestBinary;
  options: CaseOptions;
  tasks: readonly Task[];
  cases: readonly Node[];
  directory: string;
}

export interface FinishedProcess {
  result: ProcessResult;
  output: ProcessOutput;
  ms: number;
}

export type LoggedFailure = Extract<LogEvent, { type: "failed" }>;

/** What the processes of a run share. */
export interface ProcessContext {
  options: RunOptions;
  processes: Processes;
  pipes: NamedPipes;
  /** Stops the run because of an error. */
  abort(thrown: unknown): void;
}

/** A log is read one chunk per turn of the event loop, so that a large log delays no timer. */
const chunk = Buffer.allocUnsafe(1024 * 1024);

export class TestProcess {
  /** The units whose log shows a failure, in order. */
  readonly failures: Map<Node, LoggedFailure> = new Map();
  finishedCases = 0;
  /** The last time that a unit was entered or left. */
  step: { at: number };
  readonly #startedAt: number;
  /** The units that were entered and not left, outermost first. */
  readonly #open: Node[] = [];
  #showsProgress = false;
  #log: number | undefined;
  #bytesRead = 0;
  #isFinished = false;
  /** The size of the log when the time limit passed. The end of the case may still be in there. */
  #sizeAtDeadline: number | undefined;
  #child: ChildProcess | undefined;
  #stop: Stop | undefined;

  constructor(
    readonly batch: Batch,
    /** A number below the number of jobs, which no other running process has. */
    readonly slot: number,
    readonly context: ProcessContext,
  ) {
    this.#startedAt = context.processes.now();
    this.step = { at: this.#startedAt };
  }

  /** The case or the suite that is running, as far as that is known. */
  get currentUnit(): Node | undefined {
    const [only, other] = this.batch.cases;
    return this.#showsProgress || other ? this.#open.at(-1) : only;
  }

  /** Whether it has started another case since this failure. */
  isPast(failure: LoggedFailure): boolean {
    const { batch } = this;
    const unit = this.#open.at(-1);
    // An uncertain failure can only be checked in a smaller batch.
    if (!failure.isCertain && batch.tasks.length === 1) return false;
    return unit !== undefined && !unit.children && unit !== failure.node;
  }

  get elapsedMs(): number {
    return this.context.processes.now() - this.#startedAt;
  }

  get stepMs(): number {
    return this.context.processes.now() - this.step.at;
  }

  /** The limit of the running case. A fixture gets the longest limit in its batch. */
  get #timeoutMs(): number {
    const { currentUnit: unit, batch } = this;
    if (unit && !unit.children) return batch.binary.optionsOf(unit).timeoutMs;
    // The log may never show the cases, and one without a limit must not lift that of the others.
    const mayBeAnyCase = !this.#showsProgress && batch.tasks.length > 1;
    return mayBeAnyCase
      ? longestTimeout(batch.cases, batch.binary.optionsOf)
      : batch.options.timeoutMs;
  }

  get #isPastProcessTimeout(): boolean {
    return this.elapsedMs > (this.batch.binary.processTimeoutMs || Infinity);
  }

  /** The framework enforces a case's own timeout, so ours starts only after that one. */
  isOverdue(): boolean {
    if (this.#isPastProcessTimeout) return true;
    const timeoutMs = this.#timeoutMs;
    const { currentUnit: unit, batch } = this;
    const declaredSeconds =
      unit && !unit.children ? ancestry(unit).map((each) => each.unit.timeout ?? 0) : [];
    // Without progress in the log, cases that cannot be split up have to be timed together.
    const count = this.#showsProgress || batch.tasks.length > 1 ? 1 : batch.cases.length;
    if (
      timeoutMs === 0 ||
      this.stepMs <= timeoutMs * count + 1000 * Math.max(0, ...declaredSeconds)
    )
      return false;
    this.#sizeAtDeadline ??= this.#log === undefined ? 0 : fstatSync(this.#log).size;
    return this.#bytesRead >= this.#sizeAtDeadline;
  }

  #follow(event: LogEvent): void {
    const { type, node } = event;
    if (type === "failed") {
      this.failures.set(node, event);
      return;
    }
    if (type === "entered") this.#open.push(node);
    else this.#open.pop();
    if (type === "left" && !node.children) this.finishedCases++;
    this.#showsProgress ||= node.parent !== undefined;
    this.step = { at: this.context.processes.now() };
    this.#sizeAtDeadline = undefined;
  }

  /** Reads some of what was added to the log. Returns true if there may be more. */
  readLog(): boolean {
    const { logFile, parser } = this.batch;
    if (this.#isFinished || (this.#log === undefined && !existsSync(logFile))) return false;
    this.#log ??= openSync(logFile, "r");
    const length = readSync(this.#log, chunk);
    this.#bytesRead += length;
    if (length > 0)
      for (const event of parser.write(chunk.subarray(0, length))) this.#follow(event);
    return length === chunk.length;
  }

  /** Kills the process. The case that it is running gets no verdict. */
  cancel(): void {
    if (!this.#child) return;
    this.#stop ??= {};
    this.context.processes.kill(this.#child);
  }

  timeOut(): void {
    if (this.#stop || !this.#child) return;
    const limitMs = this.#isPastProcessTimeout
      ? this.batch.binary.processTimeoutMs!
      : this.#timeoutMs;
    const cause = `the timeout of ${limitMs / 1000}s passed`;
    this.#stop = { cause, isTimeout: true, ms: this.stepMs };
    this.batch.parser.freeze();
    this.context.processes.abort(this.#child);
  }

  #openStdio({ stdout, stderr }: ProcessOutput): Stdio {
    const { options, pipes, abort } = this.context;
    if (options.showOutput === "live") return INHERITED_STDIO;
    if (options.showOutput === "failures") return mergedStdio(pipes, this.batch.logFile, abort);
    const appendTo = (stream: CapturedStream) => (data: Buffer) => {
      try {
        stream.append(data);
      } catch (thrown) {
        abort(thrown);
      }
    };
    return separateStdio(pipes, appendTo(stdout), appendTo(stderr));
  }

  #execute(output: ProcessOutput): Promise<Exit> {
    const { command, env, cwd } = this.batch;
    const stdio = this.#openStdio(output);
    const options = { env: withSlot(env, this.slot), cwd, stdio: stdio.options };
    const exited = this.context.processes.launch(command, options, (child) => {
      this.#child = child;
      stdio.attach(child);
    });
    stdio.closeChildEnds();
    return exited.finally(stdio.finish);
  }

  async run(): Promise<FinishedProcess> {
    const { directory, parser } = this.batch;
    const output = {
      stdout: new CapturedStream(join(directory, "stdout")),
      stderr: new CapturedStream(join(directory, "stderr")),
    };
    mkdirSync(directory);
    try {
      const exit = await this.#execute(output);
      const ms = this.elapsedMs;
      const child = this.#child;
      this.#child = undefined;
      const { interruption } = this.context.processes;
      const interrupted = interruption && {
        cause: `the run was stopped by ${interruption}`,
        ms: this.stepMs,
      };
      while (this.readLog()) await new Promise(setImmediate);
      // A process cannot tell us that it failed to write its log, so no case gets the blame for its end.
      const isFull = isDiskFull(directory);
      if (isFull) this.context.abort(diskFullError(directory));
      const result = parser.finish(exit, isFull ? {} : (this.#stop ?? interrupted));
      if (child && !hasEndedNormally(result.ending))
        await this.context.processes.killLeftovers(child);
      return { result, output, ms };
    } finally {
      if (this.#log !== undefined) closeSync(this.#log);
      this.#log = undefined;
      this.#isFinished = true;
    }
  }
}
