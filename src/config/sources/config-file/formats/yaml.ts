import type { UserText } from "../../../diagnostics/message.js";
import { reportOf } from "../../../diagnostics/message.js";
import { clip, errorSummary, quoted } from "../../../diagnostics/text.js";
import type { ConfigNode } from "../../../values/tree.js";
import { lineFinder, matchAt } from "../../files/decode.js";
import { FileError, type Limits, syntaxError, tooDeep } from "../../files/file-error.js";
import type { LoadOptions } from "./load-options.js";
import { loadYaml, type YamlEntry } from "./yaml-entries.js";

const KEY = /^(?:"([^"]*)"|'([^']*)'|([^\s"'#[{][^:]*)):(?=\s|$)/;
const SPECIAL_START = /(?:^\s*|: +|- +|[[,] *)([!@*%`&][^\s,\]]*)/;
// After a key or a dash, YAML reads "! x" as a tag, "&x" as an anchor and "#x" as a comment.
const SILENT_PITFALL = /[ \t]+(?:(! +\S.*)|(&\S+) *$|(#[^\s#].*))/my;

interface YamlError {
  reason?: string;
  mark?: { line: number };
}

function quoteHint(text: string): UserText {
  const format = (shown: string): string =>
    `Quote the value, for example '${clip(shown).replaceAll("'", "''")}'`;
  return { text, kind: "value", format, hidden: "Quote the value." };
}

function needsQuotes(value: string, line: number): FileError {
  const cause = `"${value[0]}" at the start of a value has a special meaning in YAML`;
  return syntaxError(cause, quoteHint(value), line);
}

function explain(thrown: unknown, lines: readonly string[]): FileError {
  const { reason = errorSummary(thrown), mark } = thrown as YamlError;
  const index = Math.min(mark?.line ?? 0, lines.length - 1);
  if (/maxDepth|call stack/.test(reason)) return tooDeep(mark && index + 1);
  if (/single document/.test(reason)) {
    const start = lines.findIndex((line) => /^\s*[^\s#%]/.test(line));
    const second = lines.findIndex((line, at) => at > start && /^(---|\.\.\.)/.test(line));
    return syntaxError(
      "a second YAML document starts here",
      "Remove this line, or use profiles.",
      second + 1,
    );
  }
  if (/maxTotalMergeKeys/.test(reason)) {
    return new FileError("limit", "too many merges (<<) for the YAML parser", "Use fewer merges.");
  }
  if (/duplicated mapping key/.test(reason)) {
    const key = keyOf(lines[index]!.replace(/^[\s-]+/, ""));
    const cause = `duplicate key${key === undefined ? "" : ` ${quoted(key)}`}`;
    return new FileError("repeated-key", cause, "Remove one of them.", index + 1);
  }
  const pasted = lines.findIndex((line) => /^ *[\w.-]+:\u00a0/.test(line));
  if (pasted >= 0)
    return syntaxError('there is a no-break space after ":"', "Use a normal space.", pasted + 1);
  // A tag without a value is noticed only at the next line that has content.
  const before = lines.findLastIndex((line, at) => at < index && /^\s*[^\s#]/.test(line));
  const tag = /tag !<(.*)>/.exec(reason)?.[1];
  const suspects = tag && !lines[index]!.includes(tag) && before >= 0 ? [before, index] : [index];
  for (const at of suspects) {
    const value = SPECIAL_START.exec(lines[at]!.slice(0, 1000))?.[1];
    if (value) return needsQuotes(value, at + 1);
  }
  const hint = /escape|hexadecimal/.test(reason)
    ? "Put strings that contain backslashes in single quotes."
    : "Indent with spaces, not tabs, and quote values that contain punctuation.";
  const hidden = `: ${clip(reason.replace(/[!"].*|: .*/, "").trim())}`;
  return syntaxError(
    ["invalid YAML", { ...reportOf(reason, "value"), hidden }],
    hint,
    mark && index + 1,
  );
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

/** A value from an alias or a merge (`<<`) keeps the line of its anchor. */
export function parseYaml(text: string, limits: Limits, options: LoadOptions): ConfigNode {
  const lineOf = lineFinder(text);
  const childrenOf = new Map<unknown, Map<string, ConfigNode>>();
  let first: { pitfall: string; start: number } | undefined;
  const addContainer = (container: unknown, entries: readonly YamlEntry[]): void => {
    const fields = Object(container);
    const children = new Map<string, ConfigNode>();
    childrenOf.set(container, children);
    for (const entry of entries) {
      const { key, start, node } = entry;
      const pitfall = findPitfall(text, entry, options);
      if (pitfall && start < (first?.start ?? Infinity)) first = { pitfall, start };
      if (Object.hasOwn(fields, key)) {
        const value: unknown = fields[key];
        const line = lineOf(start);
        children.set(key, { value, text: node?.raw, line, children: childrenOf.get(value) });
      } else if (key === "<<") {
        for (const merged of [node?.value].flat())
          for (const [name, child] of childrenOf.get(merged) ?? [])
            if (!children.has(name) && child.value === fields[name]) children.set(name, child);
      }
    }
  };
  let value: unknown;
  try {
    value = loadYaml(text, limits, addContainer);
  } catch (thrown) {
    throw thrown instanceof FileError ? thrown : explain(thrown, text.split("\n"));
  }
  if (first) throw needsQuotes(first.pitfall, lineOf(first.start));
  return { value, children: childrenOf.get(value) };
}
