// Reads Boost.Test's detailed XML report. It contains no text of the tests, so no message can fake it.

import { groupedNumber } from "../../select/boost-dot.js";
import type { Node } from "../../select/tree.js";
import { readRange, sizeOf } from "../process/excerpt.js";
import { childNamed, unescapeXml } from "./units.js";

const TAG =
  /<(\/?)Test(?:Suite|Case)(?: name="([^"]*)" result="([^"]*)" assertions_passed="([^"]+)" assertions_failed="([^"]+)")?[^<>]*>/g;

const PIECE_BYTES = 64 * 1024;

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

/** A large report is never in memory as a whole. */
function* tagsIn(file: string): Iterable<RegExpMatchArray> {
  const decoder = new TextDecoder();
  let text = "";
  for (let start = 0, size = sizeOf(file); start < size; start += PIECE_BYTES) {
    text += decoder.decode(readRange(file, { start, end: start + PIECE_BYTES }), { stream: true });
    const end = text.lastIndexOf(">") + 1;
    yield* text.slice(0, end).matchAll(TAG);
    text = text.slice(end);
  }
}

/** Returns undefined if the report is cut short, or the program chose another level or form for it. */
export function readReport(file: string, root: Node): Report | undefined {
  const report: Report = { units: new Map(), unlisted: [] };
  /** Most cases have the same result as another. */
  const shared = new Map<string, UnitResult>();
  const open: { node: Node | undefined; unitResult: UnitResult }[] = [];
  for (const [, isEnd, escaped = "", result = "", passed, failed] of tagsIn(file)) {
    if (isEnd) {
      open.pop();
      continue;
    }
    const outer = open.at(-1);
    const name = unescapeXml(escaped);
    const node = outer ? childNamed(outer.node, name) : root;
    const key = `${result} ${passed} ${failed}`;
    const unitResult = (!node?.children && shared.get(key)) || {
      result,
      assertions: groupedNumber(passed) + groupedNumber(failed),
      failures: groupedNumber(failed),
    };
    if (!node?.children) shared.set(key, unitResult);
    if (outer?.node) outer.unitResult.failures -= unitResult.failures;
    open.push({ node, unitResult });
    if (node) report.units.set(node, unitResult);
    else if (result !== "passed" && result !== "skipped") report.unlisted.push(name);
  }
  const isDetailed = report.units.size > 1 || report.units.get(root)?.result === "skipped";
  return open.length === 0 && (isDetailed || report.unlisted.length > 0) ? report : undefined;
}

export function isFine(result: string): boolean {
  return result === "passed" || result === "skipped";
}
