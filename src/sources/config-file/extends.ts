// Follows `extends`. Each file is read once, however many others lead to it.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { printable, quoted } from "../../diagnostics/text.js";
import {
  createRequire,
  existsSync,
  isAbsolute,
  join,
  lstatSync,
  readFileSync,
  realpathSync,
} from "../../system/builtins.js";
import type { Steps } from "../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { AnyTable } from "../../table/table.js";
import { isRecord } from "../../values/field-checks.js";
import { absolutePath, isDescriptor } from "../absolute-path.js";
import { isFile } from "../files/directories.js";
import { FileError, sourceDiagnostic } from "../files/file-error.js";
import { withExtensions } from "../files/names.js";
import type { FileContext, LoadedFile } from "../files/types.js";
import { type Base, type ConfigContent, readContent } from "./content.js";
import type { Keys } from "./keys.js";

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
    const dirs = (resolve.paths(name) ?? []).map((modules) => join(modules, packageName));
    const root = dirs.find((dir) => existsSync(join(dir, "package.json")));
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
  { cwd, env }: FileContext,
): string {
  const path = absolutePath(name, file, cwd, env);
  if (isFile(path)) return path;
  const isPath = isAbsolute(name) || /^(?:\.|~[/\\])/.test(name);
  const found = isPath
    ? withExtensions(table, path).find(isFile)
    : packageFile(name, absolutePath("package.json", file, cwd, env));
  if (found !== undefined) return found;
  const fail = (cause: string, hint: string): never => {
    throw new FileError("missing-file", `${key}: ${quoted(name)} ${cause}`, hint, line);
  };
  if (!isPath) {
    const hint = 'Install the package. If it is a file, start its path with "./".';
    return fail("is neither a file nor an installed package", hint);
  }
  return existsSync(path)
    ? fail("is a directory", "Use the path of a file in it.")
    : fail(
        `does not exist (looked for ${printable(path)})`,
        "The path must be relative to this file's directory.",
      );
}

/** The same for all links to one file. A pipe has only the name that it was given. */
function identityOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

/** A file, with those of its bases that are still to be read. */
interface OpenFile {
  file: string;
  identity: string;
  bases: Base[];
}

export class ExtendsChain {
  /** These two go from the highest file to the lowest. */
  readonly files: LoadedFile[] = [];
  readonly contents: ConfigContent[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly #seen = new Set<string>();
  /** The files whose bases are being read, by their identities. */
  readonly #ancestors = new Map<string, string>();
  /** A cycle is as long as the trail, so a knot of them is told once. */
  #hasCycle = false;

  constructor(
    readonly table: CompiledTable,
    readonly context: FileContext,
  ) {}

  /** Adds a file, and all that it extends, below those that are there. A chain may be longer than the call stack. */
  *add(read: LoadedFile, keys: Keys): Steps<void> {
    const open = yield* this.#enter(read, keys);
    for (let last = open.at(-1); last; last = open.at(-1)) {
      const base = last.bases.pop();
      if (!base) {
        this.#ancestors.delete(last.identity);
        open.pop();
        continue;
      }
      const file = this.#follow(last.file, base);
      if (file !== undefined)
        open.push(...(yield* this.#enter({ file, extendedBy: last.file }, keys)));
    }
  }

  /** Reads one file. Nothing if it has been read, or cannot be. */
  *#enter(read: LoadedFile, keys: Keys): Steps<OpenFile[]> {
    const { file } = read;
    const identity = identityOf(file);
    if (this.#seen.has(identity)) return [];
    this.#seen.add(identity);
    try {
      const content = yield* readContent(this.table, read, keys, this.context);
      this.files.push(read);
      this.contents.push(content);
      this.#ancestors.set(identity, file);
      return [{ file, identity, bases: [...content.bases] }];
    } catch (thrown) {
      this.diagnostics.push(sourceDiagnostic("config-file", file, thrown));
      return [];
    }
  }

  /** What a link extends stands beside the real file, or else beside the link. */
  #findBase(file: string, base: Base): string {
    try {
      const isLink = !isDescriptor(file) && lstatSync(file).isSymbolicLink();
      const isPackage = !/^[.~/]/.test(base.name);
      return findBase(
        this.table.definition,
        base,
        isLink || isPackage ? identityOf(file) : file,
        this.context,
      );
    } catch {
      return findBase(this.table.definition, base, file, this.context);
    }
  }

  /** The file that `base` names, unless there is none or it closes a cycle. */
  #follow(file: string, base: Base): string | undefined {
    try {
      const target = this.#findBase(file, base);
      const identity = identityOf(target);
      if (!this.#ancestors.has(identity)) return target;
      if (this.#hasCycle) return undefined;
      this.#hasCycle = true;
      const start = [...this.#ancestors.keys()].indexOf(identity);
      const cycle = [...[...this.#ancestors.values()].slice(start), target]
        .map(printable)
        .join(" → ");
      throw new FileError(
        "cycle",
        `these files extend each other: ${cycle}`,
        "Remove one of these extends.",
        base.line,
      );
    } catch (thrown) {
      const problem = sourceDiagnostic("config-file", file, thrown);
      this.diagnostics.push(base.isShared ? { ...problem, severity: "warning" } : problem);
      return undefined;
    }
  }
}
