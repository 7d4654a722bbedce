// Reads a table's variables from .env files, and leaves all else in them alone.

import { NOTHING, type Origin, warning } from "../../diagnostics/diagnostic.js";
import { shown } from "../../diagnostics/text.js";
import { basename, join, statSync } from "../../system/builtins.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Row } from "../../table/param.js";
import type { Problem } from "../../values/value-type.js";
import {
  hasPrefix,
  MOST_GUESSES,
  nearMiss,
  nearMissWarning,
  variableSetting,
} from "../environment.js";
import {
  codePageWarning,
  decode,
  type Encoding,
  encodingOf,
  refuseBinary,
} from "../files/decode.js";
import { SETTINGS_LIMITS, sourceFault } from "../files/file-error.js";
import { readBytes } from "../files/read-bytes.js";
import type { FileRequest } from "../files/types.js";
import {
  conceal,
  type Findings,
  filePlace,
  type Layer,
  messageLayer,
  placeOf,
  type Setting,
} from "../setting.js";
import { type Entry, entriesOf } from "./entries.js";
import { Expansion } from "./expand.js";
import { doubtOf, faultOf, type Purpose } from "./lint.js";
import { hiddenIn, rowMentioned, secretsIn } from "./misplaced.js";
import { type EnvValue, envValueOf } from "./quoting.js";

interface EnvFile {
  file: string;
  encoding: Encoding;
  text: string;
  entries: Entry[];
}

function originAt(file: string, line: number, variable: string | undefined): Origin {
  return { source: "env-file", file, line, variable, overrode: NOTHING };
}

function purposeOf({ variable, secret, spec, kind }: Row): Purpose {
  return {
    variable,
    secret,
    isFileName: Boolean(spec.file) || kind === "path" || kind === "loggers",
  };
}

function faulty(row: Row, origin: Origin, fault: Problem): Setting {
  const { text } = origin;
  if (row.secret) conceal(origin);
  return { row, text, origin, fault };
}

function settingOf(
  table: CompiledTable,
  row: Row,
  { entry, value, origin }: { entry: Entry; value: EnvValue; origin: Origin },
  expansion: Expansion | undefined,
): Setting | undefined {
  const text = faultOf(purposeOf(row), entry, value) ?? expansion?.of(entry) ?? value.text;
  if (typeof text !== "string") return faulty(row, origin, text);
  const setting = variableSetting(table, row, text, { ...origin, text });
  const doubt =
    doubtOf(purposeOf(row), entry, value, expansion !== undefined) ?? expansion?.doubtOf(entry);
  return setting && doubt ? { ...setting, doubt } : setting;
}

function warnOfHidden(
  table: CompiledTable,
  file: string,
  entry: Entry,
  own: Row | undefined,
  found: Findings,
): void {
  for (const { row, line, cause, hint } of hiddenIn(table, entry, own !== undefined)) {
    if (row === own) continue;
    const origin = originAt(file, line, row.variable);
    const message = `${placeOf(row, origin)}: not read, since ${cause}`;
    found.diagnostics.push({
      ...warning("file-syntax", message, hint),
      parameter: row.name,
      origin,
    });
  }
}

