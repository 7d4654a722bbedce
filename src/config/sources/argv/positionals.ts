import { NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { message, plainName } from "../../diagnostics/message.js";
import { errorProblem } from "../../diagnostics/problem.js";
import { looksLikeFlag } from "../../syntax/tokens.js";
import { usesPositionals } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import { unexpectedArgument } from "./command-errors.js";
import { type ArgvState, argAt, passThrough, record, reportArg } from "./command-line.js";

export function nextPositional({ table, positionalCount }: ArgvState): Param | undefined {
  const last = table.positionals.at(-1);
  return table.positionals[positionalCount] ?? (last?.list ? last : undefined);
}

export function isVariadicValue(arg: string | undefined): arg is string {
  return arg !== undefined && !looksLikeFlag(arg);
}

function fillPositional(state: ArgvState, param: Param, index: number): number {
  state.positionalCount++;
  return record(state, param, argAt(state, index), index);
}

/** Nothing says whether an unknown flag that went to `rest` takes a value. */
export function followsKeptFlag(state: ArgvState, index: number): boolean {
  const flag = argAt(state, index - 1);
  return state.rest.at(-1) === flag && looksLikeFlag(flag) && !flag.includes("=");
}

function rejectIfFlagValue(state: ArgvState, param: Param, index: number): void {
  const flag = argAt(state, index - 1);
  if (!followsKeptFlag(state, index)) return;
  const cause = message`the argument after the unknown flag ${plainName(flag)} may be its value, or ${param.flag}`;
  const hint = 'Attach a value to its flag with "=", or put the argument before the flag.';
  reportArg(state, index - 1, { argument: flag }, errorProblem("taken-value", cause, hint));
}

function passAllThrough({ argv, rest }: ArgvState, index: number): number {
  for (const arg of argv.slice(index)) rest.push(arg);
  return argv.length;
}

/** Reads `help cache clear` as `--help="cache clear"`. */
function readHelpCommand(state: ArgvState, param: Param, index: number): number {
  let end = index + 1;
  while (isVariadicValue(state.argv[end])) end++;
  const args = state.argv.slice(index, end);
  const origin: Origin = { source: "argv", index, argument: args.join(" "), overrode: NO_ORIGINS };
  state.builtins.push({ kind: "text", param, text: args.slice(1).join(" "), origin });
  return end;
}

export function addPositional(state: ArgvState, index: number): number {
  const { table, keep } = state;
  const help = argAt(state, index) === "help" ? table.help : undefined;
  if (help && table.commands.size > 0) return readHelpCommand(state, help, index);
  const param = nextPositional(state);
  if (param && keep) rejectIfFlagValue(state, param, index);
  if (param) return fillPositional(state, param, index);
  if (table.passthrough === "from-first-word") return passAllThrough(state, index);
  // If a command is missing, that is the only error.
  const isSurplus = usesPositionals(table) && table.commands.size === 0 && !keep;
  if (help && isSurplus && table.positionals.length === 0)
    return readHelpCommand(state, help, index);
  return isSurplus ? unexpectedArgument(state, index) : passThrough(state, index);
}

export function endFlags(state: ArgvState, index: number): number {
  const { table, argv, keep, rest } = state;
  let next = index + 1;
  if (table.passthrough !== "after-dashes") {
    for (
      let param = nextPositional(state);
      param && next < argv.length;
      param = nextPositional(state)
    ) {
      next = fillPositional(state, param, next);
    }
  }
  if (keep) rest.push(argAt(state, index));
  const isSurplus =
    table.positionals.length > 0 && !table.passthrough && !keep && next < argv.length;
  if (isSurplus) unexpectedArgument(state, next);
  return passAllThrough(state, next);
}
