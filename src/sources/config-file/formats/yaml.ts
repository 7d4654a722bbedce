import { clip, errorSummary, quoted } from "../../../diagnostics/text.js";
import { lineAt, lineCounter, matchAt } from "../../files/decode.js";
import { FileError, type Limits, syntaxError, tooDeep } from "../../files/file-error.js";
import type { LoadOptions } from "./load-options.js";
import type { LocationNode } from "./locations.js";
import { loadYaml, type YamlEntry } from "./yaml-entries.js";

const KEY = /^(?:"([^"]*)"|'([^']*)'|([^\s"'#[{][^:]*)):(?=\s|$)/;
const SPECIAL_START = /(?:^\s*|: +|- +|[[,] *)([!@*%`&][^\s,\]]*)/;
// After a key or a dash, YAML reads "! x" as a tag, "&x" as an anchor and "#x" as a comment.
const SILENT_PITFALL = /[ \t]+(?:(! +\S.*)|(&\S+) *$|(#[^\s#].*))/my;

interface YamlError {
  reason?: string;
  mark?: { line: number };
}

function needsQuotes(value: string, line: number, hasSecrets: boolean): FileError {
  const cause = `"${value[0]}" at the start of a value has a special meaning in YAML`;
  const hint = hasSecrets
    ? "Quote the value."
    : `Quote the value, for example '${clip(value).replaceAll("'", "''")}'`;
  return syntaxError(cause, hint, line);
}

function explain(thrown: unknown, lines: readonly string[], hasSecrets: boolean): FileError {
  const { reason = errorSummary(thrown), mark } = thrown as YamlError;
  const index = Math.min(mark?.line ?? 0, lines.length - 1);
  if (/maxDepth|call stack/.test(reason)) return tooDeep(mark && index + 1);
  if (/maxTotalMergeKeys/.test(reason)) {
    return new FileError("limit", "too many merges (<<) for the YAML parser", "Use fewer merges.");
  }
  if (/duplicated mapping key/.test(reason)) {
    const key = keyOf(lines[index]!.replace(/^[\s-]+/, ""));
    const cause = `duplicate key${key === undefined ? "" : ` ${quoted(key)}`}`;
    return new FileError("repeated-key", cause, "Remove one of them.", index + 1);
  }
  // A tag without a value is noticed only at the next line that has content.
  const before = lines.findLastIndex((line, at) => at < index && /^\s*[^\s#]/.test(line));
  const tag = /tag !<(.*)>/.exec(reason)?.[1];
  const suspects = tag && !lines[index]!.includes(tag) && before >= 0 ? [before, index] : [index];
  for (const at of suspects) {
    const value = SPECIAL_START.exec(lines[at]!.slice(0, 1000))?.[1];
    if (value) return needsQuotes(value, at + 1, hasSecrets);
  }
  const hint = /escape|hexadecimal/.test(reason)
    ? "Put strings that contain backslashes in single quotes."
    : "Indent with spaces, not tabs, and quote values that contain punctuation.";
  const cause = hasSecrets ? reason.replace(/[!"].*|: .*/, "").trim() : reason;
  return syntaxError(`invalid YAML: ${clip(cause)}`, hint, mark && index + 1);
}

function keyOf(content: string): string | undefined {
  const [, double, single, plain] = KEY.exec(content) ?? [];
  return double ?? single ?? plain?.trimEnd();
}

/** Finds a value that YAML silently reads as something other than a string. */
function findPitfall(
  text: string,
  { key, valueStart, node }: YamlEntry,
  { isCollectionKey }: LoadOptions,
): string | undefined {
  if (valueStart === undefined) return undefined;
  const [, tagged, anchor, comment] = matchAt(SILENT_PITFALL, text, valueStart) ?? [];
  const isEmpty = node?.isEmpty ?? true;
  // Several words after the key of a list or group are a real comment.
  if (comment?.trimEnd().includes(" ") && isCollectionKey?.(key)) return undefined;
  return tagged ?? (isEmpty ? (anchor ?? comment) : undefined);
}

export function parseYaml(text: string, limits: Limits, options: LoadOptions): unknown {
  const { hasSecrets = false } = options;
  let first: { pitfall: string; start: number } | undefined;
  const findPitfalls = (_container: unknown, entries: readonly YamlEntry[]): void => {
    for (const entry of entries) {
      const pitfall = findPitfall(text, entry, options);
      if (pitfall && entry.start < (first?.start ?? Infinity))
        first = { pitfall, start: entry.start };
    }
  };
  let value: unknown;
  try {
    value = loadYaml(text, limits, findPitfalls);
  } catch (thrown) {
    throw explain(thrown, text.split("\n"), hasSecrets);
  }
  if (first) throw needsQuotes(first.pitfall, lineAt(text, first.start), hasSecrets);
  return value;
}

/** Fills in the lines of `root`. A value from an alias or a merge gets the line of its anchor. */
export function locateInYaml(text: string, limits: Limits, root: LocationNode): void {
  const entriesOf = new Map<unknown, readonly YamlEntry[]>();
  const value = loadYaml(text, limits, (container, entries) => entriesOf.set(container, entries));
  const found: [LocationNode, number][] = [];
  const visit = (container: unknown, { inner }: LocationNode): void => {
    const missing = new Map(inner);
    // A set's iterator also visits the maps that are added to it on the way.
    const maps = new Set([container]);
    for (const map of maps) {
      for (const { key, start, node } of entriesOf.get(map) ?? []) {
        if (key === "<<") for (const merged of [node?.value].flat()) maps.add(merged);
        const location = missing.get(key);
        if (!location) continue;
        missing.delete(key);
        found.push([location, start]);
        location.raw = node?.raw;
        if (location.inner.size > 0) visit(node?.value, location);
      }
    }
  };
  visit(value, root);
  const lineOf = lineCounter(text);
  for (const [location, start] of found.sort((a, b) => a[1] - b[1])) location.line = lineOf(start);
}
