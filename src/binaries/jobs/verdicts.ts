// Judges the cases of a batch by what its process left behind.

import { listed, quoted } from "../../diagnostics/text.js";
import { lineageOf } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { type Exit, exitText } from "../exit.js";
import type { Verdict } from "../junit/report.js";
import type { ProcessLog } from "./log.js";
import type { UnitResult } from "./results.js";

export interface Evidence {
  exit: Exit;
  log: ProcessLog;
  results: ReadonlyMap<string, UnitResult>;
}

export function verdictOf(node: Node, { exit, log, results }: Evidence): Verdict | undefined {
  const own = log.units.get(node.path);
  const reported = results.get(node.path);
  const failed = (cause?: string, text = own?.errorText): Verdict => ({
    status: "failed",
    cause,
    log: text,
  });
  if (reported?.result === "skipped") return { status: "skipped", cause: log.skips.get(node.path) };
  if (reported && reported.result !== "passed") return failed();
  // After a fatal error, the report lists the cases that never ran as passed.
  if (reported && (own || reported.hasAssertions || results.get("")?.result === "passed"))
    return { status: "passed" };
  const ending = `the process ended with ${exitText(exit)}`;
  if (own && !own.hasEnded) return failed(`${ending} while this case ran`);
  if (own) return own.errors > (node.unit.expectedFailures ?? 0) ? failed() : { status: "passed" };

  for (const { path } of lineageOf(node)) {
    const isSkipped = log.skips.has(path) || results.get(path)?.result === "skipped";
    if (isSkipped) return { status: "skipped", cause: log.skips.get(path) };
    const suite = log.units.get(path);
    if (suite?.errors)
      return failed(`a fixture of ${path ? quoted(path) : "the module"} failed`, suite.errorText);
  }
  return undefined;
}

/**
 * The verdicts of the cases that the process came to. It gives at least one, so that a run ends.
 * `fault` tells of a process that went wrong in a way which no case explains.
 */
export function judgeBatch(
  cases: readonly Node[],
  evidence: Evidence,
): { verdicts: Map<Node, Verdict>; fault?: string } {
  const verdicts = new Map<Node, Verdict>();
  for (const node of cases) {
    const verdict = verdictOf(node, evidence);
    if (verdict) verdicts.set(node, verdict);
  }
  const { exit, log } = evidence;
  const ending = `the process ended with ${exitText(exit)}`;
  if (verdicts.size === 0) {
    // Where it died in the fixture of a suite, the cases of other suites can still run.
    const suite = [...log.units].findLast(([path, { hasEnded }]) => path && !hasEnded)?.[0];
    const inSuite = cases.filter((node) => lineageOf(node).some(({ path }) => path === suite));
    for (const node of inSuite.length > 0 ? inSuite : cases) {
      verdicts.set(node, { status: "failed", cause: `${ending}, and did not report this case` });
    }
    return { verdicts };
  }
  const hasFailure = [...verdicts.values()].some(({ status }) => status === "failed");
  const isSound = exit === 0 && verdicts.size === cases.length;
  if (hasFailure || isSound) return { verdicts };
  const paths = [...verdicts.keys()].map(({ path }) => path);
  return { verdicts, fault: `${ending} outside any case, after it ran ${listed(paths, "and")}` };
}
