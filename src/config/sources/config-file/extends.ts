import {
  createRequire,
  existsSync,
  fileURLToPath,
  isAbsolute,
  lstatSync,
  realpathSync,
} from "../../../system/builtins.js";
import { load } from "../../../system/load.js";
import type { Steps } from "../../../system/steps.js";
import { fileName, type Message, message, quotedName } from "../../diagnostics/message.js";
import { printable } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { AnyTable } from "../../table/table.js";
import { absolutePath, isDescriptor } from "../absolute-path.js";
import type { FileContext, LoadedFile } from "../files/context.js";
import { isFile } from "../files/directories.js";
import { FileError, fileProblem } from "../files/file-error.js";
import { withExtensions } from "../files/names.js";
import { checkOwner } from "../files/unread-files.js";
import type { SourceProblem } from "../setting.js";
import { type Base, type ConfigContent, type ConfigContext, readContent } from "./content.js";
import { isModule } from "./document.js";
import type { Keys } from "./keys.js";

/** `from` is a file in the directory where module resolution starts. */
function packageFile(name: string, from: string): string | undefined {
  const { resolve } = createRequire(from);
  try {
    const file = resolve(name);
    return isAbsolute(file) ? file : undefined;
  } catch {
    // `require` cannot find import-only entries, and `import` cannot resolve from another directory.
    const url = load("jiti").createJiti(from, { fsCache: false }).esmResolve(name, { try: true });
    return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  }
}

function findBase(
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
  const fail = (cause: Message, hint: string): never => {
    throw new FileError("missing-file", message`${key}: ${quotedName(name)} ${cause}`, hint, line);
  };
  if (!isPath) {
    const hint = 'Install the package. If it is a file, start its path with "./".';
    return fail("is neither a file nor an installed package", hint);
  }
  return existsSync(path)
    ? fail("is a directory", "Use the path of a file in it.")
    : fail(
        message`does not exist (looked for ${fileName(path)})`,
        "The path must be relative to this file's directory.",
      );
}

/** The real path, so that links to one file count as the same file. */
function identityOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

interface OpenFile {
  file: string;
  identity: string;
  bases: Base[];
}

export class ExtendsChain {
  /** `files` and `contents` are ordered by priority. */
  readonly files: LoadedFile[] = [];
  readonly contents: ConfigContent[] = [];
  readonly problems: SourceProblem[] = [];
  readonly #seen = new Set<string>();
  /** The files whose bases are being read, by real path. */
  readonly #ancestors = new Map<string, string>();
  /** Only the first cycle is reported, because each message can be as long as the chain. */
  #hasCycle = false;

  constructor(
    readonly table: CompiledTable,
    readonly context: ConfigContext,
  ) {}

  /** Adds a file and everything that it extends. It is iterative, because chains can be long. */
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
        open.push(
          ...(yield* this.#enter({ file, extendedBy: last.file, foundIn: read.foundIn }, keys)),
        );
    }
  }

  *#enter(read: LoadedFile, keys: Keys): Steps<OpenFile[]> {
    const { file } = read;
    const identity = identityOf(file);
    if (this.#seen.has(identity)) return [];
    this.#seen.add(identity);
    try {
      if (isModule(file)) checkOwner(read);
      const content = yield* readContent(this.table, read, keys, this.context);
      this.files.push(read);
      this.contents.push(content);
      this.#ancestors.set(identity, file);
      return [{ file, identity, bases: [...content.bases] }];
    } catch (thrown) {
      this.problems.push(fileProblem(file, thrown));
      return [];
    }
  }

  /** For a symbolic link, looks next to the real file first, and then next to the link. */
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
      const problem = fileProblem(file, thrown);
      this.problems.push(base.isShared ? { ...problem, severity: "warning" } : problem);
      return undefined;
    }
  }
}
