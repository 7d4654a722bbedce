// Compares the overrides with the other settings of a run, and with the tests that exist.

import {
  type Diagnostic,
  error,
  type Origin,
  warning,
} from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import { listOf, quoted } from "../../config/diagnostics/text.js";
import type { CompiledTable } from "../../config/table/compiled.js";
import { nodeAt } from "../../config/values/tree.js";
import { boostTest } from "../../presets/boost.js";
import type { Unit } from "../../select/unit.js";
import { SETUP_ERROR } from "../exit-codes.js";
import { matchInBinaries } from "../match.js";
import { RESERVED_PARAMETERS } from "../outputs.js";
import { type OverrideEntry, overrideLabel } from "./binaries.js";
import { selectedBy } from "./cases.js";

/** Each process gets its own value for these. */
const CONTROLLED = [...RESERVED_PARAMETERS, "run_test", "random", "show_progress", "color_output"];

export function isFlagOrVariable(origin: Origin | undefined): boolean {
  return origin !== undefined && origin.source !== "default" && origin.source !== "config-file";
}

/** Exits if an override sets a variable that would have no effect. */
export function checkVariables(
  overrides: readonly OverrideEntry[],
  { variables }: CompiledTable,
): void {
  const errors = overrides.flatMap((override) =>
    Object.keys(override.env ?? {}).flatMap((variable) => {
      const name = variables.get(variable)?.param?.name;
      if (name === undefined || (name in boostTest.parameters && !CONTROLLED.includes(name)))
        return [];
      const message = `${overrideLabel(override, "env", variable)}: an override cannot set this variable`;
      return error("unsupported", message, `Use the key ${name} at the top level of the file.`);
    }),
  );
  if (errors.length > 0) exitWith(SETUP_ERROR, errors);
}

/** CTest counts in seconds, so a small timeout without a unit is probably meant that way. */
export function unitWarning(label: string, written: unknown): Diagnostic[] {
  if (!/^[1-9]\d{0,2}$/.test(String(written))) return [];
  const hint = `Write ${written}s for seconds, or ${written}ms if that is meant.`;
  return [
    warning("value-form", `${label}: ${written} has no unit, so it means milliseconds`, hint),
  ];
}

export function entryWarnings(override: OverrideEntry): Diagnostic[] {
  const { env = {}, args = [], timeout, setting } = override;
  const texts = [
    ...Object.entries(env).map(([name, text]) => ({ path: ["env", name], text })),
    ...args.map((text) => ({ path: ["args"], text })),
  ];
  const references = texts.flatMap(({ path, text }) => {
    const [reference] = /\$\{\w[^}]*\}/.exec(text) ?? [];
    if (!reference) return [];
    const message = `${overrideLabel(override, ...path)}: ${quoted(reference)} is passed on as text, because variables are not expanded here`;
    return warning(
      "value-form",
      message,
      "Write the value, or compute it in a JavaScript config file.",
    );
  });
  const written = timeout && setting.node && nodeAt(setting.node, ["timeout"]).value;
  return [...references, ...unitWarning(overrideLabel(override, "timeout"), written)];
}

/** Removes the settings that a flag or an environment variable has already decided. */
export function withoutOverruled(
  override: OverrideEntry,
  { variables }: CompiledTable,
  origins: Readonly<Record<string, Origin>>,
): OverrideEntry {
  const isKept = (name = ""): boolean => !isFlagOrVariable(origins[name]);
  const env = Object.entries(override.env ?? {}).filter(([name]) =>
    isKept(variables.get(name)?.param?.name),
  );
  const settings = Object.entries(override).filter(([name]) => isKept(name));
  return {
    ...Object.fromEntries(settings),
    env: Object.fromEntries(env),
    setting: override.setting,
  };
}

/** `selected` has the test trees of the binaries that the entry selects. */
export function unmatchedWarning(
  override: OverrideEntry,
  selected: readonly Unit[],
): Diagnostic | undefined {
  const { binary = [], filter = [] } = override;
  if (selected.length === 0) {
    const message = `${overrideLabel(override, "binary")}: ${listOf(binary.map(quoted), "and")} matches none of the binaries`;
    const hint =
      'Without a "/", the pattern must match the file name. With one, it is relative to the config file.';
    return warning("no-match", message, hint);
  }
  if (filter.length === 0) return undefined;
  const { tree, diagnostics } = matchInBinaries(selected, filter, true);
  const [typo] = diagnostics;
  const isSelected = selectedBy(tree, filter);
  if (!typo && tree.some(({ id, children }) => !children && isSelected[id])) return undefined;
  const cause = typo?.message ?? "it selects no test case";
  return warning("no-match", `${overrideLabel(override, "filter")}: ${cause}`, typo?.hint);
}
