// Finds the config file that a user keeps for all projects.

import { join } from "../../system/builtins.js";
import { configFolders } from "../../system/platform.js";
import type { Environment } from "../setting.js";
import { folderAt, hasFile } from "./folders.js";
import { withExtensions } from "./names.js";
import { severalFiles, unreadFormats } from "./passed-over.js";
import type { Choice } from "./request.js";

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
