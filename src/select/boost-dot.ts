// Parses the output of --list_content=DOT. Boost.Test escapes nothing in it, so it is not valid
// DOT, and is parsed by the fixed text around the names.

import { MAX_DEPTH } from "../config/values/data.js";
import { addTo } from "../system/collections.js";
import { filterName, type Unit } from "./unit.js";

/** Boost.Test prints numbers in the global locale, as in 65,536. A separator can be several bytes. */
export const DIGITS: string = String.raw`\d+(?:[,.' \x80-\uffff]{1,3}\d+)*`;

export function groupedNumber(text: string | undefined): number {
  return Number(text?.replace(/\D/g, ""));
}

const HEADER = "digraph G {rankdir=LR;\n";
const ROOT = /tu\d[^[\n]*\[shape=ellipse,peripheries=2,fontname=Helvetica,color=\w+,label="/y;
const UNIT = /tu(\d[^[\n]*)\[shape=Mrecord,fontname=Helvetica,color=(green|yellow),label="/y;
const DEPENDENCY = /tu\d[^[\n]* -> tu(\d[^[\n]*)\[color=red,[^\n]*\n/y;
const LABEL_END = '"];\n';
const LABELS = "|labels: @";
const TAIL = new RegExp(
  String.raw`\((${DIGITS})\)(?:\|timeout=(${DIGITS}))?(?:\|expected failures=(${DIGITS}))?$`,
);

interface ListedUnit extends Unit {
  children?: ListedUnit[];
  dependsOn?: string[];
}

/** A slice of a string keeps all of it in memory, and a listing may have 100 MB. */
function copyString(slice: string): string {
  return ` ${slice}`.slice(1);
}

/** name|file(line)|timeout=N|expected failures=N|labels: @a @b */
function unitOf(label: string, enabled: boolean, before: Unit | undefined): ListedUnit | undefined {
  // A name has no ":" and no "/", so the labels and the file's directories come after it.
  const labelsAt = label.indexOf(LABELS);
  const fields = labelsAt < 0 ? label : label.slice(0, labelsAt);
  const [tail, line, timeout, failures] = TAIL.exec(fields.slice(-100)) ?? [];
  if (tail === undefined) return undefined;
  const location = fields.slice(0, -tail.length);
  const bar = location.lastIndexOf("|", location.search(/[/:]|$/));
  if (bar < 0) return undefined;
  const file = location.slice(bar + 1);
  const unit: ListedUnit = {
    name: copyString(location.slice(0, bar)),
    enabled,
    file: file === before?.file ? before.file : copyString(file),
    line: groupedNumber(line),
  };
  if (timeout) unit.timeout = groupedNumber(timeout);
  if (failures) unit.expectedFailures = groupedNumber(failures);
  if (labelsAt >= 0) unit.labels = copyString(label.slice(labelsAt + LABELS.length)).split(" @");
  return unit;
}

function readGraph(text: string): Unit | undefined {
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const rootEnd = take(ROOT) ? text.indexOf(`${LABEL_END}{\n`, at) : -1;
  if (rootEnd < 0) return undefined;
  const children: ListedUnit[] = [];
  const root: ListedUnit = { name: copyString(text.slice(at, rootEnd)), children };
  at = rootEnd + LABEL_END.length + 2;

  const open = [{ children, prefix: "" }];
  const paths = new Map<string, string>();
  const dependencyIds = new Map<ListedUnit, string[]>();
  for (let suite = open.at(-1); suite; suite = open.at(-1)) {
    if (at >= text.length || open.length > 2 * MAX_DEPTH) return undefined;
    const [, id, color] = take(UNIT) ?? [];
    if (id === undefined) {
      // Any other line is the binary's own output.
      if (text.startsWith("}\n", at)) open.pop();
      at = text.indexOf("\n", at) + 1 || text.length;
      continue;
    }
    const edge = text.indexOf(` -> tu${id};\n`, at);
    const end = edge < 0 ? -1 : text.lastIndexOf(LABEL_END, edge);
    const unit =
      end < at ? undefined : unitOf(text.slice(at, end), color === "green", suite.children.at(-1));
    if (!unit) return undefined;
    at = text.indexOf("\n", edge) + 1;
    const path = suite.prefix + filterName(unit.name);
    paths.set(id, path);
    suite.children.push(unit);
    for (let dependency = take(DEPENDENCY); dependency; dependency = take(DEPENDENCY)) {
      addTo(dependencyIds, unit, dependency[1] ?? "");
    }
    if (text.startsWith("{\n", at)) {
      unit.children = [];
      open.push({ children: unit.children, prefix: `${path}/` });
    }
  }
  for (const [unit, ids] of dependencyIds)
    unit.dependsOn = ids.map((id) => paths.get(id) ?? `tu${id}`);
  return root;
}

export function readBoostDot(output: string): Unit[] {
  const graphs = output.replaceAll("\r\n", "\n").split(HEADER).slice(1);
  return graphs.flatMap((graph) => readGraph(graph) ?? []);
}
