// Parses YAML, and finds the offset of each key and list item from the parser's events.

import type { State } from "js-yaml";
import { load } from "../../../../system/load.js";
import { unquoted } from "../../../table/param.js";
import { matchAt } from "../../files/decode.js";
import type { Limits } from "../../files/file-error.js";
import { tooMany } from "../../files/file-error.js";

export interface YamlNode {
  start: number;
  end: number;
  value: unknown;
  /** The value is omitted, and therefore null. */
  isEmpty: boolean;
  /** The source of a number, a boolean or a date. */
  raw: string | undefined;
}

/** A key of a map, or an item of a list. */
export interface YamlEntry {
  key: string;
  /** The offset of the key, or of the item's dash. */
  start: number;
  /** The offset after the ":" or the dash, if there is one. */
  valueStart?: number;
  node?: YamlNode | undefined;
}

/** The offsets of "-" or ":" between two nodes, ignoring comments, tags and anchors. */
function findIndicators(text: string, from: number, to: number, mark: "-" | ":"): number[] {
  const found = [...text.slice(from, to).matchAll(/#.*|[!&]\S*|---|[-:]/g)];
  return found.filter(([each]) => each === mark).map(({ index }) => from + index);
}

function mapEntries(text: string, children: readonly YamlNode[]): YamlEntry[] {
  const entries: YamlEntry[] = [];
  for (let index = 0; index < children.length; index++) {
    const { value, start, end } = children[index]!;
    const node = children[index + 1];
    // In `{ a, b }` the node after a key is another key.
    const [colon] = node ? findIndicators(text, end, node.start, ":") : [];
    const key = typeof value === "object" && value !== null ? "" : String(value);
    entries.push(
      colon === undefined ? { key, start } : { key, start, valueStart: colon + 1, node },
    );
    if (colon !== undefined) index++;
  }
  return entries;
}

/** An empty item produces no events, so items are counted by their dashes. */
function blockItems(text: string, list: YamlNode, children: readonly YamlNode[]): YamlEntry[] {
  const items: YamlEntry[] = [];
  let from = list.start;
  for (const node of [...children, undefined]) {
    const dashes = findIndicators(text, from, node?.start ?? list.end, "-");
    for (const start of dashes)
      items.push({ key: String(items.length), start, valueStart: start + 1 });
    const last = items.at(-1);
    if (last && node) last.node = node;
    from = node?.end ?? from;
  }
  return items;
}

/** The item of `[a: 1]` consists of two nodes. */
function flowItems(text: string, children: readonly YamlNode[]): YamlEntry[] {
  const byStart = new Map(children.map((node) => [node.start, node]));
  return mapEntries(text, children).map(({ start, valueStart }, index) => ({
    key: String(index),
    start,
    node: valueStart === undefined ? byStart.get(start) : undefined,
  }));
}

function listEntries(text: string, list: YamlNode, children: readonly YamlNode[]): YamlEntry[] {
  const items = blockItems(text, list, children);
  return items.length > 0 ? items : flowItems(text, children);
}

const AFTER_KEY = /\s*:(?=[\s,\]}]|$)/y;

/** What may precede a value: whitespace, comments, an anchor and a tag. */
const BEFORE_VALUE = /^(?:\s|#.*|[&!]\S*)*/;

/** The source text of a scalar without its quotes. For an alias, that of its anchor. */
function sourceOf(slice: string, anchors: ReadonlyMap<string, string>): string {
  const definition = slice.replace(BEFORE_VALUE, "").replace(/\s#.*/s, "").trimEnd();
  return definition[0] === "*"
    ? (anchors.get(definition.slice(1)) ?? definition)
    : unquoted(definition);
}

/** Returns the value, and calls `visit` for each map and list. */
export function loadYaml(
  text: string,
  limits: Limits,
  visit: (container: unknown, entries: readonly YamlEntry[]) => void,
): unknown {
  const open: { start: number; children: YamlNode[] }[] = [];
  const anchors = new Map<string, string>();
  let count = 0;
  const listener = (event: "open" | "close", state: State & { anchor?: string | null }): void => {
    const { position, kind, anchor } = state;
    let { result } = state;
    if (event === "open") {
      open.push({ start: position, children: [] });
      return;
    }
    // A key is a node too, and the parser closes some nodes twice.
    if (++count > 4 * limits.values) throw tooMany(limits);
    const { start, children } = open.pop()!;
    const losesText =
      typeof result === "number" || typeof result === "boolean" || result instanceof Date;
    const raw = losesText ? sourceOf(text.slice(start, position), anchors) : undefined;
    if (anchor && raw) anchors.set(anchor, raw);
    // Keys are strings, so the key 3.10 must not become 3.1.
    if (raw && matchAt(AFTER_KEY, text, position)) result = state.result = raw;
    const node = {
      start,
      end: position,
      value: result,
      isEmpty: kind === null && result === null,
      raw,
    };
    // The parser tries a value as a key first, and then closes the same value a second time.
    const isRepeat = children.length === 1 && children[0]?.value === result;
    if (kind === "mapping" && !isRepeat) visit(result, mapEntries(text, children));
    if (kind === "sequence" && !isRepeat) visit(result, listEntries(text, node, children));
    open.at(-1)?.children.push(node);
  };
  // The parser counts the document and the innermost value as levels too.
  const options = { listener, maxDepth: limits.nesting + 2 };
  return load("js-yaml").load(text, options);
}
