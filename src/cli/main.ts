// The command. Printing Boost.Test's config is the common case, and loads nothing further.

import { error } from "../diagnostics/diagnostic.js";
import { causeOf, printableJson } from "../diagnostics/text.js";
import { readArgv } from "../sources/argv/read.js";
import { compile } from "../table/compile.js";
import { boostTest } from "../tables/boost.js";
import { type Context, type Exit, MISUSE, type Stop } from "./context.js";
import { readInvocation } from "./invocation.js";
import { resolveAll } from "./session.js";

async function run(context: Context): Promise<Exit> {
  const invocation = readInvocation(context.argv);
  const { command, tables, options, argv } = invocation;
  if (!command && tables.length === 0 && !options.print) {
    const table = compile(boostTest);
    const reading = readArgv(table, argv, false);
    const result = reading.requests[0]
      ? undefined
      : await resolveAll({ context, invocation, tables: [table] }, [reading]);
    if (result?.status === "ok") {
      context.report(result.warnings);
      context.print(`${printableJson(result.config, 2)}\n`);
      return 0;
    }
  }
  const { runCommand } = await import("./commands.js");
  return runCommand(context, invocation);
}

export async function main(context: Context): Promise<Exit> {
  try {
    return await run(context);
  } catch (thrown) {
    const { diagnostics = [error("failure", causeOf(thrown))], exitCode = MISUSE } = Object(
      thrown,
    ) as Partial<Stop>;
    context.report(diagnostics);
    return exitCode;
  }
}
