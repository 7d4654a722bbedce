// The summary at the end of a run.

import { safeJoinForUser } from "../../config/diagnostics/shell.js";
import { printable } from "../../config/diagnostics/text.js";
import { plannedCases } from "../../select/cases.js";
import type { Reporter } from "../events.js";
import {
  addError,
  type BinaryResults,
  caseLabel,
  countCases,
  hasErrors,
  isFlaky,
  type RunResults,
  type Verdict,
} from "../results.js";
import { writeSink } from "../sink.js";
import { systemErrorText } from "../system-errors.js";

/** Further failures are only counted. */
const MAX_NAMED = 50;

function notesOn({ status, cause, earlier = [], round, hasPassedLater }: Verdict): string {
  const notes = [
    status === "failed" && cause,
    hasPassedLater
      ? `flaky: passed on try ${earlier.length + 2}`
      : earlier.length > 0 && `${status} on try ${earlier.length + 1}`,
    round && `in round ${round.number}${round.seed ? `, with --random=${round.seed}` : ""}`,
  ].filter(Boolean);
  return notes.length > 0 ? ` (${notes.join("; ")})` : "";
}

function linesOf(
  binaries: readonly BinaryResults[],
  isNamed: (verdict: Verdict) => boolean,
): string[] {
  const lines = binaries.flatMap(({ name, plan, verdicts }) =>
    plannedCases(plan).flatMap((node) => {
      const verdict = verdicts.get(node);
      if (!verdict || !isNamed(verdict)) return [];
      const failure = verdict.isTimeout && name !== undefined ? "timed out" : "failed";
      return `${verdict.status === "failed" ? failure : "flaky"}: ${caseLabel(name, node.path)}${notesOn(verdict)}`;
    }),
  );
  const more = lines.length > MAX_NAMED ? [`… and ${lines.length - MAX_NAMED} more`] : [];
  return [...lines.slice(0, MAX_NAMED), ...more];
}

function timeText(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60
    ? `${(ms / 1000).toFixed(2)}s`
    : `${Math.floor(seconds / 60)}m ${seconds % 60}s`;
}

function slowestText({ binaries }: RunResults, count: number): string {
  if (count === 0) return "";
  const timed = binaries.flatMap(({ name, verdicts }) =>
    [...verdicts].flatMap(([{ path }, { ms }]) => (ms === undefined ? [] : { name, path, ms })),
  );
  const slowest = timed.sort((a, b) => b.ms - a.ms).slice(0, count);
  const lines = slowest.map(
    ({ name, path, ms }) => `${timeText(ms).padStart(9)}  ${printable(caseLabel(name, path))}\n`,
  );
  return lines[0] ? `Slowest test cases:\n${lines.join("")}` : "";
}

/** `rerun` is the command line that runs the failures again, and `ms` the time of the whole run. */
export function summaryText(
  { binaries, errors: ofRun }: RunResults,
  { rerun, ms }: { rerun?: readonly string[] | undefined; ms?: number | undefined } = {},
): string {
  const { passed, failed, skipped, notRun, flaky } = countCases(binaries);
  const errors = [
    ...binaries.flatMap(({ name, errors }) =>
      errors.map(({ message }) => caseLabel(name, message)),
    ),
    ...ofRun.map(({ message }) => message),
  ];
  // Scripts read this line, so new parts go at its end.
  const counts = [
    `${passed} passed, ${failed} failed, ${skipped} skipped`,
    notRun > 0 && `${notRun} not run`,
    flaky > 0 && `${flaky} flaky`,
    errors.length > 0 &&
      `${errors.length} ${errors.length === 1 ? "error" : "errors"} outside test cases`,
  ];
  const lines = [
    ...linesOf(binaries, (verdict) => verdict.status !== "failed" && isFlaky(verdict)),
    ...linesOf(binaries, ({ status }) => status === "failed"),
    ...errors.map((message) => `error: ${message}`),
    ...(ms === undefined ? [] : [`Finished in ${timeText(ms)}`]),
    counts.filter(Boolean).join(", "),
  ].map(printable);
  if (rerun) lines.push("To rerun the failures:", `  ${safeJoinForUser(rerun)}`);
  return `${lines.join("\n")}\n`;
}

export interface SummaryOptions {
  sink: string;
  cwd: string;
  /** The summary is written only if something other than an assertion failed. */
  isQuiet: boolean;
  showsTime: boolean;
  /** How many of the slowest cases are listed before it. */
  slowest: number;
  rerunCommand(results: RunResults): string[] | undefined;
}

export function summaryReporter({
  sink,
  cwd,
  isQuiet,
  showsTime,
  slowest,
  rerunCommand,
}: SummaryOptions): Reporter {
  async function finish(results: RunResults): Promise<void> {
    const details = { rerun: rerunCommand(results), ms: showsTime ? performance.now() : undefined };
    try {
      await writeSink(sink, cwd, [
        slowestText(results, slowest),
        isQuiet && !hasErrors(results) ? "" : summaryText(results, details),
      ]);
    } catch (thrown) {
      addError(results, { message: systemErrorText(thrown) });
      await writeSink("stderr", cwd, [summaryText(results, details)]);
    }
  }
  return (event) => (event.type === "run-finished" ? finish(event.results) : undefined);
}
