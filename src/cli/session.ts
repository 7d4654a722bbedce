import { type Diagnostic, isError, type Origin } from "../config/diagnostics/diagnostic.js";
import { exitWith, usageError } from "../config/diagnostics/exit-error.js";
import type { Topic } from "../config/help/topics.js";
import { inReadingOrder, plainDiagnostic } from "../config/resolve/format.js";
import type { Outcome, Resolution } from "../config/resolve/resolution.js";
import { resolveLine } from "../config/resolve/resolve-line.js";
import type { CommandLine } from "../config/sources/argv/command-line.js";
import { readArgv } from "../config/sources/argv/read.js";
import type { FileLayers, Pipes } from "../config/sources/files/context.js";
import { loadReaders } from "../config/sources/files/load-readers.js";
import { exitCodeOf } from "../config/table/compile.js";
import { type CompiledTable, usesPositionals } from "../config/table/compiled.js";
import type { Environment } from "../system/platform.js";
import { runAsync } from "../system/steps.js";
import { COMMANDS, isCommand } from "./definitions.js";
import type { Invocation } from "./invocation.js";
import { readArgvForTables } from "./multi-table.js";
import { addOptionHints } from "./option-hints.js";

export interface Session {
  context: Context;
  invocation: Invocation;
  tables: readonly [CompiledTable, ...CompiledTable[]];
}

/** The resolutions of all the tables, as one. */
export interface MergedResolution extends Resolution {
  /** The resolution of each table. */
  parts: readonly [Resolution, ...Resolution[]];
  /** The positional arguments before `--`. They are also at the start of `rest`. */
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

/** Two tables may report the same error in a shared file. Keeps the one that has a suggestion. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const key = `${diagnostic.origin?.index} ${diagnostic.message}`;
    if (!seen.get(key)?.candidates) seen.set(key, diagnostic);
  }
  return [...seen.values()];
}

function merge(
  tables: readonly CompiledTable[],
  parts: MergedResolution["parts"],
  invocation: Invocation,
): MergedResolution {
  const config: Record<string, unknown> = {};
  const origins: Record<string, Origin> = {};
  for (const [index, { params }] of tables.entries()) {
    const part = parts[index]!;
    // The keys come in the table's order, whichever source set them.
    for (const key of new Set(params.map(({ path }) => path[0] ?? ""))) {
      if (Object.hasOwn(part.config, key)) config[key] = part.config[key];
      origins[key] = part.origins[key]!;
    }
  }
  const { rest } = parts[0]!;
  const strayCount = tables.some(usesPositionals)
    ? 0
    : rest.length - afterDashes(invocation).length;
  const strays = rest.slice(0, Math.max(0, strayCount));
  const warnings = inReadingOrder(parts.flatMap((part) => part.warnings));
  const files = [
    ...new Map(parts.flatMap((part) => part.files ?? []).map((read) => [read.file, read])).values(),
  ];
  const profiles = [...new Set(parts.flatMap((part) => part.profiles))];
  const unknown = parts.find((part) => part.unknown)?.unknown;
  return {
    ...parts[0]!,
    config,
    origins,
    rest,
    warnings,
    parts,
    strays,
    hasSecrets: parts.some((part) => part.hasSecrets),
    mask: (text) => parts.reduce((masked, { mask }) => mask(masked), text),
    files,
    profiles,
    unknown,
  };
}

async function resolveEach(
  { context, invocation }: Session,
  lines: readonly CommandLine[],
): Promise<{ outcomes: Outcome[]; found: FileLayers[] }> {
  const { options } = invocation;
  const outcomes: Outcome[] = [];
  const found: FileLayers[] = [];
  const pipes: Pipes = new Map();
  for (const line of lines) {
    // A broken file of this table must not prevent help for another table.
    const isOff = lines.some((each) => each !== line && each.builtins[0]);
    const file = <Named>(named: Named | undefined): Named | false | undefined =>
      !isOff && (named ?? (options["no-files"] ? false : undefined));
    const own = {
      env: context.env,
      cwd: context.cwd,
      program: options.program,
      configFile: file(options["config-file"]?.toReversed()),
      envFile: file(options["env-file"]),
      profile: options.profile,
    };
    const resolved = await runAsync(resolveLine(line, own, pipes));
    outcomes.push(resolved.outcome);
    if (resolved.found) found.push(resolved.found);
  }
  return { outcomes, found };
}

/** With several tables, the profile only has to exist in the files of one. */
function checkSharedProfile({ invocation, tables }: Session, found: readonly FileLayers[]): void {
  const { profile } = invocation.options;
  if (profile === undefined || tables.length === 1) return;
  const known = [...new Set(found.flatMap(({ profiles }) => profiles))];
  const isIgnored = tables.some(({ definition }) => definition.files?.unknownProfiles === "ignore");
  if (isIgnored || known.includes(profile)) return;
  const { unknownProfile } = loadReaders();
  exitWith(exitCodeOf(tables[0].definition), [plainDiagnostic(unknownProfile(profile, known))]);
}

export async function resolveAll(
  session: Session,
  lines: readonly CommandLine[],
): Promise<MergedResolution | HelpRequest> {
  const { invocation, tables } = session;
  const { outcomes, found } = await resolveEach(session, lines);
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
    addOptionHints(diagnostics, invocation);
    exitWith(exitCodeOf(tables[failed]!.definition), diagnostics);
  }
  if (asked >= 0) return outcomes[asked] as HelpRequest;
  checkSharedProfile(session, found);
  const resolution = merge(tables, outcomes as [Resolution, ...Resolution[]], invocation);
  const late = resolution.strays.find((arg) => isCommand(arg, "table" in invocation.options));
  if (late && !invocation.command)
    usageError(
      `the command ${late} must come before the table's flags`,
      `Try: runparams ${late} …`,
    );
  return resolution;
}

/** Parses the tables' arguments. The returned session has the table's selected command. */
export function readLines(session: Session): { session: Session; lines: CommandLine[] } {
  const { tables, invocation } = session;
  const { argv, command } = invocation;
  if (tables.length > 1) return { session, lines: readArgvForTables(tables, argv) };
  // The program after -- is not for the table's positional parameters.
  const hasProgram =
    COMMANDS[command].takesProgram && usesPositionals(tables[0]) && argv.includes("--");
  const line = readArgv(tables[0], hasProgram ? argv.slice(0, argv.indexOf("--")) : argv, false);
  const rest = hasProgram ? [...line.rest, ...afterDashes(invocation)] : line.rest;
  return { session: { ...session, tables: [line.table] }, lines: [{ ...line, rest }] };
}

export interface Context {
  readonly argv: readonly string[];
  readonly env: Environment;
  readonly cwd: string;
  print(text: string): void;
  report(diagnostics: readonly Diagnostic[]): void;
  columns(): number;
  /** Whether `print` may use bold text. */
  usesColor(): boolean;
}
