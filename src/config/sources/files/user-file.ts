// Finds the config file in the user's own config directory.

import { join } from "../../../system/builtins.js";
import { configDirectories, type Environment, nameKey } from "../../../system/platform.js";
import type { AnyTable } from "../../table/table.js";
import type { SearchResult } from "./context.js";
import { hasFile, readDirectory } from "./directories.js";
import { withExtensions } from "./names.js";
import { severalFiles, unreadFormats } from "./unread-files.js";

export function findUserFile(table: AnyTable, env: Environment, isOnlyFile: boolean): SearchResult {
  const names = [...withExtensions(table, "config"), "config"];
  const problems: SearchResult["problems"] = [];
  for (const path of configDirectories(env)) {
    const dir = readDirectory(join(path, table.name));
    const isLookalike = (entry: string): boolean =>
      /^config(\.\w+)?$/i.test(entry) && !names.map(nameKey).includes(nameKey(entry));
    const [first, ...others] = names.filter((each) => hasFile(dir, each));
    problems.push(
      ...unreadFormats(dir, dir.names?.filter(isLookalike) ?? [], names, isOnlyFile && !first),
    );
    if (first === undefined) continue;
    const file = join(dir.path, first);
    if (others.length > 0) problems.push(severalFiles(file, others));
    return { files: [{ file, isUserConfig: true, foundIn: dir.path }], problems };
  }
  return { files: [], problems };
}
