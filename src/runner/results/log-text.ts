// The text of a process's log, by unit and by level. It stays in the file, and only offsets are kept.

import { boostTest } from "../../presets/boost.js";
import type { Node } from "../../select/tree.js";
import { addTo } from "../../system/collections.js";
import { type ByteRange, excerpt, type ReadRange } from "../process/excerpt.js";

const LEVELS: readonly string[] = boostTest.parameters.log_level.values;

/** The most that is shown of one case's log, and that JUnit gets of its errors and of its messages. */
export const MAX_SHOWN_BYTES: number = 4 * 1024 * 1024;
const MAX_JUNIT_BYTES = 256 * 1024;

/** Consecutive lines of one unit, at one level. */
export interface Segment extends ByteRange {
  node: Node;
  level: string;
  isError: boolean;
}

type Test = (segment: Segment) => boolean;

export function isAtLeast(level: string, threshold: string): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(threshold);
}

export class LogText {
  readonly #segments: Segment[] = [];
  readonly #byNode = new Map<Node, Segment[]>();
  /** The segments before this index have been offered to `takeNew`. */
  #taken = 0;

  constructor(readonly read: ReadRange) {}

  add(segment: Segment): void {
    const { start, end, node, level, isError } = segment;
    const last = this.#segments.length > this.#taken ? this.#segments.at(-1) : undefined;
    if (
      last?.end === start &&
      last.node === node &&
      last.level === level &&
      last.isError === isError
    ) {
      last.end = end;
      return;
    }
    this.#segments.push(segment);
    if (level !== "test_suite") addTo(this.#byNode, node, segment);
  }

  #textOf(segments: readonly Segment[], limit: number): string {
    const text = excerpt(this.read, segments, limit).replaceAll("\r\n", "\n");
    return text === "" || text.endsWith("\n") ? text : `${text}\n`;
  }

  /** The units that have logged more than their start and end. */
  nodes(): Node[] {
    return [...this.#byNode.keys()];
  }

  /** The text of one unit. */
  of(node: Node, isWanted: Test, maxBytes: number = MAX_JUNIT_BYTES): string {
    const segments = this.#byNode.get(node);
    return segments ? this.#textOf(segments.filter(isWanted), maxBytes) : "";
  }

  /** The wanted text that has arrived since the last call, in pieces. */
  takeNew(isWanted: Test): Iterable<string> {
    const added = this.#segments.slice(this.#taken).filter(isWanted);
    this.#taken = this.#segments.length;
    return this.#byUnit(added);
  }

  *#byUnit(segments: readonly Segment[]): Iterable<string> {
    let from = 0;
    for (const [at, { node }] of segments.entries()) {
      if (segments[at + 1]?.node === node) continue;
      yield this.#textOf(segments.slice(from, at + 1), MAX_SHOWN_BYTES);
      from = at + 1;
    }
  }
}
