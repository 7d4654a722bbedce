// One process of a binary: starts it, watches its log, and gathers what it leaves.

import type { ChildProcess } from "node:child_process";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import {
  closeSync,
  existsSync,
  join,
  mkdirSync,
  openSync,
  readSync,
} from "../../system/builtins.js";
import { loggerSet, type Target, withSettings } from "../binary.js";
import { type Evidence, hasLoggedFailure } from "../evidence/judge.js";
import type { UnitLog } from "../evidence/log.js";
import { readReport } from "../evidence/report.js";
import { TextLog } from "../evidence/text-log.js";
import { textLeftIn } from "../scratch.js";
import type { PoolOptions } from "./options.js";
import type { Processes } from "./processes.js";
import type { Task } from "./queue.js";

export interface Batch {
  tasks: readonly Task[];
  cases: readonly Node[];
  filter: string;
}

/** All that a process left. */
export interface Remains extends Evidence {
  log: TextLog;
  totalMs: number;
  /** Boost.Test opened our log, so it has read our settings. */
  hasLog: boolean;
  /** What it wrote in the place of its report, such as a set-up error. */
  reportText: string;
  junit: string;
}

const chunk = Buffer.allocUnsafe(256 * 1024);

export class Attempt {
  readonly log: TextLog;
  /** The first unit whose log shows a failure. */
  suspect: UnitLog | undefined;
  readonly #decoder = new TextDecoder();
  readonly #start = performance.now();
  #lastStep = this.#start;
  #logFile: number | undefined;
  #child: ChildProcess | undefined;
  #stop: Evidence["stop"];

  constructor(
    readonly target: Target,
    readonly batch: Batch,
    readonly options: PoolOptions,
    readonly processes: Processes,
    readonly folder: string,
  ) {
    this.log = new TextLog(target.plan.tree[0], options.logLevel);
  }

  file(name: "stdout" | "stderr" | "log" | "report" | "junit"): string {
    return join(this.folder, name);
  }

  /** The case that is running, as far as that is known. */
  get running(): Node | undefined {
    const [only, other] = this.batch.cases;
    return this.log.running?.node ?? (this.log.isSpeaking || other ? undefined : only);
  }

  get elapsedMs(): number {
    return performance.now() - this.#start;
  }

  /** Since the last unit was entered or left. */
  get idleMs(): number {
    return performance.now() - this.#lastStep;
  }

  /** Boost.Test holds a case to a timeout of its own, so ours only catches one that defeats it. */
  isOverdue(): boolean {
    const { timeoutMs } = this.options;
    const { running, log, batch } = this;
    const own = running ? ancestry(running).map(({ unit }) => unit.timeout ?? 0) : [];
    // Without a log, the cases of one group have to be timed together.
    const cases = log.isSpeaking || batch.tasks.length > 1 ? 1 : batch.cases.length;
    return timeoutMs > 0 && this.idleMs > timeoutMs * cases + 1000 * Math.max(0, ...own);
  }

  /** Reads what has been added to the log. */
  poll(): void {
    const { log } = this;
    const { steps } = log;
    if (this.#logFile === undefined && !existsSync(this.file("log"))) return;
    this.#logFile ??= openSync(this.file("log"), "r");
    for (let length = chunk.length; length === chunk.length; ) {
      length = readSync(this.#logFile, chunk);
      log.add(this.#decoder.decode(chunk.subarray(0, length), { stream: true }));
    }
    if (log.steps > steps) this.#lastStep = performance.now();
    if (this.options.failsFast) this.suspect ??= [...log.units.values()].find(hasLoggedFailure);
  }

  /** Ends the process. Without a cause, the case that it is running is not to blame. */
  stop(why: Evidence["stop"] = {}): void {
    if (this.#stop || !this.#child) return;
    this.#stop = why;
    this.processes.end(this.#child);
  }

  #launch(): ReturnType<typeof withSettings> {
    const { logLevel, junitLevel } = this.options;
    const level = logLevel === "all" ? "all" : "test_suite";
    const loggers = [{ format: "HRF", level, sink: this.file("log") }];
    if (junitLevel) loggers.push({ format: "JUNIT", level: junitLevel, sink: this.file("junit") });
    return withSettings(this.target, {
      run_test: this.batch.filter || undefined,
      random: String(this.target.plan.seed),
      logger: loggerSet(loggers),
      log_format: undefined,
      log_level: undefined,
      log_sink: undefined,
      output_format: undefined,
      report_format: "XML",
      report_level: "detailed",
      report_sink: this.file("report"),
      result_code: "yes",
      show_progress: "no",
      color_output: "no",
    });
  }

  async run(): Promise<Remains> {
    const { command, ...place } = this.#launch();
    const { log, processes } = this;
    mkdirSync(this.folder);
    // In files, the output of two processes cannot interleave.
    const streams = [openSync(this.file("stdout"), "w"), openSync(this.file("stderr"), "w")];
    try {
      const exit = await processes.launch(
        command,
        { ...place, stdio: ["ignore", ...streams] },
        (child) => {
          this.#child = child;
        },
      );
      const totalMs = this.elapsedMs;
      this.poll();
      log.end();
      const reportText = textLeftIn(this.file("report"));
      const report = readReport(reportText, log.root);
      const { interruption } = processes;
      const interrupted = interruption && { cause: `the run was stopped by ${interruption}` };
      const [stop, hasLog] = [this.#stop ?? interrupted, this.#logFile !== undefined];
      return {
        exit,
        log,
        report,
        stop,
        totalMs,
        hasLog,
        reportText,
        junit: textLeftIn(this.file("junit")),
      };
    } finally {
      for (const file of [...streams, this.#logFile]) if (file !== undefined) closeSync(file);
    }
  }
}
