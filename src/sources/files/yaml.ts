// YAML through cosmiconfig's loader, with its traps explained and its lines found.

import { causeOf, quoted, shown } from "../../diagnostics/text.js";
import { FileFault, type Limits, tooDeep } from "./file-fault.js";
import { locateByName, type Place } from "./places.js";

const KEY = /^(?:"([^"]*)"|'([^']*)'|([^\s"'#[{][^:]*)):(?=\s|$)/;
const SPECIAL_START = /(?:^\s*|: +|- +|[[,] *)([!@*%`&][^\s,\]]*)/;
// YAML takes these without complaint, and gives something else than was meant.
const SILENT_TRAP = /^ *(?:- +|[\w$-]+: +)(?:(! +\S.*)|(&\S+) *|(#[^\s#].*))$/;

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

function refuseSilentTraps(lines: readonly string[], discreet: boolean): void {
  const indentOf = (line: string): number => line.search(/[^ ]/);
  let blockIndent = Infinity;
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "" || indentOf(line) > blockIndent) continue;
    blockIndent = /[:-] +[|>][-+\d]{0,2} *$/.test(line.slice(-40)) ? indentOf(line) : Infinity;
    const [, tagged, anchor, comment] = SILENT_TRAP.exec(line.slice(0, 1000)) ?? [];
    if (tagged) throw quoteIt(tagged, index + 1, discreet);
    if (!anchor && !comment) continue;
    let next = index + 1;
    while (next < lines.length && /^\s*(#|$)/.test(lines[next]!)) next++;
    const below = lines[next] ?? "";
    const opensList = !/^ *-/.test(line) && /^ *- /.test(below);
    const hasBlock = indentOf(below) + +opensList > indentOf(line);
    if (!hasBlock) throw quoteIt(anchor ?? comment!, index + 1, discreet);
  }
}

/** cosmiconfig's loader stops at 100 levels and takes no options, so deeper files go past it. */
function loadDeep(text: string, limits: Limits): unknown {
  const { createRequire } = process.getBuiltinModule("node:module");
  const yaml = createRequire(createRequire(import.meta.url).resolve("cosmiconfig"))("js-yaml");
  return yaml.load(text, { maxDepth: limits.nesting + 2 });
}

export async function parseYaml(
  file: string,
  text: string,
  limits: Limits,
  discreet: boolean,
): Promise<unknown> {
  const { defaultLoaders } = await import("cosmiconfig");
  const lines = text.split("\n");
  let value: unknown;
  try {
    try {
      value = defaultLoaders[".yaml"](file, text);
    } catch (thrown) {
      if (!/maxDepth/.test((thrown as YamlError).reason ?? "")) throw thrown;
      value = loadDeep(text, limits);
    }
  } catch (thrown) {
    throw explain(thrown, lines, discreet);
  }
  refuseSilentTraps(lines, discreet);
  return value;
}

function keyOf(content: string): string | undefined {
  const [, double, single, plain] = KEY.exec(content) ?? [];
  return double ?? single ?? plain?.trimEnd();
}

/** Follows the indentation of block maps and lists. */
export function locateInYaml(text: string, root: Place): void {
  const open = [{ indent: -1, place: root as Place | undefined, items: 0 }];
  const enter = (indent: number, key: string | undefined, line: number): void => {
    while (open.at(-1)!.indent >= indent) open.pop();
    const parent = open.at(-1)!;
    const place = parent.place?.inner.get(key ?? String(parent.items++));
    if (place) place.line ??= line;
    open.push({ indent, place, items: 0 });
  };
  for (const [index, line] of text.split("\n").entries()) {
    const lead = /^[ -]*/.exec(line)![0];
    // A list may stand at its key's own indentation, hence the half.
    for (const dash of lead.matchAll(/(?<!-)-(?= |$)/g))
      enter(dash.index + 0.5, undefined, index + 1);
    const key = keyOf(line.slice(lead.length));
    if (key !== undefined) enter(lead.length, key, index + 1);
  }
  if (![...root.inner.values()].some((place) => place.line)) locateByName(text, root);
}
