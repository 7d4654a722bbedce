// How a binary is started: its wrapper, arguments, variables and directory, with its overrides.

import { statSync } from "node:fs";
import { dirname } from "node:path";
import { quoted } from "../../config/diagnostics/text.js";
import { absolutePath } from "../../config/sources/absolute-path.js";
import type { SpawnContext } from "../../system/programs.js";
import type { Invocation } from "../binary.js";
import { type OverrideEntry, overrideLabel } from "../plan/overrides/entries.js";
import { setupError } from "../process/exit.js";
import { withVariables } from "../process/program.js";
import type { Settings } from "../settings.js";

/** How a binary would be started without any settings of the run. */
export interface Start extends SpawnContext {
  /** Its absolute path. */
  file: string;
  /** The path by which it is started in `cwd`, and its own flags. */
  command: readonly string[];
  args: readonly string[];
}

export function invocationOf(
  start: Start,
  overrides: readonly OverrideEntry[],
  settings: Settings,
): Invocation {
  const expand = (text: string): string => text.replaceAll("{dir}", () => dirname(start.file));
  const lastWith = (key: keyof OverrideEntry): OverrideEntry | undefined =>
    overrides.findLast((each) => each[key]);
  const absolute = (path: string, entry: OverrideEntry | undefined): string =>
    absolutePath(path, entry?.setting.origin.file, settings.cwd, settings.env);
  const [cwdEntry, wrapperEntry] = [lastWith("cwd"), lastWith("wrapper")];

  const cwd = cwdEntry?.cwd && absolute(expand(cwdEntry.cwd), cwdEntry);
  if (cwd && !statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    const message = `${overrideLabel(cwdEntry, "cwd")}: the directory ${quoted(cwd)} does not exist`;
    setupError(
      "invalid-value",
      message,
      "A path is relative to the config file, and {dir} is the binary's directory.",
    );
  }
  const wrapper = (wrapperEntry?.wrapper?.map(expand) ?? settings.config.wrapper).map((word, at) =>
    at === 0 && /[/\\]/.test(word) ? absolute(word, wrapperEntry) : word,
  );
  const args = [...start.args, ...(lastWith("args")?.args ?? []).map(expand), ...settings.args];
  const variables = overrides.flatMap(({ env = {} }) => Object.entries(env));
  return {
    command: [...wrapper, ...(cwd ? start.command.with(0, start.file) : start.command)],
    args: args.length > 0 ? ["--", ...args] : [],
    env: withVariables(
      start.env,
      Object.fromEntries(variables.map(([name, text]) => [name, expand(text)])),
    ),
    cwd: cwd ?? start.cwd,
  };
}
