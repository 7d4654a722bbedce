// The layers of the objects of settings in a config file: its top, and each of its profiles.

import {
  type Diagnostic,
  error,
  NOTHING,
  type Origin,
  warning,
} from "../../diagnostics/diagnostic.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Row } from "../../table/param.js";
import { holdsRounded, ROUNDED } from "../../values/precision.js";
import { MOST_GUESSES } from "../environment.js";
import { type Findings, type Layer, placeOf } from "../setting.js";
import type { Document } from "./document.js";
import type { KeyPath, Spot } from "./formats/locations.js";
import { isMisplaced, type Keys, type KeyUse, keyUses, unknownKey } from "./keys.js";
import { addItem, type Item, itemsIn, negationOf } from "./values.js";

export interface Section {
  /** The keys that lead to the object in its file. */
  outer: readonly string[];
  data: Record<string, unknown>;
  profile?: string;
}

type Use = KeyUse & { items: Item[] };

/** The path of the key, and then that of each of its items. */
function pathsOf(outer: readonly string[], { path, items }: Use): KeyPath[] {
  const own = [...outer, ...path];
  return [own, ...items.map(({ inner }) => (inner === undefined ? own : [...own, inner]))];
}

/** The rows that choose the file and the profile come too late in the place that they would choose. */
export function tooLate(
  { source }: CompiledTable,
  row: Row,
  origin: Origin,
): Diagnostic | undefined {
  const told = (cause: string, hint: string): Diagnostic => ({
    ...warning("unread-file", `${placeOf(row, origin)}: not followed, since ${cause}`, hint),
    parameter: row.name,
    origin,
  });
  if (row.name === source.configParameter)
    return told("one config file cannot name another", 'Use "extends", or remove it.');
  if (row.name === source.profileParameter && origin.profile !== undefined)
    return told("one profile cannot choose another", "Remove it.");
  return undefined;
}

function repeatedKey(row: Row, origin: Origin, first: Origin): Diagnostic {
  const where = first.line ? ` on line ${first.line}` : "";
  const message = `${placeOf(row, origin)}: given twice; the first is ${first.key}${where}`;
  return { ...error("repeated-key", message, "Keep one."), parameter: row.name, origin };
}

export function sectionLayers(
  table: CompiledTable,
  file: string,
  document: Document,
  { own, others }: Keys,
  sections: readonly Section[],
): Layer[] {
  const { unknownKeys = "error" } = table.source.files ?? {};
  const read = sections.map((section) => ({
    ...section,
    uses: keyUses(section.data, own, others)
      .filter(({ row, group }) => row || group || unknownKeys !== "ignore")
      .map(
        (use): Use => ({
          ...use,
          items: use.row && !use.isNegation ? itemsIn(use.row, use.value) : [],
        }),
      ),
  }));
  // The format finds all places in one pass, and they are taken below in the same order.
  const spots = document
    .placesOf(read.flatMap(({ outer, uses }) => uses.flatMap((use) => pathsOf(outer, use))))
    .values();
  let guesses = 0;
  const isKept = ({ group, path }: KeyUse, profile: string | undefined): boolean =>
    unknownKeys === "keep" && !group && !isMisplaced(path.join("."), profile);

  return read.map(({ uses, profile }) => {
    const found: Findings = { settings: [], diagnostics: [] };
    const nextPlace = (
      path: readonly string[],
    ): { origin: Origin; written: string | undefined } => {
      const { line, written }: Spot = spots.next().value ?? {};
      const origin: Origin = {
        source: "config-file",
        file,
        ...(line && { line }),
        key: path.join("."),
        ...(profile !== undefined && { profile }),
        overrode: NOTHING,
      };
      return { origin, written };
    };
    const unknown: Pick<KeyUse, "path" | "value">[] = [];
    const firsts = new Map<Row, Origin>();
    // Without a blank after its colon, a value is a part of its key.
    const secrets = uses.flatMap(
      ({ row, path }) =>
        (!row && table.hasSecrets && /[:= ] *(.+)/s.exec(path.at(-1) ?? "")?.[1]) || [],
    );
    for (const use of uses) {
      const { row, path, value, group } = use;
      const { origin } = nextPlace(path);
      const items = use.items.map((item) => ({ item, ...nextPlace(path) }));
      if (!row && isKept(use, profile)) {
        unknown.push({ path, value });
        continue;
      }
      if (!row) {
        const mistake = unknownKey(table, use, origin, guesses++ < MOST_GUESSES);
        const isMild = unknownKeys === "warn" && !group;
        found.diagnostics.push(isMild ? { ...mistake, severity: "warning" } : mistake);
        continue;
      }
      const first = firsts.get(row);
      const doubt = first ? repeatedKey(row, origin, first) : tooLate(table, row, origin);
      if (doubt) found.diagnostics.push(doubt);
      if (first) continue;
      firsts.set(row, origin);
      if (value === null || value === undefined) continue;
      if (use.isNegation) {
        found.settings.push(...negationOf(row, value, origin));
        continue;
      }
      if (items.length === 0) found.settings.push({ row, text: null, origin });
      const keepsNumbers = row.kind === "json" || row.kind === "validated";
      if (keepsNumbers && holdsRounded(value, document.rounded ?? []))
        found.settings.push({ row, text: undefined, origin, fault: ROUNDED });
      else for (const each of items) addItem(row, each.item, each.written, each.origin, found);
    }
    return { ...found, unknown, secrets };
  });
}
