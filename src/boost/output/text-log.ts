// Reads the text log of a process while it is written. It is the only log that Boost.Test writes
// line by line, so only it shows which case is running. That needs the level test_suite, so the
// lines below the user's level are filtered out here.
//
// A message can contain any text. A line therefore counts only if it fits the tree: its name, its
// source location, and what can happen next. The text stays in the file, and only offsets are kept.

import { boostTest } from "../../presets/boost.js";
import { type ByteRange, excerpt, type ReadRange } from "../../run/excerpt.js";
import type { LogEvent } from "../../run/framework.js";
import type { Failure } from "../../run/results.js";
import type { Node } from "../../select/tree.js";
import { addTo } from "../../system/collections.js";
import { ENTRY, parseFailures, SIGNAL } from "./failures.js";
import { hasLoggedFailure, ProcessLog, type UnitLog } from "./log.js";
import { childNamed, fullName, unitNamed } from "./units.js";

const LEVELS: readonly string[] = boostTest.parameters.log_level.values;
const STEP =
  /(Entering|Leaving) test (?:case|suite|module) "(.*)"(?:; testing time: (\d+)(us|ms))?$/s;
const SKIP = /Test (?:case|suite) "(.*?)" is skipped because (.*)/s;
const PASSED_CHECK = /^.*[(:]\d+\)?: info: /;
const BUILD_INFO = /^(Platform|Compiler|STL|Boost) *: (.*)/;
const NO_FILE = "unknown location";

/** The most that is shown of one case's log, and that JUnit gets of its errors and of its messages. */
const MAX_SHOWN_BYTES = 4 * 1024 * 1024;
const MAX_JUNIT_BYTES = 256 * 1024;
/** Only the start of a longer line is looked at. */
const MAX_LINE_LENGTH = 64 * 1024;

/** Consecutive lines of one unit, at one level. */
interface Segment extends ByteRange {
  unit: UnitLog | undefined;
  level: string;
  isError: boolean;
}

function isAtLeast(level: string, threshold: string): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(threshold);
}

function isLocationOf({ unit: { file, line } }: Node, prefix: string): boolean {
  return file ? prefix === `${file}(${line}): ` || prefix === `${file}:${line}: ` : prefix === "";
}

/** Lines are scanned as Latin-1, where a character is a byte. */
function asUtf8(line: string): string {
  return /[\x80-\xff]/.test(line) ? Buffer.from(line, "latin1").toString() : line;
}

export interface TextLogOptions {
  /** The user's level. */
  shownLevel: string;
  hasPassedChecks: boolean;
  read: ReadRange;
}

