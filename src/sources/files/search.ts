// Finds a table's config file, and notices those that are passed over.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { basename, join, readFileSync, sep } from "../../system/builtins.js";
import { nameKey } from "../../system/platform.js";
import type { AnyTable } from "../../table/table.js";
import { type Folder, folderAt, has, hasFile, type SearchPath } from "./directories.js";
import { isManifest, placesOf } from "./names.js";
import { outOfReach, severalFiles, unreadFormats } from "./passed-over.js";
import type { Choice } from "./types.js";

function hasKey(manifest: string, key: string): boolean {
  let text = "";
  try {
    text = readFileSync(manifest, "utf8");
    return (text.includes(key) || text.includes("\0")) && Object.hasOwn(JSON.parse(text), key);
  } catch {
    // It is YAML, or has another encoding or a mistake, which the reader can tell apart.
    const plain = text.replace(/[\0\ufeff\ufffd]/g, "");
    if (manifest.endsWith(".json")) return plain.includes(`"${key}"`);
    const keys = plain.matchAll(/(?:^|[{,] *)["']?([^\s"':{,]+)["']? *:/gm);
    return Array.from(keys, ([, name]) => name).includes(key);
  }
}

/** The config files of a folder, in the order of their claim. */
function configFilesIn(folder: Folder, table: AnyTable, names: readonly string[]): string[] {
  const hasInner = has(folder, ".config");
  return names.filter((name) =>
    isManifest(basename(name))
      ? has(folder, name) && hasKey(folder.path + sep + name, table.name)
      : (hasInner || !name.startsWith(".config/")) && hasFile(folder, name),
  );
}

/** The entries that start like a config file of the table, and are not among those that we read. */
function lookalikesIn(folder: Folder, table: AnyTable, names: readonly string[]): string[] {
  const name = table.name.toLowerCase();
  const stems = [`.${name}rc`, `${name}.config.`, `.config/${name}rc`];
  const inner = has(folder, ".config") ? folderAt(join(folder.path, ".config")).names : undefined;
  return [...(folder.names ?? []), ...(inner ?? []).map((entry) => `.config/${entry}`)].filter(
    (entry) =>
      stems.some((stem) => entry.toLowerCase().startsWith(stem)) &&
      !names.map(nameKey).includes(nameKey(entry)),
  );
}

/** The file of one layer of the table's places. */
export function findConfigFile(
  table: AnyTable,
  layer: number,
  { searched, beyond }: SearchPath,
): Choice {
  const places = placesOf(table);
  const names = places[layer] ?? [];
  const allNames = places.flat();
  const warnings: Diagnostic[] = [];
  for (const folder of searched) {
    const lookalikes = layer === 0 ? lookalikesIn(folder, table, allNames) : [];
    if (lookalikes.length > 0) warnings.push(...unreadFormats(folder, lookalikes, allNames));
    const [first, ...others] = configFilesIn(folder, table, names);
    if (first === undefined) continue;
    const file = join(folder.path, first);
    if (others.length > 0) warnings.push(severalFiles(file, others));
    return { file, warnings };
  }
  for (const path of beyond) {
    const [first] = configFilesIn(folderAt(path), table, names);
    if (first === undefined) continue;
    warnings.push(outOfReach(table, join(path, first), searched.at(-1)!.path, names));
    break;
  }
  return { file: undefined, warnings };
}
