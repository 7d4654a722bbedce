// Reads Boost.Test's detailed XML report. It is nothing but tags, and their attributes are escaped.

import { filterName } from "../../select/unit.js";

const TAG =
  /<(\/?)Test(?:Suite|Case)(?: name="([^"]*)" result="([^"]*)" assertions_passed="(\d+)")?[^<>]*>/g;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' };

export interface UnitResult {
  /** `passed`, `skipped`, or one of the ways to fail. */
  result: string;
  hasAssertions: boolean;
}

/** The text of an attribute that Boost.Test wrote. */
export function attributeValue(escaped: string): string {
  return escaped.replace(/&(\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole);
}

/** The result of each enabled unit by its path, where the module's is "". Empty if the report is cut. */
export function readResults(text: string): Map<string, UnitResult> {
  const results = new Map<string, UnitResult>();
  if (!text.includes("</TestResult>")) return results;
  const open: string[] = [];
  for (const [, isEnd, name = "", result = "", passed] of text.matchAll(TAG)) {
    if (isEnd) {
      open.pop();
      continue;
    }
    open.push(filterName(attributeValue(name)));
    results.set(open.slice(1).join("/"), { result, hasAssertions: passed !== "0" });
  }
  return results;
}
