// Matches the keys of a config file with rows, through groups and nested names.

import { type Diagnostic, error, type Origin } from "../../diagnostics/diagnostic.js";
import { meant } from "../../diagnostics/suggest.js";
import { listed, quoted, shown } from "../../diagnostics/text.js";
import { levelsOf, ownRows, rootOf } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compile.js";
import type { KeyTree } from "../../table/keys.js";
import type { Row } from "../../table/row.js";
import { isRecord } from "../../values/value-type.js";
import { filePlace } from "../setting.js";

/** A key of the file that is ours, or nobody's. */
export interface KeyUse {
  /** The keys that lead to it from the top of the settings. */
  path: string[];
  value: unknown;
  /** Nothing for a key that is unknown. */
  row: Row | undefined;
  /** It names a group, and its value is no object. */
  group?: KeyTree;
}

/** An object under a key that is both a row and a group is the row's only if the row takes objects. */
function takesObjects({ kind }: Row): boolean {
  return (
    kind === "json" ||
    kind === "map" ||
    kind === "validated" ||
    kind === "filters" ||
    kind === "loggers"
  );
}

/** `others` are the keys of other commands and tables that share the file. Those are passed over. */
export function keyUses(
  data: Record<string, unknown>,
  own: KeyTree | undefined,
  others: readonly KeyTree[],
  above: string[] = [],
): KeyUse[] {
  return Object.entries(data).flatMap(([key, value]): KeyUse[] => {
    const path = [...above, key];
    const row = own?.rows.get(key);
    const group = own?.groups.get(key);
    const otherGroups = others.flatMap(({ groups }) => groups.get(key) ?? []);
    const isGroup = group !== undefined || otherGroups.length > 0;
    const isOthersRow = !row && !group && others.some(({ rows }) => rows.has(key));
    if (isOthersRow) return [];
    if (isGroup && isRecord(value) && !(row && takesObjects(row)))
      return keyUses(value, group, otherGroups, path);
    if (row || !isGroup) return [{ path, value, row }];
    const isPassedOver =
      value === null || value === undefined || others.some(({ rows }) => rows.has(key));
    return isPassedOver ? [] : [{ path, value, row, group: group ?? otherGroups[0] }];
  });
}

export function unknownKey(
  table: CompiledTable,
  { group }: KeyUse,
  origin: Origin,
  mayGuess: boolean,
): Diagnostic {
  const { file = "", line, key = "" } = origin;
  const place = filePlace(file, line);
  if (group) {
    const example = [...group.rows].find(([, row]) => !row.hidden)?.[0] ?? "name";
    const hint = `Write an object of its keys, or a key such as ${shown(key)}.${example}`;
    return {
      ...error("invalid-value", `${place}: ${quoted(key)} is a group of parameters`, hint),
      origin,
    };
  }
  const levels = mayGuess ? levelsOf(rootOf(table)) : [];
  const byVariable = table.variables.get(key);
  const names = levels
    .flatMap((level) => [...ownRows(level), ...level.groups.values()])
    .filter(({ name, spec }) => !spec.hidden && !table.byName.get(name)?.hidden);
  const candidates = byVariable
    ? [byVariable.name]
    : meant(key, [...new Set(names.map(({ name }) => name))]);
  const hint = candidates[0]
    ? `Write ${listed(candidates)}`
    : "Remove it; the help lists the parameters.";
  return {
    ...error("unknown-key", `${place}: ${quoted(key)} is not a parameter`, hint),
    ...(candidates[0] && { candidates }),
    origin,
  };
}
