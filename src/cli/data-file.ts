// Loads a table or a tree, and holds it to its schema.

import { error } from "../diagnostics/diagnostic.js";
import { MISUSE, stop } from "../diagnostics/exit-error.js";
import { type Document, loadDocument } from "../sources/config-file/document.js";
import { faultDiagnostic, type Limits } from "../sources/files/file-error.js";
import { filePlace } from "../sources/setting.js";
import { doLater } from "../system/steps.js";
import { type Violation, violationText } from "../values/json-schema/validate.js";
import type { Context } from "./context.js";

export async function loadData(context: Context, file: string, limits: Limits): Promise<Document> {
  try {
    const document = await doLater(loadDocument(file, limits));
    if (document.warning) context.report([document.warning]);
    return document;
  } catch (thrown) {
    return stop(MISUSE, [faultDiagnostic(file, thrown)]);
  }
}

export function refuseViolations(
  kind: "table" | "tree",
  file: string,
  document: Document,
  faults: readonly Violation[],
): void {
  if (faults.length === 0) return;
  const spots = document.placesOf(faults.map(({ path }) => path));
  const messages = faults.map(
    (fault, index) =>
      `${filePlace(file, spots[index]?.line)}: ${violationText(fault, `the ${kind}`)}`,
  );
  stop(
    MISUSE,
    messages.map((message) => error(`bad-${kind}`, message)),
  );
}
