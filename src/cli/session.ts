// Resolves the tables of one invocation, and merges their results.

import { type Diagnostic, isError, type Origin } from "../diagnostics/diagnostic.js";
import { nearest } from "../diagnostics/suggest.js";
import { listed, quoted } from "../diagnostics/text.js";
import type { Topic } from "../generate/help.js";
import { resolveReading } from "../resolve/resolve.js";
import type { Resolved } from "../resolve/result.js";
import { inReadingOrder, type Outcome } from "../resolve/settle.js";
import type { Reading } from "../sources/argv/reading.js";
import { type CompiledTable, exitCodeOf } from "../table/compile.js";
import { type Context, misuse, stop } from "./context.js";
import { COMMANDS, isCommand, OPTIONS, type OptionName, optionIn } from "./grammar.js";
import type { Invocation } from "./invocation.js";

export type AnyResolved = Resolved<Record<string, unknown>>;

export interface Session {
  context: Context;
  invocation: Invocation;
  tables: readonly CompiledTable[];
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

export function afterDashes({ argv }: Invocation): string[] {
  return argv.includes("--") ? argv.slice(argv.indexOf("--") + 1) : [];
}

/** The table knows nothing of the command, so it cannot explain a slip that was meant for that. */
function refuseMisplacedOption(
  { code, origin, candidates }: Diagnostic,
  { command }: Invocation,
): void {
  const word =
    code === "unknown-flag" || code === "flag-syntax"
      ? (origin?.argument?.split(/[= ]/, 1)[0] ?? "")
      : "";
  const exact = optionIn(word);
  const takes = (options: readonly OptionName[], name: OptionName): boolean =>
    options.includes(name);
  if (exact && !takes(COMMANDS[command].options, exact)) {
    const owners = Object.entries(COMMANDS).flatMap(([name, { options }]) =>
      takes(options, exact) ? name || "the bare command" : [],
    );
    misuse(`${word} is an option of ${listed(owners, "and")} alone`);
  }
  const name = word.replace(/^-+/, "");
  const names = Object.keys(OPTIONS);
  const near =
    nearest(name, names)[0] ??
    (name.length > 2 ? names.find((each) => each.startsWith(name)) : undefined);
  if (near && !candidates)
    misuse(`${quoted(word)} is not an option; options are spelled in full`, `Write: --${near}`);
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

export async function resolveAll(
  session: Session,
  readings: readonly Reading[],
): Promise<Resolution | HelpRequest> {
  const { context, invocation, tables } = session;
  const { options, noFiles } = invocation;
  const off = noFiles ? (false as const) : undefined;
  const outcomes: Outcome[] = [];
  for (const reading of readings) {
    const files = {
      configFile: options["config-file"] ?? off,
      envFile: options["env-file"] ?? off,
    };
    const skipsFiles = readings.some((each) => each !== reading && each.requests[0]);
    const siblings = tables.filter((table) => table !== reading.table);
    const own = { env: context.env, cwd: context.cwd, program: options.program };
    outcomes.push(
      await resolveReading(
        reading,
        skipsFiles ? { ...own, configFile: false, envFile: false } : { ...own, ...files },
        siblings,
      ),
    );
  }
  const asked = outcomes.findIndex((outcome) => outcome.status === "help");
  const blocks = (each: Diagnostic): boolean =>
    isError(each) && (asked < 0 || each.origin?.source === "argv");
  const failed = outcomes.findIndex(
    (outcome) => outcome.status === "error" && outcome.diagnostics.some(blocks),
  );
  if (failed >= 0) {
    const all = readings.flatMap((reading) => reading.diagnostics);
    const diagnostics = readings[1] ? withoutRepeats(all) : all;
    for (const diagnostic of diagnostics.slice(0, 20))
      refuseMisplacedOption(diagnostic, invocation);
    stop(exitCodeOf(tables[failed]!.source), inReadingOrder(diagnostics));
  }
  if (asked >= 0)
    return { ...(outcomes[asked] as Outcome & { status: "help" }), table: tables[asked]! };
  const resolution = merge(tables, outcomes as AnyResolved[], invocation);
  const late = resolution.strays.find(isCommand);
  if (late && !invocation.command)
    misuse(`the command ${late} must come before the table's flags`, `Write: runparams ${late} …`);
  return resolution;
}
