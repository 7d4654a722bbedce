// Prints each value, where it came from and what it overrode.

import { printableJson } from "../../config/diagnostics/text.js";
import { explanationText, withoutSecrets } from "../../config/generate/explanation.js";
import type { MergedResolution, Session } from "../session.js";

export function explainCommand(
  { context, invocation, tables }: Session,
  resolution: MergedResolution,
): number {
  const safe = withoutSecrets(tables, resolution);
  if (invocation.options.print === undefined) {
    context.print(explanationText(tables, safe, context.cwd));
    return 0;
  }
  const { command, profiles, config, rest, unknown, origins, warnings } = safe;
  const profile = profiles.length > 1 ? profiles : profiles[0];
  const files = safe.files?.map(({ file }) => file);
  const json = { command, profile, config, rest, unknown, origins, warnings, files };
  context.print(`${printableJson(json, 2)}\n`);
  return 0;
}
