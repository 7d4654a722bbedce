// The text of a process's log, by unit and by level. It stays in the file, and only offsets are kept.

import { boostTest } from "../../presets/boost.js";
import { type ByteRange, excerpt, type ReadRange } from "../../run/excerpt.js";
import type { OutputSection } from "../../run/framework.js";
import type { Node } from "../../select/tree.js";
import { addTo } from "../../system/collections.js";
import type { UnitLog } from "./log.js";

const LEVELS: readonly string[] = boostTest.parameters.log_level.values;

/** The most that is shown of one case's log, and that JUnit gets of its errors and of its messages. */
const MAX_SHOWN_BYTES = 4 * 1024 * 1024;
const MAX_JUNIT_BYTES = 256 * 1024;

/** Consecutive lines of one unit, at one level. */
export interface Segment extends ByteRange {
  unit: UnitLog | undefined;
  level: string;
  isError: boolean;
}

export function isAtLeast(level: string, threshold: string): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(threshold);
}

export class LogText {
  readonly #segments: Segment[] = [];
  readonly #byNode = new Map<Node | undefined, Segment[]>();
  /** The segments before this index have been offered to `takeNew`. */
  #taken = 0;

  constructor(
    readonly root: Node,
    readonly read: ReadRange,
  ) {}

  add(segment: Segment): void {
    const { start, end, unit, level, isError } = segment;
    if (start === end) return;
    const last = this.#segments.length > this.#taken ? this.#segments.at(-1) : undefined;
    if (
      last?.end === start &&
      last.unit === unit &&
      last.level === level &&
      last.isError === isError
    ) {
      last.end = end;
      return;
    }
    this.#segments.push(segment);
    if (level !== "test_suite") addTo(this.#byNode, unit?.node ?? this.root, segment);
  }

  #textOf(segments: readonly Segment[], limit: number): string {
    const text = excerpt(this.read, segments, limit).replaceAll("\r\n", "\n");
    return text === "" || text.endsWith("\n") ? text : `${text}\n`;
  }

  hasErrors(node: Node): boolean {
    return this.#byNode.get(node)?.some(({ isError }) => isError) === true;
  }

  /** The text of one unit, for JUnit. */
  of(
    node: Node,
    isWanted: (segment: Segment) => boolean,
    maxBytes: number = MAX_JUNIT_BYTES,
  ): string {
    return this.#textOf(this.#byNode.get(node)?.filter(isWanted) ?? [], maxBytes);
  }

  /** Joins the neighbouring segments that have the same key. */
  *#grouped<Key>(
    segments: readonly Segment[],
    keyOf: (segment: Segment) => Key,
  ): Iterable<[Key, string]> {
    let from = 0;
    for (const [at, segment] of segments.entries()) {
      const next = segments[at + 1];
      if (next && keyOf(next) === keyOf(segment)) continue;
      yield [keyOf(segment), this.#textOf(segments.slice(from, at + 1), MAX_SHOWN_BYTES)];
      from = at + 1;
    }
  }

  *#texts(segments: readonly Segment[]): Iterable<string> {
    for (const [, text] of this.#grouped(segments, ({ unit }) => unit)) yield text;
  }

  /** The text that has arrived since the last call, at this level or above. */
  takeNew(threshold: string): Iterable<string> {
    const added = this.#segments.slice(this.#taken);
    this.#taken = this.#segments.length;
    return this.#texts(added.filter(({ level }) => isAtLeast(level, threshold)));
  }

  /** The wanted text, without what `takeNew` has returned for `threshold`. */
  rest(threshold: string, isWanted: (segment: Segment) => boolean): Iterable<string> {
    const isNew = ({ level }: Segment, at: number): boolean =>
      at >= this.#taken || !isAtLeast(level, threshold);
    return this.#texts(this.#segments.filter(isNew).filter(isWanted));
  }

  /** The wanted text in the order in which it was written, divided by test case. */
  *sections(isWanted: (segment: Segment) => boolean): Iterable<OutputSection> {
    const caseOf = ({ unit }: Segment): Node | undefined =>
      unit?.node.children ? undefined : unit?.node;
    for (const [node, text] of this.#grouped(this.#segments.filter(isWanted), caseOf))
      if (node || text.trim() !== "") yield { node, text };
  }
}
