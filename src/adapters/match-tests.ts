// Applies run_test to a runner's tests. They have no dependencies, so a part of the tree, such as
// one file, gets the same answer as the whole, if it knows which names are pasted ones there.

import { deriveSuites, type Enabled } from "../select/enabling.js";
import { matchFilters } from "../select/matching.js";
import { indexTree, type Node, type Tree } from "../select/tree.js";
import { actionOf, type Filter, parseFilter } from "../values/filter-syntax.js";
import { findPasted } from "./pasted-names.js";
import type { RunnerUnit } from "./units.js";

/** One filter, and what it matches. */
export interface Term {
  filter: Filter;
  /** The value of run_test that it is a part of. */
  text: string;
  nodes: Node<RunnerUnit>[];
  isPasted: boolean;
}

/** Where a pasted name stands in a value of run_test. */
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
  // No name starts with a blank, so ": " can only be a part of a title.
  const colon = text.slice(start).search(/:(?! )/);
  const end = colon < 0 ? text.length : start + colon;
  const piece = text.slice(start, end);
  // What the grammar refuses can only be a title, which another file may have.
  const filter = parseFilter(piece) ?? { action: "select", path: [[piece]] };
  return [{ filter, text, nodes: [], isPasted: false }, end];
}

/** The term for a name that is pasted from another part of the tree, and matches nothing here. */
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
    const [own, known] = [pastedTerm(root, text, start), foreignTerm(names, text, start)];
    const pasted = known && known[1] !== own?.[1] ? known : own;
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

/** `texts` are the values of run_test as they were typed. */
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

/**
 * Whether a file could take a part of a title for a filter that selects, and so drop all its tests:
 * `!host:80` is one name where a test has it, and two filters elsewhere.
 */
export function needsWholeTree(texts: readonly string[]): boolean {
  return texts.some((text) => /(?:^|:)[!+](?!@[^ :]*:)[^:]*(?:: [^:]*)*:+[^ !+@:]/.test(text));
}
