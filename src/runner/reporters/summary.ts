// The summary at the end of a run.

import { safeJoinForUser } from "../../config/diagnostics/shell.js";
import { counted, printable } from "../../config/diagnostics/text.js";
import { plannedCases } from "../../select/cases.js";
import { sharedLength } from "../../select/shard-filter.js";
import type { Node } from "../../select/tree.js";
import { type Binary, caseLabel } from "../binary.js";
import { systemErrorText } from "../process/system-errors.js";
import {
  type BinaryResults,
  type CaseResult,
  countCases,
  countsText,
  isFlaky,
  type RunResults,
} from "../results/results.js";
import { hasErrors } from "../results/verdict.js";
import type { Settings } from "../settings.js";
import type { Reporter } from "./events.js";
import { writeSink } from "./sink.js";

/** Further failures are only counted. */
const MAX_NAMED = 50;
const MAX_PATH_LENGTH = 120;
/** A quicker binary is not worth splitting. */
const MIN_SPLIT_MS = 1000;

function notesOn({ status, cause, earlier = [], round, hasPassedLater }: CaseResult): string {
  const notes = [
    status === "failed" && cause,
    hasPassedLater
      ? `flaky: passed on try ${earlier.length + 2}`
      : earlier.length > 0 && `${status} on try ${earlier.length + 1}`,
    round && `in round ${round.number}${round.seed ? `, with --random=${round.seed}` : ""}`,
  ].filter(Boolean);
  return notes.length > 0 ? ` (${notes.join("; ")})` : "";
}

interface Named {
  binary: Binary;
  node: Node;
  result: CaseResult;
}

/** In the order of the plan. */
function casesWith(
  binaries: readonly BinaryResults[],
  isWanted: (result: CaseResult) => boolean,
): Named[] {
  return binaries.flatMap(({ binary, cases }) =>
    plannedCases(binary.plan)
      .filter((node) => cases.has(node) && isWanted(cases.get(node)!))
      .map((node) => ({ binary, node, result: cases.get(node)! })),
  );
}

/** The name of a template's case can have thousands of characters. Its two ends say the most. */
function shortened(path: string): string {
  return path.length > MAX_PATH_LENGTH
    ? `${path.slice(0, MAX_PATH_LENGTH - 40)}…${path.slice(-39)}`
    : path;
}

function linesOf(cases: readonly Named[]): string[] {
  const lines = cases.slice(0, MAX_NAMED).map(({ binary, node, result }) => {
    const failure = result.isTimeout ? "timed out" : "failed";
    return `${result.status === "failed" ? failure : "flaky"}: ${caseLabel(binary.name, shortened(node.path))}${notesOn(result)}`;
  });
  return cases.length > MAX_NAMED ? [...lines, `… and ${cases.length - MAX_NAMED} more`] : lines;
}

export function timeText(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60
    ? `${(ms / 1000).toFixed(2)}s`
    : `${Math.floor(seconds / 60)}m ${seconds % 60}s`;
}

function slowestText({ binaries }: RunResults, count: number | undefined): string {
  const timed = count ? casesWith(binaries, ({ ms }) => ms !== undefined) : [];
  const lines = timed
    .sort((a, b) => b.result.ms! - a.result.ms!)
    .slice(0, count)
    .map(
      ({ binary, node, result }) =>
        `${timeText(result.ms!).padStart(9)}  ${printable(caseLabel(binary.name, node.path))}\n`,
    );
  return lines[0] ? `Slowest test cases:\n${lines.join("")}` : "";
}

/** Says what `isolate` would do, if the other jobs had to wait for one binary. */
function isolateNote({ binaries }: RunResults, { config, origins }: Settings): string[] {
  const total = binaries.reduce((sum, { ms }) => sum + ms, 0);
  const { binary } = binaries.find(({ ms }) => ms > Math.max(MIN_SPLIT_MS, (2 * total) / 3)) ?? {};
  const isWhole = binary?.plan.cases.every((node) => binary.optionsOf(node).isolation === "binary");
  if (
    !binary?.plan.cases[1] ||
    !isWhole ||
    config.jobs === 1 ||
    origins.isolate.source !== "default"
  )
    return [];
  return [
    `${binary.name} took most of the time; if its cases are independent, --isolate=batch would run them on ${config.jobs} jobs`,
  ];
}

