// Reads the `configParameter` and the `profileParameter` early, before the files that they select.

import type { Param } from "../table/param.js";
import { isString } from "../values/data.js";
import { readSetting } from "./read-setting.js";
import type { Layer, Setting } from "./setting.js";
import { collectedSettings } from "./setting.js";

/** A name that such a parameter was given. `false` turns it off. */
export interface Selection {
  name: string | false;
  setting: Setting;
}

/** Later names have priority. */
export function selectionsOf(param: Param | undefined, layers: readonly Layer[]): Selection[] {
  if (!param) return [];
  const byLayer = layers
    .map(({ settings }) => settings.filter((each) => each.param === param))
    .filter((own) => own.length > 0);
  return collectedSettings(param, byLayer).flatMap((setting) => {
    const names = [readSetting(setting, [])].flat();
    return (names.length > 0 ? names : [false]).map((name) => ({
      name: isString(name) && name !== "" && name,
      setting,
    }));
  });
}
