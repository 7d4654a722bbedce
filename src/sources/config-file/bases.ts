// Finds the file that an entry of `extends` means.

import { printable, quoted } from "../../diagnostics/text.js";
import {
  createRequire,
  existsSync,
  isAbsolute,
  join,
  readFileSync,
  realpathSync,
} from "../../system/builtins.js";
import type { AnyTable } from "../../table/table.js";
import { isRecord } from "../../values/value-type.js";
import { absolutePath } from "../absolute-path.js";
import { isFile } from "../files/directories.js";
import { FileFault } from "../files/file-error.js";
import { withExtensions } from "../files/names.js";
import type { FileRequest } from "../files/types.js";
import type { Base } from "./content.js";

/** The file that a part of a package's `exports` gives to `import`. */
function importTarget(target: unknown): string | undefined {
  if (typeof target === "string") return target;
  return Object.entries(target ?? {})
    .filter(([condition]) => /^(import|node|default|\d+)$/.test(condition))
    .map(([, inner]) => importTarget(inner))
    .find(Boolean);
}

function exportedFile(exports: unknown, subpath: string): string | undefined {
  const hasSubpaths = isRecord(exports) && Object.keys(exports)[0]?.startsWith(".");
  const targets = hasSubpaths ? exports : { ".": exports };
  if (Object.hasOwn(targets, subpath)) return importTarget(targets[subpath]);
  for (const pattern of Object.keys(targets).sort((a, b) => b.indexOf("*") - a.indexOf("*"))) {
    const [head = "", tail] = pattern.split("*");
    if (tail === undefined || !subpath.startsWith(head) || !subpath.endsWith(tail)) continue;
    const middle = subpath.slice(head.length, subpath.length - tail.length);
    return importTarget(targets[pattern])?.split("*").join(middle);
  }
  return undefined;
}

/** `from` is a path in the folder from which the package is looked for. */
function packageFile(name: string, from: string): string | undefined {
  const { resolve } = createRequire(from);
  try {
    const file = resolve(name);
    return isAbsolute(file) ? file : undefined;
  } catch {
    // `require` finds no entry that is only for `import`, and `import` cannot look from another place.
    const [, packageName = "", subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)/s.exec(name) ?? [];
    const folders = (resolve.paths(name) ?? []).map((modules) => join(modules, packageName));
    const root = folders.find((folder) => existsSync(join(folder, "package.json")));
    if (root === undefined) return undefined;
    const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    const target = exportedFile(exports, `.${subpath}`);
    return target && isFile(join(root, target)) ? realpathSync(join(root, target)) : undefined;
  }
}

/** Throws a `FileFault` about `file`, in which `base` stands. */
export function findBase(
  table: AnyTable,
  { key, name, line }: Base,
  file: string,
  { cwd, env }: FileRequest,
): string {
  const path = absolutePath(name, file, cwd, env);
  if (isFile(path)) return path;
  const isPath = isAbsolute(name) || /^(?:\.|~[/\\])/.test(name);
  const found = isPath
    ? withExtensions(table, path).find(isFile)
    : packageFile(name, absolutePath("package.json", file, cwd, env));
  if (found !== undefined) return found;
  const refuse = (cause: string, hint: string): never => {
    throw new FileFault("missing-file", `${key}: ${quoted(name)} ${cause}`, hint, line);
  };
  if (!isPath) {
    const hint = 'Install the package, or start the path of a file with "./".';
    return refuse("is no file here, and no installed package gives one by that name", hint);
  }
  return existsSync(path)
    ? refuse("is a folder", "Name a file in it.")
    : refuse(`is no file, as ${printable(path)}`, "Give the path from the folder of this file.");
}
