import { basename, join, readFileSync, sep } from "../../system/builtins.js";
import { nameKey } from "../../system/platform.js";
import type { AnyTable } from "../../table/table.js";
import type { SourceProblem } from "../setting.js";
import type { SearchResult } from "./context.js";
import { type Directory, has, hasFile, readDirectory, type SearchPath } from "./directories.js";
import { loadReaders } from "./load-readers.js";
import { isManifest } from "./names.js";

function hasKey(manifest: string, key: string): boolean {
  let text = "";
  try {
    text = readFileSync(manifest, "utf8");
    return (text.includes(key) || text.includes("\0")) && Object.hasOwn(JSON.parse(text), key);
  } catch {
    // It is YAML, in another encoding, or invalid. If it mentions the key, the reader will check
    // it.
    const plain = text.replace(/[\0\ufeff\ufffd]/g, "");
    if (manifest.endsWith(".json")) return plain.includes(`"${key}"`);
    const keys = plain.matchAll(/(?:^|[{,] *)["']?([^\s"':{,]+)["']? *:/gm);
    return Array.from(keys, ([, name]) => name).includes(key);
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

export function findConfigFile(
  table: AnyTable,
  places: readonly string[][],
  layer: number,
  { searched, outside }: SearchPath,
): SearchResult {
  const names = places[layer] ?? [];
  const allNames = places.flat();
  const warnings: SourceProblem[] = [];
  for (const dir of searched) {
    const lookalikes = layer === 0 ? lookalikesIn(dir, table, allNames) : [];
    if (lookalikes.length > 0)
      warnings.push(...loadReaders().unreadFormats(dir, lookalikes, allNames));
    const [first, ...others] = configFilesIn(dir, table, names);
    if (first === undefined) continue;
    const file = join(dir.path, first);
    if (others.length > 0) warnings.push(loadReaders().severalFiles(file, others));
    return { files: [file], warnings };
  }
  for (const path of outside) {
    const [first] = configFilesIn(readDirectory(path), table, names);
    if (first === undefined) continue;
    warnings.push(
      loadReaders().outsideProject(table, join(path, first), searched.at(-1)!.path, names),
    );
    break;
  }
  return { files: [], warnings };
}
