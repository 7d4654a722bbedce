import { isWindows } from "../../../system/platform.js";
import { NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { errorProblem, type Problem } from "../../diagnostics/problem.js";
import type { CompiledTable } from "../../table/compiled.js";
import { SETTINGS_LIMITS, tooMany } from "../files/file-error.js";
import { type Layer, problemLayer, type SourceProblem } from "../setting.js";
import { createState } from "./command-line.js";
import { readArgument } from "./read.js";

type Container = Omit<Origin, "overrode">;

/** On Windows a backslash is a path separator, unless a quote follows it. */
const ESCAPED = isWindows ? `["']` : "[^]";
const PIECE = new RegExp(
  `([ \\t\\r\\n]+)|'([^']*)'|"((?:[^"\\\\]|\\\\[^])*)"|\\\\(${ESCAPED})|([^])`,
  "g",
);
const ESCAPE_IN_QUOTES = isWindows ? /\\(")/g : /\\(?:([$`"\\])|\n)/g;

/** Splits a line as a shell would, without expansion. Returns undefined for an unclosed quote. */
export function splitShellLine(line: string): string[] | undefined {
  const args: string[] = [];
  let arg: string | undefined;
  for (const [, spaces, single, double, escaped, plain] of line.matchAll(PIECE)) {
    if (plain === "'" || plain === '"') return undefined;
    if (escaped === "\n") continue;
    if (spaces && arg !== undefined) args.push(arg);
    arg = spaces
      ? undefined
      : (arg ?? "") + (single ?? double?.replace(ESCAPE_IN_QUOTES, "$1") ?? escaped ?? plain);
  }
  return arg === undefined ? args : [...args, arg];
}

export function unclosedQuote(code: string): Problem {
  return errorProblem(code, "unclosed quote", "Close the quote, or escape it with a backslash.");
}

/** An array item such as "--retry 2" is split too, because it cannot be meant as one argument. */
function splitArgs(embedded: string | readonly string[]): (string | undefined)[] {
  if (typeof embedded === "string") return splitShellLine(embedded) ?? [undefined];
  return embedded.flatMap((item) => (/^-[^\s=]+\s/.test(item) ? splitShellLine(item) : item));
}

export function readEmbeddedArgs(
  table: CompiledTable,
  embedded: string | readonly string[],
  container: Container,
  keep: boolean,
  expand = (arg: string): string => arg,
): Layer {
  const relocate = (origin: Origin): Origin => {
    delete origin.index;
    return Object.assign(origin, container);
  };
  const relocated = (problem: SourceProblem): SourceProblem => ({
    ...problem,
    origin: relocate({
      source: container.source,
      argument: "",
      overrode: NO_ORIGINS,
      ...problem.origin,
    }),
  });
  const args = splitArgs(embedded);
  if (!args.every((arg) => arg !== undefined))
    return problemLayer(relocated(unclosedQuote("flag-syntax")));
  if (args.length > SETTINGS_LIMITS.values)
    return problemLayer(relocated(tooMany(SETTINGS_LIMITS, "the list").problem));
  const state = createState(table, args.map(expand), keep);
  state.embeddedIn = container.source === "config-file" ? "config-file" : "env";
  for (let index = 0; index < args.length; ) index = readArgument(state, index);
  const builtins = state.builtins.map(({ param, origin }) => ({
    ...errorProblem(
      "flag-syntax",
      `${param.flag} cannot be used here`,
      "Pass it on the command line.",
    ),
    origin,
  }));
  for (const { origin } of state.settings) relocate(origin);
  return {
    settings: state.settings,
    problems: [...state.problems, ...builtins].map(relocated),
    rest: state.rest,
  };
}
