// Parses one command line for several tables. Each flag goes to the table that it matches best.

import { errorProblem } from "../config/diagnostics/problem.js";
import { clip } from "../config/diagnostics/text.js";
import {
  type ArgvState,
  argAt,
  type CommandLine,
  createState,
  reportArg,
} from "../config/sources/argv/command-line.js";
import { candidatesOf, choiceHint } from "../config/sources/argv/flag-errors.js";
import { MAX_GUESSES } from "../config/sources/argv/guess.js";
import { readArgument } from "../config/sources/argv/read.js";
import { textOf } from "../config/sources/setting.js";
import { looksLikeFlag, splitFlag } from "../config/syntax/tokens.js";
import type { CompiledTable } from "../config/table/compiled.js";
import { paramsForHelp } from "../config/table/flag-format.js";
import type { Param } from "../config/table/param.js";

interface Attempt {
  state: ArgvState;
  next: number;
  /** The table would not pass it through to `rest`. */
  isTaken: boolean;
  /** The table would read it without an error. */
  isValid: boolean;
  /** It is a full flag name, not a prefix. */
  isExact: boolean;
  /** The parameters that it sets, or may have been meant to. */
  params: Param[];
}

function attemptRead(state: ArgvState, index: number, keep: boolean): Attempt {
  const { table, argv } = state;
  const attempt = createState(table, argv, keep);
  const next = readArgument(attempt, index);
  const problem = attempt.problems.find(({ severity }) => severity === "error");
  const concerned = problem?.param ?? problem?.meant;
  const names = problem?.candidates?.[0] ? problem.candidates : concerned ? [concerned.name] : [];
  const set = [...attempt.settings, ...attempt.builtins].map(({ param }) => param);
  const params = [
    ...set,
    ...names.flatMap((name) => table.flags.exact(table.syntax.key(name)) ?? []),
  ];
  const name = splitFlag(argAt(state, index), 0).name.replace(/^-+/, "");
  const isExact = Boolean(
    table.flags.exact(table.syntax.key(name)) ?? table.flags.shorts.get(name),
  );
  return {
    state,
    next,
    isTaken: attempt.rest.length === 0,
    isValid: !problem && set.length > 0,
    isExact,
    params,
  };
}

function reportChoice(attempts: readonly Attempt[], index: number, isUnknown: boolean): number {
  const [{ state, next }] = attempts as [Attempt];
  const params = attempts.flatMap((attempt) => attempt.params);
  const flag = clip(splitFlag(argAt(state, index), 0).name);
  const problem = isUnknown
    ? errorProblem("unknown-flag", `unknown flag ${flag}`, choiceHint(params))
    : errorProblem(
        "ambiguous-flag",
        `${flag} is ambiguous: it matches flags in several tables`,
        choiceHint(params),
      );
  reportArg(state, index, { argument: flag }, { ...problem, candidates: candidatesOf(params) });
  return next;
}

function preferring(attempts: Attempt[], test: (attempt: Attempt) => boolean): Attempt[] {
  return attempts.some(test) ? attempts.filter(test) : attempts;
}

function readSharedArg(states: readonly ArgvState[], index: number): number {
  const first = states[0]!;
  const step = (state: ArgvState): number => readArgument(state, index);
  const arg = argAt(first, index);
  if (arg === "--" || !looksLikeFlag(arg)) return step(first);
  const accepted = states
    .map((state) => attemptRead(state, index, true))
    .filter((attempt) => attempt.isTaken);
  let attempts = preferring(accepted, (attempt) => attempt.isExact);
  if (attempts.length === 0) {
    if (states.reduce((sum, each) => sum + each.problems.length, 0) > MAX_GUESSES)
      return step(first);
    const guesses = states
      .map((state) => attemptRead(state, index, false))
      .filter((attempt) => attempt.params[0]);
    attempts = preferring(guesses, (attempt) => attempt.isValid || attempt.isExact);
  }
  const [best, runnerUp] = attempts;
  const asksForHelp = attempts.every((attempt) => attempt.params.every((param) => param.builtin));
  if (!runnerUp || asksForHelp) return step(best?.state ?? first);
  return reportChoice(attempts, index, !accepted[0] && !best!.isValid);
}

/** Moves --help=NAME to the table that has that parameter. */
function routeHelp(states: readonly ArgvState[]): void {
  for (const state of states) {
    const at = state.builtins.findIndex((each) => each.param.builtin === "help" && textOf(each));
    const name = at >= 0 && textOf(state.builtins[at]!);
    if (!name) continue;
    const owners = states.filter(({ table }) => paramsForHelp(table, name)[0]);
    const owner = owners.find(({ table }) => table.byName.has(name)) ?? owners[0] ?? state;
    owner.builtins.push(...state.builtins.splice(at, 1));
  }
}

export function readArgvForTables(
  tables: readonly CompiledTable[],
  argv: readonly string[],
): CommandLine[] {
  const states = tables.map((table) =>
    createState(
      table,
      argv,
      false,
      tables.filter((other) => other !== table),
    ),
  );
  for (let index = 0; index < argv.length; ) index = readSharedArg(states, index);
  routeHelp(states);
  // Each table masks the secrets of the others too.
  const secrets = states.flatMap(({ settings }) => settings.filter(({ param }) => param.secret));
  return states.map((state) => ({ ...state, ignored: secrets }));
}
