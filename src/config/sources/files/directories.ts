import {
  dirname,
  existsSync,
  lstatSync,
  readdirSync,
  sep,
  statSync,
} from "../../../system/builtins.js";
import { isWindows, nameKey, withSlashes } from "../../../system/platform.js";
import type { FileOptions } from "../../table/table.js";

export interface Directory {
  path: string;
  /** One listing is faster than checking each name. Undefined if it cannot be listed. */
  names: string[] | undefined;
}

export function readDirectory(path: string): Directory {
  try {
    return { path, names: readdirSync(path) };
  } catch {
    return { path, names: undefined };
  }
}

export function has({ path, names }: Directory, name: string): boolean {
  if (!names || withSlashes(name).includes("/")) return existsSync(path + sep + name);
  return isWindows ? names.map(nameKey).includes(nameKey(name)) : names.includes(name);
}

/** Also true for a pipe, and for a broken link so that it gets reported. */
export function isFile(path: string): boolean {
  try {
    let entry = lstatSync(path, { throwIfNoEntry: false });
    if (entry?.isSymbolicLink()) {
      if (!existsSync(path)) return true;
      entry = statSync(path);
    }
    return entry !== undefined && (entry.isFile() || entry.isFIFO());
  } catch {
    return false;
  }
}

export function hasFile(dir: Directory, name: string): boolean {
  return has(dir, name) && isFile(dir.path + sep + name);
}

export interface SearchPath {
  /** From the working directory up to the project's root. */
  searched: Directory[];
  /** The directories above those, up to the repository's root. */
  outside: string[];
}

/** By default, outside a project only `cwd` is searched, because its parents may belong to other users. */
export function searchPath(cwd: string, search: FileOptions["search"]): SearchPath {
  if (search === "cwd") return { searched: [readDirectory(cwd)], outside: [] };
  const paths = [cwd];
  for (let path = dirname(cwd); path !== paths.at(-1); path = dirname(path)) paths.push(path);
  if (search === "root") return { searched: paths.map(readDirectory), outside: [] };
  const nearestWith = (name: string, among: readonly string[]): number | undefined => {
    const index = among.findIndex((path) => existsSync(path + sep + name));
    return index < 0 ? undefined : index;
  };
  const repository = nearestWith(".git", paths);
  const inside = repository === undefined ? paths : paths.slice(0, repository + 1);
  const root =
    (search === "repository" ? repository : undefined) ??
    nearestWith("package.json", inside) ??
    repository ??
    nearestWith("package.yaml", paths) ??
    0;
  return {
    searched: paths.slice(0, root + 1).map(readDirectory),
    outside: repository === undefined ? [] : inside.slice(root + 1),
  };
}
