// Applies run_test to a runner's tests. They have no dependencies, so a part of the tree, such as
// one file, gets the same answer as it would inside the whole.

import { deriveSuites, type Enabled } from "../select/enabling.js";
import { matchFilters } from "../select/matching.js";
import { indexTree, type Node, type Tree } from "../select/tree.js";
import { actionOf, type Filter, filterOf } from "../values/filter.js";
import { findPasted } from "./pasted.js";
import type { RunnerUnit } from "./units.js";

/** One filter, and what it matches. */
export interface Term {
  filter: Filter;
  /** The value of run_test that it is a part of. */
  text: string;
  nodes: Node<RunnerUnit>[];
  isPasted: boolean;
}

export interface Choice {
  tree: Tree<RunnerUnit>;
  terms: Term[];
  enabled: Enabled;
}

/** The term for a pasted name at `start`, and where it ends. A sign may be a part of the name. */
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
  // A plain path needs no help, and leaves the grammar's warnings about the text standing.
  if (pasted.nodes.every(({ path }) => path === name)) return undefined;
  const filter = { action, path: [[name]] };
  return [{ filter, text, nodes: pasted.nodes, isPasted: true }, pasted.end];
}

function grammarTerm(text: string, start: number): [Term, number] {
  const colon = text.indexOf(":", start);
  const end = colon < 0 ? text.length : colon;
  const piece = text.slice(start, end);
  // What the grammar refuses can only be a title, which another file may have.
  const filter = filterOf(piece) ?? { action: "select", path: [[piece]] };
  return [{ filter, text, nodes: [], isPasted: false }, end];
}

function termsOf(root: Node<RunnerUnit>, text: string): Term[] {
  const terms: Term[] = [];
  for (let start = 0; start < text.length; start++) {
    const pasted = pastedTerm(root, text, start);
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

/** `texts` are the values of run_test as they were typed. */
export function chooseTests(units: RunnerUnit[], texts: readonly string[]): Choice {
  const tree = indexTree<RunnerUnit>({ name: "", title: "", children: units });
  const terms = texts.flatMap((text) => termsOf(tree[0], text));
  const parsed = terms.filter(({ isPasted }) => !isPasted);
  const matches = matchFilters(
    tree,
    parsed.map(({ filter }) => filter),
  );
  for (const [index, term] of parsed.entries()) term.nodes = matches[index]?.flat() ?? [];
  return { tree, terms, enabled: enabledBy(tree, terms) };
}
