// Writes a binary's cases as the commands of a CTest file.

import { factsOfCase, lineageOf } from "../../select/cases.js";
import type { Node, Tree } from "../../select/tree.js";
import { boost } from "../../syntax/boost.js";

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

/**
 * A skipped case exits with 0, and shows only in the detailed report. CTest lets a match of this
 * pattern beat a failure, so the pattern also needs the module to have passed.
 */
function skipPattern(node: Node): string {
  // A dot for each byte of a mark needs no escaping, in a pattern or in a list.
  const anyMarks = (path: string): string =>
    path.replace(/[^\w/ ]/gu, (mark) => ".".repeat(Buffer.byteLength(mark)));
  const paths = lineageOf(node)
    .slice(1)
    .map(({ path }) => anyMarks(path));
  return `Test module ".*" has passed.*Test (case|suite) "(${paths.join("|")})" was skipped`;
}

function propertiesOf(node: Node, runs: boolean): string[] {
  const { labels, timeout, dependsOn } = factsOfCase(node);
  const properties = ["SKIP_REGULAR_EXPRESSION", skipPattern(node)];
  if (labels.length > 0)
    properties.push("LABELS", labels.map((label) => label.replaceAll(";", "\\;")).join(";"));
  // The process also runs what the case depends on. Boost.Test holds the case itself to its time.
  if (timeout && !dependsOn) properties.push("TIMEOUT", String(timeout));
  if (!runs) properties.push("DISABLED", "TRUE");
  return properties;
}

/** `running` are the cases that the binary runs when it has no filter. */
export function ctestFile(tree: Tree, running: ReadonlySet<Node>, template: TestTemplate): string {
  const { prefix, program, extra, properties, hasReportLevel } = template;
  const report = hasReportLevel ? [] : ["--report_level=detailed"];
  const cases = tree.filter(({ children }) => !children);
  const commands = cases.map((node) => {
    const name = prefix + node.path;
    const filter = boost.words("--run_test", node.path);
    return (
      call("add_test", [name, ...program, ...filter, ...report, ...extra]) +
      call("set_tests_properties", [
        name,
        "PROPERTIES",
        ...properties,
        ...propertiesOf(node, running.has(node)),
      ])
    );
  });
  return commands.join("");
}
