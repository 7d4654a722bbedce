// Writes a binary's cases as the commands of a CTest file.

import { boost } from "../../config/syntax/boost.js";
import { ancestry, caseInfo } from "../../select/cases.js";
import { enabledSet, tiedCases } from "../../select/shards.js";
import type { Node, Tree } from "../../select/tree.js";
import { fullName, mayHideFailures } from "../results/units.js";

export interface TestTemplate {
  prefix: string;
  /** The CMake target, which is added to a name that another test already has. */
  target: string;
  /** The binary, after its launcher and its emulator. */
  program: readonly string[];
  /** The user's own arguments for it. */
  extra: readonly string[];
  /** Names and values in turn, for every test. */
  properties: readonly string[];
  /** The user's arguments choose a report level, and Boost.Test would refuse a second. */
  hasReportLevel: boolean;
  /** The variable that gets the names of the tests. */
  list: string;
}

const SKIP_START = 'Test module "[^\n]*" has passed';
/** An error follows its location, or in a coloured log, an escape sequence that ends in "m". */
const ERROR_START = "(: |m)(fatal )?error: in ";

/** Whether a property of a test has just the pattern that we gave it. */
export function isOwnPattern(value: unknown): boolean {
  const [pattern, other] = Array.isArray(value) ? value : [];
  return !other && [SKIP_START, ERROR_START].some((start) => pattern?.startsWith(start));
}

/** A bracket argument, in which no character has a meaning. */
function bracketed(text: string): string {
  let fence = "=";
  while (`${text}]`.includes(`]${fence}]`)) fence += "=";
  return `[${fence}[${text}]${fence}]`;
}

export function argumentList(args: readonly string[]): string {
  return args.map(bracketed).join(" ");
}

/**
 * CTest applies properties to every test of a name, in any directory. So a name that is taken gets
 * a suffix. This sets `runparams_name`, and adds `item` to the list of names unless it is empty.
 */
const CLAIM_NAME = `function(_runparams_claim_name name item target)
  set(suffix "")
  set(count 1)
  get_property(is_taken GLOBAL PROPERTY "runparams test \${name}" SET)
  while(is_taken)
    set(suffix " (\${target} \${count})")
    if(count EQUAL 1)
      set(suffix " (\${target})")
    endif()
    math(EXPR count "\${count} + 1")
    get_property(is_taken GLOBAL PROPERTY "runparams test \${name}\${suffix}" SET)
  endwhile()
  set_property(GLOBAL PROPERTY "runparams test \${name}\${suffix}" 1)
  set(runparams_name "\${name}\${suffix}" PARENT_SCOPE)
  if(item MATCHES ".")
    set_property(GLOBAL APPEND PROPERTY runparams_names "\${item}\${suffix}")
  endif()
endfunction()
set_property(GLOBAL PROPERTY runparams_names)
`;

/** A pattern for the names of some units. A dot for each byte of punctuation needs no escaping. */
function namePattern(nodes: readonly Node[]): string {
  const anyMarks = (path: string): string =>
    path.replace(/[^\w/ ]/gu, (mark) => ".".repeat(Buffer.byteLength(mark)));
  return `"(${nodes.map(fullName).map(anyMarks).join("|")})"`;
}

/**
 * A skipped case exits with 0, and shows only in the detailed report. CTest lets a match of this
 * pattern beat a failure, so the pattern also needs the module to have passed.
 */
function skipPattern(node: Node, mayHide: boolean): string {
  const counts = mayHide
    ? " with:\r?\n(  [^\n]*(passed|skipped|expected failures?)\r?\n)*\r?\n"
    : "";
  const names = namePattern(ancestry(node).slice(1));
  // In CMake a dot also matches a line break, and would run on to a suite that has passed.
  return `${SKIP_START}${counts}.*Test (case|suite) ${names} was skipped`;
}

/** Matches a failed fixture in the log or the report. The exit code does not always show one. */
function fixturePattern(node: Node): string {
  const suites = namePattern(ancestry(node).slice(0, -1));
  return `${ERROR_START}${suites}: |\n *Test suite ${suites} (was aborted|has failed)`;
}

function propertiesOf(node: Node, runs: boolean, mayHide: boolean): string[] {
  const { labels } = caseInfo(node);
  const properties = ["SKIP_REGULAR_EXPRESSION", skipPattern(node, mayHide)];
  if (mayHide) properties.push("FAIL_REGULAR_EXPRESSION", fixturePattern(node));
  if (labels.length > 0) properties.push("LABELS", labels.map(listItem).join(";"));
  if (!runs) properties.push("DISABLED", "TRUE");
  return properties;
}

function listItem(text: string): string {
  return text.replaceAll(";", "\\;");
}

/** In a CMake list, a lone bracket or a last backslash would swallow the items after it. */
function fitsInList(name: string): boolean {
  return !/[[\]]|\\$/.test(name.replace(/\[[^[\]]*\]/g, ""));
}

/** `filters` has the filter of each test that is to run. */
export function ctestFile(
  tree: Tree,
  filters: ReadonlyMap<Node, string>,
  template: TestTemplate,
): string {
  const { prefix, target, program, extra, properties, hasReportLevel, list } = template;
  const report = hasReportLevel ? [] : ["--report_level=detailed"];
  const mayHide = mayHideFailures(tree);
  const cases = tree.filter(({ children }) => !children);
  // Each test runs its dependencies again, and two runs of one case may disturb each other.
  const groups = tiedCases(tree, enabledSet(tree, cases)).filter((group) => group.length > 1);
  const locks = new Map(
    groups.flatMap((group, at) => group.map((node) => [node, `runparams-${target}-${at}`])),
  );
  const commands = cases.map((node) => {
    const name = prefix + node.path;
    const text = filters.get(node) ?? node.path;
    const filter = text ? boost.toArgs("--run_test", text) : [];
    const caseProperties = propertiesOf(node, filters.has(node), mayHide);
    if (locks.has(node)) caseProperties.push("RESOURCE_LOCK", locks.get(node)!);
    return `_runparams_claim_name(${argumentList([name, fitsInList(name) ? listItem(name) : "", target])})
add_test("\${runparams_name}" ${argumentList([...program, ...filter, ...report, ...extra])})
set_tests_properties("\${runparams_name}" PROPERTIES ${argumentList([...caseProperties, ...properties])})
`;
  });
  return `${CLAIM_NAME}${commands.join("")}get_property(${bracketed(list)} GLOBAL PROPERTY runparams_names)\n`;
}
