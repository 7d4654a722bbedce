// The closing report of a parallel run.

import { inertShellLine } from "../../diagnostics/shell.js";
import { printable } from "../../diagnostics/text.js";
import { narrowPlan, withDependencies } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import type { Verdict } from "../junit/report.js";
import { filterTextFor, type SplitRun } from "../split-run.js";
import { tallyOf } from "./display.js";

/** Past this, failures are counted, and the line that reruns them has wildcards. */
const MOST_NAMED = 50;

export interface JobsOutcome {
  verdicts: ReadonlyMap<Node, Verdict>;
  /** What went wrong outside any case. */
  faults: readonly string[];
}

function rerunFilter(run: SplitRun, failed: readonly Node[]): string {
  if (failed.length <= MOST_NAMED) return failed.map(({ path }) => path).join(":");
  return filterTextFor(run, narrowPlan(run.plan, withDependencies(run.plan, failed))) || "*";
}

/** `rerun` gives the command line for a filter. */
export function summaryText(
  run: SplitRun,
  { verdicts, faults }: JobsOutcome,
  rerun: (filter: string) => string[],
): string {
  const failures = run.plan.cases.filter((node) => verdicts.get(node)?.status === "failed");
  const lines = failures.slice(0, MOST_NAMED).map((node) => {
    const cause = verdicts.get(node)?.cause;
    return printable(`failed: ${node.path}${cause ? ` (${cause})` : ""}`);
  });
  if (failures.length > MOST_NAMED) lines.push(`… and ${failures.length - MOST_NAMED} more`);
  for (const fault of faults) lines.push(printable(`error: ${fault}`));
  const { passed, failed, skipped } = tallyOf(verdicts.values());
  lines.push(`${passed} passed, ${failed} failed, ${skipped} skipped`);
  if (failed > 0)
    lines.push("To rerun the failures:", `  ${inertShellLine(rerun(rerunFilter(run, failures)))}`);
  return `${lines.join("\n")}\n`;
}
