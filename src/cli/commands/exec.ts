// Runs a program with the settings in its environment, where its own children find them too.

import { usageError } from "../../config/diagnostics/exit-error.js";
import { streamsFor } from "../../run/process/descriptors.js";
import type { Exit } from "../../run/process/exit.js";
import { cleanEnvironment, runProgram } from "../../run/process/program.js";
import { rejectUnloadable } from "../../run/process/start-errors.js";
import type { MergedResolution, Session } from "../session.js";
import { checkedSinks, variablesFor } from "./variables.js";

export async function exec(session: Session, resolution: MergedResolution): Promise<Exit> {
  const { context, tables } = session;
  const { rest: command } = resolution;
  if (command.length === 0)
    usageError(
      "exec requires a program to run",
      "Usage: runparams exec [FLAGS] -- PROGRAM [ARGUMENTS]",
    );
  const variables = variablesFor(session, resolution);
  checkedSinks(session, resolution, variables);
  const env = { ...cleanEnvironment(context.env, tables), ...variables };
  const texts = [...command, ...Object.values(variables)];
  const stdio = texts.some((text) => text.includes("/fd/")) ? streamsFor(texts) : "inherit";
  const exit = await runProgram(command, { env, cwd: context.cwd, stdio });
  rejectUnloadable(command[0] ?? "", exit);
  return exit;
}
