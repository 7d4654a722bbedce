// Judges what run_test made of all the tests, so that a run of nothing never ends green unasked.

import { type Diagnostic, error, isError, warning } from "../diagnostics/diagnostic.js";
import { printDiagnostics } from "../diagnostics/format.js";
import { listed, quoted } from "../diagnostics/text.js";
import type { Node } from "../select/tree.js";
import { explainFilters } from "../select/unmatched.js";
import { type Filter, filterText } from "../values/filter-syntax.js";
import type { Choice, Term } from "./match-tests.js";
import type { Runner } from "./runner.js";
import { REFUSED, type Settings } from "./settings.js";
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

export function planFault(names: readonly string[], what: string, hint?: string): Diagnostic[] {
  return names.length > 0 ? [error("off-plan", `${what}: ${listed(names, "and")}`, hint)] : [];
}

/** Compares what the workers chose, each in its own file, with what the whole tree selects. */
export function auditWorkers({ tree, enabled }: Choice): Diagnostic[] {
  const tests = tree.filter(
    ({ children, unit }) => !children && !unit.heldBy && unit.isLeftOut !== undefined,
  );
  const namesOf = (isLeftOut: boolean): string[] =>
    tests
      .filter(({ id, unit }) => unit.isLeftOut === isLeftOut && Boolean(enabled[id]) === isLeftOut)
      .map(({ path }) => path);
  const hint =
    'A filter is a title in one file, and not in another. Write each of : * @ + ! / , in a title as "_".';
  return [
    ...planFault(namesOf(true), "these tests are selected, and did not run", hint),
    ...planFault(namesOf(false), "these tests ran, and are not selected", hint),
  ];
}

/** Fails a process that is about to end well although our settings never took effect. */
export function failUnlessApplied(runner: Runner, isApplied: () => boolean): void {
  process.once("exit", (code) => {
    if (code !== 0 || process.exitCode || isApplied()) return;
    const message = `${runner} ended without letting runparams apply its settings`;
    const hint = `Use a version of ${runner} that the manual names, and start the run as it says.`;
    printDiagnostics([error("off-plan", message, hint)]);
    process.exitCode = REFUSED;
  });
}
