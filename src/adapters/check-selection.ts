// Judges what run_test made of all the tests, so that a run of nothing never ends green unasked.

import { type Diagnostic, error, isError, warning } from "../diagnostics/diagnostic.js";
import { quoted } from "../diagnostics/text.js";
import type { Node } from "../select/tree.js";
import { explainFilters } from "../select/unmatched.js";
import { type Filter, filterText } from "../values/filter-syntax.js";
import type { Choice, Term } from "./match-tests.js";
import type { Settings } from "./settings.js";
import type { RunnerUnit } from "./units.js";

type RunnerNode = Node<RunnerUnit>;

const OWN_FILTERS = { Mocha: "--grep or --fgrep", Vitest: "-t, a tag filter or a line number" };

function selectedIn({ tree, enabled }: Choice, nodes: readonly RunnerNode[]): RunnerUnit[] {
  return nodes
    .flatMap(({ id, end }) => tree.slice(id, end))
    .filter(({ id, children }) => enabled[id] && !children)
    .map(({ unit }) => unit);
}

function isEverything(filter: Filter): boolean {
  return filterText(filter) === "*";
}

/** What a term asks for, by name: each path that it spells out, or else all its matches as one. */
function wishesOf({ filter, nodes, isPasted }: Term): [name: string, nodes: RunnerNode[]][] {
  const text = filterText(filter);
  if (isPasted || "label" in filter || text.includes("*")) return [[text, nodes]];
  const paths = new Set(nodes.map(({ path }) => path));
  return Array.from(paths, (path) => [path, nodes.filter((node) => node.path === path)]);
}

function excludedByOnly(choice: Choice): Diagnostic[] {
  const wishes = choice.terms.filter(({ filter }) => filter.action === "select").flatMap(wishesOf);
  return wishes.flatMap(([name, nodes]) => {
    const tests = selectedIn(choice, nodes).filter(({ heldBy }) => heldBy !== "skip");
    const isExcluded = tests.length > 0 && tests.every(({ heldBy }) => heldBy === "only");
    if (!isExcluded || name === "*") return [];
    const message = `${quoted(name)} is selected, but a .only on another test keeps it from running`;
    return error("no-match", message, "Remove the .only, or select the test that has it.");
  });
}

/** Our filters and the runner's own choice each leave tests, but none in common. */
function nothingInCommon(choice: Choice, { runner }: Settings): Diagnostic[] {
  const selected = selectedIn(choice, [choice.tree[0]]);
  const holds = new Set(selected.map(({ heldBy }) => heldBy));
  const wouldRun = choice.tree.some(({ unit, children }) => !children && !unit.heldBy);
  if (selected.length === 0 || holds.has(undefined) || !wouldRun) return [];
  if (holds.has("only")) {
    const message = "a .only keeps every selected test from running";
    return [error("no-match", message, "Remove the .only, or select the test that has it.")];
  }
  if (!holds.has("filter")) return [warning("skipped", "every selected test is marked as skipped")];
  const message = `${runner}'s own filter (${OWN_FILTERS[runner]}) leaves out every selected test`;
  return [error("no-match", message, "Drop one of the two filters.")];
}

/** Whether a value of run_test holds a test's own name, in which no mark is a slip. */
function isName(text: string | undefined, allTerms: readonly Term[]): boolean {
  const terms = allTerms.filter((term) => term.text === text);
  const isPath = ({ filter, nodes }: Term): boolean =>
    nodes.some(({ path }) => path === filterText({ ...filter, action: "select" }));
  return terms.some(({ isPasted }) => isPasted) || (terms.length > 0 && terms.every(isPath));
}

/** The errors and warnings of a choice among all the tests of a run. */
export function judge(choice: Choice, settings: Settings): Diagnostic[] {
  const { tree, terms, enabled } = choice;
  const doubts = settings.filterDoubts.filter(({ origin }) => !isName(origin?.text, terms));
  if (doubts.some(isError)) return doubts;

  // What a project without tests means is for the runner to say.
  const namesNoTest = terms.every(
    ({ filter }) => filter.action !== "select" || isEverything(filter),
  );
  if (!tree[0].hasCases && namesNoTest) return doubts;

  const filters = terms.map(({ filter }) => filter);
  const isMatched = (index: number): boolean => Boolean(terms[index]?.nodes.length);
  const ofFilters = explainFilters(tree, filters, isMatched, enabled);
  const ofOnly = excludedByOnly(choice);
  const ofRunner = ofOnly.length > 0 ? ofOnly : nothingInCommon(choice, settings);
  return [...doubts, ...ofFilters, ...ofRunner];
}
