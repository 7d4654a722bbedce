// Reads the text log of one process. It is the only log that Boost.Test writes line by line, so it
// alone tells which case was running when a process died. That needs the level test_suite, and so
// the lines that the user's own level leaves out are taken out here.

import { filterName } from "../../select/unit.js";
import { boostTest } from "../../tables/boost.js";

const LEVELS: readonly string[] = boostTest.parameters.log_level.values;

const PLACE = String.raw`^(?:.*?[(:]\d+\)?: )`;
const STEP = new RegExp(
  `${PLACE}?(Entering|Leaving) test (case|suite|module) "(.*)"(?:; testing time: (\\d+)(us|ms))?$`,
);
const SKIP = new RegExp(`${PLACE}?Test (?:case|suite) "(.*?)" is skipped because (.*)`);
const ENTRY = new RegExp(`${PLACE}(info: |warning: in "|error: in "|fatal error: in ")`);
const ENTRY_LEVELS: Record<string, string> = {
  i: "all",
  w: "warning",
  e: "error",
  f: "fatal_error",
};

export interface UnitLog {
  hasEnded: boolean;
  errors: number;
  /** Its errors, with their context. */
  errorText: string;
}

export interface ProcessLog {
  /** The suites and cases that were entered, by their paths. The module's is "". */
  units: Map<string, UnitLog>;
  /** The reason for each path that was skipped, unless it was only not selected. */
  skips: Map<string, string>;
  workMs: number;
  /** What stands before the first unit, such as the build information. */
  head: string;
  /** The log at the user's level. */
  shown: string;
}

export function readLog(text: string, userLevel: string): ProcessLog {
  const log: ProcessLog = { units: new Map(), skips: new Map(), workMs: 0, head: "", shown: "" };
  const open: { path: string; unit: UnitLog }[] = [];
  // A line without a mark goes on with the entry before it, or else it is a message.
  let level = "message";
  for (const line of text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/)) {
    if (
      line.endsWith('" is skipped because disabled') ||
      /^Running \d+ test cases?\.\.\.$/.test(line)
    )
      continue;
    const [, verb, kind, name = "", time, timeUnit] = STEP.exec(line) ?? [];
    const [, skippedPath, reason = ""] = verb ? [] : (SKIP.exec(line) ?? []);
    const mark = ENTRY.exec(line)?.[1];
    const inner = open.at(-1);
    if (verb === "Entering") {
      const path =
        kind === "module" ? "" : [inner?.path, filterName(name)].filter(Boolean).join("/");
      const unit = { hasEnded: false, errors: 0, errorText: "" };
      log.units.set(path, unit);
      open.push({ path, unit });
    } else if (verb && inner) {
      inner.unit.hasEnded = true;
      open.pop();
      if (kind === "case" && time) log.workMs += Number(time) / (timeUnit === "us" ? 1000 : 1);
    } else if (skippedPath !== undefined) {
      log.skips.set(skippedPath, reason);
    } else if (mark) {
      level = ENTRY_LEVELS[mark.charAt(0)] ?? level;
    }
    const isStep = verb !== undefined || skippedPath !== undefined;
    if (isStep) level = "message";
    if (inner && level.endsWith("error")) {
      if (mark) inner.unit.errors++;
      inner.unit.errorText += `${line}\n`;
    }
    if (log.units.size === 0 && !isStep && level === "message") log.head += `${line}\n`;
    else if (LEVELS.indexOf(isStep ? "test_suite" : level) >= LEVELS.indexOf(userLevel))
      log.shown += `${line}\n`;
  }
  return log;
}
