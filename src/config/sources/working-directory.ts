// The `cwdParameter`. It is read first, because the files and the other paths depend on it.

import { existsSync, sep } from "../../system/builtins.js";
import { fileName, message } from "../diagnostics/message.js";
import { errorProblem } from "../diagnostics/problem.js";
import type { Param } from "../table/param.js";
import { absolutePath } from "./absolute-path.js";
import type { PathOptions } from "./read-setting.js";
import { select } from "./selection.js";
import { type Layer, problemLayer, type Setting } from "./setting.js";

/** `layers` are those that need no file. */
export function withWorkingDirectory<Options extends PathOptions>(
  options: Options,
  param: Param | undefined,
  layers: readonly Layer[],
): Options {
  const { cwd, env } = options;
  const name = param && select(param, undefined, layers).at(-1)?.name;
  if (!name || cwd === undefined) return options;
  return { ...options, cwd: absolutePath(name, undefined, cwd, env), startCwd: cwd };
}

function refusedInFile(setting: Setting): Setting {
  const { param, origin } = setting;
  const cause = "a file cannot set the directory in which files are searched for";
  const problem = errorProblem("wrong-source", cause, "Use the flag, or the environment.");
  return origin.file === undefined ? setting : { kind: "error", param, origin, problem };
}

/** Adds the errors of a directory that does not exist, and of a file that sets the parameter. */
export function checkWorkingDirectory(
  { cwd, startCwd }: PathOptions,
  param: Param,
  layers: readonly Layer[],
): Layer[] {
  const checked = layers.map((layer) => ({
    ...layer,
    settings: layer.settings.map((each) => (each.param === param ? refusedInFile(each) : each)),
  }));
  const { by } = select(param, undefined, layers).at(-1) ?? {};
  if (startCwd === undefined || typeof by !== "object" || existsSync(`${cwd}${sep}.`))
    return checked;
  const cause = message`${fileName(cwd!)} is not a directory`;
  const problem = errorProblem("missing-file", cause, "Check the path.");
  return [problemLayer({ ...problem, param, origin: by.origin }), ...checked];
}
