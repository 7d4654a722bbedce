// Reads the `configParameter` and the `profileParameter` early, before the files that they select.

import { NO_ORIGINS, type Origin } from "../diagnostics/diagnostic.js";
import type { CompiledTable } from "../table/compiled.js";
import type { Param } from "../table/param.js";
import { isString } from "../values/data.js";
import type { FileContext } from "./files/context.js";
import { readSetting } from "./read-setting.js";
import { collectedSettings, type Layer, problemLayer, type Setting } from "./setting.js";

/** The name of a config file or a profile. `false` turns the selection off. */
export interface Selection {
  name: string | false;
  by: Setting | "option" | "default";
}

function selectionsIn(value: unknown, by: Selection["by"]): Selection[] {
  const names = [value].flat();
  return (names.length > 0 ? names : [false]).map((name) => ({
    name: isString(name) && name !== "" && name,
    by,
  }));
}

export const isFlag = (by: Selection["by"]): boolean =>
  typeof by === "object" && by.origin.source === "argv";

/**
 * A flag wins over the option of `resolve`, and that over the parameter's other sources and its
 * default. Later names have priority.
 */
export function select(
  param: Param | undefined,
  option: readonly string[] | undefined,
  layers: readonly Layer[],
): Selection[] {
  const byLayer = layers
    .map(({ settings }) => settings.filter((each) => each.param === param))
    .filter((own) => own.length > 0);
  const settings = param ? collectedSettings(param, byLayer) : [];
  if (option && !settings.some(isFlag)) return selectionsIn(option, "option");
  if (settings.length === 0)
    return selectionsIn(param?.spec.default, "default").filter(({ name }) => name);
  return settings.flatMap((setting) => selectionsIn(readSetting(setting, []), setting));
}

export function selectProfiles(
  { profileParam }: CompiledTable,
  { profile }: FileContext,
  layers: readonly Layer[],
): (Selection & { name: string })[] {
  const option = profile?.length ? [profile].flat() : undefined;
  return select(profileParam, option, layers).flatMap(({ name, by }) => (name ? { name, by } : []));
}

/** The option `profile` also sets the `profileParameter`, so that the config names what applies. */
export function profileLayer(
  { profileParam: param }: CompiledTable,
  { profile = [] }: FileContext,
): Layer {
  if (!param) return problemLayer();
  const names = [profile].flat().filter(Boolean);
  const settings = (param.list ? names : names.slice(-1)).map((text, index): Setting => {
    const origin: Origin = { source: "argv", key: "profile", text, overrode: NO_ORIGINS };
    return { kind: "item", param, origin, node: { value: text }, key: String(index) };
  });
  return { settings, problems: [] };
}
