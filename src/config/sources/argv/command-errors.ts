import { message, quotedName, quotedValue } from "../../diagnostics/message.js";
import { errorProblem } from "../../diagnostics/problem.js";
import { nearest, suggest } from "../../diagnostics/suggest.js";
import { listOf, printable } from "../../diagnostics/text.js";
import {
  type CompiledTable,
  commandName,
  commandNames,
  rootOf,
  visibleCommands,
  visibleSubcommands,
} from "../../table/compiled.js";
import { hasFlag } from "../../table/param.js";
import type { SourceProblem } from "../setting.js";
import { type ArgvState, argAt, reportArg } from "./command-line.js";

function commandList(command: CompiledTable): string {
  return listOf(visibleSubcommands(command).map(({ path }) => path.at(-1) ?? ""));
}

export function missingCommand(command: CompiledTable, program: string): SourceProblem {
  const candidates = visibleSubcommands(command).map(({ path }) => path.at(-1) ?? "");
  const cause = `${printable([program, ...command.path].join(" "))} requires a command`;
  return {
    ...errorProblem("missing-command", cause, `Expected ${commandList(command)}.`),
    candidates,
  };
}

/** An unknown command is an error, unless the default command takes it and it is unlike every command. */
export function unknownCommand(state: ArgvState, index: number, command: CompiledTable): void {
  const { table } = state;
  const arg = argAt(state, index);
  const args = commandNames(command);
  const isTaken =
    table.commands.size === 0 &&
    (table.positionals.length > 0 || table.passthrough === "from-first-word" || state.keep);
  const elsewhere = visibleCommands(command).filter(
    ({ path }) => path.at(-1) === arg && path.length > command.path.length,
  );
  const deeper = elsewhere.map(({ path }) => path.slice(command.path.length).join(" "));
  const candidates = isTaken ? nearest(arg, args, 1) : deeper[0] ? deeper : suggest(arg, args);
  const typed = { argument: arg, value: arg };
  if (arg === "help" && table.help) {
    const topic = argAt(state, index + 1);
    if (isTaken && command.commands.has(topic)) candidates.push(`${topic} ${table.help.flag}`);
    else return;
  }
  if (isTaken) {
    if (candidates.length === 0 || /[./\\]/.test(arg)) return;
    const cause = message`${quotedName(arg)} may be a mistyped command, or an argument of ${commandName(table)}`;
    const hint = `Did you mean ${listOf(candidates)}? If not, put ${commandName(table)} before the argument.`;
    reportArg(state, index, typed, { ...errorProblem("unknown-command", cause, hint), candidates });
    return;
  }
  const [only, other] = candidates;
  const hint =
    only && !other
      ? `Try: ${only}`
      : `Expected ${other ? listOf(candidates) : commandList(command)}.`;
  // A word that is like a command is no secret.
  const word = only ? quotedName(arg) : quotedValue(arg);
  const cause = message`unknown command ${word}${command.parent ? ` for ${commandName(command)}` : ""}`;
  reportArg(state, index, typed, {
    ...errorProblem("unknown-command", cause, hint),
    ...(candidates[0] && { candidates }),
  });
  state.reportedIndex = index;
}

export function unexpectedArgument(state: ArgvState, index: number): number {
  const { table } = state;
  // Consecutive unexpected arguments get one error.
  const isReported = state.reportedIndex === index;
  state.reportedIndex = index + 1;
  if (isReported) return index + 1;
  const argument = argAt(state, index);
  const names = table.positionals.map(({ flag }) => flag);
  const name = commandName(table) || table.definition.name;
  const cause = message`unexpected argument ${quotedValue(argument)}: ${name} takes ${names[0] ? `only ${listOf(names, "and")}` : "no arguments"}`;
  const hasRest = table.passthrough === "after-dashes";
  const hint = hasRest
    ? "To pass it through, put it after --."
    : "Remove it. If it is part of a value that contains spaces, quote the value.";
  reportArg(state, index, { argument, value: argument }, errorProblem("surplus-word", cause, hint));
  return index + 1;
}

/** Reports a flag that belongs to other commands. Returns undefined if there is no such flag. */
export function flagOfOtherCommand(state: ArgvState, index: number): number | undefined {
  const { table, argv } = state;
  const arg = argAt(state, index);
  const owners = visibleCommands(rootOf(table)).flatMap((command) => {
    const token = command.syntax.read(command.flags, arg, argv[index + 1]);
    const params =
      "flag" in token ? [token.flag, ...(token.kind === "flag" ? (token.before ?? []) : [])] : [];
    const param = params.find(
      (each) =>
        command.ownParams.includes(each) &&
        !table.params.includes(each) &&
        !each.hidden &&
        hasFlag(each),
    );
    const { argCount = 1, text } = token.kind === "flag" ? token : {};
    return param ? { command, param, argCount, text } : [];
  });
  const [first] = owners;
  if (!first) return undefined;
  const { param, argCount, text } = first;
  const names = listOf(
    owners.map(({ command }) => commandName(command)),
    "and",
  );
  const owner = commandName(first.command);
  let cause = `${param.flag} is a flag of ${names}, not of ${commandName(table)}`;
  let hint = `Remove it, or use the command ${owner}.`;
  if (owner === "")
    [cause, hint] = [`${param.flag} is not a flag of ${commandName(table)}`, "Remove it."];
  else if (table.commands.size > 0)
    [cause, hint] = [`${param.flag} is a flag of ${names}`, `Put it after ${owner}.`];
  reportArg(
    state,
    index,
    { argument: arg, value: argCount === 1 ? text : undefined },
    {
      ...errorProblem("unknown-flag", cause, hint),
      meant: param,
    },
  );
  return index + argCount;
}
