import { statSync } from "../../../system/builtins.js";
import { NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { errorProblem, warningProblem } from "../../diagnostics/problem.js";
import { clip } from "../../diagnostics/text.js";
import type { CompiledTable, Variable } from "../../table/compiled.js";
import { MAX_VARIABLE_GUESSES, mayBeOurs, unknownVariable, variableNamed } from "../environment.js";
import type { FileContext } from "../files/context.js";
import { decode, rejectBinary } from "../files/decode.js";
import {
  FileError,
  fileProblem,
  SETTINGS_LIMITS,
  tooMany,
  tooManyItems,
} from "../files/file-error.js";
import { readBytes } from "../files/read-bytes.js";
import type { SourceProblem } from "../setting.js";
import type { Assignment, Assignments } from "../variable-layers.js";
import { type EnvEntry, type EnvFile, entriesOf } from "./entries.js";
import { holdsPath, Variables } from "./variables.js";

/** Comments of other languages, and commands that set nothing. */
const SETS_NOTHING = /^(?:;|\/\/|(?:rem|unset|echo|printf)\s|export(?:\s+\w+)+\s*$)/i;
/** Matches the ways that common shells set a variable, and captures its name. */
const SETTER =
  /^(?:(?:setx?|setenv|export|declare|typeset|readonly|local|env|let|const|var)(?:\s+[-/]\w+)*\s+|\$env:|[^\w$]*)["']?(\w+)/i;

/** Our variable that a line is for, also if the line is invalid, as in `set NAME=x` or `NAME x`. */
function variableOf(table: CompiledTable, { variable, raw }: EnvEntry): Variable | undefined {
  if (variable === undefined && SETS_NOTHING.test(raw)) return undefined;
  return variableNamed(table, variable ?? SETTER.exec(raw.slice(0, 400))?.[1] ?? "", true);
}

/** A variable whose assignment is inside this entry, as in `A=1 NAME=2` or after an open quote. */
function swallowedBy(
  table: CompiledTable,
  { raw, isQuoted, variable }: EnvEntry,
): Variable | undefined {
  if (!raw.includes("=") || (variable === undefined && SETS_NOTHING.test(raw))) return undefined;
  const assignments = isQuoted
    ? raw.matchAll(/\n(?:export +)?(\w+)=/g)
    : raw.replace(/"[^"]*"|'[^']*'|\s#.*/g, "").matchAll(/[\s;](\w+)=/g);
  return Array.from(assignments, ([, name]) => table.variables.get(name!)).find(Boolean);
}

function originOf({ file, line }: EnvEntry, variable: string | undefined): Origin {
  return { source: "env-file", file: file.path, line, variable, overrode: NO_ORIGINS };
}

function assignmentOf(variable: Variable, entry: EnvEntry, variables: Variables): Assignment {
  const origin = originOf(entry, entry.variable ?? variable.name);
  if (entry.variable === undefined) {
    const cause = "this line is not a valid .env assignment";
    const error = errorProblem("file-syntax", cause, `Use ${variable.name}=VALUE`);
    return { variable, origin, text: "", error };
  }
  const {
    text,
    inserted,
    error = variable.param && tooManyItems(variable.param, [text]),
  } = variables.ofEntry(entry, holdsPath(variable));
  return { variable, text, inserted, error, origin: error ? origin : { ...origin, text } };
}

function assignmentsIn({ entries }: EnvFile, variables: Variables): Assignments {
  const { table } = variables;
  const problems: SourceProblem[] = [];
  const lastLines = new Map<Variable, EnvEntry>();
  let guesses = 0;
  for (const entry of entries) {
    const { variable: name = "" } = entry;
    const variable = variableOf(table, entry);
    if (variable) lastLines.set(variable, entry);
    const swallowed = variable && entry.isQuoted ? undefined : swallowedBy(table, entry);
    // Its value would show the other one, which may be a secret.
    if (variable && swallowed && name) lastLines.delete(variable);
    if (swallowed && (name || swallowed !== variable)) {
      const origin = originOf(entry, swallowed.name);
      const cause = `ignored because it is inside ${name ? `the value of ${clip(name)}` : "another statement"}`;
      const hint = "Put each variable on its own line, and close each quote.";
      // The line of another program may mean it that way.
      const problem = variable ? errorProblem : warningProblem;
      problems.push({ ...problem("file-syntax", cause, hint), param: swallowed.param, origin });
    }
    if (!variable && mayBeOurs(table, name) && guesses++ < MAX_VARIABLE_GUESSES)
      problems.push(
        ...unknownVariable(table, variables.ofEntry(entry).text, originOf(entry, name)),
      );
  }
  const assignments = Array.from(lastLines, ([each, entry]) =>
    assignmentOf(each, entry, variables),
  );
  return { assignments, problems };
}

function loadEnvFile(table: CompiledTable, path: string, { pipes }: FileContext): EnvFile {
  const { text, isDamaged } = decode(readBytes(path, SETTINGS_LIMITS, pipes));
  if (text === "" && statSync(path).isFIFO()) {
    const cause = "this pipe is empty; Node consumes a pipe that is passed to --env-file";
    throw new FileError("unread-file", cause, "Use a regular file.");
  }
  const file: EnvFile = { path, isDamaged, entries: [] };
  for (const entry of entriesOf(file, text.replaceAll("\0", "")))
    if (file.entries.push(entry) > SETTINGS_LIMITS.values) throw tooMany(SETTINGS_LIMITS);
  // A binary file, such as one that git-crypt has locked, matters only if it has our variables.
  if (text.includes("\0") && file.entries.some((entry) => variableOf(table, entry)))
    rejectBinary(text);
  return file;
}

export function readEnvFiles(
  table: CompiledTable,
  paths: readonly string[],
  context: FileContext,
): { sources: Assignments[]; variables: Variables } {
  const loaded = paths.map((path) => {
    try {
      return loadEnvFile(table, path, context);
    } catch (thrown) {
      return { assignments: [], problems: [fileProblem(path, thrown, "env-file")] };
    }
  });
  const files = loaded.filter((each) => "entries" in each);
  const variables = new Variables(table, files, context);
  const sources = loaded.map((each) => ("entries" in each ? assignmentsIn(each, variables) : each));
  return { sources, variables };
}
