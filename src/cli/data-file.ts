// Loads a table or tree file, and reports where it violates its schema.

import { error } from "../config/diagnostics/diagnostic.js";
import { exitWith, USAGE_EXIT_CODE } from "../config/diagnostics/exit-error.js";
import { clip } from "../config/diagnostics/text.js";
import { plainDiagnostic } from "../config/resolve/format.js";
import { loadDocument } from "../config/sources/config-file/document.js";
import { expandNode } from "../config/sources/config-file/expand.js";
import { undecodable } from "../config/sources/files/decode.js";
import { fileProblem, type Limits } from "../config/sources/files/file-error.js";
import { fileLocation } from "../config/sources/origin.js";
import type { Violation } from "../config/values/json-schema/validate.js";
import { type ConfigNode, nodeAt } from "../config/values/tree.js";
import { runAsync } from "../system/steps.js";

export async function loadData(file: string, limits: Limits): Promise<ConfigNode> {
  try {
    const { root, isDamaged } = await runAsync(loadDocument(file, limits));
    const problem = isDamaged && expandNode({ isDamaged }, root).error;
    if (problem) throw undecodable(nodeAt(root, problem.path ?? []).line);
    return root;
  } catch (thrown) {
    return exitWith(USAGE_EXIT_CODE, [plainDiagnostic(fileProblem(file, thrown))]);
  }
}

export function rejectViolations(
  kind: "table" | "tree",
  file: string,
  root: ConfigNode,
  problems: readonly Violation[],
): void {
  if (problems.length === 0) return;
  const errors = problems.map(({ path, cause, keyHint }) => {
    const subject = path.length > 0 ? clip(path.join(".")) : `the ${kind}`;
    const message = `${fileLocation(file, nodeAt(root, path).line)}: ${subject} ${cause}`;
    return error(`bad-${kind}`, message, keyHint);
  });
  exitWith(USAGE_EXIT_CODE, errors);
}