/** A filter or a pattern for one case. For a long name, it has only as much as tells the case apart. */
function selectorOf({ binary, node }: Named): string {
  const { path, parent } = node;
  const others =
    path.length > MAX_PATH_LENGTH ? parent!.children!.filter((each) => each !== node) : undefined;
  const shared = others?.reduce(
    (most, other) => Math.max(most, sharedLength(path, other.path)),
    path.length - node.name.length,
  );
  const start =
    shared !== undefined && shared + 1 < path.length
      ? [...path].slice(0, Math.max(shared + 1, 40)).join("")
      : undefined;
  if (!binary.isOfBuild) return `--run_test=${start ? `${start}*` : path}`;
  return `--match=^${caseLabel(binary.name, start ?? path).replace(/[\\^$.|?*+()[\]{}]/g, "\\$&")}${start ? "" : "$"}`;
}

function rerunLines(
  results: RunResults,
  failed: readonly Named[],
  settings: Settings,
  isRecorded: boolean,
): string[] {
  const { commandWith, config, origins } = settings;
  const lineOf = (args: readonly string[], first: Named | undefined): string => {
    const seed = first?.result.round?.seed ?? config.random;
    return `  ${safeJoinForUser(commandWith([...args, ...(seed ? [`--random=${seed}`] : [])]))}`;
  };
  // A shard from the environment or a file would still apply, and could exclude the case.
  const isInherited = [origins.shard, ...origins.shard.overrode].some(
    ({ source }) => source !== "default" && source !== "argv",
  );
  const alone = failed
    .slice(0, MAX_NAMED)
    .map((each) =>
      lineOf(
        [...each.binary.selectedBy, selectorOf(each), ...(isInherited ? ["--shard=1/1"] : [])],
        each,
      ),
    );
  const isOpen =
    failed.length + countCases(results.binaries).notRun > 0 ||
    results.binaries.some(({ errors }) => errors[0]);
  return [
    ...(alone[0] ? ["To run a failed case alone:", ...alone] : []),
    ...(isOpen && isRecorded
      ? ["To rerun the failures:", lineOf(["--rerun_failed"], failed[0])]
      : []),
  ];
}

function summaryText(results: RunResults, settings: Settings, isRecorded: boolean): string {
  const { binaries } = results;
  const counts = countCases(binaries);
  const { failed, flaky } = counts;
  const errors = [
    ...binaries.flatMap(({ binary, errors }) =>
      errors.map(({ message }) => caseLabel(binary.name, message)),
    ),
    ...results.errors.map(({ message }) => message),
  ];
  const failures = failed > 0 ? casesWith(binaries, ({ status }) => status === "failed") : [];
  const lines = [
    ...(results.notes ?? []),
    ...isolateNote(results, settings),
    ...linesOf(
      flaky > 0
        ? casesWith(binaries, (result) => result.status !== "failed" && isFlaky(result))
        : [],
    ),
    ...linesOf(failures),
    ...errors.map((message) => `error: ${message}`),
    ...(settings.outputs.show === "all" ? [] : [`Finished in ${timeText(performance.now())}`]),
    countsText(counts) +
      (errors[0] ? `, ${counted(errors.length, "error")} outside test cases` : ""),
  ].map(printable);
  return `${[...lines, ...rerunLines(results, failures, settings, isRecorded)].join("\n")}\n`;
}

/** `isRecorded` says whether `--rerun_failed` would work. */
export function summaryReporter(settings: Settings, isRecorded: () => boolean): Reporter {
  const { outputs, config, cwd } = settings;
  async function finish(results: RunResults): Promise<void> {
    // Without a report, only failed assertions go unmentioned.
    const summary =
      outputs.hasReport || hasErrors(results) ? summaryText(results, settings, isRecorded()) : "";
    try {
      await writeSink(outputs.reportSink, cwd, [slowestText(results, config.slowest), summary]);
    } catch (thrown) {
      const errors = [...results.errors, { message: systemErrorText(thrown) }];
      await writeSink("stderr", cwd, [summaryText({ ...results, errors }, settings, isRecorded())]);
      throw thrown;
    }
  }
  return (event) => (event.type === "run-finished" ? finish(event.results) : undefined);
}
