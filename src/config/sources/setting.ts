// Settings and layers, which all sources produce.

import type { Origin } from "../diagnostics/diagnostic.js";
import type { Problem } from "../diagnostics/problem.js";
import type { Param } from "../table/param.js";
import { isRecord, toJsonSafe } from "../values/data.js";
import { type ConfigNode, entriesOf, scalarText } from "../values/tree.js";

/** A text whose variables were expanded. */
export interface Expanded {
  /** After an error, it is as it was written. */
  text: string;
  /** The value of each variable that it refers to. */
  inserted: Expanded[];
  error?: Problem | undefined;
}

/** What a source has for a parameter: text, or a node of a config file's tree. */
export type Content =
  /** A variable cannot be repeated as a flag can, so it may hold a whole list as JSON. */
  | { kind: "text"; text: string; isVariable?: boolean }
  /** A flag without a value. */
  | { kind: "bare" }
  /** `--no-NAME` for a parameter that is not a boolean. */
  | { kind: "negation" }
  /** One key inside a merged object, as in `--world.host=a`. */
  | { kind: "key"; keys: readonly string[]; text: string }
  /** The whole value of a config key, one item of its list, or one entry of its map. */
  | { kind: "node"; node: ConfigNode }
  | { kind: "item" | "entry"; node: ConfigNode; key: string }
  /** The source could not read it. That is only fatal if the setting takes effect. */
  | { kind: "error"; problem: Problem; node?: ConfigNode };

export type Setting = Readonly<Content> & {
  readonly param: Param;
  readonly origin: Origin;
  /** The values of the variables that were expanded in it. */
  readonly inserted?: readonly Expanded[] | undefined;
};

/** The setting as text, for showing it. Unlike the text of its origin, this is not masked. */
export function textOf(content: Content): string | undefined {
  if ("text" in content) return content.text;
  if (content.kind === "error" || !("node" in content)) return undefined;
  const { value } = content.node;
  const safe = scalarText(content.node) ?? toJsonSafe(value);
  const text = typeof safe === "object" ? JSON.stringify(safe) : String(safe);
  return content.kind === "entry" ? `${content.key}=${text}` : text;
}

/** The parts of a config value: one for each item of a list or a map, and otherwise just one. */
export function partsOf(
  { type, list }: Param,
  node: ConfigNode,
): (Content & { node: ConfigNode })[] {
  const kind = type.kind === "map" && isRecord(node.value) ? "entry" : "item";
  const isSplit = kind === "entry" || (list && Array.isArray(node.value));
  const entries = isSplit
    ? entriesOf(node).filter(([, { value }]) => kind === "item" || value !== undefined)
    : [];
  return entries.length > 0
    ? entries.map(([key, child]) => ({ kind, node: child, key }))
    : [{ kind: "node", node }];
}

export function isNull(setting: Setting): boolean {
  return setting.kind === "node" && setting.node.value === null;
}

/** A negation, and `null` for a nullable parameter, discard the settings before them. */
export function isReset(setting: Setting): boolean {
  return setting.kind === "negation" || isNull(setting);
}

/** A problem with its place. */
export interface SourceProblem extends Problem {
  origin?: Origin;
  /** The parameter whose setting is wrong. The message starts with the name of that setting. */
  param?: Param | undefined;
  /** The parameter that is concerned, if there is no setting of it. */
  meant?: Param | undefined;
  candidates?: readonly string[] | undefined;
  /** The whole value, of which the message may quote parts. */
  text?: string | null | undefined;
}

export interface UnknownKey {
  path: readonly string[];
  value: unknown;
}

/** The settings of one source. A parameter gets its value from the highest layer that sets it. */
export interface Layer {
  readonly settings: readonly Setting[];
  readonly problems: readonly SourceProblem[];
  /** The settings of a profile or a section that does not apply. They are only checked. */
  readonly unused?: readonly Setting[];
  readonly unusedBecause?: string;
  /** The arguments that the table did not use. */
  readonly rest?: readonly string[];
  /** The unknown config keys, with `unknownKeys: "keep"`. */
  readonly unknown?: readonly UnknownKey[];
  /** Settings that have no effect and are not checked, such as those of a forbidden source. */
  readonly ignored?: readonly Setting[];
}

export interface MutableLayer extends Layer {
  readonly settings: Setting[];
  readonly problems: SourceProblem[];
}

export function problemLayer(...problems: SourceProblem[]): Layer {
  return { settings: [], problems };
}

/** The settings that contribute to a list or merged value, in order. `byLayer` is by priority. */
export function collectedSettings(
  param: Param,
  byLayer: readonly (readonly Setting[])[],
): Setting[] {
  const last = byLayer[0]?.at(-1);
  // A repeated flag that is not repeatable replaces the earlier one.
  if (!param.repeatable && last?.origin.argument !== undefined) return [last];
  const all = (param.spec.merge ? byLayer.toReversed() : byLayer.slice(0, 1)).flat();
  // A negation discards all earlier settings.
  const kept = all.slice(Math.max(0, all.findLastIndex(isReset)));
  // When merging by key, the higher layer must come last to win.
  if (param.spec.merge !== "highest-first" || param.type.kind === "map" || param.mergesKeys)
    return kept;
  const isKept = new Set(kept);
  return byLayer.flat().filter((setting) => isKept.has(setting));
}
