// Compares what one process left behind with the cases that it was asked to run.

import { listOf, quoted } from "../../config/diagnostics/text.js";
import type { Ending } from "../../run/framework.js";
import type { RunError, Verdict, Verdicts } from "../../run/results.js";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { classify, describeEnding, type Evidence } from "./ending.js";
import { hasLoggedFailure, type ProcessLog } from "./log.js";
import { isFine } from "./report.js";
import { ownExpectedFailures } from "./units.js";

export interface Judgement {
  ending: Ending;
  /** Only of the cases that there is evidence of. */
  verdicts: Map<Node, Verdict>;
  errors: RunError[];
  /** The cases that ran after a signal, whose results do not count. */
  tainted: Set<Node>;
}

function suiteText({ parent, path }: Node): string {
  return parent ? quoted(path) : "the module";
}

/** The reason why a process ended early, as a failure of the unit that it was running. */
function deathVerdict(evidence: Evidence, when: string): Verdict {
  const { isTimeout, ms } = evidence.stop ?? {};
  return { status: "failed", cause: `${describeEnding(evidence)} ${when}`, isTimeout, ms };
}

/** The suites that failed themselves. Neither their result nor the exit code shows that for sure. */
function brokenSuites({ log, report }: Evidence): Map<Node, RunError> {
  const broken = new Map<Node, RunError>();
  const add = (node: Node, message: string = `a fixture of ${suiteText(node)} failed`): void => {
    broken.set(node, { message, failures: log.failuresOf(node) });
  };
  for (const [node, { result, failures }] of report?.units ?? []) {
    if (!node.children) continue;
    if (result === "aborted" || (failures > 0 && failures > ownExpectedFailures(node))) add(node);
    else if (result === "timed-out") add(node, `${suiteText(node)} ran past its timeout`);
  }
  for (const unit of report ? [] : log.units.values()) {
    if (unit.node.children && hasLoggedFailure(unit)) add(unit.node);
  }
  return broken;
}

function hasRun(log: ProcessLog): (node: Node) => boolean {
  return (node) => log.units.get(node)?.isEntered === true;
}

function reportedVerdict(node: Node, evidence: Evidence, isSound: boolean): Verdict | undefined {
  const { log, report } = evidence;
  const logged = log.units.get(node);
  const { result, assertions } = report?.units.get(node) ?? {};
  if (result === undefined) return undefined;
  if (result === "skipped") return { status: "skipped", cause: log.skips.get(node) };
  const facts = {
    ms: logged?.hasEnded ? logged.ms : undefined,
    failures: log.failuresOf(node),
    assertions,
  };
  if (result !== "passed") return { status: "failed", isTimeout: result === "timed-out", ...facts };
  // The report also lists a case as passed that the process never reached.
  return logged?.isEntered || assertions || isSound ? { status: "passed", ...facts } : undefined;
}

function loggedVerdict(node: Node, evidence: Evidence): Verdict | undefined {
  const { exit, log, stop } = evidence;
  const logged = log.units.get(node);
  if (!logged?.isEntered) return undefined;
  const failures = log.failuresOf(node);
  const facts = { failures, isUncertain: !logged.isCertain };
  if (!logged.hasEnded) {
    const isBlamed = !stop || stop.cause !== undefined;
    if (isBlamed) return { ...deathVerdict(evidence, "while this case ran"), failures };
    return hasLoggedFailure(logged) ? { status: "failed", ...facts } : undefined;
  }
  // A case that fails makes Boost.Test's exit code say so.
  const isMessage = log.isComplete && exit === 0 && !evidence.isExitMuted && !logged.isCertain;
  if (hasLoggedFailure(logged) && !isMessage) return { status: "failed", ms: logged.ms, ...facts };
  return { status: "passed", ms: logged.ms, failures };
}

/** A case that was not run, because of a suite around it. */
function inheritedVerdict(
  node: Node,
  { log, report }: Evidence,
  broken: ReadonlyMap<Node, RunError>,
): Verdict | undefined {
  for (const unit of ancestry(node)) {
    if (report ? report.units.get(unit)?.result === "skipped" : log.skips.has(unit))
      return { status: "skipped", cause: log.skips.get(unit) };
    const suiteError = broken.get(unit);
    if (suiteError)
      return {
        status: "failed",
        cause: suiteError.message,
        failures: suiteError.failures,
        isOutside: true,
      };
  }
  return undefined;
}

