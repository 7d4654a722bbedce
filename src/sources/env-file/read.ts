import { NO_ORIGINS, type Origin, warning } from "../../diagnostics/diagnostic.js";
import { clip } from "../../diagnostics/text.js";
import { basename, join, statSync } from "../../system/builtins.js";
import type { CompiledTable } from "../../table/compiled.js";
import { namesFile, type Param } from "../../table/param.js";
import { errorProblem, type Problem } from "../../values/value-type.js";
import {
  hasPrefix,
  MAX_VARIABLE_GUESSES,
  misspelledVariable,
  similarVariable,
  variableSetting,
} from "../environment.js";
import type { FileContext } from "../files/context.js";
import {
  codePageWarning,
  decode,
  type Encoding,
  encodingOf,
  rejectBinary,
} from "../files/decode.js";
import { fileDiagnostic, SETTINGS_LIMITS } from "../files/file-error.js";
import { readBytes } from "../files/read-bytes.js";
import { atSetting, fileLocation, settingLabel } from "../origin.js";
import { diagnosticLayer, type Layer, type MutableLayer, type Setting } from "../setting.js";
import { type EnvEntry, entriesOf } from "./entries.js";
import { Expansion } from "./expand.js";
import { findError, findWarning, type ValueUse } from "./lint.js";
import { findMisplaced, paramMentioned } from "./misplaced.js";
import { type EnvValue, envValueOf } from "./quoting.js";

interface EnvFile {
  file: string;
  encoding: Encoding;
  text: string;
  entries: EnvEntry[];
}

function originAt(file: string, line: number, variable: string | undefined): Origin {
  return { source: "env-file", file, line, variable, overrode: NO_ORIGINS };
}

function useOf(param: Param): ValueUse {
  return { variable: param.variable, isFileName: namesFile(param) };
}

function invalidSetting(param: Param, origin: Origin, problem: Problem): Setting {
  return { param, text: origin.text, origin, error: problem };
}

function settingOf(
  table: CompiledTable,
  param: Param,
  { entry, value, origin }: { entry: EnvEntry; value: EnvValue; origin: Origin },
  expansion: Expansion,
): Setting | undefined {
  const problem = findError(useOf(param), entry, value);
  if (problem) return invalidSetting(param, origin, problem);
  const { text, inserted, error, warning: ofReference } = expansion.ofEntry(entry);
  if (error) return { ...invalidSetting(param, origin, error), inserted };
  const setting = variableSetting(table, param, text, { ...origin, text });
  const warning = findWarning(useOf(param), entry, value, expansion.expandsEnvFiles) ?? ofReference;
  return setting && { ...setting, inserted, warning };
}

function warnOfMisplaced(
  table: CompiledTable,
  file: string,
  entry: EnvEntry,
  own: Param | undefined,
  found: MutableLayer,
): void {
  for (const { param, line, cause, hint } of findMisplaced(table, entry, own !== undefined)) {
    if (param === own) continue;
    const origin = originAt(file, line, param.variable);
    const message = `${settingLabel(param, origin)}: ignored because ${cause}`;
    found.diagnostics.push(atSetting(param, origin, warning("file-syntax", message, hint)));
  }
}

function layerOf(
  table: CompiledTable,
  { file, encoding, text, entries }: EnvFile,
  expansion: Expansion,
): Layer {
  const found: MutableLayer = { settings: [], diagnostics: [] };
  if (text === "" && statSync(file).isFIFO()) {
    const message = `${fileLocation(file)}: this pipe is empty; Node consumes a pipe that is passed to --env-file`;
    found.diagnostics.push(warning("unread-file", message, "Use a regular file."));
  }
  const isBinary = text.includes("\0");
  const settings = new Map<Param, { setting: Setting | undefined; text: string; line: number }>();
  let guesses = 0;
  for (const entry of entries) {
    const { variable, line } = entry;
    const own =
      variable === undefined ? paramMentioned(table, entry.raw) : table.variables.get(variable);
    const mayBeMeant =
      !own && variable && hasPrefix(table, variable) && guesses++ < MAX_VARIABLE_GUESSES;
    const param = mayBeMeant ? similarVariable(table, variable) : own;
    warnOfMisplaced(table, file, entry, own, found);
    if (!param?.variable) continue;
    // A binary file is an error only if it contains one of our variables.
    if (isBinary) rejectBinary(text);
    const value = envValueOf(entry);
    const origin = originAt(file, line, variable ?? param.variable);
    if (variable !== undefined) origin.text = value.text;
    if (!own) {
      const label = `${fileLocation(file, line)}: ${clip(variable ?? "")}`;
      found.diagnostics.push(misspelledVariable(param, label, value.text, origin));
      continue;
    }
    const earlier = settings.get(param);
    if (!earlier) {
      const setting = settingOf(table, param, { entry, value, origin }, expansion);
      settings.set(param, { setting, text: value.text, line });
      const problem = codePageWarning(file, encoding, value.text, line);
      if (problem) found.diagnostics.push(problem);
    } else if (!earlier.setting?.error) {
      const cause = `set more than once (first on line ${earlier.line})`;
      const repeat = errorProblem("repeated-key", cause, "Remove one of them.");
      const problem =
        findError(useOf(param), entry, value) ?? (earlier.text === value.text ? undefined : repeat);
      if (problem) earlier.setting = invalidSetting(param, origin, problem);
    }
  }
  for (const { setting } of settings.values()) if (setting) found.settings.push(setting);
  return found;
}

function loadEnvFile(file: string, { pipes }: Partial<FileContext>): EnvFile {
  const bytes = readBytes(file, SETTINGS_LIMITS, pipes);
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding);
  return { file, encoding, text, entries: [...entriesOf(text.replaceAll("\0", ""))] };
}

export function readEnvFiles(
  table: CompiledTable,
  files: readonly string[],
  context: FileContext,
): { layers: Layer[]; texts: string[]; expansion: Expansion } {
  const catching = <Result>(file: string, work: () => Result): Result | Layer => {
    try {
      return work();
    } catch (thrown) {
      return diagnosticLayer(fileDiagnostic(file, thrown, "env-file"));
    }
  };
  const loaded = files.map((file) => catching(file, () => loadEnvFile(file, context)));
  const readable = loaded.filter((each) => "entries" in each);
  const expansion = new Expansion(table, readable, context);
  const layers = loaded.map((each) =>
    "entries" in each ? catching(each.file, () => layerOf(table, each, expansion)) : each,
  );
  return { layers, texts: readable.map(({ text }) => text), expansion };
}

/** Warns about files above the project's `root` that contain one of the table's variables. */
export function unreadEnvFiles(
  table: CompiledTable,
  files: readonly string[],
  root: string,
): Layer {
  const hasOurVariable = (file: string): boolean => {
    try {
      return (
        statSync(file).isFile() &&
        loadEnvFile(file, {}).entries.some(({ variable = "" }) => table.variables.has(variable))
      );
    } catch {
      // The file is outside the project, so its errors are ignored.
      return false;
    }
  };
  const warnings = files.filter(hasOurVariable).map((file) => {
    const message = `${fileLocation(file)}: ignored because the search stops at ${fileLocation(join(root, "package.json"))}`;
    const hint = `To use it, create a link to it at ${join(root, basename(file))}. To silence this warning, create an empty file there.`;
    return {
      ...warning("unread-file", message, hint),
      origin: { source: "env-file" as const, file, overrode: NO_ORIGINS },
    };
  });
  return diagnosticLayer(...warnings);
}
