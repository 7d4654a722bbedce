// The layer of one object of settings in a config file.

import {
  type Diagnostic,
  error,
  NOTHING,
  type Origin,
  warning,
} from "../../diagnostics/diagnostic.js";
import type { CompiledTable } from "../../table/compile.js";
import type { KeyTree } from "../../table/keys.js";
import type { Row } from "../../table/row.js";
import { MOST_GUESSES } from "../environment.js";
import { type Findings, type Layer, placeOf } from "../setting.js";
import type { Document } from "./document.js";
import type { Spot } from "./formats/places.js";
import { keyUses, unknownKey } from "./keys.js";
import { addItem, itemsIn } from "./values.js";

export interface Section {
  file: string;
  document: Document;
  /** The keys that lead to the object in its file. */
  outer: readonly string[];
  data: Record<string, unknown>;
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

function repeatedKey(row: Row, origin: Origin, first: Origin): Diagnostic {
  const where = first.line ? ` on line ${first.line}` : "";
  const message = `${placeOf(row, origin)}: given twice; the first is ${first.key}${where}`;
  return { ...error("repeated-key", message, "Keep one."), parameter: row.name, origin };
}

/** `others` are the keys of other commands and tables that share the file. */
export function sectionLayer(
  table: CompiledTable,
  { file, document, outer, data }: Section,
  own: KeyTree,
  others: readonly KeyTree[],
): Layer {
  const found: Findings = { settings: [], diagnostics: [] };
  const uses = keyUses(data, own, others).map((use) => ({
    ...use,
    items: use.row ? itemsIn(use.row, use.value) : [],
  }));
  // The format finds all places in one pass: for each key its own, and then that of each item.
  const places = document
    .placesOf(
      uses.flatMap(({ path, items }) => [
        [...outer, ...path],
        ...items.map(({ inner }) => [...outer, ...path, ...(inner === undefined ? [] : [inner])]),
      ]),
    )
    .values();
  const nextPlace = (path: readonly string[]): { origin: Origin; written: string | undefined } => {
    const { line, written }: Spot = places.next().value ?? {};
    return {
      origin: {
        source: "config-file",
        file,
        ...(line && { line }),
        key: path.join("."),
        overrode: NOTHING,
      },
      written,
    };
  };

  const firsts = new Map<Row, Origin>();
  for (const use of uses) {
    const { row, path, value } = use;
    const { origin } = nextPlace(path);
    const items = use.items.map((item) => ({ item, ...nextPlace(path) }));
    const first = row && firsts.get(row);
    if (!row) {
      found.diagnostics.push(
        unknownKey(table, use, origin, found.diagnostics.length < MOST_GUESSES),
      );
    } else if (first) {
      found.diagnostics.push(repeatedKey(row, origin, first));
    } else if (value !== null && value !== undefined) {
      if (items.length === 0) found.settings.push({ row, text: null, origin });
      for (const each of items) addItem(row, each.item, each.written, each.origin, found);
    }
    if (row && !first) firsts.set(row, origin);
  }
  warnOfChaining(table, firsts, found);
  return found;
}
