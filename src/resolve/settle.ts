// From layers to a result: the values, the required rows, and then the table's rules.

import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import type { Topic } from "../help/help.js";
import type { CommandLine } from "../sources/argv/reading.js";
import type { Layer } from "../sources/setting.js";
import { chooseValues } from "./precedence.js";
import { inReadingOrder, startReport } from "./report.js";
import { reportUnset } from "./required.js";
import type { Result } from "./result.js";
import { applyRules } from "./rules.js";

export type AnyConfig = Record<string, unknown>;
export type Settled = Exclude<Result<AnyConfig>, { status: "help" }>;

/** A result whose help is not yet laid out. */
export type Outcome = Settled | { status: "help"; topic: Topic; diagnostics: Diagnostic[] };

export function failure(diagnostics: Diagnostic[]): Settled {
  return { status: "error", diagnostics: inReadingOrder(diagnostics) };
}

/** `layers` go from the highest to the lowest, and start with `line` itself. */
export function settle(line: CommandLine, layers: readonly Layer[], program: string): Settled {
  const { table } = line;
  const report = startReport(line, layers);
  const { diagnostics } = report;
  const values = chooseValues(report, layers, program);
  const { config, origins } = values;
  const unset = table.required.filter((row) => origins[row.name]?.source === "default");
  if (unset.length > 0) reportUnset(report, unset);
  if (table.source.rules && !diagnostics.some(isError)) applyRules(report, values);
  if (diagnostics.some(isError)) return failure(diagnostics);
  const rest = [...line.rest];
  return { status: "ok", config, rest, origins, warnings: inReadingOrder(diagnostics) };
}
