// Resolves the tables of one invocation, and merges their results.

import { type Diagnostic, isError, type Origin } from "../diagnostics/diagnostic.js";
import { misuse, stop } from "../diagnostics/stop.js";
import type { Topic } from "../help/help.js";
import { inReadingOrder } from "../resolve/report.js";
import { resolveLine } from "../resolve/resolve.js";
import type { Resolved } from "../resolve/result.js";
import type { Outcome } from "../resolve/settle.js";
import type { CommandLine } from "../sources/argv/reading.js";
import { type CompiledTable, exitCodeOf } from "../table/compile.js";
import type { Context } from "./context.js";
import { isCommand } from "./grammar.js";
import type { Invocation } from "./invocation.js";
import { explainOptionSlips } from "./option-slips.js";

export type AnyResolved = Resolved<Record<string, unknown>>;

export interface Session {
  context: Context;
  invocation: Invocation;
  tables: readonly [CompiledTable, ...CompiledTable[]];
}

export interface Resolution extends AnyResolved {
  /** Each table's own result. */
  parts: AnyResolved[];
  /** The words before `--` that are no flags. They are also the start of `rest`. */
  strays: string[];
}

export interface HelpRequest {
  status: "help";
  table: CompiledTable;
  topic: Topic;
}

function afterDashes({ argv }: Invocation): string[] {
  return argv.includes("--") ? argv.slice(argv.indexOf("--") + 1) : [];
}

/** A file that two tables read has each fault told once, with a guess if either has one. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const told = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const key = `${diagnostic.origin?.index} ${diagnostic.message}`;
    if (!told.get(key)?.candidates) told.set(key, diagnostic);
  }
  return [...told.values()];
}

function merge(
  tables: readonly CompiledTable[],
  parts: AnyResolved[],
  invocation: Invocation,
): Resolution {
  const config: Record<string, unknown> = {};
  const origins: Record<string, Origin> = {};
  for (const [index, { rows }] of tables.entries()) {
    const part = parts[index]!;
    for (const { name } of rows) {
      if (Object.hasOwn(part.config, name)) config[name] = part.config[name];
      origins[name] = part.origins[name]!;
    }
  }
  const { rest } = parts[0]!;
  const strays = rest.slice(0, Math.max(0, rest.length - afterDashes(invocation).length));
  const warnings = inReadingOrder(parts.flatMap((part) => part.warnings));
  return { status: "ok", config, origins, rest, warnings, parts, strays };
}

async function resolveEach(
  { context, invocation, tables }: Session,
  lines: readonly CommandLine[],
): Promise<Outcome[]> {
  const { options, noFiles } = invocation;
  const outcomes: Outcome[] = [];
  for (const line of lines) {
    // When another table is asked for help, a broken file of this one must not stop it.
    const isOff = lines.some((each) => each !== line && each.requests[0]);
    const file = (named: string | undefined): string | false | undefined =>
      !isOff && (named ?? (noFiles ? false : undefined));
    const own = {
      env: context.env,
      cwd: context.cwd,
      program: options.program,
      configFile: file(options["config-file"]),
      envFile: file(options["env-file"]),
    };
    outcomes.push(
      await resolveLine(
        line,
        own,
        tables.filter((table) => table !== line.table),
      ),
    );
  }
  return outcomes;
}

export async function resolveAll(
  session: Session,
  lines: readonly CommandLine[],
): Promise<Resolution | HelpRequest> {
  const { invocation, tables } = session;
  const outcomes = await resolveEach(session, lines);
  const asked = outcomes.findIndex((outcome) => outcome.status === "help");
  const blocks = (each: Diagnostic): boolean =>
    isError(each) && (asked < 0 || each.origin?.source === "argv");
  const failed = outcomes.findIndex(
    (outcome) => outcome.status === "error" && outcome.diagnostics.some(blocks),
  );
  if (failed >= 0) {
    const all = outcomes.flatMap((outcome) =>
      outcome.status === "ok" ? outcome.warnings : outcome.diagnostics,
    );
    const diagnostics = inReadingOrder(lines[1] ? withoutRepeats(all) : all);
    explainOptionSlips(diagnostics, invocation.command);
    stop(exitCodeOf(tables[failed]!.source), diagnostics);
  }
  if (asked >= 0)
    return { ...(outcomes[asked] as Outcome & { status: "help" }), table: tables[asked]! };
  const resolution = merge(tables, outcomes as AnyResolved[], invocation);
  const late = resolution.strays.find(isCommand);
  if (late && !invocation.command)
    misuse(`the command ${late} must come before the table's flags`, `Write: runparams ${late} …`);
  return resolution;
}
