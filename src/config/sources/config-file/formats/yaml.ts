// Builds the tree of a YAML file from the parser's events, which have the offsets that give lines.

import type { Event, MappingEvent, ScalarEvent, SequenceEvent } from "js-yaml";
import { load } from "../../../../system/load.js";
import { reportOf } from "../../../diagnostics/message.js";
import { clip, errorSummary } from "../../../diagnostics/text.js";
import { isRecord } from "../../../values/data.js";
import { type ConfigNode, ContainerBuilder } from "../../../values/tree.js";
import { lineAt, lineFinder, matchAt } from "../../files/decode.js";
import {
  type FileError,
  type Limits,
  repeatedKey,
  syntaxError,
  tooDeep,
  tooMany,
} from "../../files/file-error.js";
import type { LoadOptions } from "./load-options.js";

const SPECIAL_START = /(?:^\s*|: +|- +|[[,] *)([@%`][^\s,\]]*)/;
/** After a key or a dash, YAML reads "&x" as an anchor and "#x" as a comment, and the value is empty. */
const LOST_VALUE = /(?:["']?[ \t]*:|-)[ \t]+(?:(&\S+) *$|(#[^\s#].*))/my;
/** Each value needs one of these before it, and the parser's events for many more would fill the heap. */
const INDICATORS = /[,[{]|[-?:]\s/g;
/** How many characters may be parsed in all, while lines are indented. */
const MAX_REPARSED = 1e8;

function needsQuotes(text: string, line: number): FileError {
  const format = (shown: string): string =>
    `Quote the value, for example '${clip(shown).replaceAll("'", "''")}'`;
  const cause = `"${text[0]}" at the start of a value has a special meaning in YAML`;
  return syntaxError(cause, { text, kind: "value", format, hidden: "Quote the value." }, line);
}

function explain(reason: string, text: string, line: number | undefined): FileError {
  if (/maxDepth|call stack/.test(reason)) return tooDeep(line);
  const pasted = /^ *[\w.-]+:\u00a0/m.exec(text);
  if (pasted)
    return syntaxError(
      'there is a no-break space after ":"',
      "Use a normal space.",
      lineAt(text, pasted.index),
    );
  const value = line && SPECIAL_START.exec(text.split("\n", line).at(-1)!.slice(0, 1000))?.[1];
  if (value) return needsQuotes(value, line);
  const hint = /escape|hexadecimal/.test(reason)
    ? "Put strings that contain backslashes in single quotes."
    : "Indent with spaces, not tabs, and quote values that contain punctuation.";
  const hidden = `: ${clip(reason.replace(/[!"].*|: .*/, "").trim())}`;
  return syntaxError(["invalid YAML", { ...reportOf(reason, "value"), hidden }], hint, line);
}

/**
 * Most parsers accept a "]" that is not indented, or a comment straight after a quote. js-yaml 5 does
 * not, so a space goes where it stops, which changes neither a value nor a line's number.
 */
function eventsOf(written: string, limits: Limits): { text: string; events: Event[] } {
  for (let text = written, budget = MAX_REPARSED; ; budget -= text.length) {
    try {
      // The parser counts the document and the innermost value as levels too.
      return { text, events: load("js-yaml").parseEvents(text, { maxDepth: limits.nesting + 2 }) };
    } catch (thrown) {
      const { reason = errorSummary(thrown), mark } = thrown as {
        reason?: string;
        mark?: { position: number };
      };
      const at = Math.min(mark?.position ?? 0, text.length - 1);
      const lineStart = text.lastIndexOf("\n", at) + 1;
      const isIndent = reason === "deficient indentation" && mark!.position < text.length;
      if (budget < 0 || !(isIndent || /^["'\]}]#/.test(text.slice(at - 1, at + 1))))
        throw explain(reason, text, mark && lineAt(text, at));
      const [place, spaces] = isIndent ? [lineStart, " ".repeat(at - lineStart + 1)] : [at, " "];
      text = text.slice(0, place) + spaces + text.slice(place);
    }
  }
}

class TreeBuilder {
  readonly #yaml = load("js-yaml");
  readonly #schema = this.#yaml.CORE_SCHEMA.withTags(
    this.#yaml.timestampTag,
    this.#yaml.binaryTag,
    this.#yaml.omapTag,
    this.#yaml.pairsTag,
    this.#yaml.setTag,
  );
  readonly #anchors = new Map<string, ConfigNode>();
  readonly #lineOf: (offset: number) => number;
  /** The index of the next event. The first starts the document. */
  #next = 1;
  #merged = 0;

  constructor(
    readonly text: string,
    readonly events: Event[],
    readonly limits: Limits,
    readonly options: LoadOptions,
  ) {
    this.#lineOf = lineFinder(text);
  }

  root(): ConfigNode {
    if (this.events.length === 0) return { value: undefined };
    const root = this.#node(undefined);
    if (this.#next + 1 >= this.events.length) return root;
    const start = this.text.search(/^(?!\s*[#%]).*\S/m) + 1;
    const line = this.#lineOf(matchAt(/^(---|\.\.\.)/gm, this.text, start)?.index ?? 0);
    throw syntaxError(
      "a second YAML document starts here",
      "Remove this line, or use profiles.",
      line,
    );
  }

  #node(line: number | undefined): ConfigNode {
    const { EVENT_ID } = this.#yaml;
    const first = this.#next++;
    const event = this.events[first] as Exclude<Event, { type: 1 | 6 }>;
    const anchor = this.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const node = this.#anchors.get(anchor);
      if (!node) throw needsQuotes(`*${anchor}`, this.#lineOf(event.anchorStart));
      return { ...node, line };
    }
    let node: ConfigNode;
    if (event.type === EVENT_ID.SCALAR) {
      node = this.#scalar(event, line);
    } else {
      const builder = new ContainerBuilder(event.type === EVENT_ID.SEQUENCE);
      node = { value: builder.value, line, children: builder.children };
      if (anchor) this.#anchors.set(anchor, node);
      if (event.type === EVENT_ID.SEQUENCE) this.#addItems(builder, event);
      else this.#addFields(builder, event);
      this.#next++;
    }
    if (event.tagStart >= 0) node = this.#tagged(event, first, node);
    if (anchor) this.#anchors.set(anchor, node);
    return node;
  }

  #scalar(event: ScalarEvent, line: number | undefined): ConfigNode {
    const { getScalarValue, intCoreTag, SCALAR_STYLE } = this.#yaml;
    const text = getScalarValue(this.text, event);
    if (event.style !== SCALAR_STYLE.PLAIN) return { value: text, line };
    // The core schema has 0b11 and -0x1F only with a tag.
    const integer = intCoreTag.resolve(text, true, "");
    const value =
      typeof integer === "number" ? integer + 0 : this.#schema.resolveImplicitScalarTag(text).value;
    return typeof value === "string" ? { value, line } : { value, line, text };
  }

  /** Only YAML's own tags mean something. Any other is a value such as `!slow` that needs quotes. */
  #tagged(
    event: ScalarEvent | SequenceEvent | MappingEvent,
    first: number,
    node: ConfigNode,
  ): ConfigNode {
    const { tagStart, tagEnd } = event;
    const tag = this.text.slice(tagStart, tagEnd);
    if (/^!!(map|seq)$/.test(tag) && node.children) return node;
    const line = this.#lineOf(tagStart);
    if (!/^![!<]/.test(tag))
      throw needsQuotes(matchAt(/! .*|[^\s,\]]*/y, this.text, tagStart)![0], line);
    try {
      const events = [
        this.events[0]!,
        ...this.events.slice(first, this.#next),
        this.events.at(-1)!,
      ];
      const [value] = this.#yaml.constructFromEvents(events, {
        source: this.text,
        schema: this.#schema,
      });
      return { value, line: node.line, text: typeof value === "string" ? undefined : node.text };
    } catch (thrown) {
      throw explain(Object(thrown).reason, this.text, line);
    }
  }

  /** The offset of the next event, or -1 for an empty value. */
  #start(): number {
    const { valueStart, start, anchorStart } = this.events[this.#next] as Partial<
      ScalarEvent & SequenceEvent
    >;
    return valueStart ?? start ?? anchorStart!;
  }

  #isAtEnd(): boolean {
    return this.events[this.#next]!.type === this.#yaml.EVENT_ID.POP;
  }

  /** Reads the value after the key that ends at `offset`, or after the dash there. */
  #valueAfter(offset: number, line: number, key = ""): ConfigNode {
    const [, anchor, comment] = (this.#start() < 0 && matchAt(LOST_VALUE, this.text, offset)) || [];
    // Several words after the key of a list or group are a real comment.
    const isComment = comment?.trimEnd().includes(" ") && this.options.isCollectionKey?.(key);
    if ((anchor || comment) && !isComment) throw needsQuotes((anchor ?? comment)!, line);
    return this.#node(line);
  }

  #addItems(list: ContainerBuilder, { start, style }: SequenceEvent): void {
    const isFlow = style === this.#yaml.COLLECTION_STYLE.FLOW;
    const column = isFlow ? 0 : start - this.text.lastIndexOf("\n", start) - 1;
    const dashes = new RegExp(`\\n {${column}}-(?=\\s|$)`, "g");
    for (let at = start; !this.#isAtEnd(); ) {
      if (isFlow) at = Math.max(at, this.#start());
      else if (list.children.size > 0) at = matchAt(dashes, this.text, at)!.index + column + 1;
      list.add(this.#valueAfter(at, this.#lineOf(at)));
    }
  }

  #addFields(map: ContainerBuilder, { start }: MappingEvent): void {
    const merges: ConfigNode[] = [];
    while (!this.#isAtEnd()) {
      const { valueEnd = -1, style } = this.events[this.#next] as ScalarEvent;
      const line = this.#lineOf(Math.max(start, this.#start()));
      const { value, text } = this.#node(line);
      // Keys are strings, so the key 3.10 must not become 3.1.
      const key = value === null ? "null" : (text ?? String(value));
      const child = this.#valueAfter(valueEnd, line, key);
      const first = map.children.get(key);
      if (key === "<<" && style === this.#yaml.SCALAR_STYLE.PLAIN) merges.push(child);
      else if (first) throw repeatedKey(key, first, line);
      else map.add(child, key);
    }
    for (const merge of merges)
      for (const { value, children } of Array.isArray(merge.value)
        ? merge.children!.values()
        : [merge]) {
        if (!isRecord(value))
          throw syntaxError("<< can only merge objects", "Give it an alias of one.", merge.line);
        this.#merged += children?.size ?? 0;
        if (this.#merged > this.limits.values)
          throw tooMany(this.limits, "with its merges, the file");
        for (const [key, child] of children ?? []) if (!map.children.has(key)) map.add(child, key);
      }
  }
}

/** A value from an alias or a merge (`<<`) keeps the line of its anchor. */
export function parseYaml(written: string, limits: Limits, options: LoadOptions): ConfigNode {
  const most = 5 * limits.values;
  if (written.length > most && written.split(INDICATORS, most + 1).length > most)
    throw tooMany(limits);
  const { text, events } = eventsOf(written, limits);
  // A key, a value and the end of a list are each an event.
  if (events.length > 3 * limits.values + 4) throw tooMany(limits);
  return new TreeBuilder(text, events, limits, options).root();
}
