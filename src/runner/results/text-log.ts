// Reads the text log of a process while it is written. It is the only log that Boost.Test writes
// line by line, so only it shows which case is running. That needs the level test_suite, so the
// lines below the user's level are filtered out later.
//
// A message can contain any text. A line therefore counts only if it fits the tree: its name, its
// source location, and what can happen next.

import { isAbsolute } from "node:path";
import type { Node } from "../../select/tree.js";
import type { ReadRange } from "../process/excerpt.js";
import { ENTRY, LINE_NUMBER, SIGNAL } from "./failures.js";
import { isAtLeast, LogText } from "./log-text.js";
import { type ProgressLine, parseProgress, timeIn } from "./progress-line.js";
import { childNamed, fullName, ownExpectedFailures, unitNamed } from "./units.js";

const PASSED_CHECK = new RegExp(`^.*${LINE_NUMBER}info: `);
const BUILD_INFO = /^(Platform|Compiler|STL|Boost) *: (.*)/;
const NO_FILE = "unknown location";

/** Larger strings stay in memory until a full garbage collection. */
const PIECE_BYTES = 64 * 1024;
/** Only this many bytes at each end of a long line are examined. */
const MAX_LINE_PART = 32 * 1024;

export interface UnitLog {
  node: Node;
  isEntered: boolean;
  /** Undefined until it has ended. */
  ms: number | undefined;
  errors: number;
  /** One of its errors ended it. */
  isFatal: boolean;
  /** Boost.Test caught a signal in it. */
  hasSignal: boolean;
  /** One of its errors names it and a source file, so it is unlikely to be text inside a message. */
  isCertain: boolean;
}

export function hasLoggedFailure({ node, errors, isFatal }: UnitLog): boolean {
  return isFatal || (errors > 0 && errors > ownExpectedFailures(node));
}

/** Lines are scanned as Latin-1, where a character is a byte. */
function asUtf8(line: string): string {
  return /[\x80-\xff]/.test(line) ? Buffer.from(line, "latin1").toString() : line;
}

function shortened(line: string): string {
  return line.length > 2 * MAX_LINE_PART
    ? line.slice(0, MAX_LINE_PART) + line.slice(-MAX_LINE_PART)
    : line;
}

export class TextLog {
  /** In running order. */
  readonly units = new Map<Node, UnitLog>();
  /** The reason for each unit that was skipped, unless it was only not selected. */
  readonly skips = new Map<Node, string>();
  /** The units that have been entered and not left, from the module down. */
  readonly open: UnitLog[] = [];
  /** The units that have certainly failed. */
  readonly failed = new Set<Node>();
  /** The lines of `--build_info`, by name. */
  readonly buildInfo = new Map<string, string>();
  readonly text: LogText;
  /** It names a unit below the module. A program can turn that off. */
  showsProgress = false;
  /** How often a unit was entered or left. */
  steps = 0;
  finishedCases = 0;
  /** How many bytes were read. */
  size = 0;
  #partialLine = "";
  #lineStart = 0;
  /** A line without a prefix continues the entry before it, or else it is a message. */
  #level = "message";
  #failing: UnitLog | undefined;
  #state: "reading" | "frozen" | "closed" = "reading";

  /** `level` is the lowest that the user wants to see anywhere. */
  constructor(
    readonly root: Node,
    readonly level: string,
    read: ReadRange,
  ) {
    this.text = new LogText(read);
  }

  /** The case that is running. */
  get running(): UnitLog | undefined {
    const inner = this.open.at(-1);
    return inner?.node.children ? undefined : inner;
  }

  get isComplete(): boolean {
    return this.units.get(this.root)?.ms !== undefined;
  }

  write(chunk: Buffer): void {
    for (let start = 0; start < chunk.length; start += PIECE_BYTES)
      this.#writeText(chunk.toString("latin1", start, start + PIECE_BYTES));
  }

