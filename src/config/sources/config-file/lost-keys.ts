// Where unknown keys are kept or ignored, finds those that were probably meant for the table.
// Other keys may belong to a plugin, and get no warning.

import type { Origin } from "../../diagnostics/diagnostic.js";
import { warningProblem } from "../../diagnostics/problem.js";
import { fold, isSimilar, nearest } from "../../diagnostics/suggest.js";
import { listOf, quoted } from "../../diagnostics/text.js";
import { type CompiledTable, sectionsOf } from "../../table/compiled.js";
import type { KeyTree } from "../../table/config-keys.js";
import { isRecord } from "../../values/data.js";
import type { SourceProblem } from "../setting.js";
import type { ConfigKey } from "./keys.js";

const CONFIG_NAME = /^(?:config|configuration|options|settings)$/i;

function hasKnownKey(tree: KeyTree | undefined, value: unknown): boolean {
  return (
    isRecord(value) &&
    Object.keys(value).some((key) => tree?.params.has(key) || tree?.groups.has(key))
  );
}

/** The full names of the parameters and groups that are directly inside the group at `path`. */
function membersOf(table: CompiledTable, path: readonly string[]): string[] {
  const prefix = fold(path.join("."));
  const all = [...table.params.filter(({ hidden }) => !hidden), ...table.groups.values()];
  return all
    .map(({ name }) => name)
    .filter((name) => fold(name.split(".").slice(0, -1).join(".")) === prefix);
}

/** A mistyped key inside a group, or a mistyped group that has the keys of the real one. */
function intendedNames(table: CompiledTable, known: KeyTree, { path, node }: ConfigKey): string[] {
  const keys = path.flatMap((key) => key.split("."));
  const key = keys.pop()!;
  if (keys.length === 0) {
    const groups = [...table.groups.keys()].filter((name) =>
      hasKnownKey(known.groups.get(name), node.value),
    );
    return nearest(key, groups);
  }
  return membersOf(table, keys).filter((name) => isSimilar(key, name.split(".").at(-1)!));
}

function keyWarning(origin: Origin, cause: string, hint: string): SourceProblem {
  return {
    ...warningProblem("unknown-key", cause, hint),
    origin,
  };
}

function typoWarning(origin: Origin, candidates: string[]): SourceProblem {
  const cause = `unknown key ${quoted(origin.key ?? "")}`;
  return { ...keyWarning(origin, cause, `Did you mean ${listOf(candidates)}?`), candidates };
}

/** `isOnlyExport` says that the key is a named export of a module that sets no parameter. */
export function lostKeyWarning(
  table: CompiledTable,
  known: KeyTree,
  entry: ConfigKey,
  origin: Origin,
  isOnlyExport: boolean,
): SourceProblem | undefined {
  const { key = "" } = origin;
  if (isOnlyExport && (CONFIG_NAME.test(key) || hasKnownKey(known, entry.node.value)))
    return keyWarning(
      origin,
      `the settings in the export ${quoted(key)} are not read`,
      "Make it the default export.",
    );
  const candidates = intendedNames(table, known, entry);
  return candidates.length > 0 ? typoWarning(origin, candidates) : undefined;
}

/** A mistyped name of a command, with settings in it. */
export function lostSectionWarning(
  scope: CompiledTable,
  known: KeyTree,
  { path, node }: ConfigKey,
  origin: Origin,
): SourceProblem | undefined {
  const candidates = hasKnownKey(known, node.value)
    ? nearest(path.join("."), sectionsOf(scope).keys())
    : [];
  return candidates.length > 0 ? typoWarning(origin, candidates) : undefined;
}
