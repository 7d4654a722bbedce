// Formats the output of failed test cases, each under its own heading.

import { printable } from "../../diagnostics/text.js";
import type { Node } from "../../select/tree.js";
import type { ProcessFinished } from "../events.js";
import { caseLabel, type Verdict } from "../results.js";

const RED = "\x1b[1;31m";
const RESET = "\x1b[0m";

function titleOf(
  binary: string | undefined,
  node: Node | undefined,
  verdict: Verdict | undefined,
): string {
  if (!node) return `output of ${binary ?? "the program"} outside test cases`;
  const label = caseLabel(binary, node.path);
  if (verdict?.status !== "failed") return `output of ${label}`;
  return `${verdict.isTimeout ? "TIMEOUT" : "FAIL"} ${label}${verdict.cause ? ` (${verdict.cause})` : ""}`;
}

/** A failed case gets a heading even if it printed nothing. */
export function* failureTexts(
  { binary, result, verdicts }: ProcessFinished,
  hasColor: boolean,
): Iterable<string> {
  const heading = (node: Node | undefined): string => {
    const line = `--- ${printable(titleOf(binary, node, node && verdicts.get(node)))} ---`;
    return hasColor ? `${RED}${line}${RESET}\n` : `${line}\n`;
  };
  const shown = new Set<Node | undefined>();
  // If the log does not show where a case starts, the only case of a process gets all its output.
  const [only] = result.visibility !== "progress" && verdicts.size === 1 ? verdicts.keys() : [];
  for (const { node = only, text } of result.failureSections(verdicts)) {
    yield `${only && shown.has(only) ? "" : heading(node)}${text}\n`;
    shown.add(node);
  }
  // When a fixture fails, its output stands for all the cases of its suite.
  for (const [node, { status, isOutside }] of verdicts)
    if (status === "failed" && !shown.has(node) && !(isOutside && verdicts.size > 1))
      yield `${heading(node)}\n`;
}
