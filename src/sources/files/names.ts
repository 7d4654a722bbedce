// The names that a config file may have.

import type { AnyTable } from "../../table/table.js";

const FIRST_EXTENSIONS = ["json", "yaml", "yml", "js", "cjs", "mjs", "ts"];
/** A name with one of these comes after all names above, so that it takes no stored file's place. */
const LATER_EXTENSIONS = ["jsonc", "mts", "cts"];

export const EXTENSIONS: readonly string[] = [...FIRST_EXTENSIONS, ...LATER_EXTENSIONS];

export function withExtensions(stem: string, extensions: readonly string[] = EXTENSIONS): string[] {
  return extensions.map((extension) => `${stem}.${extension}`);
}

/** A manifest holds the settings under the table's name, beside what is not ours. */
export function isManifest(name: string): boolean {
  return name === "package.json" || name === "package.yaml";
}

export function configNames({ name, files }: AnyTable): string[] {
  const [rc, config, inFolder] = [`.${name}rc`, `${name}.config`, `.config/${name}rc`];
  const standard = [
    rc,
    ...withExtensions(rc, FIRST_EXTENSIONS),
    ...withExtensions(config, FIRST_EXTENSIONS),
    "package.json",
    ...withExtensions(rc, LATER_EXTENSIONS),
    ...withExtensions(config, LATER_EXTENSIONS),
    "package.yaml",
    inFolder,
    ...withExtensions(inFolder),
  ];
  return [...new Set([...standard, ...(files?.names ?? [])])];
}
