// Writes a binary's cases as the commands of a CTest file.

import { ancestry, caseInfo } from "../../select/cases.js";
import type { Node, Tree } from "../../select/tree.js";
import { boost } from "../../syntax/boost.js";
import { fullName, mayHideFailures } from "../output/units.js";

export interface TestTemplate {
  prefix: string;
  /** The binary, after its emulator if it has one. */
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

/** A bracket argument, in which no character has a meaning. */
function bracketed(text: string): string {
  let fence = "=";
  while (`${text}]`.includes(`]${fence}]`)) fence += "=";
  return `[${fence}[${text}]${fence}]`;
}

function call(command: string, args: readonly string[]): string {
  return `${command}(${args.map(bracketed).join(" ")})\n`;
}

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
  return `Test module "[^\n]*" has passed${counts}.*Test (case|suite) ${names} was skipped`;
}

/** What shows a fixture that failed, in the log or in the report, where the exit code may not. */
function fixturePattern(node: Node): string {
  const suites = namePattern(ancestry(node).slice(0, -1));
  return `: (fatal )?error: in ${suites}: |\n *Test suite ${suites} (was aborted|has failed)`;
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
  const { prefix, program, extra, properties, hasReportLevel, list } = template;
  const report = hasReportLevel ? [] : ["--report_level=detailed"];
  const mayHide = mayHideFailures(tree);
  const cases = tree.filter(({ children }) => !children);
  const commands = cases.map((node) => {
    const name = prefix + node.path;
    const text = filters.get(node) ?? node.path;
    const filter = text ? boost.toArgs("--run_test", text) : [];
    const own = propertiesOf(node, filters.has(node), mayHide);
    return (
      call("add_test", [name, ...program, ...filter, ...report, ...extra]) +
      call("set_tests_properties", [name, "PROPERTIES", ...own, ...properties])
    );
  });
  const names = cases.map(({ path }) => prefix + path).filter(fitsInList);
  return commands.join("") + call("set", [list, names.map(listItem).join(";")]);
}
