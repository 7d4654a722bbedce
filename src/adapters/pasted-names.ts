// Finds a test by a name pasted from a runner's output. Such a name may contain characters that are
// special in filters, so this runs before the filter parser.

import type { Node } from "../select/tree.js";
import type { RunnerUnit } from "./units.js";

type RunnerNode = Node<RunnerUnit>;

/** The separators between titles in a filter, in Vitest's output and in Mocha's output. */
const SEPARATORS = ["/", " > ", " "];

export interface Pasted {
  nodes: RunnerNode[];
  end: number;
}

/** What Vitest prints before the titles, in its reports and in its list. */
function prefixesOf({ file, project }: RunnerUnit): string[] {
  if (file === undefined) return [""];
  const projects = project ? [`[${project}] `, `|${project}| `, `${project}  `] : [];
  return ["", ...["", ...projects].map((prefix) => `${prefix}${file} > `)];
}

/** `*` and `@label` already select a test with that exact title, so they keep their meaning. */
function isCoveredByGrammar(unit: RunnerUnit, spelling: string, before: string): boolean {
  if (spelling === "*") return before !== " ";
  const isLabel = spelling.startsWith("@") && unit.labels?.includes(spelling.slice(1)) === true;
  return isLabel && before !== " " && before !== "/";
}

/** The longest name that starts at `start`, and ends at a ":" or with the text. */
export function findPasted(root: RunnerNode, text: string, start: number): Pasted | undefined {
  const found: { node: RunnerNode; end: number }[] = [];
  const follow = (node: RunnerNode, at: number): void => {
    for (const spelling of new Set([node.unit.title, node.unit.name, node.name])) {
      if (!text.startsWith(spelling, at)) continue;
      const end = at + spelling.length;
      const isLast = spelling !== "" && (end === text.length || text[end] === ":");
      if (isLast && !isCoveredByGrammar(node.unit, spelling, text.charAt(at - 1))) {
        found.push({ node, end });
      }
      if (spelling === "*" && text[end] === "/") continue;
      for (const separator of SEPARATORS.filter((each) => text.startsWith(each, end))) {
        for (const child of node.children ?? []) follow(child, end + separator.length);
      }
    }
  };
  for (const node of root.children ?? []) {
    for (const prefix of prefixesOf(node.unit)) {
      if (text.startsWith(prefix, start)) follow(node, start + prefix.length);
    }
  }
  if (found.length === 0) return undefined;
  const end = found.reduce((longest, each) => Math.max(longest, each.end), 0);
  return { end, nodes: found.filter((each) => each.end === end).map(({ node }) => node) };
}
