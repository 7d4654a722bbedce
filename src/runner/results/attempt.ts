// Compares what one process left behind with the cases that it was asked to run.

import { listOf, quoted } from "../../config/diagnostics/text.js";
import { ancestry } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { type Exit, endingText, isBoostExit } from "../process/exit.js";
import { isFine, type Report } from "./report.js";
import type { Attempt, Failures, Outcome, OutputExcerpt, RunError } from "./results.js";
import { hasLoggedFailure, type TextLog } from "./text-log.js";
import { ownExpectedFailures } from "./units.js";

/** Why we ended a process. Without a cause, the case that was running is not at fault. */
export interface Stop {
  cause?: string;
  isTimeout?: boolean;
  /** How long the case or fixture had been running. */
  ms?: number;
}

export interface Evidence {
  /** In running order. */
  cases: readonly Node[];
  exit: Exit;
  stop: Stop | undefined;
  log: Pick<TextLog, "units" | "skips" | "open" | "running" | "showsProgress" | "isComplete">;
  report: Report | undefined;
  /** Why it ran nothing, if it never opened our log or Boost.Test rejected its settings. */
  refusal: string | undefined;
  /** Boost.Test logs a crash, as it does by default. */
  catchesSignals: boolean;
  /** We narrowed a binary that expects failures, so those of the other cases may excuse a fixture. */
  mayExcuseFailures: boolean;
  /** The cases that the plan expects a dependency to skip. */
  skipped: ReadonlySet<Node>;
  /** What these units logged. */
  failuresOf(...nodes: Node[]): Failures | undefined;
  /** Each of the `failures` keeps an excerpt, so the more there are, the shorter it is. */
  excerpt(failures: number): OutputExcerpt;
}

type Outcomes = Map<Node, Outcome>;

function suiteText({ parent, path }: Node): string {
  return parent ? quoted(path) : "the module";
}

function endingOf({ exit, stop }: Evidence): string {
  return stop?.cause ?? endingText(exit);
}

/** The reason why a process ended early, as a failure of the unit that it was running. */
function death(evidence: Evidence, when: string): Outcome {
  const { exit, stop, log, catchesSignals } = evidence;
  // With a log file, Boost.Test itself crashes in exit(), and the exit code is lost.
  const hasExited =
    !stop &&
    catchesSignals &&
    (exit === "SIGSEGV" || exit === "SIGABRT") &&
    log.showsProgress &&
    !log.open.at(-1)?.hasSignal;
  const cause = hasExited
    ? `exit() was called ${when}, or a crash escaped Boost.Test`
    : `${endingOf(evidence)} ${when}`;
  return { status: "failed", cause, isTimeout: stop?.isTimeout, ms: stop?.ms };
}

/** The suites that failed themselves. Neither their result nor the exit code shows that for sure. */
function brokenSuites({ log, report, failuresOf }: Evidence): Map<Node, RunError> {
  const broken = new Map<Node, RunError>();
  const add = (node: Node, message: string = `a fixture of ${suiteText(node)} failed`): void => {
    broken.set(node, { message, failures: failuresOf(node) });
  };
  for (const [node, { result, failures }] of report?.units ?? []) {
    if (!node.children) continue;
    if (result === "aborted" || (failures > 0 && failures > ownExpectedFailures(node))) add(node);
    else if (result === "timed-out") add(node, `${suiteText(node)} ran past its timeout`);
  }
  for (const unit of report ? [] : log.units.values())
    if (unit.node.children && hasLoggedFailure(unit)) add(unit.node);
  return broken;
}

function reportedOutcome(
  node: Node,
  { log, report, failuresOf }: Evidence,
  isSound: boolean,
): Outcome | undefined {
  const logged = log.units.get(node);
  const { result, assertions } = report?.units.get(node) ?? {};
  if (result === undefined) return undefined;
  if (result === "skipped") return { status: "skipped", cause: log.skips.get(node) };
  const [ms, failures] = [logged?.ms, failuresOf(node)];
  if (result !== "passed")
    return { status: "failed", ms, failures, assertions, isTimeout: result === "timed-out" };
  // The report also lists a case as passed that the process never reached.
  return logged?.isEntered || assertions || isSound
    ? { status: "passed", ms, failures, assertions }
    : undefined;
}

