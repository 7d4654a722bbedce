// Finds the config file that a user keeps for all projects.

import { join } from "../../system/builtins.js";
import { configFolders, type Environment, nameKey } from "../../system/platform.js";
import type { AnyTable } from "../../table/table.js";
import { folderAt, hasFile } from "./directories.js";
import { withExtensions } from "./names.js";
import { severalFiles, unreadFormats } from "./passed-over.js";
import type { Choice } from "./types.js";

export function findUserFile(table: AnyTable, env: Environment): Choice {
  const names = [...withExtensions(table, "config"), "config"];
  const warnings: Choice["warnings"] = [];
  for (const path of configFolders(env)) {
    const folder = folderAt(join(path, table.name));
    const isLookalike = (entry: string): boolean =>
      /^config(\.\w+)?$/i.test(entry) && !names.map(nameKey).includes(nameKey(entry));
    warnings.push(...unreadFormats(folder, folder.names?.filter(isLookalike) ?? [], names));
    const [first, ...others] = names.filter((each) => hasFile(folder, each));
    if (first === undefined) continue;
    const file = join(folder.path, first);
    if (others.length > 0) warnings.push(severalFiles(file, others));
    return { file, warnings };
  }
  return { file: undefined, warnings };
}
