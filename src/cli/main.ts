import { error, tryHint } from "../config/diagnostics/diagnostic.js";
import { ExitError, USAGE_EXIT_CODE, usageError } from "../config/diagnostics/exit-error.js";
import { POWERSHELL_DASHES, safeJoinForUser } from "../config/diagnostics/shell.js";
import { errorSummary, quoted } from "../config/diagnostics/text.js";
import { usesPositionals } from "../config/table/compiled.js";
import { isBoostBinary } from "../runner/list/recognize.js";
import type { Exit } from "../runner/process/exit.js";
import { NEEDS_PRELOAD, preload } from "../system/load.js";
import { exec } from "./commands/exec.js";
import { explainCommand } from "./commands/explain.js";
import { printConfig } from "./commands/print.js";
import { COMMANDS } from "./definitions.js";
import {
  type Invocation,
  readInvocation,
  withCommandOptions,
  withShortHelp,
} from "./invocation.js";
import { type Context, type MergedResolution, readLines, resolveAll } from "./session.js";
import { loadTables } from "./tables.js";

// Less common commands are imported on demand, to keep start-up fast.

/** These print something derived from the tables, and read no settings. */
const GENERATORS = {
  schema: async () => (await import("./commands/schema.js")).schemaText,
  docs: async () => (await import("./commands/docs.js")).docsText,
  completion: async () => (await import("./commands/completion.js")).completionText,
};

/** These run with the resolved settings. */
const RESOLVERS = {
  "": async () => printConfig,
  run: async () => (await import("./commands/run.js")).run,
  explain: async () => explainCommand,
  select: async () => (await import("./commands/select.js")).select,
  exec: async () => exec,
};

const loadHelp = (): Promise<typeof import("./help.js")> => import("./help.js");

function isHelpFlag(arg: string): boolean {
  return arg.startsWith("--help") || arg.startsWith("--version");
}

/** A command that takes a program after `--` takes no positional arguments before it. */
function rejectStrays({ command, argv }: Invocation, { strays, warnings }: MergedResolution): void {
  const [stray] = strays;
  if (stray === undefined || !COMMANDS[command].takesProgram) return;
  // Prefer the table's warning about the argument, which is more specific.
  const reported = warnings.find(({ code }) => code === "false-dash" || code === "detached-value");
  usageError(
    reported?.message ?? `unexpected argument ${quoted(stray)}: only flags are allowed before --`,
    reported?.hint ??
      `Usage: runparams ${command} [FLAGS] -- PROGRAM [ARGUMENTS]${argv.includes("--") ? "" : `. ${POWERSHELL_DASHES}`}`,
  );
}

/** Without this, a forgotten `run` would print the config and exit with 0. */
function rejectTestBinary(strays: readonly string[], context: Context): void {
  const binary = strays.find((arg) => isBoostBinary(/[/\\]/.test(arg) ? arg : `./${arg}`, context));
  if (binary === undefined) return;
  usageError(
    `${quoted(binary)} is a Boost.Test binary, but no command says to run it`,
    tryHint(`runparams run ${safeJoinForUser([binary])}`),
  );
}

async function run(context: Context): Promise<Exit | { text: string }> {
  const request = readInvocation(context.argv);
  const tables = await loadTables(request, context);
  const isHelpCommand = context.argv[0] === "help" && !tables.some(usesPositionals);
  if (isHelpCommand) return run({ ...context, argv: [...context.argv.slice(1), "--help"] });
  const invocation = withCommandOptions(withShortHelp(request, tables), tables);
  const { command, argv } = invocation;
  const session = { context, invocation, tables };
  const isGenerator = command === "schema" || command === "docs" || command === "completion";
  const help = argv.some(isHelpFlag)
    ? (await loadHelp()).ownHelp(session, !isGenerator)
    : undefined;
  if (help !== undefined) return { text: help };
  if (isGenerator) return { text: (await GENERATORS[command]())(session) };
  const { session: routed, lines } = readLines(session);
  const result = await resolveAll(routed, lines);
  if (result.status === "help")
    return { text: (await loadHelp()).commandHelp(session, result.table, result.topic) };
  rejectStrays(invocation, result);
  if (!command && result.strays[0] && !invocation.options.print)
    rejectTestBinary(result.strays, context);
  context.report(result.warnings);
  return (await RESOLVERS[command]())(routed, result);
}

export async function main(context: Context): Promise<Exit> {
  try {
    if (NEEDS_PRELOAD) await preload();
    const result = await run(context);
    if (typeof result !== "object") return result;
    context.print(result.text);
    return 0;
  } catch (thrown) {
    context.report(
      thrown instanceof ExitError ? thrown.diagnostics : [error("failure", errorSummary(thrown))],
    );
    return thrown instanceof ExitError ? thrown.exitCode : USAGE_EXIT_CODE;
  }
}
