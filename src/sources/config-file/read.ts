// Turns a config file's keys and values into settings.

import { basename } from "node:path";
import { error, NOTHING, type Origin, warning } from "../../diagnostics/diagnostic.js";
import { meant } from "../../diagnostics/suggest.js";
import { listed, quoted } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compile.js";
import { configKeys } from "../../table/keys.js";
import { accepts, type Row } from "../../table/row.js";
import { MAX_DEPTH } from "../../values/limits.js";
import { isRecord, type Problem } from "../../values/value-type.js";
import { MOST_GUESSES } from "../environment.js";
import { FileFault, SETTINGS_LIMITS, sourceFault } from "../files/file-fault.js";
import {
  conceal,
  type Findings,
  filePlace,
  type Layer,
  messageLayer,
  placeOf,
  type Setting,
} from "../setting.js";
import { loadDocument } from "./document.js";

/** A native value as the command line would give it, so that one value type judges both. */
function textOf(row: Row, value: unknown): string | undefined {
  if (row.kind === "boolean" && (value === 0 || value === 1)) return String(value);
  if (typeof value !== "string") return row.type.write(value);
  if (row.kind !== "json") return value;
  const native = JSON.stringify(value);
  return !accepts(row, native) && isJson(value) ? value : native;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function wrongType(row: Row, value: unknown): Problem {
  const problem = { severity: "error", code: "invalid-value" } as const;
  if (row.kind === "json") {
    const cause = `the value is not plain JSON data within the limit of ${MAX_DEPTH} levels`;
    return { ...problem, cause, advice: "Quote dates, and use only finite numbers." };
  }
  if (Array.isArray(value)) return { ...problem, cause: "a list cannot stand here" };
  if (isRecord(value)) return { ...problem, cause: "this object cannot stand here" };
  const kind = value instanceof Date ? "date" : typeof value;
  const cause = value == null ? "a list cannot hold an empty item" : `a ${kind} cannot stand here`;
  const wantsText = row.kind === "string" || (kind !== "boolean" && row.kind === "enum");
  return {
    ...problem,
    cause,
    advice: wantsText && value != null ? "Put the value in quotes." : undefined,
  };
}

function addValue(row: Row, value: unknown, origin: Origin, found: Findings): void {
  const text = textOf(row, value);
  if (text !== undefined) origin.text = text;
  if (row.secret) conceal(origin);
  const setting: Setting = { row, text, origin };
  found.settings.push(text === undefined ? { ...setting, fault: wrongType(row, value) } : setting);
  if ((row.spec.file || row.kind === "loggers") && /[\b\f\n\r\t]/.test(text ?? "")) {
    const message = `${placeOf(row, origin)}: the file name holds a control character, made by a backslash`;
    const diagnostic = warning("backslash-escape", message, "Double each backslash, or use /");
    found.diagnostics.push({ ...diagnostic, parameter: row.name, origin });
  }
}

function unknownKey(table: CompiledTable, origin: Origin, found: Findings): void {
  const { file = "", line, key = "" } = origin;
  const byVariable = table.variables.get(key);
  const mayGuess = !byVariable && found.diagnostics.length < MOST_GUESSES;
  const guesses = mayGuess ? meant(key, [...table.byName.keys()]) : [];
  const candidates = byVariable ? [byVariable.name] : guesses;
  const hint = candidates[0]
    ? `Write ${listed(candidates)}`
    : "Remove it; the help lists the parameters.";
  const message = `${filePlace(file, line)}: ${quoted(key)} is not a parameter`;
  found.diagnostics.push({
    ...error("unknown-key", message, hint),
    ...(candidates[0] && { candidates }),
    origin,
  });
}

function warnOfChaining(
  { source, byName }: CompiledTable,
  origins: Map<Row, Origin>,
  found: Findings,
): void {
  const row = byName.get(source.configParameter ?? "");
  const origin = row && origins.get(row);
  if (!origin) return;
  const message = `${placeOf(row, origin)}: not followed, since one config file cannot name another`;
  found.diagnostics.push({
    ...warning("unread-file", message, "Remove it."),
    parameter: row.name,
    origin,
  });
}

async function layerOf(
  table: CompiledTable,
  file: string,
  siblings: readonly CompiledTable[],
): Promise<Layer> {
  const found: Findings = { settings: [], diagnostics: [] };
  const document = await loadDocument(file, SETTINGS_LIMITS, table.hasSecrets);
  const outer = basename(file) === "package.json" ? [table.source.name] : [];
  let data = document.value;
  for (const key of outer)
    data = isRecord(data) && Object.hasOwn(data, key) ? data[key] : undefined;
  if (data === undefined || data === null) return found;
  if (!isRecord(data)) {
    const hint = 'Write an object of parameters: "name": value in JSON, name: value in YAML.';
    throw new FileFault(
      "file-syntax",
      "a config must be an object",
      hint,
      document.linesOf([outer])[0] ?? 1,
    );
  }

  if (document.warning) found.diagnostics.push(document.warning);
  const keys = configKeys(table);
  const othersKeys = siblings.map(configKeys);
  const isOthers = (key: string): boolean =>
    !keys.has(key) && othersKeys.some((each) => each.has(key));
  const entries = Object.entries(data).filter(([key]) => key !== "$schema" && !isOthers(key));
  const itemsOf = (key: string, value: unknown): unknown[] =>
    keys.get(key)?.list && Array.isArray(value) ? value : [];
  const lines = document.linesOf(
    entries.flatMap(([key, value]) => [
      [...outer, key],
      ...Array.from(itemsOf(key, value), (_, index) => [...outer, key, String(index)]),
    ]),
  );
  let next = 0;
  const nextOrigin = (key: string): Origin => {
    const line = lines[next++];
    return { source: "config-file", file, ...(line && { line }), key, overrode: NOTHING };
  };

  const firsts = new Map<Row, Origin>();
  for (const [key, value] of entries) {
    const row = keys.get(key);
    const origin = nextOrigin(key);
    const items = Array.from(itemsOf(key, value), (item) => [item, nextOrigin(key)] as const);
    const first = row && firsts.get(row);
    if (!row) {
      unknownKey(table, origin, found);
    } else if (first) {
      const where = first.line ? ` on line ${first.line}` : "";
      const message = `${placeOf(row, origin)}: given twice; the first is ${first.key}${where}`;
      found.diagnostics.push({
        ...error("repeated-key", message, "Keep one."),
        parameter: row.name,
        origin,
      });
    } else if (row.list && Array.isArray(value)) {
      if (items.length === 0) found.settings.push({ row, text: null, origin });
      for (const [item, place] of items) addValue(row, item, place, found);
    } else if (value !== null && value !== undefined) {
      addValue(row, value, origin, found);
    }
    if (row && !first) firsts.set(row, origin);
  }
  warnOfChaining(table, firsts, found);
  return found;
}

/** `siblings` are other tables whose keys may stand in the same file. */
export async function readConfigFile(
  table: CompiledTable,
  file: string,
  siblings: readonly CompiledTable[],
): Promise<Layer> {
  try {
    return await layerOf(table, file, siblings);
  } catch (thrown) {
    return messageLayer(sourceFault("config-file", file, thrown));
  }
}
