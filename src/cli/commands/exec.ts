// Runs a program with the settings in its environment, where its own children find them too.

import { exitWith, usageError } from "../../config/diagnostics/exit-error.js";
import { exitCodeOf } from "../../config/table/compile.js";
import { rejectSeveral } from "../../runner/list/recognize.js";
import { streamsFor } from "../../runner/process/descriptors.js";
import type { Exit } from "../../runner/process/exit.js";
import { cleanEnvironment, runProgram, sizeError } from "../../runner/process/program.js";
import { rejectUnloadable } from "../../runner/process/start-errors.js";
import {
  overwrittenInputs,
  sinksOf,
  sinkWarnings,
  unwritableSinks,
} from "../../runner/reporters/sinks.js";
import { findExecutable } from "../../system/programs.js";
import type { Context, MergedResolution, Session } from "../session.js";
import { variablesSet } from "./print.js";

/** Everything that was set, and the effect of NO_COLOR. */
function variablesFor({ env }: Context, { parts }: MergedResolution): Record<string, string> {
  const variables = variablesSet(parts);
  for (const { table } of parts) {
    const color = table.byName.get("color_output");
    if (env.NO_COLOR && color?.type.kind === "boolean" && color.variables[0])
      variables[color.variables[0]] ??= "no";
  }
  return variables;
}

function checkVariables(
  context: Context,
  resolution: MergedResolution,
  variables: Record<string, string>,
): void {
  const { parts, rest: command, files = [], table } = resolution;
  const sinks = parts.flatMap((part) => sinksOf(part, variables));
  const programs = sinks[0] ? command.flatMap((arg) => findExecutable(arg, context) ?? []) : [];
  const hint = "Shorten it. Wildcards and labels can make filters shorter.";
  const errors = [
    ...Object.entries(variables).flatMap(([name, text]) => sizeError(name, text, hint) ?? []),
    ...overwrittenInputs(sinks, context.cwd, [...programs, ...files.map(({ file }) => file)]),
    ...unwritableSinks(sinks, context.cwd, true),
  ];
  if (errors.length > 0) exitWith(exitCodeOf(table.definition), errors);
  if (sinks[0]) context.report(sinkWarnings(sinks, command));
}

export async function exec(
  { context, tables }: Session,
  resolution: MergedResolution,
): Promise<Exit> {
  const { rest: command } = resolution;
  if (command.length === 0)
    usageError(
      "exec requires a program to run",
      "Usage: runparams exec [FLAGS] -- PROGRAM [ARGUMENTS]",
    );
  rejectSeveral(command, context);
  const variables = variablesFor(context, resolution);
  checkVariables(context, resolution, variables);
  const env = { ...cleanEnvironment(context.env, tables), ...variables };
  const texts = [...command, ...Object.values(variables)];
  const stdio = texts.some((text) => text.includes("/fd/")) ? streamsFor(texts) : "inherit";
  const exit = await runProgram(command, { env, cwd: context.cwd, stdio });
  rejectUnloadable(command[0] ?? "", exit);
  return exit;
}
