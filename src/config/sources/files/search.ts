import { basename, dirname, join, readFileSync, sep } from "../../../system/builtins.js";
import { nameKey } from "../../../system/platform.js";
import type { AnyTable } from "../../table/table.js";
import { absolutePath } from "../absolute-path.js";
import type { SourceProblem } from "../setting.js";
import type { FileContext, SearchResult } from "./context.js";
import {
  type Directory,
  has,
  hasFile,
  isFile,
  readDirectory,
  type SearchPath,
} from "./directories.js";
import { loadReaders } from "./load-readers.js";
import { isFixed, isManifest } from "./names.js";

function hasKey(manifest: string, key: string): boolean {
  try {
    const text = readFileSync(manifest, "utf8");
    // A NUL suggests UTF-16.
    return (text.includes(key) || text.includes("\0")) && Object.hasOwn(JSON.parse(text), key);
  } catch {
    return loadReaders().manifestHasKey(manifest, key);
  }
}

/** The config files in a directory, ordered by priority. */
function configFilesIn(dir: Directory, table: AnyTable, names: readonly string[]): string[] {
  const hasInner = has(dir, ".config");
  return names.filter((name) =>
    isManifest(basename(name))
      ? has(dir, name) && hasKey(dir.path + sep + name, table.name)
      : (hasInner || !name.startsWith(".config/")) && hasFile(dir, name),
  );
}

/** The files that are named like the table's config file, but are not read. */
function lookalikesIn(dir: Directory, table: AnyTable, names: readonly string[]): string[] {
  const name = table.name.toLowerCase();
  const stems = [`.${name}rc`, `${name}.config.`, `.config/${name}rc`];
  const inner = has(dir, ".config") ? readDirectory(join(dir.path, ".config")).names : undefined;
  return [...(dir.names ?? []), ...(inner ?? []).map((entry) => `.config/${entry}`)].filter(
    (entry) =>
      stems.some((stem) => entry.toLowerCase().startsWith(stem)) &&
      !names.map(nameKey).includes(nameKey(entry)),
  );
}

function searchUpward(
  table: AnyTable,
  places: readonly string[][],
  layer: number,
  { searched, outside }: SearchPath,
): SearchResult {
  const names = places[layer]!.filter((name) => !isFixed(name));
  const allNames = places.flat().filter((name) => !isFixed(name));
  const problems: SourceProblem[] = [];
  for (const dir of searched) {
    const lookalikes = layer === 0 ? lookalikesIn(dir, table, allNames) : [];
    if (lookalikes.length > 0) {
      const isOnlyFile = configFilesIn(dir, table, allNames).length === 0;
      problems.push(...loadReaders().unreadFormats(dir, lookalikes, allNames, isOnlyFile));
    }
    const [first, ...others] = configFilesIn(dir, table, names);
    if (first === undefined) continue;
    const file = join(dir.path, first);
    if (others.length > 0) problems.push(loadReaders().severalFiles(file, others));
    return { files: [{ file, foundIn: dir.path }], problems };
  }
  for (const path of outside) {
    const [first] = configFilesIn(readDirectory(path), table, names);
    if (first === undefined) continue;
    problems.push(
      loadReaders().outsideProject(table, join(path, first), searched.at(-1)!.path, names),
    );
    break;
  }
  return { files: [], problems };
}

/**
 * Tries the names of one layer in order. All relative names are searched for together, at the position
 * of the first: in `["a", "~/b", "c"]`, a file `c` wins over `~/b`.
 */
export function findConfigFile(
  table: AnyTable,
  places: readonly string[][],
  layer: number,
  path: SearchPath,
  { cwd, env }: FileContext,
): SearchResult {
  let searched: SearchResult | undefined;
  for (const name of places[layer]!) {
    if (!isFixed(name)) {
      searched ??= searchUpward(table, places, layer, path);
      if (searched.files[0]) break;
      continue;
    }
    const file = absolutePath(name, undefined, cwd, env);
    if (isFile(file) && (!isManifest(basename(file)) || hasKey(file, table.name)))
      return { files: [{ file, foundIn: dirname(file) }], problems: searched?.problems ?? [] };
  }
  return searched ?? { files: [], problems: [] };
}
