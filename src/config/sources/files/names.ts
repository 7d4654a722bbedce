import { basename, extname, isAbsolute } from "../../../system/builtins.js";
import { withSlashes } from "../../../system/platform.js";
import type { AnyTable, Loader } from "../../table/table.js";

const EXTENSIONS = ["json", "yaml", "yml", "js", "cjs", "mjs", "ts", "jsonc", "mts", "cts"];

export function withExtensions({ files }: AnyTable, stem: string): string[] {
  const loaded = Object.keys(files?.loaders ?? {}).flatMap((key) =>
    key[0] === "." ? key.slice(1) : [],
  );
  return [...new Set([...EXTENSIONS, ...loaded])].map((extension) => `${stem}.${extension}`);
}

/** Picks the loader with the longest matching extension. Manifests never use a custom loader. */
export function loaderFor({ files }: AnyTable, file: string): Loader | undefined {
  const loaders = files?.loaders;
  const name = basename(file);
  if (!loaders || isManifest(name)) return undefined;
  const fitting = Object.keys(loaders).filter(
    (key) => key[0] === "." && name.toLowerCase().endsWith(key.toLowerCase()),
  );
  const [longest = extname(name) === "" ? "noExt" : ""] = fitting.sort(
    (a, b) => b.length - a.length,
  );
  return loaders[longest];
}

/** A manifest contains the settings under a key with the table's name. */
export function isManifest(name: string): boolean {
  return name === "package.json" || name === "package.yaml";
}

function standardNames(table: AnyTable): string[] {
  const { name, files } = table;
  return [
    `.${name}rc`,
    ...withExtensions(table, `.${name}rc`),
    ...withExtensions(table, `${name}.config`),
    "package.json",
    "package.yaml",
    `.config/${name}rc`,
    ...withExtensions(table, `.config/${name}rc`),
    ...(files?.names ?? []),
  ];
}

/** The file names to search for in each layer. Both layers and names are ordered by priority. */
export function configFileLayers(table: AnyTable): string[][] {
  const places = table.files?.places ?? [standardNames(table)];
  return places.map((names) => [...new Set(names.map(withSlashes))]);
}

/** Whether the name is a full path, such as `~/.myrc` or `/etc/my`, which needs no search. */
export function isFixed(name: string): boolean {
  return /^~[/\\]/.test(name) || isAbsolute(name);
}

export function suggestedName({ name }: AnyTable, names: readonly string[]): string | undefined {
  const dedicated = names.filter((each) => !isManifest(basename(each)) && !isFixed(each));
  return (
    dedicated.find((each) => each === `${name}.config.json`) ??
    dedicated.find((each) => each.endsWith(".json")) ??
    dedicated[0]
  );
}
