// Turns a value of a config file into a setting. Most become the text that a command line would
// give, so that one value type judges both.

import { type Origin, warning } from "../../diagnostics/diagnostic.js";
import { accepts, type Row } from "../../table/param.js";
import { isJson } from "../../values/json.js";
import { glimpse } from "../../values/json-safe.js";
import { MAX_DEPTH } from "../../values/limits.js";
import { isRecord, type Problem } from "../../values/value-type.js";
import { conceal, type Findings, placeOf, type Setting } from "../setting.js";

/** One value of a key: the whole, an item of its list, or an entry of its map. */
export interface Item {
  /** Its index or key inside the value. Nothing for the whole. */
  inner?: string;
  value: unknown;
  isEntry?: true;
}

export function itemsIn(row: Row, value: unknown): Item[] {
  if (row.list && Array.isArray(value))
    return Array.from(value, (item, index) => ({ inner: String(index), value: item }));
  if (row.kind !== "map" || !isRecord(value)) return [{ value }];
  return Object.entries(value).map(([inner, entry]) => ({ inner, value: entry, isEntry: true }));
}

/** `written` is the source of a number or a date, which keeps what its value loses, as 1.10 does. */
function scalarText(value: unknown, written: string | undefined): string | undefined {
  if (typeof value === "string") return value;
  if (value instanceof Date) return written;
  return typeof value === "number" || typeof value === "boolean"
    ? (written ?? String(value))
    : undefined;
}

function textOf(row: Row, value: unknown, written: string | undefined): string | undefined {
  if (row.kind === "custom") return scalarText(value, written);
  if (row.kind === "boolean" && (value === 0 || value === 1)) return String(value);
  if (typeof value !== "string") return row.kind === "map" ? undefined : row.type.write(value);
  if (row.kind !== "json") return value;
  const native = JSON.stringify(value);
  return !accepts(row, native) && isJson(value) ? value : native;
}

function wrongType(row: Row, value: unknown, isEntry: boolean): Problem {
  const problem = { severity: "error", code: "invalid-value" } as const;
  if (row.kind === "json") {
    const cause = `the value is not plain JSON data within the limit of ${MAX_DEPTH} levels`;
    return { ...problem, cause, advice: "Quote dates, and use only finite numbers." };
  }
  if (value === null || value === undefined)
    return { ...problem, cause: `a ${isEntry ? "map" : "list"} cannot hold an empty item` };
  if (Array.isArray(value)) return { ...problem, cause: "a list cannot stand here" };
  const kind = value instanceof Date ? "date" : typeof value;
  if (kind === "object") return { ...problem, cause: "this object cannot stand here" };
  const wantsText =
    row.kind === "string" || row.kind === "path" || (kind !== "boolean" && row.kind === "enum");
  return {
    ...problem,
    cause: `a ${kind} cannot stand here`,
    advice: wantsText ? "Put the value in quotes." : undefined,
  };
}

/** What a setting says, apart from its place. */
function contentOf(
  row: Row,
  { inner, value, isEntry }: Item,
  written: string | undefined,
): Omit<Setting, "row" | "origin"> {
  if (value === false && row.negatable && row.spec.negated === false && inner === undefined)
    return { text: "false", isNegation: true };
  const isItem = inner !== undefined;
  if (row.kind === "validated" && !(typeof value === "string" && row.separator && !isItem)) {
    const seen = glimpse(value);
    return {
      text: typeof seen === "object" ? JSON.stringify(seen) : String(seen),
      native: { value },
    };
  }
  const text = isEntry ? scalarText(value, written) : textOf(row, value, written);
  if (text === undefined) return { text, fault: wrongType(row, value, isEntry === true) };
  return isEntry
    ? { text: `${inner}=${text}`, native: { value: [inner, text] } }
    : { text, isItem };
}

/** What a key such as `no-color` sets. */
export function negationOf(row: Row, value: unknown, origin: Origin): Setting[] {
  if (typeof value !== "boolean") {
    const cause = "a negated key takes only true or false";
    const advice = `Give the value under the key ${row.name}`;
    const fault: Problem = { severity: "error", code: "invalid-value", cause, advice };
    return [{ row, text: undefined, origin, fault }];
  }
  origin.text = String(value);
  if (row.kind === "boolean") return [{ row, text: String(!value), origin }];
  return value ? [{ row, text: undefined, origin, isNegation: true }] : [];
}

export function addItem(
  row: Row,
  item: Item,
  written: string | undefined,
  origin: Origin,
  found: Findings,
): void {
  const content = contentOf(row, item, written);
  if (typeof content.text === "string") origin.text = content.text;
  if (row.secret) conceal(origin);
  found.settings.push({ row, ...content, origin });
  if (
    (row.spec.file || row.kind === "loggers" || row.kind === "path") &&
    /[\b\f\n\r\t]/.test(content.text ?? "")
  ) {
    const message = `${placeOf(row, origin)}: the file name holds a control character, made by a backslash`;
    const diagnostic = warning("backslash-escape", message, "Double each backslash, or use /");
    found.diagnostics.push({ ...diagnostic, parameter: row.name, origin });
  }
}
