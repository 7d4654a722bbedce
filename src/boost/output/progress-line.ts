// Reads the lines that say that a unit was entered, left or skipped.

import type { Node } from "../../select/tree.js";

const STEP =
  /(Entering|Leaving) test (?:case|suite|module) "(.*)"(?:; testing time: ([^"]+)(us|ms))?$/s;
const SKIP = /Test (?:case|suite) "(.*?)" is skipped because (.*)/s;
const LOCATION = /[(:]([^():]+)\)?: $/;

export interface ProgressLine {
  type: "Entering" | "Leaving" | "skipped";
  name: string;
  /** The text before the entry, which ends in the unit's source location. */
  prefix: string;
  /** The time as it was printed, or the reason for a skip. */
  detail: string;
  isMicroseconds?: boolean;
}

export function parseProgress(line: string): ProgressLine | undefined {
  const step = STEP.exec(line);
  const match = step ?? SKIP.exec(line);
  if (!match) return undefined;
  const prefix = line.slice(0, match.index);
  if (!step) return { type: "skipped", name: match[1] ?? "", prefix, detail: match[2] ?? "" };
  const [, verb, name = "", detail = "0", unit] = step;
  const type = verb === "Entering" ? "Entering" : "Leaving";
  return { type, name, prefix, detail, isMicroseconds: unit === "us" };
}

/** A test that prints to the log's stream may leave it in hexadecimal, or with digit grouping. */
function numberIn(text: string, radix: number): number {
  return Number.parseInt(text.replace(/^0x|[^\da-f]/gi, ""), radix);
}

export interface MatchedLine {
  /** What the test printed on the same line, before the entry. */
  before: string;
  ms: number;
}

/** Returns undefined unless the line has the source location of this unit. */
export function matchLocation(
  { unit: { file, line }, parent }: Node,
  { prefix, detail, isMicroseconds }: ProgressLine,
): MatchedLine | undefined {
  const location = file || !parent ? LOCATION.exec(prefix) : null;
  const radix = location ? [10, 16, 8].find((each) => numberIn(location[1]!, each) === line) : 10;
  const withFile = prefix.slice(0, location?.index);
  if (parent && file && !(location && radix && withFile.endsWith(file))) return undefined;
  const ms = (numberIn(detail, radix ?? 10) || 0) / (isMicroseconds ? 1000 : 1);
  if (location && !file) return { before: "", ms };
  return { before: withFile.slice(0, withFile.length - (location ? (file?.length ?? 0) : 0)), ms };
}
