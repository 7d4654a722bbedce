// One process that runs some cases of a binary: starts it, follows its log, and ends it if asked to.

import type { ChildProcess } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { clip, oneLine } from "../../config/diagnostics/text.js";
import { boost } from "../../config/syntax/boost.js";
import { compile } from "../../config/table/compile.js";
import { boostTest } from "../../presets/boost.js";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { type Binary, isWhole } from "../binary.js";
import type { Evidence, Stop } from "../results/attempt.js";
import { parseFailures } from "../results/failures.js";
import { readReport } from "../results/report.js";
import type { Failures } from "../results/results.js";
import type { Store } from "../results/store.js";
import { TextLog } from "../results/text-log.js";
import { mayHideFailures } from "../results/units.js";
import { CapturedStream, excerptLimit } from "./capture.js";
import { readRange, sizeOf } from "./excerpt.js";
import type { Exit } from "./exit.js";
import type { Processes } from "./processes.js";
import { withSlot } from "./program.js";
import type { NamedPipes } from "./stdio.js";
import { diskFullError, isDiskFull } from "./temporary-directory.js";

/** What the processes of a run share. */
export interface ProcessContext {
  processes: Processes;
  pipes: NamedPipes;
  /** The lowest level of the log that the user wants to see anywhere. */
  level: string;
  /** Only JUnit needs the failures after the files of their process are gone. */
  store: Store | undefined;
  /** Stops the run because of an error. */
  abort(thrown: unknown): void;
}

export interface ProcessRequest {
  binary: Binary;
  /** In running order. */
  cases: readonly Node[];
  /** The filter that selects them, or "". */
  filter: string;
  /** A path for its temporary directory. */
  directory: string;
  slot: number;
  /** Whether an earlier process of this binary has logged its cases. */
  showsProgress: boolean;
}

/** A log is read one chunk per turn of the event loop, so that a large log delays no timer. */
const chunk = Buffer.allocUnsafe(1024 * 1024);

export class TestProcess {
  readonly log: TextLog;
  readonly stdout: CapturedStream;
  readonly stderr: CapturedStream;
  /** It is a new object whenever a unit is entered or left. */
  step: { at: number; count: number };
  readonly #logFile: string;
  readonly #reportFile: string;
  #descriptor: number | undefined;
  #child: ChildProcess | undefined;
  #stop: Stop | undefined;
  #longestMs: number | undefined;
  /** The step that ran past its limit, and the size of the log at that time. */
  #overdue: { step: object; bytes: number } | undefined;

