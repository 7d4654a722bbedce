import {
  type Diagnostic,
  error,
  NO_ORIGINS,
  type Origin,
  warning,
} from "../../diagnostics/diagnostic.js";
import { clip } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import { containsRounded, PRECISION_LOST } from "../../values/precision.js";
import type { ObjectSource } from "../../values/value-type.js";
import { keepAllowed } from "../allowed.js";
import type { Expansion } from "../env-file/expand.js";
import { MAX_VARIABLE_GUESSES } from "../environment.js";
import { atSetting, fileLocation, problemAt, settingLabel } from "../origin.js";
import type { Layer, MutableLayer } from "../setting.js";
import type { Document } from "./document.js";
import { expandValue } from "./expand.js";
import type { KeyPath, Location } from "./formats/locations.js";
import { type ConfigKey, isMisplaced, type Keys, matchKeys, unknownKey } from "./keys.js";
import { lostKeyWarning } from "./lost-keys.js";
import { addItem, type Item, itemsIn, negationOf } from "./values.js";

export interface Section {
  outer: readonly string[];
  data: Record<string, unknown>;
  profile?: string;
}

type KeyWithItems = ConfigKey & { items: Item[] };

/** The path of the key, followed by the path of each of its items. */
function pathsOf(outer: readonly string[], { path, items }: KeyWithItems): KeyPath[] {
  const own = [...outer, ...path];
  return [own, ...items.map(({ inner }) => (inner === undefined ? own : [...own, inner]))];
}

/** Warns about `configParameter` set in a config file, or `profileParameter` set in a profile. */
export function ignoredSelector(
  { definition }: CompiledTable,
  param: Param,
  origin: Origin,
): Diagnostic | undefined {
  const reported = (cause: string, hint: string): Diagnostic =>
    atSetting(
      param,
      origin,
      warning("unread-file", `${settingLabel(param, origin)}: ignored because ${cause}`, hint),
    );
  if (param.name === definition.configParameter)
    return reported(
      "a config file cannot select another config file",
      'Use "extends", or remove it.',
    );
  if (param.name === definition.profileParameter && origin.profile !== undefined)
    return reported("a profile cannot select another profile", "Remove it.");
  return undefined;
}

function repeatedKey(param: Param, origin: Origin, first: Origin): Diagnostic {
  const where = first.line ? ` on line ${first.line}` : "";
  const message = `${settingLabel(param, origin)}: duplicate key (first set as ${first.key}${where})`;
  return atSetting(param, origin, error("repeated-key", message, "Remove one of them."));
}

export function sectionLayers(
  table: CompiledTable,
  file: string,
  document: Document,
  { own, others }: Keys,
  sections: readonly Section[],
  expansion: Expansion,
): Layer[] {
  const { unknownKeys = "error" } = table.definition.files ?? {};
  const read = sections.map((section) => ({
    ...section,
    entries: matchKeys(section.data, own, others).map(
      (entry): KeyWithItems => ({
        ...entry,
        items: entry.param && !entry.isNegation ? itemsIn(entry.param, entry.value) : [],
      }),
    ),
  }));
  // All locations are found in one pass, and consumed below in the same order.
  const locations = document
    .locate(read.flatMap(({ outer, entries }) => entries.flatMap((entry) => pathsOf(outer, entry))))
    .values();
  let guesses = 0;
  const isKept = ({ group, path }: ConfigKey, profile: string | undefined): boolean =>
    unknownKeys === "keep" && !group && !isMisplaced(path.join("."), profile);

  const sourceAt = (path: KeyPath): ObjectSource => ({
    file,
    locate: (paths) => document.locate(paths.map((inner) => [...path, ...inner])),
  });

  return read.map(({ outer, entries, profile }) => {
    const found: MutableLayer = { settings: [], diagnostics: [] };
    const nextOrigin = (path: readonly string[]): { origin: Origin; raw: string | undefined } => {
      const { line, raw }: Location = locations.next().value ?? {};
      const origin: Origin = {
        source: "config-file",
        file,
        ...(line && { line }),
        key: path.join("."),
        ...(profile !== undefined && { profile }),
        overrode: NO_ORIGINS,
      };
      return { origin, raw };
    };
    const unknown: Pick<ConfigKey, "path" | "value">[] = [];
    const isOnlyExports =
      document.hasNamedExports === true &&
      profile === undefined &&
      !entries.some(({ param }) => param);
    const firsts = new Map<Param, Origin>();
    // In YAML, `token:abc` without a space is one key, which then contains the secret.
    const secrets = entries.flatMap(
      ({ param, path }) =>
        (!param && table.hasSecrets && /[:= ] *(.+)/s.exec(path.at(-1) ?? "")?.[1]) || [],
    );
    for (const entry of entries) {
      const { param, path, value, group } = entry;
      const { origin } = nextOrigin(path);
      const [, ...itemPaths] = param?.type.readNative ? pathsOf(outer, entry) : [];
      const items = entry.items.map((item, at) => ({
        item: itemPaths[at] ? { ...item, source: sourceAt(itemPaths[at]) } : item,
        ...nextOrigin(path),
      }));
      const isIgnored = unknownKeys === "ignore" && !group;
      if (!param && (isIgnored || isKept(entry, profile))) {
        const lost = lostKeyWarning(table, own, entry, origin, isOnlyExports);
        if (lost) found.diagnostics.push(lost);
      }
      if (!param && isIgnored) continue;
      if (!param && isKept(entry, profile)) {
        const expanded = expandValue(expansion, value);
        const problem = expanded.error ?? expanded.warning;
        if (problem)
          found.diagnostics.push(
            problemAt(
              `${fileLocation(file, origin.line)}: ${clip(origin.key ?? "")}`,
              problem,
              origin,
            ),
          );
        unknown.push({ path, value: expanded.value });
        continue;
      }
      if (!param) {
        const problem = unknownKey(table, entry, origin, guesses++ < MAX_VARIABLE_GUESSES);
        const isWarning = unknownKeys === "warn" && !group;
        found.diagnostics.push(isWarning ? { ...problem, severity: "warning" } : problem);
        continue;
      }
      const first = firsts.get(param);
      const problem = first
        ? repeatedKey(param, origin, first)
        : ignoredSelector(table, param, origin);
      if (problem) found.diagnostics.push(problem);
      if (first) continue;
      firsts.set(param, origin);
      if (value === null || value === undefined) continue;
      if (entry.isNegation) {
        found.settings.push(...negationOf(param, value, origin));
        continue;
      }
      if (items.length === 0) found.settings.push({ param, text: null, origin });

      if (param.type.acceptsAnyJson && containsRounded(value, document.rounded ?? []))
        found.settings.push({ param, text: undefined, origin, error: PRECISION_LOST });
      else
        for (const each of items)
          addItem(param, each.item, each.raw, each.origin, found, expansion);
    }
    return keepAllowed(table, { ...found, unknown, secrets }, "config-file");
  });
}
