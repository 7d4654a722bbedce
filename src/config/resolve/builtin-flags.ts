// Handles --help, -? and --version. Most starts have none of them, so this is loaded on demand.

import { isError } from "../diagnostics/diagnostic.js";
import { message, quotedName } from "../diagnostics/message.js";
import type { Problem } from "../diagnostics/problem.js";
import { listOf } from "../diagnostics/text.js";
import { findHelpTargets, type HelpTarget, suggestHelpTargets } from "../help/topics.js";
import type { CommandLine } from "../sources/argv/command-line.js";
import { readSetting } from "../sources/read-setting.js";
import { type Layer, type Setting, type SourceProblem, textOf } from "../sources/setting.js";
import type { BuiltinFlag } from "../syntax/flags.js";
import type { CompiledTable } from "../table/compiled.js";
import { isColonList } from "../values/value-type.js";
import {
  createContext,
  diagnosticsOf,
  type ResolveContext,
  report,
  reportRepeat,
  reportValue,
  type ValueOptions,
} from "./context.js";
import { applyPrecedence } from "./precedence.js";
import type { Outcome } from "./resolution.js";

export { helpText } from "../help/help.js";

type HelpRequest = Pick<HelpTarget, "table" | "topic">;

function helpTopic(context: ResolveContext, setting: Setting): HelpRequest | undefined {
  const { param, origin } = setting;
  const text = textOf(setting);
  const { namedCommand, keep } = context.line;
  if (!text) return { table: namedCommand, topic: "summary" };
  const targets = findHelpTargets(namedCommand, text);
  if (targets.length === 1) return targets[0];
  // On a shared command line, the name may be another table's.
  if (keep && targets.length === 0) return undefined;
  const isAmbiguous = targets.length > 0;
  const candidates = isAmbiguous
    ? targets.map(({ name }) => name).sort()
    : suggestHelpTargets(namedCommand, text);
  const [only, other] = candidates;
  report(context, param, origin, {
    severity: "error",
    code: isAmbiguous ? "ambiguous-flag" : "unknown-flag",
    cause: message`${isAmbiguous ? "several parameters start with" : `no ${namedCommand.commands.size > 0 ? "command or " : ""}parameter is named`} ${quotedName(text)}`,
    candidates,
    fix: other ? undefined : only,
    hint: other
      ? `Did you mean ${listOf(candidates)}?`
      : `Use ${param.flag} on its own to list the parameters.`,
  });
  return undefined;
}

/** As in Boost.Test, --version has priority over -?, and -? over --help. */
function topicOf(context: ResolveContext): HelpRequest | undefined {
  const { builtins, table, namedCommand } = context.line;
  const firsts = new Map<BuiltinFlag | undefined, Setting>();
  const asked = new Set<BuiltinFlag | undefined>();
  for (const setting of builtins) {
    const { param } = setting;
    const first = firsts.get(param.builtin);
    if (first) {
      if (!table.syntax.lastWins) reportRepeat(context, first, setting);
      continue;
    }
    firsts.set(param.builtin, setting);
    if (param.builtin === "help") continue;
    const problems: Problem[] = [];
    if (readSetting(setting, problems)) asked.add(param.builtin);
    for (const problem of problems) reportValue(context, setting, problem);
  }
  if (asked.has("version")) return { table: namedCommand, topic: "version" };
  if (asked.has("usage")) return { table: namedCommand, topic: "usage" };
  const help = firsts.get("help");
  return help && helpTopic(context, help);
}

/** Whether an error is reported instead of showing help. */
function blocksHelp({ syntax }: CompiledTable, problem: SourceProblem): boolean {
  if (!isError(problem)) return false;
  const { origin, code, param } = problem;
  // The rest of a merged value may be in a file, which is not read for help.
  if (code === "invalid-value" && param?.mergesKeys) return false;
  if (!syntax.readsVariablesBeforeHelp) return origin?.source === "argv";
  return !(code === "invalid-value" && param && isColonList(param.type));
}

/** With `keep`, a help flag for an unknown name goes first in `rest`, for the next table. */
function restWithHelp({ argv, rest, builtins, keep }: CommandLine): readonly string[] {
  const help = builtins.find(({ param }) => param.builtin === "help");
  if (!help || !keep) return rest;
  const { index = 0, argument } = help.origin;
  const args = argument === argv[index] ? 1 : 2;
  return argv.slice(index, index + args).concat(rest);
}

/**
 * Handles --help, -? and --version, without reading files. If there is nothing to print, returns
 * the command line with any errors in those flags added.
 */
export function handleBuiltinFlags(
  line: CommandLine,
  variables: readonly Layer[],
  options: ValueOptions,
): Outcome | CommandLine {
  const context = createContext(line, { layers: [line, ...variables] }, options);
  const { problems } = context;
  const known = problems.length;
  const request = topicOf(context);
  if (!request)
    return {
      ...line,
      problems: [...line.problems, ...problems.slice(known)],
      rest: restWithHelp(line),
    };
  applyPrecedence(context, [line, ...variables]);
  const diagnostics = diagnosticsOf(context);
  return problems.some((each) => blocksHelp(line.table, each))
    ? { status: "error", diagnostics }
    : { status: "help", table: request.table, topic: request.topic, diagnostics };
}
