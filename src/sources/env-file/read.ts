// Reads a table's variables from a .env file, and leaves all else in it alone.

import { statSync } from "node:fs";
import { parse } from "dotenv";
import { NOTHING, type Origin, warning } from "../../diagnostics/diagnostic.js";
import { shown } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compile.js";
import type { Row } from "../../table/row.js";
import type { Problem } from "../../values/value-type.js";
import { hasPrefix, MOST_GUESSES, variableSetting } from "../environment.js";
import { codePageWarning, decode, encodingOf, refuseBinary } from "../files/decode.js";
import { SETTINGS_LIMITS, sourceFault } from "../files/file-fault.js";
import { readBytes } from "../files/read-bytes.js";
import { nearMiss, nearMissWarning } from "../near-miss.js";
import {
  conceal,
  type Findings,
  filePlace,
  type Layer,
  messageLayer,
  placeOf,
  type Setting,
  writeHint,
} from "../setting.js";
import { type Entry, entriesOf } from "./entries.js";
import { envFileValue, unescapeEnvValue } from "./quoting.js";

function entryValue({ raw, isQuoted }: Entry): string {
  // In double quotes dotenv would turn the \n and \r of C:\new\r.log into line breaks.
  const guarded = parse(`V=${raw.replace(/\\(?=[nr])/g, "\0")}`, { fast: true }).V ?? "";
  const value = guarded.replaceAll("\0", "\\");
  return isQuoted ? value : (unescapeEnvValue(value) ?? value);
}

function syntaxFault(cause: string, advice: string | undefined): Problem {
  return { severity: "error", code: "file-syntax", cause, advice };
}

function faultOf(row: Row, { variable, raw, isQuoted }: Entry): Problem | undefined {
  const form = `${row.variable}=VALUE`;
  if (variable === undefined) {
    return syntaxFault(
      "this line is no assignment that a .env file can have",
      `Write it as ${form}`,
    );
  }
  if (isQuoted) return undefined;
  if (/^["'`]/.test(raw)) {
    return syntaxFault(
      "the value's quote is not closed at the end of a line",
      "Put one pair of quotes around the whole value.",
    );
  }
  const hash = raw.indexOf("#");
  if (hash < 0 || /\s/.test(raw[hash - 1] ?? "")) return undefined;
  const whole = raw.split(/\s#/, 1)[0]!.trim();
  const hint = row.secret ? undefined : writeHint(`${variable}=${envFileValue(whole)}`);
  return syntaxFault(
    'an unquoted "#" starts a comment, which cuts the value short',
    hint ?? "Quote the value.",
  );
}

/** The row that a line which is no assignment seems to set, as in `set NAME=x` or `NAME x`. */
function rowMentioned(table: CompiledTable, line: string): Row | undefined {
  if (/^(?:;|\/\/|rem\s|unset\s|export\s+\w+\s*$)/i.test(line)) return undefined;
  const words = line.slice(0, 400).split("=", 1)[0]!.split(/\W+/, 4);
  return words.map((word) => table.variables.get(word)).find(Boolean);
}

function originAt(file: string, line: number, variable: string): Origin {
  return { source: "env-file", file, line, variable, overrode: NOTHING };
}

/** A quote left open in another variable takes the following lines into its value. */
function checkSwallowed(table: CompiledTable, file: string, entry: Entry, found: Findings): void {
  for (const [offset, line] of entry.raw.split("\n").entries()) {
    const row =
      offset > 0 && table.variables.get(/^\s*(?:export\s+)?(\w+)\s*=/.exec(line)?.[1] ?? "");
    if (!row) continue;
    const origin = originAt(file, entry.line + offset, row.variable!);
    const message = `${placeOf(row, origin)}: not read, since it is inside the quotes that ${shown(entry.variable!)} opens on line ${entry.line}`;
    const hint = "Close that quote on its own line.";
    found.diagnostics.push({
      ...warning("file-syntax", message, hint),
      parameter: row.name,
      origin,
    });
  }
}

function layerOf(table: CompiledTable, file: string): Layer {
  const found: Findings = { settings: [], diagnostics: [] };
  const bytes = readBytes(file, SETTINGS_LIMITS);
  if (bytes.length === 0 && statSync(file).isFIFO()) {
    const message = `${filePlace(file, undefined)}: this pipe is empty; Node drains one that follows --env-file`;
    found.diagnostics.push(warning("unread-file", message, "Name a regular file."));
  }
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding);
  const readable = text.replaceAll("\0", "");
  const settings = new Map<Row, { setting: Setting | undefined; value: string; line: number }>();
  let guesses = 0;
  for (const entry of entriesOf(readable)) {
    const { variable, line } = entry;
    const own =
      variable === undefined ? rowMentioned(table, entry.raw) : table.variables.get(variable);
    const mayBeMeant = !own && variable && hasPrefix(table, variable) && guesses++ < MOST_GUESSES;
    const row = mayBeMeant ? nearMiss(table, variable) : own;
    if (!own && entry.isQuoted) checkSwallowed(table, file, entry, found);
    if (!row?.variable) continue;
    // A binary file is at fault only if it holds a variable of ours.
    if (readable.length < text.length) refuseBinary(text);
    const value = entryValue(entry);
    const origin = originAt(file, line, variable ?? row.variable);
    if (variable !== undefined) origin.text = value;
    if (!own) {
      if (row.secret) conceal(origin);
      const place = `${filePlace(file, line)}: ${shown(variable!)}`;
      found.diagnostics.push(nearMissWarning(row, place, value, origin));
      continue;
    }
    const earlier = settings.get(row);
    if (earlier?.setting?.fault) continue;
    let fault = faultOf(row, entry);
    if (!fault && earlier) {
      if (earlier.value === value) continue;
      const cause = `given twice; the first is on line ${earlier.line}`;
      fault = { severity: "error", code: "repeated-key", cause, advice: "Keep one." };
    }
    if (fault && row.secret) conceal(origin);
    const setting = fault
      ? { row, text: value, origin, fault }
      : variableSetting(table, row, value, origin);
    const doubt = earlier ? undefined : codePageWarning(file, encoding, value, line);
    if (doubt) found.diagnostics.push(doubt);
    settings.set(row, { setting, value, line });
  }
  for (const { setting } of settings.values()) if (setting) found.settings.push(setting);
  return found;
}

export function readEnvFile(table: CompiledTable, file: string): Layer {
  try {
    return layerOf(table, file);
  } catch (thrown) {
    return messageLayer(sourceFault("env-file", file, thrown));
  }
}
