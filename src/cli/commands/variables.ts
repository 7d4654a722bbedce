import { sinkDiagnostics } from "../../boost/sink-diagnostics.js";
import { sinksOf, withShardNumber } from "../../boost/sinks.js";
import { isError } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { exitCodeOf } from "../../config/table/compile.js";
import { sizeError } from "../../run/process/program.js";
import type { MergedResolution, Session } from "../session.js";
import { variablesSet } from "./print.js";

/** The variables for the child process: everything that was set, and the effect of NO_COLOR. */
export function variablesFor(
  session: Session,
  resolution: MergedResolution,
): Record<string, string> {
  const { context, invocation, tables } = session;
  const variables = variablesSet(session, resolution);
  for (const table of tables) {
    const color = table.byName.get("color_output");
    if (context.env.NO_COLOR && color?.type.kind === "boolean" && color.variable)
      variables[color.variable] ??= "no";
    for (const { name, param } of table.variables.values()) {
      const text = variables[name];
      if (text === undefined || !param) continue;
      const { shard } = invocation.options;
      if (shard && (param.spec.file || param.spec.type === "loggers"))
        variables[name] = withShardNumber(text, shard);
      const problem = sizeError(
        name,
        text,
        "Shorten it. Wildcards and labels can make filters shorter.",
      );
      const isReplaced = param.spec.type === "filters" && invocation.command === "run";
      if (problem && !isReplaced) exitWith(exitCodeOf(table.definition), [problem]);
    }
  }
  return variables;
}

/** Exits if a sink cannot be written. Returns the names of all sinks. */
export function checkedSinks(
  { context, invocation, tables }: Session,
  resolution: MergedResolution,
  variables: Record<string, string>,
): string[] {
  if (Object.keys(variables).length === 0) return [];
  return tables.flatMap((table) => {
    const sinks = sinksOf(table, resolution, variables);
    const diagnostics =
      sinks.length > 0
        ? sinkDiagnostics(sinks, resolution.rest, context.cwd, invocation.command !== "run")
        : [];
    if (diagnostics.some(isError)) exitWith(exitCodeOf(table.definition), diagnostics);
    context.report(diagnostics);
    return sinks.map(({ name }) => name);
  });
}
