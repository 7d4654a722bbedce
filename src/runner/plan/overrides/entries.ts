// The entries of `overrides`: where each is written, and which binaries it selects.

import { basename, sep } from "node:path";
import { type Diagnostic, type Origin, warning } from "../../../config/diagnostics/diagnostic.js";
import { listOf, quoted } from "../../../config/diagnostics/text.js";
import { type Resolution, settingsNamed } from "../../../config/resolve/resolution.js";
import { fileLocation, pathLabel } from "../../../config/sources/origin.js";
import type { Setting } from "../../../config/sources/setting.js";
import { isRecord } from "../../../config/values/data.js";
import { type ConfigNode, nodeAt } from "../../../config/values/tree.js";
import { boostTest } from "../../../presets/boost.js";
import { unmatchedFilters } from "../../../select/unmatched.js";
import type { SpawnContext } from "../../../system/programs.js";
import type { Binary } from "../../binary.js";
import { nameMatcher, pathMatcher } from "../../list/globs.js";
import { setupError } from "../../process/exit.js";
import { CONTROLLED_PARAMETERS } from "../../reporters/outputs.js";
import type { Override } from "./parameters.js";

export type OverrideEntry = Override & { setting: Setting & { node: ConfigNode } };

export function isFlagOrVariable(origin: Origin | undefined): boolean {
  return origin !== undefined && origin.source !== "default" && origin.source !== "config-file";
}

/** Names one key of an entry, for a message. */
export function overrideLabel({ setting }: OverrideEntry, ...path: string[]): string {
  const { origin, node } = setting;
  const location = fileLocation(origin.file ?? "", nodeAt(node, path).line);
  return `${location}: ${origin.key}${pathLabel(setting.kind === "item" ? [setting.key, ...path] : path)}`;
}

/** The entries, without the settings that a flag or an environment variable has already decided. */
export function overrideEntries(resolution: Resolution): OverrideEntry[] {
  const { table, config, origins } = resolution;
  // An empty list is a setting too, but adds no entry.
  const written = (settingsNamed(resolution, "overrides") ?? []).filter(
    (each): each is OverrideEntry["setting"] => "node" in each && isRecord(each.node?.value),
  );
  return (config.overrides as Override[]).map((override, at) => {
    const setting = written[at]!;
    const env = Object.entries(override.env ?? {}).filter(([variable]) => {
      const name = table.variables.get(variable)?.param?.name;
      if (name && (CONTROLLED_PARAMETERS.includes(name) || !(name in boostTest.parameters))) {
        const message = `${overrideLabel({ setting }, "env", variable)}: an override cannot set this variable`;
        setupError("unsupported", message, `Use the key ${name} at the top level of the file.`);
      }
      return !(name && isFlagOrVariable(origins[name]));
    });
    const kept = Object.entries(override).filter(([name]) => !isFlagOrVariable(origins[name]));
    return { ...Object.fromEntries(kept), env: Object.fromEntries(env), setting };
  });
}

/** As in `binaries`, a pattern that starts with "!" excludes. A test of a build has only a name. */
export function selectsBinary(
  { binary: patterns = [], setting }: OverrideEntry,
  { name, file }: { name: string; file?: string },
  context: SpawnContext,
): boolean {
  const matches = (text: string): boolean => {
    // The name of a test is no path, so `*` also matches its slashes.
    if (file === undefined)
      return text === name || nameMatcher(text.replaceAll("/", "%"))(name.replaceAll("/", "%"));
    return text.includes("/") || text.includes(sep)
      ? pathMatcher({ text, file: setting.origin.file }, context)(file)
      : nameMatcher(text)(basename(file));
  };
  const included = patterns.filter((text) => text[0] !== "!");
  const isExcluded = patterns.some((text) => text[0] === "!" && matches(text.slice(1)));
  return !isExcluded && (included.length === 0 || included.some(matches));
}

/** Finds an entry that applies to nothing. `selected` are the binaries that it selects. */
export function unusedOverride(override: OverrideEntry, selected: readonly Binary[]): Diagnostic[] {
  const { binary = [], filter = [] } = override;
  if (selected.length === 0) {
    const message = `${overrideLabel(override, "binary")}: ${listOf(binary.map(quoted), "and")} matches none of the binaries`;
    const hint =
      'Without a "/", the pattern must match the file name. With one, it is relative to the config file.';
    return [warning("no-match", message, hint)];
  }
  return unmatchedFilters(
    selected.map(({ plan }) => plan.tree),
    filter,
  ).map(({ message, hint }) =>
    warning("no-match", `${overrideLabel(override, "filter")}: ${message}`, hint),
  );
}

export function unexpandedVariables(override: OverrideEntry): Diagnostic[] {
  return (["env", "args"] as const).flatMap((key) => {
    const [reference] = /\$\{\w[^}]*\}/.exec(Object.values(override[key] ?? {}).join("\n")) ?? [];
    const message = `${overrideLabel(override, key)}: ${quoted(reference ?? "")} is passed on as text, because variables are not expanded here`;
    return reference
      ? warning(
          "value-form",
          message,
          "Write the value, or compute it in a JavaScript config file.",
        )
      : [];
  });
}
