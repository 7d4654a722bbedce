// Recognizes the versions of Boost.Test that are too old for us.

import type { Unit } from "../select/unit.js";

const OLDEST_MINOR = 72;

export const UPGRADE_HINT = `Build it with Boost 1.${OLDEST_MINOR} or later, or run it with plain exec.`;

/** Returns the version that the output of `--version` names, if it is not supported. */
export function oldVersionIn(output: string): string | undefined {
  const [, version, minor] = /Boost version:? (1\.(\d+)(?:\.\d+)?)/.exec(output) ?? [];
  return Number(minor) < OLDEST_MINOR ? version : undefined;
}

/** Old versions keep the punctuation of a template's name, and then no filter can select it. */
export function unselectableName({ children = [] }: Unit): string | undefined {
  for (const child of children) {
    const name = /[,:*@+!/]/.test(child.name) ? child.name : unselectableName(child);
    if (name !== undefined) return name;
  }
  return undefined;
}
