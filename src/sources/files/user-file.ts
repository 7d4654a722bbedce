// Finds the config file that a user keeps for all projects.

import { homedir, isAbsolute, join } from "../../system/builtins.js";
import type { Environment } from "../setting.js";
import { folderAt, hasFile } from "./folders.js";
import { withExtensions } from "./names.js";
import { severalFiles, unreadFormats } from "./passed-over.js";
import type { Choice } from "./request.js";

function configFolders({ XDG_CONFIG_HOME, APPDATA, HOME }: Environment): string[] {
  // The XDG specification says to ignore a relative path.
  if (XDG_CONFIG_HOME && isAbsolute(XDG_CONFIG_HOME)) return [XDG_CONFIG_HOME];
  const home = HOME || homedir();
  const folders = [join(home, ".config")];
  if (process.platform === "win32") folders.unshift(APPDATA || join(home, "AppData", "Roaming"));
  if (process.platform === "darwin") folders.push(join(home, "Library", "Application Support"));
  return folders;
}

export function findUserFile(name: string, env: Environment): Choice {
  const names = [...withExtensions("config"), "config"];
  const warnings: Choice["warnings"] = [];
  for (const path of configFolders(env)) {
    const folder = folderAt(join(path, name));
    const isLookalike = (entry: string): boolean =>
      /^config(\.\w+)?$/i.test(entry) && !names.includes(entry);
    warnings.push(...unreadFormats(folder, folder.names?.filter(isLookalike) ?? []));
    const [first, ...others] = names.filter((each) => hasFile(folder, each));
    if (first === undefined) continue;
    const file = join(folder.path, first);
    if (others.length > 0) warnings.push(severalFiles(file, others));
    return { file, warnings };
  }
  return { file: undefined, warnings };
}
