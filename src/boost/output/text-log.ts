// Reads the text log of a process while it is written. It is the only log that Boost.Test writes
// line by line, so only it shows which case is running. That needs the level test_suite, so the
// lines below the user's level are filtered out later.
//
// A message can contain any text. A line therefore counts only if it fits the tree: its name, its
// source location, and what can happen next.

import type { ReadRange } from "../../run/excerpt.js";
import type { LogEvent } from "../../run/framework.js";
import type { Failures } from "../../run/results.js";
import type { Node } from "../../select/tree.js";
import { isWindows } from "../../system/platform.js";
import { ENTRY, LINE_NUMBER, parseFailures, SIGNAL } from "./failures.js";
import { hasLoggedFailure, ProcessLog, type UnitLog } from "./log.js";
import { isAtLeast, LogText } from "./log-text.js";
import { matchLocation, type ProgressLine, parseProgress } from "./progress-line.js";
import { childNamed, fullName, unitNamed } from "./units.js";

const PASSED_CHECK = new RegExp(`^.*${LINE_NUMBER}info: `);
const BUILD_INFO = /^(Platform|Compiler|STL|Boost) *: (.*)/;
/** Valgrind and the sanitizers report an error where it happens, and fail the process at exit. */
const CHECKER_REPORT = /^==\d+==|: runtime error: |WARNING: \w+Sanitizer/;
/** These messages would appear as output outside the cases, and say nothing new. */
const RUN_NOTICE = /^Test (is aborted|cases order is shuffled using seed: \d\S*)$/;
const NO_FILE = "unknown location";

/** Larger strings stay in memory until a full garbage collection. */
const PIECE_BYTES = 64 * 1024;
/** Only this many bytes at each end of a long line are examined. */
const MAX_LINE_PART = 32 * 1024;

/** Lines are scanned as Latin-1, where a character is a byte. */
function asUtf8(line: string): string {
  return /[\x80-\xff]/.test(line) ? Buffer.from(line, "latin1").toString() : line;
}

function shortened(line: string): string {
  return line.length > 2 * MAX_LINE_PART
    ? line.slice(0, MAX_LINE_PART) + line.slice(-MAX_LINE_PART)
    : line;
}

export interface TextLogOptions {
  /** The user's level. */
  shownLevel: string;
  hasPassedChecks: boolean;
  /** The log is mixed with the stdout and stderr of the tests, which count as messages. */
  hasTestOutput: boolean;
  /** Only JUnit shows them. Without them, `failuresOf` gives an empty list. */
  needsFailureTexts?: boolean;
  read: ReadRange;
}

export class TextLog extends ProcessLog {
  /** The lines of `--build_info`, by name. */
  readonly buildInfo = new Map<string, string>();
  readonly text: LogText;
  /** The units in whose output a memory checker has reported something. */
  readonly checkerReports = new Set<UnitLog | undefined>();
  #events: LogEvent[] = [];
  #partialLine = "";
  #lineStart = 0;
  #size = 0;
  /** A line without a prefix continues the entry before it, or else it is a message. */
  #level = "message";
  #failing: UnitLog | undefined;
  #state: "reading" | "frozen" | "closed" = "reading";

  constructor(
    root: Node,
    readonly options: TextLogOptions,
  ) {
    super(root);
    this.text = new LogText(root, options.read);
  }

  write(chunk: Buffer): LogEvent[] {
    this.#events = [];
    for (let start = 0; start < chunk.length; start += PIECE_BYTES)
      this.#writeText(chunk.toString("latin1", start, start + PIECE_BYTES));
    return this.#events;
  }