  end(): void {
    if (this.#partialLine) this.#endLine("", this.size);
  }

  /** Keeps the rest of the current unit's text, but no further errors or units count. */
  freeze(): void {
    this.#state = "frozen";
  }

  #writeText(text: string): void {
    let from = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", from)) {
      this.#endLine(text.slice(from, end), this.size + end + 1);
      from = end + 1;
    }
    this.#partialLine = shortened(this.#partialLine + text.slice(from));
    this.size += text.length;
  }

  #endLine(rest: string, end: number): void {
    const line = shortened(this.#partialLine + rest);
    if (this.#state !== "closed")
      this.#readLine(line.endsWith("\r") ? line.slice(0, -1) : line, end);
    this.#partialLine = "";
    this.#lineStart = end;
  }

  #unitOf(node: Node): UnitLog {
    const known = this.units.get(node);
    if (known) return known;
    const unit = {
      node,
      isEntered: false,
      ms: undefined,
      errors: 0,
      isFatal: false,
      hasSignal: false,
      isCertain: false,
    };
    this.units.set(node, unit);
    return unit;
  }

  #keep(end: number, unit: UnitLog | undefined, level: string, isError = false): void {
    this.text.add({ start: this.#lineStart, end, node: unit?.node ?? this.root, level, isError });
  }

  #readLine(line: string, end: number): void {
    if (this.units.size === 0 && this.#readHeader(line)) return;
    const isProgress = line.includes("ing test ") || line.includes(" is skipped because ");
    if (isProgress && this.#readProgress(asUtf8(line), end)) return;
    if (this.level === "all" && PASSED_CHECK.test(line)) {
      this.#keep(end, this.open.at(-1), "all");
    } else {
      if (line.includes(': in "')) this.#readEntry(asUtf8(line));
      this.#keep(end, this.#failing ?? this.open.at(-1), this.#level, this.#failing !== undefined);
    }
  }

  #readHeader(line: string): boolean {
    const [, name, value = ""] = BUILD_INFO.exec(line) ?? [];
    if (name) this.buildInfo.set(name, asUtf8(value));
    return name !== undefined || /^Running \d.* test cases?\.\.\.$/.test(line);
  }

  /** The unit that a line names, if that can come next. */
  #nodeOf({ type, name }: ProgressLine): Node | undefined {
    if (type === "skipped") return this.running ? undefined : unitNamed(this.root, name);
    const inner = this.open.at(-1)?.node;
    const node = type === "Leaving" ? inner : inner ? childNamed(inner, name) : this.root;
    const isRepeated = type === "Entering" && node && this.units.get(node)?.isEntered;
    return node?.unit.name === name && !isRepeated ? node : undefined;
  }

  #follow({ type, detail }: ProgressLine, node: Node, ms: number): void {
    this.showsProgress ||= node.parent !== undefined;
    this.steps++;
    if (type === "skipped") {
      this.skips.set(node, detail);
    } else if (type === "Entering") {
      const unit = this.#unitOf(node);
      unit.isEntered = true;
      this.open.push(unit);
    } else {
      this.open.pop()!.ms = ms;
      if (!node.children) this.finishedCases++;
    }
  }

  #readProgress(line: string, end: number): boolean {
    if (!this.running && line.endsWith('" is skipped because disabled')) return true;
    const progress = parseProgress(line);
    const node = progress && this.#nodeOf(progress);
    const ms = node && timeIn(node, progress);
    if (!progress || !node || ms === undefined) return false;
    const inner = this.open.at(-1);
    this.#level = "message";
    this.#failing = undefined;
    if (this.#state === "reading") {
      this.#follow(progress, node, ms);
      if (isAtLeast("test_suite", this.level)) this.#keep(end, this.running ?? inner, "test_suite");
    } else if (progress.type !== "skipped") {
      this.#state = "closed";
    }
    return true;
  }

  #readEntry(line: string): void {
    const [, file = "", , kind, name = "", message = ""] = ENTRY.exec(line) ?? [];
    if (!kind) return;
    const level = kind === "fatal error" ? "fatal_error" : kind;
    // What looks like a lower level may be a line of an error, which must be shown whole.
    if (isAtLeast(level, this.#level)) this.#level = level;
    // If the program has turned off the progress lines, an error still names its unit.
    const running = this.running?.node;
    const named = name === running?.path ? running : unitNamed(this.root, name);
    const node = running ?? named ?? this.open.at(-1)?.node ?? this.root;
    // An exception may name the function that threw it.
    const isElsewhere = name !== fullName(node) && name !== "Test setup" && kind === "error";
    if (kind === "warning" || isElsewhere) return;
    const unit = this.#unitOf(node);
    this.#failing = unit;
    if (this.#state === "frozen") return;
    unit.errors++;
    unit.isFatal ||= kind === "fatal error";
    unit.hasSignal ||= file === NO_FILE && SIGNAL.test(message);
    unit.isCertain ||=
      node === named && (file === NO_FILE || file === node.unit.file || isAbsolute(file));
    if (unit.isCertain && hasLoggedFailure(unit)) this.failed.add(node);
  }
}
