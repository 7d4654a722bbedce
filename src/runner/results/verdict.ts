// Decides the result of a case from its attempts, and the exit code from all results. Nothing else
// decides a verdict, and these functions are pure.

import { plannedCases } from "../../select/cases.js";
import { groupBy } from "../../system/collections.js";
import { type Exit, SETUP_ERROR, TEST_FAILURE } from "../process/exit.js";
import {
  type BinaryResults,
  type CaseResult,
  countCases,
  distinct,
  type Outcome,
  type RunResults,
} from "./results.js";

const hasFailed = ({ status }: Outcome): boolean => status === "failed";

/** The index of the failure that no retry can undo, among all the failures of a case, or -1. */
function finalFailure(failures: readonly Outcome[], retries: number): number {
  return failures.findIndex(({ isOutside }, tried) => isOutside || tried >= retries);
}

export function hasFailedForGood(outcomes: readonly Outcome[], retries: number): boolean {
  return finalFailure(outcomes.filter(hasFailed), retries) >= 0;
}

export function awaitsRetry(outcomes: readonly Outcome[], retries: number): boolean {
  return outcomes.at(-1)?.status === "failed" && !hasFailedForGood(outcomes, retries);
}

/** `outcomes` are those of each attempt, in order. There is at least one. */
export function resultOf(
  outcomes: readonly Outcome[],
  retries: number,
  failsFlaky: boolean,
): CaseResult {
  const failures = outcomes.filter(hasFailed);
  // A skip makes up for no failure, and undoes no pass.
  const last = outcomes.findLast(({ status }) => status !== "skipped") ?? outcomes[0]!;
  if (failures.length === 0) return last;
  const final = finalFailure(failures, retries);
  const isFlaky = final < 0 && !hasFailed(last);
  if (isFlaky && !failsFlaky) return { ...last, earlier: failures };
  const earlier = failures.slice(0, final);
  return { ...failures.at(final)!, earlier: earlier[0] && earlier, hasPassedLater: isFlaky };
}

function withLaterResults(before: BinaryResults, added: BinaryResults): BinaryResults {
  const cases = new Map(before.cases);
  // The single cases of a build get a new tree in each round.
  const nodes = new Map(plannedCases(before.binary.plan).map((node) => [node.path, node]));
  const errors = [...before.errors, ...added.errors];
  for (const [{ path }, result] of added.cases) {
    const node = nodes.get(path);
    const { status = "skipped" } = (node && cases.get(node)) ?? {};
    const isNews = status === "skipped" || hasFailed(result) || result.earlier;
    if (node && status !== "failed" && isNews) cases.set(node, result);
    if (!node && hasFailed(result)) errors.push({ message: `${path} failed in a later round` });
  }
  return { ...before, cases, errors: distinct(errors), ms: before.ms + added.ms };
}

/** Adds a later round. A case keeps its first failure. */
export function withRound(
  before: readonly BinaryResults[],
  added: readonly BinaryResults[],
): BinaryResults[] {
  const all = groupBy([...before, ...added], ({ binary }) => `${binary.name}\0${binary.file}`);
  return Array.from(all.values(), (rounds) => rounds.reduce(withLaterResults));
}

/** Whether something failed other than the assertions of a case, such as a process or a fixture. */
export function hasErrors({ binaries, errors }: RunResults): boolean {
  const hasError = ({ errors, cases }: BinaryResults): boolean =>
    errors.length > 0 || [...cases.values()].some((each) => hasFailed(each) && each.cause);
  return errors.length > 0 || binaries.some(hasError);
}

/** Errors always fail a run. Failed assertions do so unless `countsFailures` is false. */
export function exitOf(results: RunResults, countsFailures: boolean): Exit {
  if (results.interruption) return results.interruption;
  if (results.errors.some(({ isSetup }) => isSetup)) return SETUP_ERROR;
  const { failed, notRun } = countCases(results.binaries);
  const isUnexplained = notRun > 0 && failed === 0;
  return hasErrors(results) || isUnexplained || (countsFailures && failed > 0) ? TEST_FAILURE : 0;
}

/** The exit code that a run of this binary alone would have. */
export function exitOfBinary(results: BinaryResults): Exit {
  return exitOf({ binaries: [results], errors: [] }, true);
}
