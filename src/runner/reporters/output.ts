// Chooses what the user sees of the log and the output of a process.

import { printable } from "../../config/diagnostics/text.js";
import type { Node } from "../../select/tree.js";
import { caseLabel } from "../binary.js";
import type { TestProcess } from "../process/test-process.js";
import { isAtLeast, MAX_SHOWN_BYTES } from "../results/log-text.js";
import type { Attempt, BinaryResults, Outcome } from "../results/results.js";
import type { ProcessFinished } from "./events.js";

const RED = "\x1b[1;31m";
const RESET = "\x1b[0m";

/** The part of the log that is new, at the user's level. `attempt` is given once the process has ended. */
export function logTexts(
  { log }: TestProcess,
  attempt: Attempt | undefined,
  shown: string,
): Iterable<string> {
  // A program with its own formatter writes errors that look like messages.
  const isUnread =
    attempt &&
    hasFailure(attempt) &&
    isAtLeast("error", shown) &&
    ![...log.units.values()].some(({ errors }) => errors > 0);
  return log.text.takeNew(({ node, level }) => {
    // A case that ran after a signal runs again, and is shown then.
    if (attempt?.ending === "crashed" && !node.children && !attempt.outcomes.has(node))
      return false;
    return isAtLeast(level, shown) || (isUnread === true && !log.showsProgress && level !== "all");
  });
}

function withLineEnd(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

function hasFailure({ errors, outcomes, cases, ending }: Attempt): boolean {
  const isIncomplete = ending === "normal" && outcomes.size < cases.length;
  return (
    errors.length > 0 ||
    isIncomplete ||
    [...outcomes.values()].some(({ status }) => status === "failed")
  );
}

function heading(title: string, hasColor: boolean): string {
  const line = `--- ${printable(title)} ---`;
  return hasColor ? `${RED}${line}${RESET}\n` : `${line}\n`;
}

function failureTitle(label: string, { isTimeout, cause }: Outcome): string {
  return `${isTimeout ? "TIMEOUT" : "FAIL"} ${label}${cause ? ` (${cause})` : ""}`;
}

/**
 * The log of each failed case, under a heading. Nothing shows which case wrote what to stdout and
 * stderr, so those come first, for the whole process.
 */
export function* failureTexts(
  { child, attempt }: ProcessFinished,
  hasColor: boolean,
): Iterable<string> {
  if (!hasFailure(attempt)) return;
  const { log, stdout, stderr, request } = child;
  const { name } = request.binary;
  const logOf = (node: Node): string =>
    log.text
      .of(node, ({ level }) => level !== "all" || log.level === "all", MAX_SHOWN_BYTES)
      .replace(/^Test is aborted\r?\n/gm, "");
  const printed = [stdout, stderr].map((stream) => withLineEnd(stream.excerpt(MAX_SHOWN_BYTES)));
  const shared = [
    ...printed,
    ...log.text
      .nodes()
      .filter(({ children }) => children)
      .map(logOf),
  ].join("");
  const failed = [...attempt.outcomes].filter(([, { status }]) => status === "failed");
  const isAlone = attempt.cases.length === 1 && failed.length === 1;
  if (shared && !isAlone) yield `${heading(`output of ${name}`, hasColor)}${shared}\n`;
  for (const [node, outcome] of failed) {
    const text = (isAlone ? shared : "") + logOf(node);
    // When a fixture or a process fails, its output stands for all its cases.
    const isShared = outcome.isOutside || (outcome.cause && !log.showsProgress);
    if (text || isAlone || !isShared)
      yield `${heading(failureTitle(caseLabel(name, node.path), outcome), hasColor)}${text}\n`;
  }
}

/** What the tests of a build printed that are one case each. */
export function* singleTexts(
  { binary, cases }: BinaryResults,
  showsAll: boolean,
  hasColor: boolean,
): Iterable<string> {
  for (const [{ path }, result] of cases) {
    const text = withLineEnd(result.output?.stdout ?? "");
    if (result.status === "failed")
      yield `${heading(failureTitle(caseLabel(binary.name, path), result), hasColor)}${text}\n`;
    else if (showsAll) yield text;
  }
}
