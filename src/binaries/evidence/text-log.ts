// Reads the text log of a process, while that is written. It is the only log that Boost.Test writes
// line by line, so it alone tells which case is running. That needs the level test_suite, and so
// the lines that the user's own level leaves out are taken out here.
//
// A message may hold any text. So a line counts only where it fits the tree: in its name, in its
// place in the source, and in what can happen next.

import { boostTest } from "../../presets/boost.js";
import type { Node } from "../../select/tree.js";
import { ProcessLog, type UnitLog } from "./log.js";
import { childNamed, fullName, unitNamed } from "./units.js";

const LEVELS: readonly string[] = boostTest.parameters.log_level.values;

const STEP =
  /(Entering|Leaving) test (?:case|suite|module) "(.*)"(?:; testing time: (\d+)(us|ms))?$/s;
const SKIP = /Test (?:case|suite) "(.*?)" is skipped because (.*)/s;
const ENTRY = /^(?:(.*?)[(:]\d+\)?: )?(warning|error|fatal error): in "(.*?)": (.*)/s;
const SIGNAL = /^(signal: |memory access violation)/;
const NOWHERE = "unknown location";

interface Line {
  text: string;
  level: string;
  unit: UnitLog | undefined;
}

function isPlaceOf({ unit: { file, line } }: Node, lead: string): boolean {
  return file ? lead === `${file}(${line}): ` || lead === `${file}:${line}: ` : lead === "";
}

export class TextLog extends ProcessLog {
  /** What stands before the first unit, such as the build information. */
  head = "";
  readonly #lines: Line[] = [];
  #unfinished = "";
  /** A line without a mark goes on with the entry before it, or else it is a message. */
  #level = "message";
  #erring: UnitLog | undefined;

  constructor(
    root: Node,
    readonly userLevel: string,
  ) {
    super(root);
  }

  add(text: string): void {
    const lines = (this.#unfinished + text).replaceAll("\r\n", "\n").split("\n");
    this.#unfinished = lines.pop() ?? "";
    for (const line of lines) this.#read(line);
  }

  end(): void {
    if (this.#unfinished) this.add("\n");
  }

  #isShown(level: string): boolean {
    return LEVELS.indexOf(level) >= LEVELS.indexOf(this.userLevel);
  }

  #read(text: string): void {
    const inner = this.open.at(-1);
    if (!this.running && text.endsWith('" is skipped because disabled')) return;
    if (this.steps === 0 && /^Running \d+ test cases?\.\.\.$/.test(text)) return;
    if (this.#readStep(text, inner) || (!this.running && this.#readSkip(text))) {
      this.#level = "message";
      this.#erring = undefined;
      const unit = this.running ?? inner;
      if (this.#isShown("test_suite")) this.#lines.push({ text, level: "test_suite", unit });
      return;
    }
    this.#readEntry(text, inner);
    if (inner) inner.hasText = true;
    if (this.#erring) this.#erring.errorText += `${text}\n`;
    const isHead = this.steps === 0 && /^(Platform|Compiler|STL|Boost) *: /.test(text);
    if (isHead) this.head += `${text}\n`;
    else this.#lines.push({ text, level: this.#level, unit: this.#erring ?? inner });
  }

  #readStep(text: string, inner: UnitLog | undefined): boolean {
    const step = STEP.exec(text);
    if (!step) return false;
    const [, verb, name = "", time = 0, timeUnit] = step;
    const entered = inner ? childNamed(inner.node, name) : this.root;
    const node = verb === "Entering" ? entered : inner?.node;
    if (!node || name !== node.unit.name) return false;
    if (node.parent && !isPlaceOf(node, text.slice(0, step.index))) return false;
    if (verb === "Leaving") this.leave(Number(time) / (timeUnit === "us" ? 1000 : 1));
    else if (this.units.get(node)?.isEntered) return false;
    else this.enter(node);
    return true;
  }

  #readSkip(text: string): boolean {
    const skip = SKIP.exec(text);
    const node = skip && unitNamed(this.root, skip[1] ?? "");
    if (!node || (node.parent && !isPlaceOf(node, text.slice(0, skip.index)))) return false;
    this.skip(node, skip[2] ?? "");
    return true;
  }

  #readEntry(text: string, inner: UnitLog | undefined): void {
    const [, file, kind, name = "", message = ""] = ENTRY.exec(text) ?? [];
    if (!kind) return;
    const level = kind === "fatal error" ? "fatal_error" : kind;
    // What looks like a lesser entry may be a line of an error, which must not be cut.
    if (LEVELS.indexOf(level) > LEVELS.indexOf(this.#level)) this.#level = level;
    // Where the program has turned the steps off, an error still names its unit.
    const named = unitNamed(this.root, name);
    const node = this.running?.node ?? named ?? inner?.node ?? this.root;
    // An exception may name the function that threw it.
    const isElsewhere = name !== fullName(node) && name !== "Test setup" && kind === "error";
    if (kind === "warning" || isElsewhere) return;
    const unit = this.of(node);
    unit.errors++;
    unit.isFatal ||= kind === "fatal error";
    unit.hasSignal ||= file === NOWHERE && SIGNAL.test(message);
    unit.isCertain ||= node === named && (file === NOWHERE || file === node.unit.file);
    this.#erring = unit;
  }

  /**
   * The log at the user's level, without the `dropped` cases. A program with a formatter of its own
   * writes errors that cannot be told from messages, so all that led to a failure is shown.
   */
  shown(failed: ReadonlySet<Node>, hasFailure: boolean, dropped: ReadonlySet<Node>): string {
    const isUnread = ({ node, errors }: UnitLog): boolean => failed.has(node) && errors === 0;
    const hasErrors = [...this.units.values()].some(({ errors }) => errors > 0);
    const isForeign = hasFailure && !hasErrors && !this.isSpeaking;
    return this.#lines
      .filter(({ unit }) => !unit || !dropped.has(unit.node))
      .filter(({ level, unit }) => {
        const mayBeError = isForeign || (unit !== undefined && isUnread(unit));
        return this.#isShown(level) || (mayBeError && this.#isShown("error"));
      })
      .map(({ text }) => `${text}\n`)
      .join("");
  }
}