function layerOf(
  table: CompiledTable,
  { file, encoding, text, entries }: EnvFile,
  expansion: Expansion | undefined,
): Layer {
  const found: Findings = { settings: [], diagnostics: [] };
  if (text === "" && statSync(file).isFIFO()) {
    const message = `${filePlace(file, undefined)}: this pipe is empty; Node drains one that follows --env-file`;
    found.diagnostics.push(warning("unread-file", message, "Name a regular file."));
  }
  const isBinary = text.includes("\0");
  const settings = new Map<Row, { setting: Setting | undefined; text: string; line: number }>();
  let guesses = 0;
  for (const entry of entries) {
    const { variable, line } = entry;
    const own =
      variable === undefined ? rowMentioned(table, entry.raw) : table.variables.get(variable);
    const mayBeMeant = !own && variable && hasPrefix(table, variable) && guesses++ < MOST_GUESSES;
    const row = mayBeMeant ? nearMiss(table, variable) : own;
    warnOfHidden(table, file, entry, own, found);
    if (!row?.variable) continue;
    // A binary file is at fault only if it holds a variable of ours.
    if (isBinary) refuseBinary(text);
    const value = envValueOf(entry);
    const origin = originAt(file, line, variable ?? row.variable);
    if (variable !== undefined) origin.text = value.text;
    if (!own) {
      if (row.secret) conceal(origin);
      const place = `${filePlace(file, line)}: ${shown(variable ?? "")}`;
      found.diagnostics.push(nearMissWarning(row, place, value.text, origin));
      continue;
    }
    const earlier = settings.get(row);
    if (!earlier) {
      const setting = settingOf(table, row, { entry, value, origin }, expansion);
      settings.set(row, { setting, text: value.text, line });
      const doubt = codePageWarning(file, encoding, value.text, line);
      if (doubt) found.diagnostics.push(doubt);
    } else if (!earlier.setting?.fault) {
      const cause = `given twice; the first is on line ${earlier.line}`;
      const repeat: Problem = {
        severity: "error",
        code: "repeated-key",
        cause,
        advice: "Keep one.",
      };
      const fault =
        faultOf(purposeOf(row), entry, value) ?? (earlier.text === value.text ? undefined : repeat);
      if (fault) earlier.setting = faulty(row, origin, fault);
    }
  }
  for (const { setting } of settings.values()) if (setting) found.settings.push(setting);
  return table.hasSecrets ? { ...found, secrets: secretsIn(table, text) } : found;
}

function load(file: string, { pipes }: Partial<FileRequest>): EnvFile {
  const bytes = readBytes(file, SETTINGS_LIMITS, pipes);
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding);
  return { file, encoding, text, entries: [...entriesOf(text.replaceAll("\0", ""))] };
}

/** One layer for each of `files`, which go from the highest to the lowest. */
export function readEnvFiles(
  table: CompiledTable,
  files: readonly string[],
  request: FileRequest,
): Layer[] {
  const orFault = <Result>(file: string, work: () => Result): Result | Layer => {
    try {
      return work();
    } catch (thrown) {
      return messageLayer(sourceFault("env-file", file, thrown));
    }
  };
  const loaded = files.map((file) => orFault(file, () => load(file, request)));
  const entries = loaded.map((each) => ("entries" in each ? each.entries : []));
  const isSecret = ({ variable = "" }: Entry): boolean =>
    table.variables.get(variable)?.secret === true;
  const expansion = table.source.files?.expand
    ? new Expansion(entries, request.env, isSecret)
    : undefined;
  return loaded.map((each) =>
    "entries" in each ? orFault(each.file, () => layerOf(table, each, expansion)) : each,
  );
}

/** Warns of those `files` that hold a variable of the table. They are above `root`, where the search ends. */
export function unreadEnvFiles(
  table: CompiledTable,
  files: readonly string[],
  root: string,
): Layer {
  const holdsOurs = (file: string): boolean => {
    try {
      return (
        statSync(file).isFile() &&
        load(file, {}).entries.some(({ variable = "" }) => table.variables.has(variable))
      );
    } catch {
      // It is not ours to judge.
      return false;
    }
  };
  const warnings = files.filter(holdsOurs).map((file) => {
    const message = `${filePlace(file, undefined)}: not read, since the search ends at ${filePlace(join(root, "package.json"), undefined)}`;
    const hint = `To use it, link it as ${join(root, basename(file))}; to do without, put an empty file there.`;
    return {
      ...warning("unread-file", message, hint),
      origin: { source: "env-file" as const, file, overrode: NOTHING },
    };
  });
  return messageLayer(...warnings);
}