export class TextLog extends ProcessLog {
  /** The lines of `--build_info`, by name. */
  readonly buildInfo = new Map<string, string>();
  readonly #segments: Segment[] = [];
  readonly #segmentsByNode = new Map<Node, Segment[]>();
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
  }

  write(chunk: Buffer): LogEvent[] {
    const text = chunk.toString("latin1");
    this.#events = [];
    let from = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", from)) {
      this.#endLine(text.slice(from, end), this.#size + end + 1);
      from = end + 1;
    }
    this.#partialLine = (this.#partialLine + text.slice(from)).slice(0, MAX_LINE_LENGTH);
    this.#size += text.length;
    return this.#events;
  }

  end(): void {
    if (this.#partialLine) this.#endLine("", this.#size);
  }

  /** Keeps the rest of the current unit's text, but no further errors or units count. */
  freeze(): void {
    this.#state = "frozen";
  }

  #endLine(rest: string, end: number): void {
    const line = this.#partialLine + rest;
    if (this.#state !== "closed")
      this.#readLine(line.endsWith("\r") ? line.slice(0, -1) : line, end);
    this.#partialLine = "";
    this.#lineStart = end;
  }

  #keep(end: number, unit: UnitLog | undefined, level: string, isError = false): void {
    const last = this.#segments.at(-1);
    if (
      last?.end === this.#lineStart &&
      last.unit === unit &&
      last.level === level &&
      last.isError === isError
    ) {
      last.end = end;
      return;
    }
    const segment = { start: this.#lineStart, end, unit, level, isError };
    this.#segments.push(segment);
    if (level !== "test_suite") addTo(this.#segmentsByNode, unit?.node ?? this.root, segment);
  }

  #readLine(line: string, end: number): void {
    const inner = this.open.at(-1);
    if (!this.running && line.endsWith('" is skipped because disabled')) return;
    if (this.units.size === 0 && this.#readHeader(line)) return;
    if (this.#readStep(line, inner) || (!this.running && this.#readSkip(line))) {
      this.#level = "message";
      this.#failing = undefined;
      const isShown = this.#state === "reading" && isAtLeast("test_suite", this.options.shownLevel);
      if (isShown) this.#keep(end, this.running ?? inner, "test_suite");
    } else if (this.options.hasPassedChecks && PASSED_CHECK.test(line)) {
      this.#keep(end, inner, "all");
    } else {
      if (line.includes(': in "')) this.#readEntry(asUtf8(line), inner);
      this.#keep(end, this.#failing ?? inner, this.#level, this.#failing !== undefined);
    }
  }

  #readHeader(line: string): boolean {
    const [, name, value = ""] = BUILD_INFO.exec(line) ?? [];
    if (name) this.buildInfo.set(name, asUtf8(value));
    return name !== undefined || /^Running \d+ test cases?\.\.\.$/.test(line);
  }

  #readStep(line: string, inner: UnitLog | undefined): boolean {
    const step = line.includes("ing test ") && STEP.exec(asUtf8(line));
    if (!step) return false;
    const [, verb, name = "", time = 0, timeUnit] = step;
    const entered = inner ? childNamed(inner.node, name) : this.root;
    const node = verb === "Entering" ? entered : inner?.node;
    if (!node || name !== node.unit.name) return false;
    if (node.parent && !isLocationOf(node, step.input.slice(0, step.index))) return false;
    if (verb === "Entering" && this.units.get(node)?.isEntered) return false;
    if (this.#state === "frozen") {
      this.#state = "closed";
      return true;
    }
    if (verb === "Leaving") this.leave(Number(time) / (timeUnit === "us" ? 1000 : 1));
    else this.enter(node);
    this.#events.push({ type: verb === "Leaving" ? "left" : "entered", node });
    return true;
  }

  #readSkip(line: string): boolean {
    const skip = line.includes("is skipped because") && SKIP.exec(asUtf8(line));
    const node = skip && unitNamed(this.root, skip[1] ?? "");
    if (!node || (node.parent && !isLocationOf(node, skip.input.slice(0, skip.index))))
      return false;
    if (this.#state === "reading") this.skip(node, skip[2] ?? "");
    return true;
  }

  #readEntry(line: string, inner: UnitLog | undefined): void {
    const [, file, kind, name = "", message = ""] = ENTRY.exec(line) ?? [];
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
    const wasKnown = unit.isCertain && hasLoggedFailure(unit);
    unit.errors++;
    unit.isFatal ||= kind === "fatal error";
    unit.hasSignal ||= file === NO_FILE && SIGNAL.test(message);
    unit.isCertain ||= node === named && (file === NO_FILE || file === node.unit.file);
    if (!wasKnown && hasLoggedFailure(unit))
      this.#events.push({ type: "failed", node, isCertain: unit.isCertain });
  }

  #textOf(segments: readonly Segment[], limit: number): string {
    const text = excerpt(this.options.read, segments, limit).replaceAll("\r\n", "\n");
    return text === "" || text.endsWith("\n") ? text : `${text}\n`;
  }

  failuresOf(node: Node): Failure[] {
    const segments = this.#segmentsByNode.get(node)?.filter(({ isError }) => isError);
    return segments?.[0] ? parseFailures(this.#textOf(segments, MAX_JUNIT_BYTES)) : [];
  }

  messagesOf(node: Node, threshold: string): string {
    const segments = this.#segmentsByNode.get(node) ?? [];
    return this.#textOf(
      segments.filter(({ isError, level }) => !isError && isAtLeast(level, threshold)),
      MAX_JUNIT_BYTES,
    );
  }

  /**
   * The log at the user's level, without the `dropped` cases. A program with its own formatter
   * writes errors that look like messages, so everything that led to a failure is shown.
   */
  *shown(
    failed: ReadonlySet<Node>,
    hasFailure: boolean,
    dropped: ReadonlySet<Node>,
  ): Iterable<string> {
    const { shownLevel } = this.options;
    const hasErrors = [...this.units.values()].some(({ errors }) => errors > 0);
    const isAllUnread = hasFailure && !hasErrors && !this.showsProgress;
    const isShown = ({ unit, level }: Segment): boolean => {
      if (unit && dropped.has(unit.node)) return false;
      const mayBeError = isAllUnread || (unit?.errors === 0 && failed.has(unit.node));
      return (
        isAtLeast(level, shownLevel) ||
        (mayBeError && level !== "all" && isAtLeast("error", shownLevel))
      );
    };
    let ofUnit: Segment[] = [];
    for (const segment of this.#segments.filter(isShown)) {
      if (ofUnit[0]?.unit !== segment.unit) {
        yield this.#textOf(ofUnit, MAX_SHOWN_BYTES);
        ofUnit = [];
      }
      ofUnit.push(segment);
    }
    yield this.#textOf(ofUnit, MAX_SHOWN_BYTES);
  }
}
