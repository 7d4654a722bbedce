// Reads how long each case took from the JUnit files of an earlier run.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { warning } from "../../config/diagnostics/diagnostic.js";
import { errorSummary, quoted } from "../../config/diagnostics/text.js";
import { decode } from "../../config/sources/files/decode.js";
import type { Node } from "../../select/tree.js";
import { compareStrings } from "../../system/collections.js";
import type { Binary } from "../binary.js";
import { findMatches, splitExclusions } from "../list/globs.js";
import { setupError } from "../process/exit.js";
import { className, junitName } from "../reporters/junit.js";
import { readJunit } from "../results/junit-file.js";
import type { Settings } from "../settings.js";

/** Starting and reporting a case takes some time that JUnit does not show. */
const OVERHEAD_MICROSECONDS = 20;
/** A longer time cannot be real, and is ignored. */
const MAX_SECONDS = 1e7;

/** Seconds, by the case's name in JUnit and then by the name of its `testsuite`. */
type Durations = Map<string, Map<string, number>>;

/** CTest puts the whole path of a case in both attributes. */
function keyOf(classname: string, name: string): string {
  const path = classname === "" || classname === name ? name : `${classname}.${name}`;
  return path.replaceAll("/", ".").replaceAll(" ", "_");
}

/** Of several times for one case, the longest counts, so the order of the files does not matter. */
function addFile(durations: Durations, file: string): void {
  try {
    for (const { suite, attributes, skipped } of readJunit(decode(readFileSync(file)).text)) {
      const { classname = "", name = "", time } = attributes;
      const [key, seconds] = [keyOf(classname, name), Number(time)];
      if (skipped !== undefined || !(seconds >= 0 && seconds < MAX_SECONDS)) continue;
      const bySuite = durations.get(key) ?? new Map<string, number>();
      durations.set(key, bySuite.set(suite, Math.max(seconds, bySuite.get(suite) ?? 0)));
    }
  } catch (thrown) {
    // A machine that ignored a damaged file would compute other shards.
    setupError(
      "unreadable-file",
      `durations: cannot read ${quoted(file)}: ${errorSummary(thrown)}`,
      "Remove the file, or narrow the pattern.",
    );
  }
}

function readDurations(settings: Settings): Durations {
  const durations: Durations = new Map();
  for (const file of findMatches(settings.durations, settings)) addFile(durations, file);
  for (const path of splitExclusions(settings.durations, settings).included)
    if (findMatches([path], settings).length === 0)
      settings.report([
        warning(
          "no-match",
          `durations: ${quoted(path.text)} matches no file`,
          "Check the path. On a first run, this is expected.",
        ),
      ]);
  return durations;
}

/** The TEST_PREFIX under which a file of CTest has most of these cases, or "". */
function prefixOf(durations: Durations, cases: readonly Node[]): string {
  const keys = new Set(cases.map((node) => keyOf(className(node), junitName(node))));
  const counts = new Map<string, number>();
  if ([...keys].some((key) => durations.has(key))) return "";
  for (const key of durations.keys())
    for (let at = 1; at < key.length; at++)
      if (keys.has(key.slice(at)))
        counts.set(key.slice(0, at), (counts.get(key.slice(0, at)) ?? 0) + 1);
  return [...counts].sort(([a, x], [b, y]) => y - x || compareStrings(a, b))[0]?.[0] ?? "";
}

/** A binary that has moved is still recognized by its file name, or by the name of its module. */
function secondsOf(
  durations: Durations,
  { name, plan }: Binary,
  node: Node,
  prefix: string,
): number | undefined {
  const bySuite = durations.get(prefix + keyOf(className(node), junitName(node)));
  if (!bySuite) return undefined;
  const similar = [...bySuite].filter(
    ([suite]) => basename(suite) === basename(name) || suite === junitName(plan.tree[0]),
  );
  return (
    bySuite.get(name) ??
    Math.max(...(similar[0] ? similar : [...bySuite]).map(([, seconds]) => seconds))
  );
}

/** Returns whole microseconds for each case, or 1 for each if the files have none of the cases. */
export function weightsOf(binaries: readonly Binary[], settings: Settings): (node: Node) => number {
  const durations = readDurations(settings);
  if (durations.size === 0) return () => 1;
  const known = new Map<Node, number>();
  for (const binary of binaries) {
    const prefix = prefixOf(durations, binary.plan.cases);
    for (const node of binary.plan.cases) {
      const seconds = secondsOf(durations, binary, node, prefix);
      if (seconds !== undefined) known.set(node, Math.round(seconds * 1e6) + OVERHEAD_MICROSECONDS);
    }
  }
  if (known.size === 0)
    settings.report([
      warning(
        "no-match",
        "durations: the files have none of these test cases, so the shards are balanced by count",
      ),
    ]);
  const mean =
    Math.round([...known.values()].reduce((sum, each) => sum + each, 0) / known.size) || 1;
  return (node) => known.get(node) ?? mean;
}
