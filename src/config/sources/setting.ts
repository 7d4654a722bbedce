// Settings and layers, which all sources produce. A setting is a parameter, its text and its
// origin.

import type { Origin } from "../diagnostics/diagnostic.js";
import type { Problem } from "../diagnostics/problem.js";
import { type Param, parseValue } from "../table/param.js";
import { isString } from "../values/data.js";
import type { ConfigNode } from "../values/tree.js";

/** A text whose variables were expanded. */
export interface Expanded {
  /** After an error, it is as it was written. */
  text: string;
  /** The value of each variable that it refers to. */
  inserted: Expanded[];
  error?: Problem | undefined;
}

export interface Setting {
  readonly param: Param;
  /** Undefined for a flag without a value, and null for an empty list or `null` in a config file. */
  readonly text: string | null | undefined;
  readonly origin: Origin;
  /** It is `--no-NAME` for a parameter that is not a boolean. */
  readonly isNegation?: boolean;
  /** It is `null` for a nullable parameter. Like a negation, it discards the settings before it. */
  readonly isNull?: boolean;
  /** The text is that of a variable, which cannot be repeated as a flag can. */
  readonly isVariable?: boolean;
  /** It comes from the option `profile`. */
  readonly isOption?: boolean;
  /** Its index, if it is one item of a file's list. */
  readonly index?: string | undefined;
  /** The path inside a JSON object that it sets, as in `--world.host=a`. */
  readonly keys?: readonly string[];
  /** The value from a config file, if it is used instead of `text`. */
  readonly native?: { value: unknown };
  /** The value as it is written in a config file. */
  readonly node?: ConfigNode;
  /** The values of the variables that were expanded in it. */
  readonly inserted?: readonly Expanded[] | undefined;
  /** An error from the source. It is only fatal if the setting takes effect. */
  readonly error?: Problem | undefined;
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

/** A name that `configParameter` or `profileParameter` was given. `false` turns it off. */
export interface Selection {
  name: string | false;
  setting: Setting;
}

function namesIn({ param, text, error, isNegation, index }: Setting): unknown {
  if (error || text === null) return false;
  if (isNegation) return param.spec.negated;
  if (text === undefined) return param.spec.implicit;
  return parseValue(index === undefined ? param : { ...param, separator: undefined }, text, []);
}

/** Reads such a parameter early, before the files that it selects. Later names have priority. */
export function selectionsOf(param: Param | undefined, layers: readonly Layer[]): Selection[] {
  if (!param) return [];
  const byLayer = layers
    .map(({ settings }) => settings.filter((each) => each.param === param))
    .filter((own) => own.length > 0);
  return collectedSettings(param, byLayer).flatMap((setting) => {
    const names = [namesIn(setting)].flat();
    return (names.length > 0 ? names : [false]).map((name) => ({
      name: isString(name) && name !== "" && name,
      setting,
    }));
  });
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
  const kept = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ isNegation, isNull }) => isNegation || isNull),
    ),
  );
  // When merging by key, the higher layer must come last to win.
  if (param.spec.merge !== "highest-first" || param.type.isMap || param.mergesKeys) return kept;
  const isKept = new Set(kept);
  return byLayer.flat().filter((setting) => isKept.has(setting));
}
