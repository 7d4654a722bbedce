// From layers to a result: the values, what rows need of each other, and then the table's rules.

import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import type { Topic } from "../help/topics.js";
import { missingCommand } from "../sources/argv/command-errors.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import type { Layer } from "../sources/setting.js";
import { commandName } from "../table/commands.js";
import type { CompiledTable } from "../table/compiled.js";
import { nested, setAt } from "../table/nesting.js";
import type { Origins } from "../table/table.js";
import { checkRelations, reportUnset } from "./constraints.js";
import { inReadingOrder, type Situation, startReport } from "./context.js";
import { chooseValues } from "./precedence.js";
import type { AnyConfig, Result } from "./result.js";
import { applyRules } from "./rules.js";
import { maskAll } from "./secrets.js";

export type Settled = Exclude<Result<AnyConfig>, { status: "help" }>;

/** A result whose help is not yet laid out. `table` is the command that the help is about. */
export type Outcome =
  Settled | { status: "help"; table: CompiledTable; topic: Topic; diagnostics: Diagnostic[] };

export function failure(diagnostics: Diagnostic[]): Settled {
  return { status: "error", diagnostics: inReadingOrder(diagnostics) };
}

/** A key of a group stands in an object of the group's name. */
function unknownKeysOf(layers: readonly Layer[]): Record<string, unknown> {
  const root: AnyConfig = {};
  for (const { path, value } of layers.toReversed().flatMap(({ unknown = [] }) => unknown)) {
    setAt(root, { path }, value);
  }
  return root;
}

/** `layers` go from the highest to the lowest, and start with `line` itself. */
export function settle(
  line: CommandLine,
  layers: readonly Layer[],
  situation: Situation,
  appliesRules: boolean = true,
): Settled {
  const { table } = line;
  const report = startReport(line, layers);
  const { diagnostics } = report;
  if (table.commands.size > 0 && !diagnostics.some(({ code }) => code === "unknown-command")) {
    diagnostics.push(missingCommand(table, situation.program));
  }
  const values = chooseValues(report, layers, situation);
  const unset = table.required.filter((row) => values.origins[row.name]?.source === "default");
  if (unset.length > 0 && table.commands.size === 0) reportUnset(report, unset);
  if (table.related.length > 0) checkRelations(report, values);

  const hasGroups = table.groups.size > 0;
  const config = hasGroups ? nested(table.rows, values.config) : values.config;
  const origins = hasGroups
    ? (nested(table.rows, values.origins) as Origins<AnyConfig>)
    : values.origins;
  if (appliesRules) applyRules(report, table, config, origins);
  if (table.hasSecrets) maskAll(report, layers, situation.env, origins);
  if (diagnostics.some(isError)) return failure(diagnostics);
  // As if the arguments of a variable or a profile stood before the others.
  const rest = layers.toReversed().flatMap((layer) => layer.rest ?? []);
  const warnings = inReadingOrder(diagnostics);
  return {
    status: "ok",
    ...(table.parent && { command: commandName(table) }),
    config,
    rest,
    origins,
    warnings,
    ...(table.source.files?.unknownKeys === "keep" && { unknown: unknownKeysOf(layers) }),
  };
}
