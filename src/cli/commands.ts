// All that the command does beyond its common case. Built as a file of its own.

import { listed, quoted } from "../diagnostics/text.js";
import { rowsAskedFor } from "../resolve/requests.js";
import { SHARD_FORM, shardOf } from "../select/shards.js";
import { type Context, type Exit, misuse } from "./context.js";
import { exec } from "./exec.js";
import { explain } from "./explain.js";
import { completionText, docsText, schemaText } from "./generate.js";
import { OPTIONS } from "./grammar.js";
import { commandHelp } from "./help.js";
import type { Invocation } from "./invocation.js";
import { printConfig } from "./print.js";
import { select } from "./select.js";
import { resolveAll, type Session } from "./session.js";
import { readSharedLine } from "./shared-line.js";
import { loadTables } from "./tables.js";

const GENERATORS = { schema: schemaText, docs: docsText, completion: completionText };
const RESOLVERS = { "": printConfig, explain, select, exec };

function checkOptions({ command, options: { print, shard } }: Invocation): void {
  const forms: readonly string[] = command === "explain" ? ["json"] : OPTIONS.print.values;
  if (print !== undefined && !forms.includes(print)) {
    misuse(
      `--print: ${quoted(print)} is not a form of ${command || "the config"}`,
      `Give ${listed(forms)}.`,
    );
  }
  if (shard !== undefined && !shardOf(shard))
    misuse(`--shard: ${quoted(shard)} is not valid: ${SHARD_FORM}`);
}

/** `--help` and `--version` work even where no table would read them. */
function ownHelp(session: Session, tablesRead: boolean): string | undefined {
  const { invocation, tables } = session;
  for (const word of invocation.argv) {
    if (word === "--") break;
    const [, request, name] = /^--(help|version)(?:=(.+))?$/.exec(word) ?? [];
    if (!request) continue;
    if (
      tablesRead &&
      tables.some(({ syntax, flags }) => syntax !== "single-dash" && flags.exact(request))
    )
      continue;
    if (request === "version" || !name)
      return commandHelp(session, tables[0]!, request === "help" ? "summary" : "version");
    const table = tables.find((each) => rowsAskedFor(each, name).length === 1);
    if (table) return commandHelp(session, table, rowsAskedFor(table, name)[0]!);
  }
  return undefined;
}

export async function runCommand(context: Context, invocation: Invocation): Promise<Exit> {
  const { command, argv } = invocation;
  checkOptions(invocation);
  const tables = await loadTables(invocation.tables, context);
  const session = { context, invocation, tables };
  const show = (text: string): Exit => {
    context.print(text);
    return 0;
  };
  if (command === "schema" || command === "docs" || command === "completion") {
    return show(ownHelp(session, false) ?? GENERATORS[command](session));
  }
  const help = ownHelp(session, true);
  if (help !== undefined) return show(help);
  const result = await resolveAll(session, readSharedLine(tables, argv));
  if (result.status === "help") return show(commandHelp(session, result.table, result.topic));
  const [stray] = result.strays;
  if (stray !== undefined && (command === "select" || command === "exec")) {
    // What the table said of the word is more exact, where it said anything.
    const told = result.warnings.find(
      ({ code }) => code === "false-dash" || code === "detached-value",
    );
    misuse(
      told?.message ?? `${quoted(stray)} stands before --, where only flags go`,
      told?.hint ?? `Write: runparams ${command} [FLAGS] -- PROGRAM [ARGUMENTS]`,
    );
  }
  context.report(result.warnings);
  return RESOLVERS[command](session, result);
}
