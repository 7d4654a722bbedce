// Finds the binaries that the user names. Not every shell expands a `*`, and no config file does.

import { usageError } from "../diagnostics/exit-error.js";
import { quoted } from "../diagnostics/text.js";
import { isFile, readDirectory } from "../sources/files/directories.js";
import {
  basename,
  dirname,
  existsSync,
  isAbsolute,
  join,
  relative,
  resolve,
  sep,
} from "../system/builtins.js";
import { compareStrings } from "../system/collections.js";
import { nameKey } from "../system/platform.js";
import { programNames } from "../system/programs.js";

/** As in a shell, a `*` does not match a leading dot. */
function matches(name: string, pattern: string): boolean {
  const [first = "", ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined) return name === pattern;
  if (!name.startsWith(first) || (name[0] === "." && first === "")) return false;
  let at = first.length;
  for (const part of parts) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return name.slice(at).endsWith(last);
}

/** `namesOf` gives the names by which the last part of the path can mean an entry. */
function expanded(path: string, namesOf = (name: string): string[] => [name]): string[] {
  if (!path.includes("*") || existsSync(path)) return [path];
  const pattern = basename(path);
  return expanded(dirname(path)).flatMap((directory) => {
    const names = readDirectory(directory).names ?? [];
    return names
      .filter((name) => namesOf(name).some((each) => matches(nameKey(each), nameKey(pattern))))
      .sort(compareStrings)
      .map((name) => join(directory, name));
  });
}

/** A path as the summary and the JUnit file name it: from the working directory, with the same slashes everywhere. */
export function shortPath(file: string, cwd: string): string {
  const near = relative(resolve(cwd), file);
  return (isAbsolute(near) ? file : near).replaceAll(sep, "/");
}

/** `paths` are absolute. Each file comes once. */
export function binariesAt(paths: readonly string[], cwd: string): string[] {
  const files = paths.flatMap((path) => {
    if (!path.includes("*")) return path;
    const found = expanded(path, programNames).filter(isFile);
    if (found.length > 0) return found;
    return usageError(
      `the pattern ${quoted(shortPath(path, cwd))} matches no file`,
      "Build the tests, or check the path.",
    );
  });
  return [...new Set(files)];
}
