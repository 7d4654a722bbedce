import type { ParameterMap, Table } from "../config/table/table.js";
import { trusted } from "../config/table/validate.js";
import { PatternSet } from "../config/values/patterns.js";
import { compareStrings } from "../system/collections.js";

const parameters = {
  selectTestFunc: {
    type: "string",
    separator: ",",
    group: "Selection",
    help: "Run only the functions whose names match",
    details: 'A pattern may start or end with "*". With no pattern, every function runs.',
    example: "My*,*Special*",
  },
  selectTestFile: {
    type: "string",
    separator: ",",
    group: "Selection",
    help: "Run only the functions whose source files match",
    details: 'A pattern may start or end with "*". A function must match both by name and by file.',
    example: "*Parser.cpp",
  },
  sort: {
    type: "enum",
    values: ["ALPHABETICAL"],
    group: "Selection",
    help: "Run the functions in alphabetical order",
  },
  loopTimeSec: {
    type: "unsigned",
    group: "Selection",
    help: "Repeat the run for this many seconds",
    example: "60",
  },
  outputLevel: {
    type: "enum",
    values: ["SILENT", "FATAL", "ERROR", "REGULAR", "VERBOUS"],
    synonyms: { VERBOSE: "VERBOUS" },
    default: "REGULAR",
    group: "Output",
    help: "Verbosity of the output",
    example: "ERROR",
  },
  prefixForReceivedTestEvents: {
    type: "string",
    aliases: ["prefixEvents"],
    group: "Output",
    help: "Print events as calls to this macro",
    example: "TTB_EXP",
  },
  perfDataIntervalSec: {
    type: "unsigned",
    group: "Performance",
    help: "Seconds between samples of performance data",
    example: "10",
  },
  perfCounterConfig: {
    type: "enum",
    values: ["XpEnglish", "XpGerman"],
    default: "XpGerman",
    group: "Performance",
    help: "Language of the Windows performance counter names",
  },
  checkForMemLeaks: {
    type: "enum",
    values: ["OFF", "AT_MAIN_EXIT", "AT_SHUTDOWN", "AT_MAIN_EXIT+AT_SHUTDOWN"],
    default: "AT_MAIN_EXIT+AT_SHUTDOWN",
    group: "Memory",
    help: "When to check for memory leaks",
  },
  breakAtMemAlloc: {
    type: "unsigned",
    group: "Memory",
    help: "Break into the debugger at the allocation with this number",
    example: "4711",
  },
} as const satisfies ParameterMap;

export const testToolBox: Table<typeof parameters> = trusted({
  name: "ttb",
  description: "The runtime parameters of a TestToolBox program.",
  envPrefix: "TTB_",
  syntax: "single-dash",
  parameters,
});

function matcher(patterns: readonly string[] = []): (name: string) => boolean {
  if (patterns.length === 0) return () => true;
  const set = new PatternSet(patterns);
  return (name) => set.matching(name).length > 0;
}

/** Returns the functions that match both lists of patterns, in the order in which they run. */
export function selectTestFunctions<F extends { name: string; file: string }>(
  functions: readonly F[],
  config: {
    selectTestFunc?: readonly string[] | undefined;
    selectTestFile?: readonly string[] | undefined;
    sort?: "ALPHABETICAL" | undefined;
  },
): F[] {
  const hasName = matcher(config.selectTestFunc);
  const hasFile = matcher(config.selectTestFile);
  const selected = functions.filter(({ name, file }) => hasName(name) && hasFile(file));
  if (config.sort) selected.sort((a, b) => compareStrings(a.name, b.name));
  return selected;
}
