// Reads how long each case took from the JUnit files of an earlier run.

import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { type Diagnostic, error, warning } from "../config/diagnostics/diagnostic.js";
import { exitWith } from "../config/diagnostics/exit-error.js";
import { errorSummary, quoted } from "../config/diagnostics/text.js";
import { absolutePath } from "../config/sources/absolute-path.js";
import { decode } from "../config/sources/files/decode.js";
import { isFile } from "../config/sources/files/directories.js";
import { findFiles, pathMatcher, splitExclusions, type WrittenPath } from "../run/globs.js";
import { className, junitName } from "../run/reporters/junit.js";
import type { Node } from "../select/tree.js";
import { compareStrings } from "../system/collections.js";
import type { SpawnContext } from "../system/programs.js";
import type { Target } from "./binary.js";
import { SETUP_ERROR } from "./exit-codes.js";
import { unescapeXml } from "./output/units.js";

const TAG =
  /<!\[CDATA\[.*?\]\]>|<!--.*?-->|<(\/?)(testsuites?|testcase|skipped)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/gs;
const ATTRIBUTE = /([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** Starting and reporting a case takes some time that JUnit does not show. */
const OVERHEAD_MICROSECONDS = 20;
/** A longer time cannot be real, and is ignored. */
const MAX_SECONDS = 1e7;

/** Seconds, by the case's name in JUnit and then by the name of its `testsuite`. */
export type Durations = Map<string, Map<string, number>>;

export function attributesOf(text: string): Record<string, string | undefined> {
  const pairs = Array.from(text.matchAll(ATTRIBUTE), ([, name, a, b]) => [
    name,
    unescapeXml(a ?? b ?? ""),
  ]);
  return Object.fromEntries(pairs);
}

/** CTest puts the whole path of a case in both attributes. */
function keyOf(classname: string, name: string): string {
  const path = classname === "" || classname === name ? name : `${classname}.${name}`;
  return path.replaceAll("/", ".").replaceAll(" ", "_");
}

/**
 * Returns false if the file is incomplete. Of several times for one case, the longest counts, so
 * the order of the files does not matter.
 */
function addFile(durations: Durations, text: string): boolean {
  const cases: { suite: string; key: string; seconds: number }[] = [];
  let suite = "";
  let depth: number | undefined;
  for (const [, isEnd, tag, rest = "", isEmpty] of text.matchAll(TAG)) {
    if (tag?.startsWith("testsuite")) depth = (depth ?? 0) + (isEnd ? -1 : isEmpty ? 0 : 1);
    if (isEnd || !tag) continue;
    const { name = "", classname = "", time } = attributesOf(rest);
    if (tag === "testsuite") suite = name;
    if (tag === "testcase")
      cases.push({ suite, key: keyOf(classname, name), seconds: Number(time) });
    if (tag === "skipped" && cases[0]) cases.at(-1)!.seconds = Number.NaN;
  }
  for (const { suite, key, seconds } of cases.filter(
    (each) => each.seconds >= 0 && each.seconds < MAX_SECONDS,
  )) {
    const bySuite = durations.get(key) ?? new Map<string, number>();
    durations.set(key, bySuite.set(suite, Math.max(seconds, bySuite.get(suite) ?? 0)));
  }
  return depth === 0;
}

/** A damaged file is an error, because a machine that ignored it would compute other shards. */
function readFile(durations: Durations, file: string): void {
  let cause = "it is not a complete JUnit file";
  try {
    const bytes = readFileSync(file);
    if (addFile(durations, decode(bytes).text)) return;
  } catch (thrown) {
    cause = errorSummary(thrown);
  }
  const message = `durations: cannot read ${quoted(file)}: ${cause}`;
  exitWith(SETUP_ERROR, [
    error("unreadable-file", message, "Remove the file, or narrow the pattern."),
  ]);
}

/** `sink` is the JUnit file that this run will write. */
export function readDurations(
  paths: readonly WrittenPath[],
  sink: string | undefined,
  context: SpawnContext,
): { durations: Durations; warnings: Diagnostic[] } {
  const { cwd, env } = context;
  const durations: Durations = new Map();
  const warnings: Diagnostic[] = [];
  const { included, exclusions } = splitExclusions(paths, context);
  const isExcluded = exclusions.map((each) => pathMatcher(each, context));
  for (const path of included) {
    const { text } = path;
    const whole = absolutePath(text, path.file, cwd, env);
    const files = isFile(whole) ? [whole] : findFiles(whole);
    for (const file of files)
      if (!isExcluded.some((matches) => matches(file))) readFile(durations, file);
    if (files.length === 0)
      warnings.push(
        warning(
          "no-match",
          `durations: ${quoted(text)} matches no file`,
          "Check the path. On a first run, this is expected.",
        ),
      );
    if (sink && pathMatcher(path, context)(resolve(cwd, sink))) {
      const message = `durations: this run overwrites ${quoted(sink)}, so a shard that starts later in this directory could skip or repeat test cases`;
      warnings.push(
        warning("sink-clash", message, "Copy the files of the earlier run to another directory."),
      );
    }
  }
  return { durations, warnings };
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
  { name = "", plan }: Target,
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

/** Returns whole microseconds for each case, or undefined if the files have none of the cases. */
export function weightsOf(
  durations: Durations,
  targets: readonly Target[],
): ((node: Node) => number) | undefined {
  const known = new Map<Node, number>();
  for (const target of durations.size > 0 ? targets : []) {
    const prefix = prefixOf(durations, target.plan.cases);
    for (const node of target.plan.cases) {
      const seconds = secondsOf(durations, target, node, prefix);
      if (seconds !== undefined) known.set(node, Math.round(seconds * 1e6) + OVERHEAD_MICROSECONDS);
    }
  }
  if (known.size === 0) return undefined;
  const mean = Math.round([...known.values()].reduce((sum, each) => sum + each, 0) / known.size);
  return (node) => known.get(node) ?? mean;
}
