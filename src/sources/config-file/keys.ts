// Matches the keys of a config file with rows, through groups and nested names.

import { type Diagnostic, error, type Origin } from "../../diagnostics/diagnostic.js";
import { meant, nearest } from "../../diagnostics/suggest.js";
import { listed, quoted, shown } from "../../diagnostics/text.js";
import { levelsOf, ownRows, rootOf } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compiled.js";
import { type KeyTree, keyTreeOf, otherKeysOf } from "../../table/config-keys.js";
import type { Row } from "../../table/param.js";
import { isRecord } from "../../values/value-type.js";
import { filePlace } from "../setting.js";

export interface Keys {
  own: KeyTree;
  /** Those of other commands and tables that share the file. They are passed over. */
  others: readonly KeyTree<unknown>[];
}

export function keysOf(table: CompiledTable, siblings: readonly CompiledTable[]): Keys {
  const others = [...levelsOf(rootOf(table)), ...siblings].filter((other) => other !== table);
  return {
    own: keyTreeOf(table.rows, table.syntax),
    others: [
      ...others.map((other) => keyTreeOf(ownRows(other), other.syntax)),
      ...[table, ...siblings].map(({ source }) => otherKeysOf(source)),
    ],
  };
}

/** A row or a group has this key, so it is not one of ours, such as `extends`. */
export function isTaken({ own, others }: Keys, key: string): boolean {
  return [own, ...others].some(({ rows, groups }) => rows.has(key) || groups.has(key));
}

/** Whether a key, at any depth, is that of a list, a map or a group. */
export function holdsMany({ rows, groups }: KeyTree<unknown>, key: string): boolean {
  return (
    Object(rows.get(key)).list ||
    groups.has(key) ||
    [...new Set(groups.values())].some((inner) => holdsMany(inner, key))
  );
}

/** A key of the file that is ours, or nobody's. */
export interface KeyUse {
  /** The keys that lead to it from the top of the settings. */
  path: string[];
  value: unknown;
  /** Nothing for a key that is unknown. */
  row: Row | undefined;
  /** It names a group, and its value is no object. */
  group?: KeyTree<unknown>;
  /** It is the row's name after `no-`. */
  isNegation?: boolean | undefined;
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

export function keyUses(
  data: Record<string, unknown>,
  own: KeyTree | undefined,
  others: readonly KeyTree<unknown>[],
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
    if (row || !isGroup) return [{ path, value, row, isNegation: own?.negations?.has(key) }];
    const isPassedOver =
      value === null || value === undefined || others.some(({ rows }) => rows.has(key));
    return isPassedOver ? [] : [{ path, value, row, group: group ?? otherGroups[0] }];
  });
}

export function isMisplaced(key: string, profile: string | undefined): boolean {
  return profile !== undefined && /^(extends|\$import|profiles)$/.test(key);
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
    const example = [...group.rows].find(([, row]) => !Object(row).hidden)?.[0] ?? "name";
    const hint = `Write an object of its keys, or a key such as ${shown(key)}.${example}`;
    return {
      ...error("invalid-value", `${place}: ${quoted(key)} is a group of parameters`, hint),
      origin,
    };
  }
  if (isMisplaced(key, origin.profile)) {
    const message = `${place}: ${quoted(key)} cannot stand in a profile`;
    return { ...error("unknown-key", message, "Move it to the top of the file."), origin };
  }
  const joined = /^([\w.-]+)[:=]\S/.exec(key)?.[1];
  if (joined) {
    const message = `${place}: ${quoted(key)} is read as one key, with no value`;
    return {
      ...error(
        "unknown-key",
        message,
        `Write ${shown(joined)}, a colon, a blank, and then the value.`,
      ),
      origin,
    };
  }
  const levels = mayGuess ? levelsOf(rootOf(table)) : [];
  const byVariable = key === table.source.argumentsVariable ? undefined : table.variables.get(key);
  const names = levels
    .flatMap((level) => [...ownRows(level), ...level.groups.values()])
    .filter(({ name, spec }) => !spec.hidden && !table.byName.get(name)?.hidden);
  const ofRows = byVariable
    ? [byVariable.name]
    : meant(key, [...new Set(names.map(({ name }) => name))]);
  const mayBeOurs = mayGuess && ofRows.length === 0 && origin.profile === undefined;
  const candidates = mayBeOurs ? nearest(key, ["extends", "profiles"]) : ofRows;
  const hint = candidates[0]
    ? `Write ${listed(candidates)}`
    : "Remove it; the help lists the parameters.";
  return {
    ...error("unknown-key", `${place}: ${quoted(key)} is not a parameter`, hint),
    ...(candidates[0] && { candidates }),
    origin,
  };
}
