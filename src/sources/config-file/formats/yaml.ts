// YAML, with its mistakes explained and its lines found.

import { causeOf, quoted, shown } from "../../../diagnostics/text.js";
import { lineAt, lineCounter, matchAt } from "../../files/decode.js";
import { FileFault, type Limits, tooDeep } from "../../files/file-error.js";
import type { Place } from "./locations.js";
import type { LoadOptions } from "./options.js";
import { loadYaml, type YamlEntry } from "./yaml-entries.js";

const KEY = /^(?:"([^"]*)"|'([^']*)'|([^\s"'#[{][^:]*)):(?=\s|$)/;
const SPECIAL_START = /(?:^\s*|: +|- +|[[,] *)([!@*%`&][^\s,\]]*)/;
// After a key or a dash, YAML takes "! x" for a tag, "&x" for an anchor and "#x" for a comment.
const SILENT_TRAP = / +(?:(! +\S.*)|(&\S+) *$|(#[^\s#].*))/my;
// Files that have such a value after a quoted key, or after a dash and a key, must keep opening.
const PLAIN_LEAD = /(?<=^ *(?:-|[\w$.-]+:))/my;

interface YamlError {
  reason?: string;
  mark?: { line: number };
}

function quoteIt(word: string, line: number, discreet: boolean): FileFault {
  const cause = `a value that starts with "${word[0]}" has a meaning of its own in YAML`;
  const hint = discreet
    ? "Quote the value."
    : `Quote the value, as in '${shown(word).replaceAll("'", "''")}'`;
  return new FileFault("file-syntax", cause, hint, line);
}

function explain(thrown: unknown, lines: readonly string[], discreet: boolean): FileFault {
  const { reason = causeOf(thrown), mark } = thrown as YamlError;
  const index = Math.min(mark?.line ?? 0, lines.length - 1);
  if (/maxDepth|call stack/.test(reason)) return tooDeep(mark && index + 1);
  if (/maxTotalMergeKeys/.test(reason)) {
    return new FileFault("limit", "its merges (<<) pass the YAML reader's limit", "Merge less.");
  }
  if (/duplicated mapping key/.test(reason)) {
    const key = keyOf(lines[index]!.replace(/^[\s-]+/, ""));
    const cause = `${key === undefined ? "a key" : quoted(key)} is given twice`;
    return new FileFault("repeated-key", cause, "Keep one.", index + 1);
  }
  // A tag without a value is noticed only at the next line that has content.
  const before = lines.findLastIndex((line, at) => at < index && /^\s*[^\s#]/.test(line));
  const tag = /tag !<(.*)>/.exec(reason)?.[1];
  const suspects = tag && !lines[index]!.includes(tag) && before >= 0 ? [before, index] : [index];
  for (const at of suspects) {
    const word = SPECIAL_START.exec(lines[at]!.slice(0, 1000))?.[1];
    if (word) return quoteIt(word, at + 1, discreet);
  }
  const hint = /escape|hexadecimal/.test(reason)
    ? "Put text with backslashes in single quotes."
    : "Check the indentation (blanks, not tabs), and quote values that hold marks.";
  const cause = discreet ? reason.replace(/[!"].*|: .*/, "").trim() : reason;
  return new FileFault("file-syntax", `not valid YAML: ${shown(cause)}`, hint, mark && index + 1);
}

function keyOf(content: string): string | undefined {
  const [, double, single, plain] = KEY.exec(content) ?? [];
  return double ?? single ?? plain?.trimEnd();
}

/** The text of a value that YAML reads, without complaint, as something else than was meant. */
function trapIn(
  text: string,
  { key, afterMark, node }: YamlEntry,
  { holdsMany }: LoadOptions,
): string | undefined {
  if (afterMark === undefined) return undefined;
  const [, tagged, anchor, comment] = matchAt(SILENT_TRAP, text, afterMark) ?? [];
  const isEmpty = node?.isEmpty ?? true;
  // Several words where a list or a group would follow are a note on it.
  if (comment?.trimEnd().includes(" ") && holdsMany?.(key)) return undefined;
  const trap = tagged ?? (isEmpty ? (anchor ?? comment) : undefined);
  return trap && matchAt(PLAIN_LEAD, text, afterMark) ? trap : undefined;
}

export function parseYaml(text: string, limits: Limits, options: LoadOptions): unknown {
  const { discreet = false } = options;
  let first: { trap: string; start: number } | undefined;
  const findTraps = (_container: unknown, entries: readonly YamlEntry[]): void => {
    for (const entry of entries) {
      const trap = trapIn(text, entry, options);
      if (trap && entry.start < (first?.start ?? Infinity)) first = { trap, start: entry.start };
    }
  };
  let value: unknown;
  try {
    value = loadYaml(text, limits, findTraps);
  } catch (thrown) {
    throw explain(thrown, text.split("\n"), discreet);
  }
  if (first) throw quoteIt(first.trap, lineAt(text, first.start), discreet);
  return value;
}

/** Fills in the lines of `root`. What an alias or a merge brings in stands at its anchor. */
export function locateInYaml(text: string, limits: Limits, root: Place): void {
  const entriesOf = new Map<unknown, readonly YamlEntry[]>();
  const value = loadYaml(text, limits, (container, entries) => entriesOf.set(container, entries));
  const found: [Place, number][] = [];
  const visit = (container: unknown, { inner }: Place): void => {
    const missing = new Map(inner);
    // A set's iterator also visits the maps that are added to it on the way.
    const maps = new Set([container]);
    for (const map of maps) {
      for (const { key, start, node } of entriesOf.get(map) ?? []) {
        if (key === "<<") for (const merged of [node?.value].flat()) maps.add(merged);
        const place = missing.get(key);
        if (!place) continue;
        missing.delete(key);
        found.push([place, start]);
        place.written = node?.written;
        if (place.inner.size > 0) visit(node?.value, place);
      }
    }
  };
  visit(value, root);
  const lineOf = lineCounter(text);
  for (const [place, start] of found.sort((a, b) => a[1] - b[1])) place.line = lineOf(start);
}