function loggedOutcome(node: Node, evidence: Evidence): Outcome | undefined {
  const { exit, log, stop } = evidence;
  const logged = log.units.get(node);
  if (!logged?.isEntered) return undefined;
  const { ms, isCertain } = logged;
  const failures = evidence.failuresOf(node);
  if (ms === undefined && (!stop || stop.cause))
    return { ...death(evidence, "while this case ran"), failures };
  // A case that fails makes Boost.Test's exit code say so.
  const isMessage = log.isComplete && exit === 0 && !isCertain;
  if (hasLoggedFailure(logged) && !isMessage) return { status: "failed", ms, failures };
  return ms === undefined ? undefined : { status: "passed", ms, failures };
}

/** A case that was not run, because of a suite around it. */
function inheritedOutcome(
  node: Node,
  { log, report }: Evidence,
  broken: ReadonlyMap<Node, RunError>,
): Outcome | undefined {
  for (const unit of ancestry(node)) {
    if (report ? report.units.get(unit)?.result === "skipped" : log.skips.has(unit))
      return { status: "skipped", cause: log.skips.get(unit) };
    const { message, failures } = broken.get(unit) ?? {};
    if (message) return { status: "failed", cause: message, failures, isOutside: true };
  }
  return undefined;
}

/** The cases that ran after Boost.Test caught a signal and continued. */
function taintedCases({ cases, log, report }: Evidence, outcomes: Outcomes): Node[] {
  const hasFailed = (node: Node): boolean => outcomes.get(node)?.status === "failed";
  const first = cases.findIndex((node) => hasFailed(node) && log.units.get(node)?.hasSignal);
  if (first >= 0) return cases.slice(first + 1);
  // Without a log, a signal looks like any other abort, so each later failure is tried afresh.
  const isUnlogged = (node: Node): boolean =>
    report?.units.get(node)?.result === "aborted" && !log.units.get(node)?.errors;
  const aborted = cases.findIndex(isUnlogged);
  return aborted < 0 ? [] : cases.slice(aborted + 1).filter(hasFailed);
}

/** A process that died in the set-up of a suite would do so for each case of that suite. */
function blameSetUp(evidence: Evidence, outcomes: Outcomes): boolean {
  const { cases, log, stop } = evidence;
  const suite = log.open.at(-1)?.node;
  const hasStarted = suite?.children?.some(
    (child) => log.units.get(child)?.isEntered || log.skips.has(child),
  );
  if (!suite?.parent || !suite.children || hasStarted || (stop && !stop.cause)) return false;
  const outcome = {
    ...death(evidence, `in a fixture of ${suiteText(suite)}`),
    ms: 0,
    isOutside: true,
  };
  const failures = evidence.failuresOf(suite);
  const inside = cases.filter(({ id }) => id > suite.id && id < suite.end);
  for (const node of inside) outcomes.set(node, { ...outcome, failures });
  return inside.length > 0;
}

/** Whether the process ended in a way that no failure accounts for. */
function hasEndedOddly(
  { exit, stop, log, report }: Evidence,
  outcomes: Outcomes,
  hasFailure: boolean,
  hasSignal: boolean,
): boolean {
  if (hasSignal || (log.running && outcomes.has(log.running.node))) return false;
  if (stop) return stop.isTimeout === true;
  if (!report && !log.isComplete) return log.showsProgress;
  return exit !== 0 && !(hasFailure && isBoostExit(exit));
}

interface Findings {
  outcomes: Outcomes;
  errors: RunError[];
  hasCrashed: boolean;
}

