import { type Diagnostic, NO_ORIGINS, warning } from "../../diagnostics/diagnostic.js";
import { listOf, printable } from "../../diagnostics/text.js";
import { basename, extname, join, readFileSync, relative, sep } from "../../system/builtins.js";
import { configDirectories, type Environment, nameKey } from "../../system/platform.js";
import type { AnyTable } from "../../table/table.js";
import type { SearchResult } from "./context.js";
import { type Directory, has, hasFile, readDirectory, type SearchPath } from "./directories.js";
import { isManifest, suggestedName, withExtensions } from "./names.js";

/** Other extensions, such as .bak or .example, suggest that the file is not meant to be read. */
const OTHER_FORMATS = /^(toml|ini|json5|hjson|cson|xml|properties|conf|cfg|coffee|[jt]sx)$/;

export function fileWarning(code: string, file: string, cause: string, hint: string): Diagnostic {
  return {
    ...warning(code, `${printable(file)}: ${cause}`, hint),
    origin: { source: "config-file", file, overrode: NO_ORIGINS },
  };
}

function severalFiles(file: string, others: readonly string[]): Diagnostic {
  const cause = `using this config file, and ignoring ${listOf(others, "and")} in the same directory`;
  return fileWarning("several-config-files", file, cause, "Merge them into one file.");
}

function unreadFormats(
  dir: Directory,
  lookalikes: readonly string[],
  names: readonly string[],
): Diagnostic[] {
  return lookalikes.flatMap((name) => {
    const extension = extname(name).slice(1).toLowerCase();
    const stem = name.slice(0, name.length - extname(name).length);
    if (!/(rc|config)$/i.test(stem) || !hasFile(dir, name)) return [];
    const file = join(dir.path, name);
    if (OTHER_FORMATS.test(extension)) {
      const hint = names.includes(`${stem.toLowerCase()}.json`)
        ? `Convert it to JSON, YAML or JavaScript, for example ${printable(basename(`${stem}.json`))}`
        : `Convert it to ${listOf(names)}`;
      return fileWarning(
        "unread-file",
        file,
        `ignored because the .${extension} format is not supported`,
        hint,
      );
    }
    const right = names.find((each) => each.toLowerCase() === name.toLowerCase());
    if (right === undefined) return [];
    const hint = `Rename it to ${printable(basename(right))}`;
    return fileWarning("unread-file", file, "ignored because file names are case-sensitive", hint);
  });
}

/** Warns about a config file above `root`, where the search stops. */
function outsideProject(
  table: AnyTable,
  file: string,
  root: string,
  names: readonly string[],
): Diagnostic {
  const path = JSON.stringify(relative(root, file).replaceAll("\\", "/"));
  const cause = `ignored because the search stops at ${printable(join(root, "package.json"))}`;
  const own = suggestedName(table, names);
  const target = own ? join(root, own) : `the key "${table.name}" of ${join(root, "package.json")}`;
  const hint = `To use it, put { "extends": ${path} } in ${target}. To silence this warning, put {} there.`;
  return fileWarning("unread-file", file, cause, hint);
}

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
  const warnings: Diagnostic[] = [];
  for (const dir of searched) {
    const lookalikes = layer === 0 ? lookalikesIn(dir, table, allNames) : [];
    if (lookalikes.length > 0) warnings.push(...unreadFormats(dir, lookalikes, allNames));
    const [first, ...others] = configFilesIn(dir, table, names);
    if (first === undefined) continue;
    const file = join(dir.path, first);
    if (others.length > 0) warnings.push(severalFiles(file, others));
    return { file, warnings };
  }
  for (const path of outside) {
    const [first] = configFilesIn(readDirectory(path), table, names);
    if (first === undefined) continue;
    warnings.push(outsideProject(table, join(path, first), searched.at(-1)!.path, names));
    break;
  }
  return { file: undefined, warnings };
}

export function findUserFile(table: AnyTable, env: Environment): SearchResult {
  const names = [...withExtensions(table, "config"), "config"];
  const warnings: SearchResult["warnings"] = [];
  for (const path of configDirectories(env)) {
    const dir = readDirectory(join(path, table.name));
    const isLookalike = (entry: string): boolean =>
      /^config(\.\w+)?$/i.test(entry) && !names.map(nameKey).includes(nameKey(entry));
    warnings.push(...unreadFormats(dir, dir.names?.filter(isLookalike) ?? [], names));
    const [first, ...others] = names.filter((each) => hasFile(dir, each));
    if (first === undefined) continue;
    const file = join(dir.path, first);
    if (others.length > 0) warnings.push(severalFiles(file, others));
    return { file, warnings };
  }
  return { file: undefined, warnings };
}