/** The cases that ran after Boost.Test caught a signal and continued. */
function taintedCases(
  cases: readonly Node[],
  { log, report }: Evidence,
  verdicts: Judgement["verdicts"],
): Node[] {
  const hasFailed = (node: Node): boolean => verdicts.get(node)?.status === "failed";
  const ran = [...log.units.values()].filter(({ node }) => !node.children);
  const first = ran.findIndex(({ node, hasSignal }) => hasSignal && hasFailed(node));
  if (first >= 0) {
    const trusted = new Set(ran.slice(0, first + 1).map(({ node }) => node));
    return cases.filter((node) => verdicts.has(node) && !trusted.has(node));
  }
  // Without a log, a signal looks like any other abort, so each later failure is tried afresh.
  const isUnlogged = (node: Node): boolean =>
    report?.units.get(node)?.result === "aborted" && !log.units.get(node)?.errors;
  const aborted = cases.findIndex(isUnlogged);
  return aborted < 0 ? [] : cases.slice(aborted + 1).filter(hasFailed);
}

/** A process that died in the set-up of a suite would do so for each case of that suite. */
function blameSetUp(cases: readonly Node[], evidence: Evidence, { verdicts }: Judgement): boolean {
  const { log, stop } = evidence;
  const suite = log.open.at(-1)?.node;
  const hasStarted = suite?.children?.some((child) => hasRun(log)(child) || log.skips.has(child));
  if (!suite?.parent || !suite.children || hasStarted || (stop && !stop.cause)) return false;
  const verdict = deathVerdict(evidence, `in a fixture of ${suiteText(suite)}`);
  const failures = log.failuresOf(suite);
  const inside = cases.filter(({ id }) => id > suite.id && id < suite.end);
  for (const node of inside) verdicts.set(node, { ...verdict, ms: 0, failures, isOutside: true });
  return inside.length > 0;
}

export function hasFailure({
  verdicts,
  errors,
}: {
  verdicts: Verdicts;
  errors: RunError[];
}): boolean {
  return errors.length > 0 || [...verdicts.values()].some(({ status }) => status === "failed");
}

/** The error for an ending that no verdict accounts for. */
function endingError(evidence: Evidence, judgement: Judgement): string | undefined {
  const { exit, log, report } = evidence;
  const { ending, verdicts } = judgement;
  const isError = {
    // Boost.Test can let an expected failure of one unit excuse the failure of another.
    normal: exit !== 0 && !hasFailure(judgement),
    "failed-at-exit": true,
    "died-in-case": false,
    "died-outside-case": report || log.isComplete ? !hasFailure(judgement) : log.showsProgress,
    "timed-out": log.showsProgress && !log.running,
    cancelled: false,
    "no-evidence": false,
  }[ending.type];
  if (!isError) return undefined;
  const paths = [...verdicts].flatMap(([{ path }, { status }]) =>
    status === "skipped" ? [] : path,
  );
  const after = paths.length > 0 ? `, after it ran ${listOf(paths, "and")}` : "";
  return `${describeEnding(evidence)} outside any case${after}`;
}

/** `cases` are in running order. */
export function judge(cases: readonly Node[], evidence: Evidence): Judgement {
  const { exit, report } = evidence;
  const broken = brokenSuites(evidence);
  const results = [...(report?.units ?? [])].filter(([node]) => !node.children);
  const isSound =
    broken.size === 0 &&
    results.every(([, { result }]) => isFine(result) || result === "failed") &&
    (exit === 0 || results.some(([, { result }]) => result === "failed"));
  const verdicts = new Map<Node, Verdict>();
  for (const node of cases) {
    const caseVerdict = report
      ? reportedVerdict(node, evidence, isSound)
      : loggedVerdict(node, evidence);
    const verdict = caseVerdict ?? inheritedVerdict(node, evidence, broken);
    if (verdict) verdicts.set(node, verdict);
  }
  const tainted = new Set(taintedCases(cases, evidence, verdicts));
  for (const node of tainted) verdicts.delete(node);

  const causes = new Set(Array.from(verdicts.values(), ({ cause }) => cause));
  const errors = [...broken.values()].filter(({ message }) => !causes.has(message));
  const planned = new Set(cases);
  const unplanned = results.filter(([node, { result }]) => !planned.has(node) && !isFine(result));
  const unlisted = [...unplanned.map(([{ path }]) => path), ...(report?.unlisted ?? [])];
  if (unlisted.length > 0)
    errors.push({ message: `${listOf(unlisted, "and")} failed, and was not asked to run` });
  const judgement = { ending: classify(evidence), verdicts, errors, tainted };
  const isBlamed = !report && blameSetUp(cases, evidence, judgement);
  const message = isBlamed ? undefined : endingError(evidence, judgement);
  if (message)
    errors.push({
      message,
      failures: evidence.log.failuresOf(evidence.log.open.at(-1)?.node ?? evidence.log.root),
    });
  return judgement;
}
