// Applies run_test to a runner's tests. They have no dependencies, so each file can be filtered on
// its own. `checkWorkers` finds a pasted name that another file has read as several filters.

import { actionOf, type Filter, parseFilter } from "../config/values/filter-syntax.js";
import { deriveSuites, type Enabled } from "../select/enabling.js";
import { matchFilters } from "../select/matching.js";
import { indexTree, type Node, type Tree } from "../select/tree.js";
import { findPasted } from "./pasted-names.js";
import type { RunnerUnit } from "./units.js";

export interface Term {
  filter: Filter;
  text: string;
  nodes: Node<RunnerUnit>[];
  isPasted: boolean;
}

export interface PastedName {
  text: string;
  start: number;
  end: number;
  filter: Filter;
}

export interface Match {
  pasted: PastedName[];
  tree: Tree<RunnerUnit>;
  terms: Term[];
  enabled: Enabled;
}

/** Returns the term and its end offset. A leading "!" or "+" may be part of the name. */
function pastedTerm(
  root: Node<RunnerUnit>,
  text: string,
  start: number,
): [Term, number] | undefined {
  const unsigned = findPasted(root, text, start);
  const action = unsigned ? "select" : actionOf(text.charAt(start));
  const pasted = action === "select" ? unsigned : findPasted(root, text, start + 1);
  if (!pasted) return undefined;
  const name = text.slice(action === "select" ? start : start + 1, pasted.end);
  // A plain path is left to the filter parser, so that its warnings still apply.
  if (pasted.nodes.every(({ path }) => path === name)) return undefined;
  const filter = { action, path: [[name]] };
  return [{ filter, text, nodes: pasted.nodes, isPasted: true }, pasted.end];
}

function grammarTerm(text: string, start: number): [Term, number] {
  // Names never start with a space, so ": " must be part of a title.
  const colon = text.slice(start).search(/:(?! )/);
  const end = colon < 0 ? text.length : start + colon;
  const piece = text.slice(start, end);
  // An invalid filter may be the title of a test in another file.
  const filter = parseFilter(piece) ?? { action: "select", path: [[piece]] };
  return [{ filter, text, nodes: [], isPasted: false }, end];
}

/** The term for a pasted name that was found in the whole tree, and not in this part of it. */
function foreignTerm(
  names: readonly PastedName[],
  text: string,
  start: number,
): [Term, number] | undefined {
  const name = names.find((each) => each.text === text && each.start === start);
  return name && [{ filter: name.filter, text, nodes: [], isPasted: true }, name.end];
}

function termsOf(root: Node<RunnerUnit>, text: string, names: PastedName[]): Term[] {
  const terms: Term[] = [];
  for (let start = 0; start < text.length; start++) {
    const [found, known] = [pastedTerm(root, text, start), foreignTerm(names, text, start)];
    const pasted = known && known[1] !== found?.[1] ? known : found;
    if (pasted && !known) names.push({ text, start, end: pasted[1], filter: pasted[0].filter });
    if (!pasted && text[start] === ":") continue;
    const [term, end] = pasted ?? grammarTerm(text, start);
    terms.push(term);
    start = end;
  }
  return terms;
}

function enabledBy(tree: Tree, terms: readonly Term[]): Enabled {
  const hasSelector = terms.some(({ filter }) => filter.action === "select");
  const enabled = new Uint8Array(tree.length).fill(hasSelector ? 0 : 1);
  const mark = (action: Filter["action"], flag: number): void => {
    for (const { nodes } of terms.filter(({ filter }) => filter.action === action)) {
      for (const { id, end } of nodes) enabled.fill(flag, id, end);
    }
  };
  mark("select", 1);
  mark("enable", 1);
  mark("disable", 0);
  return deriveSuites(tree, enabled);
}

export function matchTests(
  units: RunnerUnit[],
  texts: readonly string[],
  known: readonly PastedName[] = [],
): Match {
  const pasted = [...known];
  const tree = indexTree<RunnerUnit>({ name: "", title: "", children: units });
  const terms = texts.flatMap((text) => termsOf(tree[0], text, pasted));
  const parsed = terms.filter(({ isPasted }) => !isPasted);
  const matches = matchFilters(
    tree,
    parsed.map(({ filter }) => filter),
  );
  for (const [index, term] of parsed.entries()) term.nodes = matches[index]?.flat() ?? [];
  return { tree, terms, pasted, enabled: enabledBy(tree, terms) };
}