function readCases(evidence: Evidence): Findings {
  const { cases, exit, log, report } = evidence;
  const broken = brokenSuites(evidence);
  const notFine = [...(report?.units.keys() ?? [])].filter(
    (node) => !node.children && !isFine(report!.units.get(node)!.result),
  );
  const isSound =
    broken.size === 0 &&
    notFine.every((node) => report!.units.get(node)!.result === "failed") &&
    (exit === 0 || notFine.length > 0);
  const outcomes: Outcomes = new Map();
  for (const node of cases) {
    const own = report ? reportedOutcome(node, evidence, isSound) : loggedOutcome(node, evidence);
    const outcome = own ?? inheritedOutcome(node, evidence, broken);
    if (outcome) outcomes.set(node, outcome);
  }
  const unasked = [
    ...notFine.filter((node) => !outcomes.has(node)).map(({ path }) => path),
    ...(report?.unlisted ?? []),
  ];
  for (const node of taintedCases(evidence, outcomes)) outcomes.delete(node);

  const failed = [...outcomes.values()].filter(({ status }) => status === "failed");
  const errors = [...broken.values()].filter(
    ({ message }) => !failed.some(({ cause }) => cause === message),
  );
  if (unasked.length > 0)
    errors.push({ message: `${listOf(unasked, "and")} failed, and was not asked to run` });
  const hasFailure = failed.length + errors.length > 0;
  // Boost.Test goes on after a signal, but the process can no longer be trusted.
  const hasSignal =
    hasFailure && exit !== 0 && [...log.units.values()].some((unit) => unit.hasSignal);
  const isBlamed = !report && blameSetUp(evidence, outcomes);
  if (!isBlamed && hasEndedOddly(evidence, outcomes, hasFailure, hasSignal)) {
    const paths = cases.flatMap((node) =>
      (outcomes.get(node)?.status ?? "skipped") === "skipped" ? [] : node.path,
    );
    const after = paths.length > 0 ? `, after it ran ${listOf(paths, "and")}` : "";
    const failures = evidence.failuresOf(log.open.at(-1)?.node ?? ancestry(cases[0]!)[0]!);
    errors.push({ message: `${endingOf(evidence)} outside any case${after}`, failures });
  }
  return {
    outcomes,
    errors,
    hasCrashed: hasSignal || evidence.stop !== undefined || !(report || log.isComplete),
  };
}

/** Whether neither the log nor the report names a case, as when a program sets both itself. */
export function showsNoCases({ log, report, refusal, stop }: Evidence): boolean {
  if (log.showsProgress || report || (!stop && (log.isComplete || refusal))) return false;
  return ![...log.units.values()].some((unit) => unit.node.children && hasLoggedFailure(unit));
}

/** The one outcome of all the cases of a process that named none. */
function outcomeOfProcess(evidence: Evidence): Outcome {
  const { cases, exit, stop, log } = evidence;
  const failures = evidence.failuresOf(...log.units.keys());
  if (stop || !isBoostExit(exit))
    return { ...death(evidence, "before any case was logged"), ms: 0, failures, isOutside: true };
  if (exit !== 0) {
    const cause = `${endingText(exit)}, and neither its log nor its report says which case failed`;
    return { status: "failed", failures, cause: cases[1] && cause };
  }
  if (!evidence.mayExcuseFailures) return { status: "passed" };
  const cause =
    "with expected failures, only the exit code of the whole binary proves anything; use --isolate=binary";
  return { status: "failed", cause, isOutside: true };
}

function readProcess(evidence: Evidence): Findings {
  const { cases, exit, stop, skipped } = evidence;
  const outcome = outcomeOfProcess(evidence);
  const judged = stop && !stop.cause ? [] : cases;
  return {
    outcomes: new Map(
      judged.map((node) => [
        node,
        skipped.has(node) && cases.length > skipped.size ? { status: "skipped" } : outcome,
      ]),
    ),
    errors: [],
    hasCrashed: stop !== undefined || !isBoostExit(exit),
  };
}

export function attemptOf(evidence: Evidence): Attempt {
  const { cases, stop, refusal } = evidence;
  const { outcomes, errors, hasCrashed } = showsNoCases(evidence)
    ? readProcess(evidence)
    : readCases(evidence);
  const failed = cases.filter((node) => outcomes.get(node)?.status === "failed");
  const output = evidence.excerpt(failed.length || cases.length - outcomes.size);
  for (const node of failed) {
    const outcome = outcomes.get(node)!;
    const isCrash = hasCrashed && (node === failed.at(-1) || outcome.isOutside === true);
    outcomes.set(node, { ...outcome, isCrash, output });
  }
  const cause = `${endingOf(evidence)}, and did not report this case${refusal ? `: ${refusal}` : ""}`;
  return {
    cases,
    outcomes,
    errors: errors.map((each) => ({ ...each, output })),
    ending: stop && !stop.isTimeout ? "cancelled" : hasCrashed ? "crashed" : "normal",
    unreported: { status: "failed", cause, isOutside: true, output },
  };
}
