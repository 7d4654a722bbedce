// The closing report of a run.

import { safeJoinForUser } from "../diagnostics/shell.js";
import { printable } from "../diagnostics/text.js";
import { isFlaky, type Outcomes, type RunRecord, tallyOf, type Verdict } from "./outcomes.js";

/** Past this, failures are counted, and the line that reruns them has wildcards. */
export const MOST_NAMED = 50;

export function caseLabel(binary: string | undefined, text: string): string {
  return binary === undefined ? text : `${binary}: ${text}`;
}

function notesOn({ status, cause, earlier = [], round }: Verdict): string {
  const notes = [
    status === "failed" && cause,
    earlier.length > 0 && `${status} on try ${earlier.length + 1}`,
    round && `in round ${round.number}${round.seed ? `, with --random=${round.seed}` : ""}`,
  ].filter(Boolean);
  return notes.length > 0 ? ` (${notes.join("; ")})` : "";
}

function linesOf(binaries: readonly Outcomes[], isNamed: (verdict: Verdict) => boolean): string[] {
  const lines = binaries.flatMap(({ name, plan, verdicts }) =>
    [...plan.cases, ...plan.skipped.map(({ node }) => node)].flatMap((node) => {
      const verdict = verdicts.get(node);
      if (!verdict || !isNamed(verdict)) return [];
      const failure = verdict.isTimeout && name !== undefined ? "timed out" : "failed";
      return `${isFlaky(verdict) ? "flaky" : failure}: ${caseLabel(name, node.path)}${notesOn(verdict)}`;
    }),
  );
  const more = lines.length > MOST_NAMED ? [`… and ${lines.length - MOST_NAMED} more`] : [];
  return [...lines.slice(0, MOST_NAMED), ...more];
}

/** `rerun` is the command line that runs the failures again. */
export function summaryText(
  { binaries, interruption }: RunRecord,
  rerun: readonly string[] | undefined,
): string {
  const { passed, failed, skipped, notRun, flaky } = tallyOf(binaries);
  const counts = [
    `${passed} passed, ${failed} failed, ${skipped} skipped`,
    notRun > 0 && `${notRun} not run`,
    flaky > 0 && `${flaky} flaky`,
  ];
  const lines = [
    ...linesOf(binaries, isFlaky),
    ...linesOf(binaries, ({ status }) => status === "failed"),
    ...binaries.flatMap(({ name, faults }) =>
      faults.map(({ message }) => `error: ${caseLabel(name, message)}`),
    ),
    ...(interruption && binaries.length === 0
      ? [`error: the run was stopped by ${interruption}`]
      : []),
    counts.filter(Boolean).join(", "),
  ].map(printable);
  if (rerun) lines.push("To rerun the failures:", `  ${safeJoinForUser(rerun)}`);
  return `${lines.join("\n")}\n`;
}
