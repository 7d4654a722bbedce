// Reads Boost.Test's detailed XML report. It contains no text of the tests, so no message can fake it.

import { groupedNumber } from "../../select/grouped-digits.js";
import type { Node } from "../../select/tree.js";
import { childNamed, unescapeXml } from "./units.js";

const TAG =
  /<(\/?)Test(?:Suite|Case)(?: name="([^"]*)" result="([^"]*)" assertions_passed="([^"]+)" assertions_failed="([^"]+)")?[^<>]*>/g;

export interface UnitResult {
  /** `passed`, `skipped`, or one of the ways to fail. */
  result: string;
  assertions: number;
  /** The assertions that failed in the unit itself: for a suite, in its fixtures. */
  failures: number;
}

export interface Report {
  units: Map<Node, UnitResult>;
  /** The units that failed and are not in the listing. */
  unlisted: string[];
}

/** Returns undefined if the report is cut short, or the program chose another level or form for it. */
export function readReport(text: string, root: Node): Report | undefined {
  if (!text.includes("</TestResult>")) return undefined;
  const report: Report = { units: new Map(), unlisted: [] };
  const open: { node: Node | undefined; unitResult: UnitResult }[] = [];
  for (const [, isEnd, escaped = "", result = "", passed, failed] of text.matchAll(TAG)) {
    if (isEnd) {
      open.pop();
      continue;
    }
    const outer = open.at(-1);
    const name = unescapeXml(escaped);
    const node = outer ? childNamed(outer.node, name) : root;
    const unitResult = {
      result,
      assertions: groupedNumber(passed) + groupedNumber(failed),
      failures: groupedNumber(failed),
    };
    if (outer) outer.unitResult.failures -= unitResult.failures;
    open.push({ node, unitResult });
    if (node) report.units.set(node, unitResult);
    else if (result !== "passed" && result !== "skipped") report.unlisted.push(name);
  }
  const isDetailed = report.units.size > 1 || report.units.get(root)?.result === "skipped";
  return isDetailed || report.unlisted.length > 0 ? report : undefined;
}

export function isFine(result: string): boolean {
  return result === "passed" || result === "skipped";
}
