// Loads a table or tree file, and reports where it violates its schema.

import { error } from "../diagnostics/diagnostic.js";
import { exitWith, USAGE_EXIT_CODE } from "../diagnostics/exit-error.js";
import { clip } from "../diagnostics/text.js";
import { loadDocument } from "../sources/config-file/document.js";
import { fileDiagnostic, type Limits } from "../sources/files/file-error.js";
import { fileLocation } from "../sources/origin.js";
import { runAsync } from "../system/steps.js";
import type { Violation } from "../values/json-schema/validate.js";
import { type ConfigNode, nodeAt } from "../values/tree.js";
import type { Context } from "./context.js";

export async function loadData(
  context: Context,
  file: string,
  limits: Limits,
): Promise<ConfigNode> {
  try {
    const document = await runAsync(loadDocument(file, limits));
    if (document.warning) context.report([document.warning]);
    return document.root;
  } catch (thrown) {
    return exitWith(USAGE_EXIT_CODE, [fileDiagnostic(file, thrown)]);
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
