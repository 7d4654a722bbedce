// Finds a table's config file, and notices those that are passed over.

import { type Diagnostic, NOTHING, warning } from "../../diagnostics/diagnostic.js";
import { listed, printable } from "../../diagnostics/text.js";
import { basename, extname, join, readFileSync, relative, sep } from "../../system/builtins.js";
import { configFolders, type Environment, nameKey } from "../../system/platform.js";
import type { AnyTable } from "../../table/table.js";
import { type Folder, folderAt, has, hasFile, type SearchPath } from "./directories.js";
import { isManifest, placesOf, suggestedName, withExtensions } from "./names.js";
import type { Choice } from "./types.js";

/** Any other ending, such as .bak or .example, says that the file is not meant to be read. */
const OTHER_FORMATS = /^(toml|ini|json5|hjson|cson|xml|properties|conf|cfg|coffee|[jt]sx)$/;

function fileWarning(code: string, file: string, cause: string, hint: string): Diagnostic {
  return {
    ...warning(code, `${printable(file)}: ${cause}`, hint),
    origin: { source: "config-file", file, overrode: NOTHING },
  };
}

export function severalFiles(file: string, others: readonly string[]): Diagnostic {
  const cause = `this config file is read, and ${listed(others, "and")} beside it ${others[1] ? "are" : "is"} not`;
  return fileWarning("several-config-files", file, cause, "Merge them into one file.");
}

/** `lookalikes` start as a config file's name does, and `names` are those that are read. */
export function unreadFormats(
  folder: Folder,
  lookalikes: readonly string[],
  names: readonly string[],
): Diagnostic[] {
  return lookalikes.flatMap((name) => {
    const extension = extname(name).slice(1).toLowerCase();
    const stem = name.slice(0, name.length - extname(name).length);
    if (!/(rc|config)$/i.test(stem) || !hasFile(folder, name)) return [];
    const file = join(folder.path, name);
    if (OTHER_FORMATS.test(extension)) {
      const hint = names.includes(`${stem.toLowerCase()}.json`)
        ? `Write it as JSON, YAML or JavaScript, as in ${printable(basename(`${stem}.json`))}`
        : `Write it as ${listed(names)}`;
      return fileWarning(
        "unread-file",
        file,
        `not read, since .${extension} is not a format that is read`,
        hint,
      );
    }
    const right = names.find((each) => each.toLowerCase() === name.toLowerCase());
    if (right === undefined) return [];
    const hint = `Rename it to ${printable(basename(right))}`;
    return fileWarning("unread-file", file, "not read, since its name is in another case", hint);
  });
}

/** `file` is above `root`, at which the search ends. */
export function outOfReach(
  table: AnyTable,
  file: string,
  root: string,
  names: readonly string[],
): Diagnostic {
  const path = JSON.stringify(relative(root, file).replaceAll("\\", "/"));
  const cause = `not read, since the search ends at ${printable(join(root, "package.json"))}`;
  const own = suggestedName(table, names);
  const place = own ? join(root, own) : `the key "${table.name}" of ${join(root, "package.json")}`;
  const hint = `To use it, put { "extends": ${path} } in ${place}; to do without, put {} there.`;
  return fileWarning("unread-file", file, cause, hint);
}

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
