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

/** A message may leave the log's stream in hexadecimal, or with digit grouping. */
function numberIn(text: string, radix: number): number {
  return Number.parseInt(text.replace(/^0x|[^\da-f]/gi, ""), radix);
}

/** The time in a line, or 0. Undefined unless the line starts with the source location of this unit. */
export function timeIn(
  { unit: { file, line }, parent }: Node,
  { prefix, detail, isMicroseconds }: ProgressLine,
): number | undefined {
  const location = LOCATION.exec(prefix);
  const radix = [10, 16, 8].find((each) => location && numberIn(location[1]!, each) === line);
  const isOwn = file ? radix && prefix.slice(0, location?.index) === file : prefix === "";
  return parent && !isOwn
    ? undefined
    : (numberIn(detail, radix ?? 10) || 0) / (isMicroseconds ? 1000 : 1);
}