  #writeText(text: string): void {
    let from = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", from)) {
      this.#endLine(text.slice(from, end), this.#size + end + 1);
      from = end + 1;
    }
    this.#partialLine = shortened(this.#partialLine + text.slice(from));
    this.#size += text.length;
  }

  end(): void {
    if (this.#partialLine) this.#endLine("", this.#size);
  }

  /** Keeps the rest of the current unit's text, but no further errors or units count. */
  freeze(): void {
    this.#state = "frozen";
  }

  #endLine(rest: string, end: number): void {
    const line = shortened(this.#partialLine + rest);
    if (this.#state !== "closed")
      this.#readLine(line.endsWith("\r") ? line.slice(0, -1) : line, end);
    this.#partialLine = "";
    this.#lineStart = end;
  }

  #keep(end: number, unit: UnitLog | undefined, level: string, isError = false): void {
    this.text.add({ start: this.#lineStart, end, unit, level, isError });
    this.#lineStart = end;
  }

  #keepText(line: string, end: number): void {
    const unit = this.#failing ?? this.open.at(-1);
    if (this.options.hasTestOutput && CHECKER_REPORT.test(line)) this.checkerReports.add(unit);
    this.#keep(end, unit, this.#level, this.#failing !== undefined);
  }

  #readLine(line: string, end: number): void {
    if (this.units.size === 0 && this.#readHeader(line)) return;
    if (this.options.hasTestOutput && RUN_NOTICE.test(line)) return;
    const isProgress = line.includes("ing test ") || line.includes(" is skipped because ");
    if (isProgress && this.#readProgress(asUtf8(line), end)) return;
    if (this.options.hasPassedChecks && PASSED_CHECK.test(line)) {
      this.#keep(end, this.open.at(-1), "all");
    } else {
      if (line.includes(': in "')) this.#readEntry(asUtf8(line), this.open.at(-1));
      this.#keepText(line, end);
    }
  }

  #readHeader(line: string): boolean {
    const [, name, value = ""] = BUILD_INFO.exec(line) ?? [];
    if (name) this.buildInfo.set(name, asUtf8(value));
    return name !== undefined || /^Running \d.* test cases?\.\.\.$/.test(line);
  }

  /**
   * The unit that a line names. Another thread's output can garble the line that ended a unit, so
   * with test output, a line may also continue from further out.
   */
  #unitOf({ type, name }: ProgressLine): Node | undefined {
    if (type === "skipped") return this.running ? undefined : unitNamed(this.root, name);
    const open = this.options.hasTestOutput ? this.open : this.open.slice(-1);
    if (type === "Leaving") return open.findLast(({ node }) => node.unit.name === name)?.node;
    const named = open[0] ? open.map(({ node }) => childNamed(node, name)) : [this.root];
    return named.findLast((node) => node?.unit.name === name && !this.units.get(node)?.isEntered);
  }

  #leave(ms: number): void {
    this.#events.push({ type: "left", node: this.open.at(-1)!.node });
    this.leave(ms);
  }

  #follow({ type, detail }: ProgressLine, node: Node, ms: number): void {
    if (type === "skipped") {
      this.skip(node, detail);
      return;
    }
    const outer = type === "Leaving" ? node : node.parent;
    while (this.open[0] && this.open.at(-1)?.node !== outer) this.#leave(0);
    if (type === "Leaving") {
      this.#leave(ms);
    } else {
      this.enter(node);
      this.#events.push({ type: "entered", node });
    }
  }

  #readProgress(line: string, end: number): boolean {
    if (!this.running && line.endsWith('" is skipped because disabled')) return true;
    const progress = parseProgress(line);
    const node = progress && this.#unitOf(progress);
    const match = node && matchLocation(node, progress);
    if (!match || (match.before && node.parent && !this.options.hasTestOutput)) return false;
    if (match.before) {
      const entryBytes = Buffer.byteLength(line.slice(match.before.length));
      this.#keepText(
        match.before,
        Math.max(this.#lineStart, end - entryBytes - (isWindows ? 2 : 1)),
      );
    }
    const inner = this.open.at(-1);
    this.#level = "message";
    this.#failing = undefined;
    if (this.#state === "reading") {
      this.#follow(progress, node, match.ms);
      if (isAtLeast("test_suite", this.options.shownLevel))
        this.#keep(end, this.running ?? inner, "test_suite");
    } else if (progress.type !== "skipped") {
      this.#state = "closed";
    }
    return true;
  }

  #readEntry(line: string, inner: UnitLog | undefined): void {
    const [, file, , kind, name = "", message = ""] = ENTRY.exec(line) ?? [];
    if (!kind) return;
    const level = kind === "fatal error" ? "fatal_error" : kind;
    // What looks like a lower level may be a line of an error, which must be shown whole.
    if (isAtLeast(level, this.#level)) this.#level = level;
    // If the program has turned off the progress lines, an error still names its unit.
    const running = this.running?.node;
    const named = name === running?.path ? running : unitNamed(this.root, name);
    const node = running ?? named ?? inner?.node ?? this.root;
    // An exception may name the function that threw it.
    const isElsewhere = name !== fullName(node) && name !== "Test setup" && kind === "error";
    if (kind === "warning" || isElsewhere) return;
    const unit = this.of(node);
    this.#failing = unit;
    if (this.#state === "frozen") return;
    const isFile = (expected: string | undefined): boolean =>
      expected && this.options.hasTestOutput
        ? file?.endsWith(expected) === true
        : file === expected;
    const wasKnown = unit.isCertain && hasLoggedFailure(unit);
    unit.errors++;
    unit.isFatal ||= kind === "fatal error";
    unit.hasSignal ||= isFile(NO_FILE) && SIGNAL.test(message);
    unit.isCertain ||= node === named && [NO_FILE, node.unit.file].some(isFile);
    if (!wasKnown && hasLoggedFailure(unit))
      this.#events.push({ type: "failed", node, isCertain: unit.isCertain });
  }

  failuresOf(node: Node): Failures | undefined {
    if (!this.text.hasErrors(node)) return undefined;
    if (this.options.needsFailureTexts === false) return () => [];
    return () => parseFailures(this.text.of(node, ({ isError }) => isError));
  }
}
