// The entries of `overrides`, each with the place where it is written.

import type { Resolution } from "../../resolve/resolution.js";
import { fileLocation, pathLabel } from "../../sources/origin.js";
import type { Setting } from "../../sources/setting.js";
import { nodeAt } from "../../values/tree.js";
import type { Override } from "./parameters.js";

export type OverrideEntry = Override & { setting: Setting };

export function overrideEntries({ config, settings }: Resolution): OverrideEntry[] {
  // An empty list is a setting too, but adds no entry.
  const written = (settings.get("overrides") ?? []).filter(({ text }) => text !== null);
  return (config.overrides as Override[]).map((each, at) => ({ ...each, setting: written[at]! }));
}

/** Names one key of an entry, for a message. */
export function overrideLabel({ setting }: OverrideEntry, ...path: string[]): string {
  const { origin, node, index } = setting;
  const location = fileLocation(origin.file ?? "", node && nodeAt(node, path).line);
  return `${location}: ${origin.key}${pathLabel(index === undefined ? path : [index, ...path])}`;
}
