// Answers the help, usage and version flags.

import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { listed, quoted } from "../diagnostics/text.js";
import { type Subject, subjectsFor, subjectsMeant } from "../help/topics.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import type { Layer, Setting } from "../sources/setting.js";
import type { Request } from "../syntax/flags.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Problem } from "../values/value-type.js";
import { failure, type Outcome } from "./build-result.js";
import { type Report, reportAt, reportRepeat, type Situation, startReport } from "./context.js";
import { chooseValues } from "./precedence.js";
import { maskAll } from "./secrets.js";
import { readSetting } from "./value.js";

type Answer = Pick<Subject, "table" | "topic">;

function helpTopic(report: Report, { row, text, origin }: Setting): Answer | undefined {
  const { named, keep } = report.line;
  if (!text) return { table: named, topic: "summary" };
  const subjects = subjectsFor(named, text);
  if (subjects.length === 1) return subjects[0];
  // On a shared command line, the name may be another table's.
  if (keep && subjects.length === 0) return undefined;
  const isAmbiguous = subjects.length > 0;
  const candidates = isAmbiguous
    ? subjects.map(({ name }) => name).sort()
    : subjectsMeant(named, text);
  const [only, other] = candidates;
  const diagnostic = reportAt(report, row, origin, {
    severity: "error",
    code: isAmbiguous ? "ambiguous-flag" : "unknown-flag",
    cause: `${isAmbiguous ? "several parameters start with" : "no parameter is named"} ${quoted(text)}`,
    fix: other ? undefined : only,
    advice: other ? `Choose ${listed(candidates)}` : `${row.flag} alone lists them all.`,
  });
  if (only) diagnostic.candidates = candidates;
  return undefined;
}

/** As in Boost.Test, the version comes before the usage, and that before help. */
function topicOf(report: Report): Answer | undefined {
  const { requests, table, named } = report.line;
  const firsts = new Map<Request | undefined, Setting>();
  const asked = new Set<Request | undefined>();
  for (const setting of requests) {
    const { row, origin } = setting;
    const first = firsts.get(row.request);
    if (first) {
      if (!table.syntax.lastWins) reportRepeat(report, first, setting);
      continue;
    }
    firsts.set(row.request, setting);
    if (row.request === "help") continue;
    const problems: Problem[] = [];
    if (readSetting(setting, problems)) asked.add(row.request);
    for (const problem of problems) reportAt(report, row, origin, problem);
  }
  if (asked.has("version")) return { table: named, topic: "version" };
  if (asked.has("usage")) return { table: named, topic: "usage" };
  const help = firsts.get("help");
  return help && helpTopic(report, help);
}

/** Whether a mistake must be mended before the help is shown. */
function blocksHelp({ syntax, byName }: CompiledTable, diagnostic: Diagnostic): boolean {
  if (!isError(diagnostic)) return false;
  const { origin, code, parameter = "" } = diagnostic;
  if (!syntax.readsVariablesBeforeHelp) return origin?.source === "argv";
  const isBadGrammar = code === "invalid-value" && byName.get(parameter)?.type.many === true;
  return !isBadGrammar;
}

/** With `keep`, a help flag that this table cannot answer goes first in `rest`, for the next table. */
function restWithHelp({ argv, rest, requests, keep }: CommandLine): readonly string[] {
  const help = requests.find(({ row }) => row.request === "help");
  if (!help || !keep) return rest;
  const { index = 0, argument } = help.origin;
  const words = argument === argv[index] ? 1 : 2;
  return argv.slice(index, index + words).concat(rest);
}

/**
 * Gives the help that a line asks for, which waits for no file. If there is none to give, the line
 * comes back with whatever was wrong with its requests.
 */
export function answerRequests(
  line: CommandLine,
  variables: readonly Layer[],
  situation: Situation,
): Outcome | CommandLine {
  const report = startReport(line, [line]);
  const { diagnostics } = report;
  const answer = topicOf(report);
  if (!answer) return { ...line, diagnostics, rest: restWithHelp(line) };
  for (const layer of variables) diagnostics.push(...layer.diagnostics);
  chooseValues(report, [line, ...variables], situation);
  if (line.table.hasSecrets) maskAll(report, [line, ...variables], situation.env);
  const isBlocked = diagnostics.some((each) => blocksHelp(line.table, each));
  return isBlocked
    ? failure(diagnostics)
    : { status: "help", table: answer.table, topic: answer.topic, diagnostics };
}
