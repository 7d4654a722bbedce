// Holds what one process left behind against the cases that it was to run.

import { listOf, quoted } from "../../diagnostics/text.js";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { type Exit, endingText, isBoostExit } from "../exit.js";
import type { Fault, Verdict } from "../outcomes.js";
import type { ProcessLog, UnitLog } from "./log.js";
import type { Report } from "./report.js";
import { ownExpectedFailures } from "./units.js";

export interface Evidence {
  exit: Exit;
  log: ProcessLog;
  report?: Report | undefined;
  /** Why we ended the process. Without a cause, the case that it was running is not to blame. */
  stop?: { cause?: string; isTimeout?: boolean } | undefined;
}

export interface Judgement {
  /** Only of the cases that there is evidence of. */
  verdicts: Map<Node, Verdict>;
  faults: Fault[];
  /** The cases that ran after a signal, whose results do not count. */
  tainted: Set<Node>;
}

const isFine = (result: string): boolean => result === "passed" || result === "skipped";

export function hasLoggedFailure({ node, errors, isFatal }: UnitLog): boolean {
  return isFatal || (errors > 0 && errors > ownExpectedFailures(node));
}

function suiteText({ parent, path }: Node): string {
  return parent ? quoted(path) : "the module";
}

/** What ended a process before its time, as the failure of whatever it was running. */
export function deathVerdict({ exit, stop }: Evidence, when: string): Verdict {
  const cause = `${stop?.cause ?? endingText(exit)} ${when}`;
  return { status: "failed", cause, isTimeout: stop?.isTimeout };
}

/** The suites that failed themselves. Neither their result nor the exit code shows that for sure. */
function brokenSuites({ log, report }: Evidence): Map<Node, Fault> {
  const broken = new Map<Node, Fault>();
  const add = (node: Node, message: string = `a fixture of ${suiteText(node)} failed`): void => {
    broken.set(node, { message, log: log.units.get(node)?.errorText });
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
  const own = log.units.get(node);
  const { result, hasAssertions } = report?.units.get(node) ?? {};
  if (result === undefined) return undefined;
  if (result === "skipped") return { status: "skipped", cause: log.skips.get(node) };
  const facts = { ms: own?.hasEnded ? own.ms : undefined, log: own?.errorText };
  if (result !== "passed") return { status: "failed", isTimeout: result === "timed-out", ...facts };
  // The report also lists a case as passed that the process never came to.
  return own?.isEntered || hasAssertions || isSound ? { status: "passed", ...facts } : undefined;
}

function loggedVerdict(node: Node, evidence: Evidence): Verdict | undefined {
  const { exit, log, stop } = evidence;
  const own = log.units.get(node);
  if (!own?.isEntered) return undefined;
  const facts = { log: own.errorText, isDoubtful: !own.isCertain };
  if (!own.hasEnded) {
    const isBlamed = !stop || stop.cause !== undefined;
    if (isBlamed) return { ...deathVerdict(evidence, "while this case ran"), log: own.errorText };
    return hasLoggedFailure(own) ? { status: "failed", ...facts } : undefined;
  }
  // A case that fails makes Boost.Test's exit code say so.
  const isMessage = log.isComplete && exit === 0 && !own.isCertain;
  if (hasLoggedFailure(own) && !isMessage) return { status: "failed", ms: own.ms, ...facts };
  return { status: "passed", ms: own.ms, log: own.errorText };
}

/** A case that was not run, because of a suite around it. */
function inheritedVerdict(
  node: Node,
  { log, report }: Evidence,
  broken: ReadonlyMap<Node, Fault>,
): Verdict | undefined {
  for (const unit of ancestry(node)) {
    if (report ? report.units.get(unit)?.result === "skipped" : log.skips.has(unit))
      return { status: "skipped", cause: log.skips.get(unit) };
    const fault = broken.get(unit);
    if (fault) return { status: "failed", cause: fault.message, log: fault.log, isOutside: true };
  }
  return undefined;
}

/** The cases that came after one which a signal ended, and which Boost.Test went on from. */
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
  const inside = cases.filter(({ id }) => id > suite.id && id < suite.end);
  for (const node of inside) verdicts.set(node, { ...verdict, isOutside: true });
  return inside.length > 0;
}

/** What is wrong with the way that a process ended, where no verdict explains it. */
function endingFault(evidence: Evidence, { verdicts, faults }: Judgement): string | undefined {
  const { exit, log, report, stop } = evidence;
  const failures = [...verdicts.values()].filter(({ status }) => status === "failed");
  const hasFinished = report !== undefined || log.isComplete;
  if (stop && !stop.isTimeout) return undefined;
  if (!hasFinished && (!log.isSpeaking || log.running)) return undefined;
  const hasSignal = [...log.units.values()].some((unit) => unit.hasSignal);
  const isExplained = failures.length + faults.length > 0 && (isBoostExit(exit) || hasSignal);
  if (hasFinished && (exit === 0 || isExplained)) return undefined;
  const paths = [...verdicts.keys()].map(({ path }) => path);
  const after = paths.length > 0 ? `, after it ran ${listOf(paths, "and")}` : "";
  return deathVerdict(evidence, `outside any case${after}`).cause;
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
    const own = report ? reportedVerdict(node, evidence, isSound) : loggedVerdict(node, evidence);
    const verdict = own ?? inheritedVerdict(node, evidence, broken);
    if (verdict) verdicts.set(node, verdict);
  }
  const tainted = new Set(taintedCases(cases, evidence, verdicts));
  for (const node of tainted) verdicts.delete(node);

  const causes = new Set(Array.from(verdicts.values(), ({ cause }) => cause));
  const faults = [...broken.values()].filter(({ message }) => !causes.has(message));
  const planned = new Set(cases);
  const unplanned = results.filter(([node, { result }]) => !planned.has(node) && !isFine(result));
  const strangers = [...unplanned.map(([{ path }]) => path), ...(report?.strangers ?? [])];
  if (strangers.length > 0)
    faults.push({ message: `${listOf(strangers, "and")} failed, and was not asked to run` });
  const judgement = { verdicts, faults, tainted };
  const isBlamed = !report && blameSetUp(cases, evidence, judgement);
  const message = isBlamed ? undefined : endingFault(evidence, judgement);
  if (message) faults.push({ message });
  return judgement;
}