  constructor(
    readonly request: ProcessRequest,
    readonly context: ProcessContext,
  ) {
    const { binary, directory } = request;
    this.#logFile = join(directory, "log");
    this.#reportFile = join(directory, "report");
    this.log = new TextLog(binary.plan.tree[0], context.level, (range) =>
      readRange(this.#logFile, range),
    );
    this.stdout = new CapturedStream(join(directory, "stdout"));
    this.stderr = new CapturedStream(join(directory, "stderr"));
    this.step = { at: context.processes.now(), count: 0 };
  }

  get stepMs(): number {
    return this.context.processes.now() - this.step.at;
  }

  /** The limit of the running case. A fixture gets the longest among the cases, or none if one has none. */
  get #timeoutMs(): number {
    const { binary, cases } = this.request;
    const { running } = this.log;
    if (running) return binary.optionsOf(running.node).timeoutMs;
    this.#longestMs ??= cases.reduce((longest, node) => {
      const { timeoutMs } = binary.optionsOf(node);
      return longest && timeoutMs && Math.max(longest, timeoutMs);
    }, 1);
    return this.#longestMs;
  }

  /** Boost.Test enforces a case's own timeout, so ours starts only after that one. */
  #isOverdue(): boolean {
    const { cases, showsProgress } = this.request;
    const { running } = this.log;
    const declaredSeconds = running
      ? ancestry(running.node).map(({ unit }) => unit.timeout ?? 0)
      : [];
    // The program may have turned off the log, and its cases then have to be timed together.
    const count = showsProgress || this.log.showsProgress ? 1 : cases.length;
    return (
      this.#timeoutMs > 0 &&
      this.stepMs > this.#timeoutMs * count + 1000 * Math.max(0, ...declaredSeconds)
    );
  }

  /** Reads some of what was added to the log. Returns true if there may be more. */
  #readLog(): boolean {
    if (this.#descriptor === undefined && !existsSync(this.#logFile)) return false;
    this.#descriptor ??= openSync(this.#logFile, "r");
    const length = readSync(this.#descriptor, chunk);
    this.log.write(chunk.subarray(0, length));
    if (this.log.steps !== this.step.count)
      this.step = { at: this.context.processes.now(), count: this.log.steps };
    return length === chunk.length;
  }

  /** Follows the log, and enforces the timeout. Returns true if it is behind the log. */
  check(): boolean {
    if (!this.#child) return false;
    // The end of a case that seems overdue may be in the part of the log that is not yet read.
    if (this.#isOverdue())
      this.#overdue ??= {
        step: this.step,
        bytes: sizeOf(this.#logFile),
      };
    const isBehind = this.#readLog();
    if (this.#overdue?.step !== this.step) this.#overdue = undefined;
    if (
      this.#overdue &&
      this.log.size >= this.#overdue.bytes &&
      !this.context.processes.interruption
    )
      this.#timeOut(`the timeout of ${this.#timeoutMs / 1000}s passed`);
    return isBehind;
  }

  /** Kills the process. */
  cancel(stop: Stop = {}): void {
    if (!this.#child) return;
    this.#stop ??= stop;
    this.context.processes.kill(this.#child);
  }

  #timeOut(cause: string): void {
    if (this.#stop || !this.#child) return;
    this.#stop = { cause, isTimeout: true, ms: this.stepMs };
    this.log.freeze();
    this.context.processes.abort(this.#child);
  }

  /**
   * Our settings go as flags where they can, since a case may start another Boost.Test binary, and
   * that would take our filter and our files for its own.
   */
  #invocation(): { command: string[]; env: Record<string, string | undefined> } {
    const { binary, filter, slot } = this.request;
    const settings = {
      run_test: filter || undefined,
      random: String(binary.plan.seed),
      logger: `HRF,${this.context.level === "all" ? "all" : "test_suite"},${this.#logFile}`,
      log_format: undefined,
      log_level: undefined,
      log_sink: undefined,
      output_format: undefined,
      report_format: "XML",
      report_level: "detailed",
      report_sink: this.#reportFile,
      result_code: "yes",
      show_progress: "no",
      color_output: "no",
    };
    const env = { ...withSlot(binary.env, slot) };
    const flags = Object.entries(settings).flatMap(([name, text]) => {
      const { flag, variables } = compile(boostTest).byName.get(name)!;
      env[variables[0]!] = binary.takesFlags ? undefined : text;
      return binary.takesFlags && text !== undefined ? boost.toArgs(flag, text) : [];
    });
    return { command: [...binary.command, ...flags, ...binary.args], env };
  }

  #execute(): Promise<Exit> {
    const { pipes, processes, abort } = this.context;
    const { command, env } = this.#invocation();
    // A test of a build may start a server for the tests after it.
    const { cwd, isOfBuild: keepsChildren } = this.request.binary;
    const appendTo = (stream: CapturedStream) => (data: Buffer) => {
      try {
        stream.append(data);
      } catch (thrown) {
        abort(thrown);
      }
    };
    const stdio = pipes.connect(appendTo(this.stdout), appendTo(this.stderr));
    const exited = processes.launch(
      command,
      { env, cwd, stdio: stdio.options, keepsChildren },
      (child) => {
        this.#child = child;
        stdio.attach(child);
      },
    );
    stdio.closeChildEnds();
    return exited.finally(stdio.finish);
  }

  #failuresOf(nodes: readonly Node[]): Failures | undefined {
    const { store } = this.context;
    const text =
      store && nodes.map((node) => this.log.text.of(node, ({ isError }) => isError)).join("");
    return text ? store.keep(parseFailures(text)) : undefined;
  }

  #evidence(exit: Exit, stop: Stop | undefined): Evidence {
    const { binary, cases } = this.request;
    const { tree, skipped } = binary.plan;
    const start = sizeOf(this.#reportFile) && readRange(this.#reportFile, { start: 0, end: 1000 });
    const setupError = /^Test setup error/.test(`${start}`)
      ? clip(oneLine(`${start}`), 200)
      : undefined;
    return {
      cases,
      exit,
      stop,
      log: this.log,
      // After a timeout, the report may include cases that ran after the aborted one.
      report: stop?.isTimeout ? undefined : readReport(this.#reportFile, tree[0]),
      refusal: existsSync(this.#logFile)
        ? setupError
        : "it did not open the log in the temporary directory",
      catchesSignals: !/^(n|f|0)/i.test(binary.env.BOOST_TEST_CATCH_SYSTEM_ERRORS ?? ""),
      get mayExcuseFailures() {
        return mayHideFailures(tree) && !isWhole(binary, cases);
      },
      skipped: new Set(skipped.map(({ node }) => node)),
      failuresOf: (...nodes) => this.#failuresOf(nodes),
      excerpt: (failures) => ({
        stdout: this.stdout.excerpt(excerptLimit(failures)),
        stderr: this.stderr.excerpt(excerptLimit(failures)),
      }),
    };
  }

  async run(): Promise<Evidence> {
    const { directory } = this.request;
    mkdirSync(directory);
    try {
      const exit = await this.#execute().finally(() => {
        this.#child = undefined;
      });
      const { interruption } = this.context.processes;
      const interrupted = interruption && {
        cause: `the run was stopped by ${interruption}`,
        ms: this.stepMs,
      };
      while (this.#readLog()) await new Promise(setImmediate);
      this.log.end();
      // A process cannot tell us that it failed to write its log, so no case gets the blame for its end.
      const isFull = isDiskFull(directory);
      if (isFull) this.context.abort(diskFullError(directory));
      return this.#evidence(exit, isFull ? {} : (this.#stop ?? interrupted));
    } finally {
      if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    }
  }
}
