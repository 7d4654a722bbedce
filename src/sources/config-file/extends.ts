// Follows `extends`. Each file is read once, however many others lead to it.

import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { printable } from "../../diagnostics/text.js";
import { lstatSync, realpathSync } from "../../system/builtins.js";
import type { Steps } from "../../system/steps.js";
import type { CompiledTable } from "../../table/compiled.js";
import { isDescriptor } from "../absolute-path.js";
import { FileFault, sourceFault } from "../files/file-error.js";
import type { FileRead, FileRequest } from "../files/types.js";
import { findBase } from "./bases.js";
import { type Base, type Content, readContent } from "./content.js";
import type { Keys } from "./keys.js";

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

export class Chain {
  /** These two go from the highest file to the lowest. */
  readonly files: FileRead[] = [];
  readonly contents: Content[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly #seen = new Set<string>();
  /** The files whose bases are being read, by their identities. */
  readonly #trail = new Map<string, string>();
  /** A cycle is as long as the trail, so a knot of them is told once. */
  #hasCycle = false;

  constructor(
    readonly table: CompiledTable,
    readonly request: FileRequest,
  ) {}

  /** Adds a file, and all that it extends, below those that are there. A chain may be longer than the call stack. */
  *add(read: FileRead, keys: Keys): Steps<void> {
    const open = yield* this.#enter(read, keys);
    for (let last = open.at(-1); last; last = open.at(-1)) {
      const base = last.bases.pop();
      if (!base) {
        this.#trail.delete(last.identity);
        open.pop();
        continue;
      }
      const file = this.#follow(last.file, base);
      if (file !== undefined)
        open.push(...(yield* this.#enter({ file, extendedBy: last.file }, keys)));
    }
  }

  /** Reads one file. Nothing if it has been read, or cannot be. */
  *#enter(read: FileRead, keys: Keys): Steps<OpenFile[]> {
    const { file } = read;
    const identity = identityOf(file);
    if (this.#seen.has(identity)) return [];
    this.#seen.add(identity);
    try {
      const content = yield* readContent(this.table, read, keys, this.request);
      this.files.push(read);
      this.contents.push(content);
      this.#trail.set(identity, file);
      return [{ file, identity, bases: [...content.bases] }];
    } catch (thrown) {
      this.diagnostics.push(sourceFault("config-file", file, thrown));
      return [];
    }
  }

  /** What a link extends stands beside the real file, or else beside the link. */
  #findBase(file: string, base: Base): string {
    try {
      const isLink = !isDescriptor(file) && lstatSync(file).isSymbolicLink();
      const isPackage = !/^[.~/]/.test(base.name);
      return findBase(
        this.table.source,
        base,
        isLink || isPackage ? identityOf(file) : file,
        this.request,
      );
    } catch {
      return findBase(this.table.source, base, file, this.request);
    }
  }

  /** The file that `base` names, unless there is none or it closes a cycle. */
  #follow(file: string, base: Base): string | undefined {
    try {
      const target = this.#findBase(file, base);
      const identity = identityOf(target);
      if (!this.#trail.has(identity)) return target;
      if (this.#hasCycle) return undefined;
      this.#hasCycle = true;
      const start = [...this.#trail.keys()].indexOf(identity);
      const cycle = [...[...this.#trail.values()].slice(start), target].map(printable).join(" → ");
      throw new FileFault(
        "cycle",
        `these files extend each other: ${cycle}`,
        "Remove one of the steps.",
        base.line,
      );
    } catch (thrown) {
      const fault = sourceFault("config-file", file, thrown);
      this.diagnostics.push(base.isShared ? { ...fault, severity: "warning" } : fault);
      return undefined;
    }
  }
}
