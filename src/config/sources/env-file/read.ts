import { statSync } from "../../../system/builtins.js";
import { NO_ORIGINS, type Origin } from "../../diagnostics/diagnostic.js";
import { errorProblem, warningProblem } from "../../diagnostics/problem.js";
import { clip } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import { namesFile, type Param } from "../../table/param.js";
import {
  hasPrefix,
  MAX_VARIABLE_GUESSES,
  misspelledVariable,
  paramOfVariable,
  similarVariable,
  variableSetting,
} from "../environment.js";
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
import { type Layer, type MutableLayer, problemLayer, type Setting } from "../setting.js";
import { type EnvEntry, type EnvFile, entriesOf } from "./entries.js";
import { Variables } from "./variables.js";

/** Comments of other languages, and commands that set nothing. */
const SETS_NOTHING = /^(?:;|\/\/|(?:rem|unset|echo|printf)\s|export(?:\s+\w+)+\s*$)/i;
/** Matches the ways that common shells set a variable, and captures its name. */
const SETTER =
  /^(?:(?:setx?|setenv|export|declare|typeset|readonly|local|env|let|const|var)(?:\s+[-/]\w+)*\s+|\$env:|[^\w$]*)["']?(\w+)/i;

/** The parameter that a line is for, also if the line is invalid, as in `set NAME=x` or `NAME x`. */
function paramOf(table: CompiledTable, { variable, raw }: EnvEntry): Param | undefined {
  if (variable === undefined && SETS_NOTHING.test(raw)) return undefined;
  return paramOfVariable(table, variable ?? SETTER.exec(raw.slice(0, 400))?.[1] ?? "", true);
}

/** A parameter whose assignment is inside this entry, as in `A=1 NAME=2` or after an open quote. */
function swallowedParam(
  table: CompiledTable,
  { raw, isQuoted, variable }: EnvEntry,
): Param | undefined {
  if (!raw.includes("=") || (variable === undefined && SETS_NOTHING.test(raw))) return undefined;
  const assignments = isQuoted
    ? raw.matchAll(/\n(?:export +)?(\w+)=/g)
    : raw.replace(/"[^"]*"|'[^']*'|\s#.*/g, "").matchAll(/[\s;](\w+)=/g);
  return Array.from(assignments, ([, name]) => table.variables.get(name!)).find(Boolean);
}

function originOf({ file, line }: EnvEntry, variable: string | undefined): Origin {
  return { source: "env-file", file: file.path, line, variable, overrode: NO_ORIGINS };
}

function settingOf(param: Param, entry: EnvEntry, variables: Variables): Setting | undefined {
  const origin = originOf(entry, entry.variable ?? param.variable);
  if (entry.variable === undefined) {
    const cause = "this line is not a valid .env assignment";
    const problem = errorProblem("file-syntax", cause, `Use ${param.variable}=VALUE`);
    return { kind: "error", param, origin, problem };
  }
  const {
    text,
    inserted,
    error = tooManyItems(param, [text]),
  } = variables.ofEntry(entry, namesFile(param));
  if (error) return { kind: "error", param, origin, problem: error, inserted };
  const setting = variableSetting(variables.table, param, text, { ...origin, text });
  return setting && { ...setting, inserted };
}

function layerOf({ entries }: EnvFile, variables: Variables): Layer {
  const { table } = variables;
  const found: MutableLayer = { settings: [], problems: [] };
  const lastLines = new Map<Param, EnvEntry>();
  let guesses = 0;
  for (const entry of entries) {
    const { variable = "" } = entry;
    const param = paramOf(table, entry);
    if (param) lastLines.set(param, entry);
    const swallowed = param && entry.isQuoted ? undefined : swallowedParam(table, entry);
    // Its value would show the other one, which may be a secret.
    if (param && swallowed && variable) lastLines.delete(param);
    if (swallowed && (variable || swallowed !== param)) {
      const origin = originOf(entry, swallowed.variable);
      const cause = `ignored because it is inside ${variable ? `the value of ${clip(variable)}` : "another statement"}`;
      const hint = "Put each variable on its own line, and close each quote.";
      // The line of another program may mean it that way.
      const problem = param ? errorProblem : warningProblem;
      found.problems.push({ ...problem("file-syntax", cause, hint), param: swallowed, origin });
    }
    if (param || !hasPrefix(table, variable) || guesses++ >= MAX_VARIABLE_GUESSES) continue;
    const meant = similarVariable(table, variable);
    if (!meant?.variable) continue;
    const { text } = variables.ofEntry(entry, namesFile(meant));
    found.problems.push(misspelledVariable(meant, text, originOf(entry, variable)));
  }
  for (const [param, entry] of lastLines) {
    const setting = settingOf(param, entry, variables);
    if (setting) found.settings.push(setting);
  }
  return found;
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
  if (text.includes("\0") && file.entries.some((entry) => paramOf(table, entry)))
    rejectBinary(text);
  return file;
}

export function readEnvFiles(
  table: CompiledTable,
  paths: readonly string[],
  context: FileContext,
): { layers: Layer[]; variables: Variables } {
  const loaded = paths.map((path) => {
    try {
      return loadEnvFile(table, path, context);
    } catch (thrown) {
      return problemLayer(fileProblem(path, thrown, "env-file"));
    }
  });
  const files = loaded.filter((each) => "entries" in each);
  const variables = new Variables(table, files, context);
  const layers = loaded.map((each) => ("entries" in each ? layerOf(each, variables) : each));
  return { layers, variables };
}
